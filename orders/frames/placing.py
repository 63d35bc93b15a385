"""Stands members in their frames, which give them a length and a quantity."""

from collections.abc import Sequence
from dataclasses import replace

from gofro.core.errors import InputError, Problems, quoted
from gofro.core.i18n import Text
from gofro.core.spelling import fold
from orders.frames.faults import check_frame
from orders.frames.lines import lines_of
from orders.frames.scheme import Scheme, bar_place, frame_place, numbered, scheme_of
from orders.member import Frame, Member
from orders.schema import MAX_QUANTITY, FrameSpec, MemberSpec

_SAME_LENGTH = 1.5  # mm, for rounded coordinates


def schemes_of(frames: Sequence[FrameSpec], members: Sequence[MemberSpec]) -> list[Scheme]:
    if not frames:
        return []
    numbered([frame.name for frame in frames], "frames")
    marks = {fold(member.mark) for member in members}
    problems, schemes = Problems(), []
    for frame in frames:
        for bar in frame.bars:
            if fold(bar.mark) not in marks:
                cause = Text("The order has no member %(mark)s.", mark=quoted(bar.mark))
                problems.add(cause, frame_place(frame.name), bar_place(bar.id))
        with problems.at(frame_place(frame.name)):
            schemes.append(scheme_of(frame))
            check_frame(schemes[-1])
    problems.raise_if_any()
    return schemes


def as_its_frames_need(spec: MemberSpec, schemes: Sequence[Scheme]) -> MemberSpec:
    """A given quantity may exceed the frames' own, for spares."""
    uses = [(scheme.spec, bar) for scheme in schemes for bar in scheme.bars if bar.key == fold(spec.mark)]
    if not uses:
        return spec
    for field in ("forces", "beam"):
        if getattr(spec, field):
            raise InputError(Text("A member of a frame takes its forces from the frame."), field)
    length = spec.length_mm or float(round(uses[0][1].length))
    for frame, bar in uses:
        if abs(bar.length - length) > _SAME_LENGTH:
            cause = Text(
                "It is %(length)s mm long, but bar %(bar)s of frame %(frame)s is %(other)s mm.",
                length=length,
                bar=quoted(bar.spec.id),
                frame=quoted(frame.name),
                other=round(bar.length),
            )
            raise InputError(cause, "length_mm")
    needed = sum(frame.quantity for frame, _ in uses)
    if needed > MAX_QUANTITY:
        raise InputError(
            Text("Must be at most %(limit)s, got %(value)s.", limit=MAX_QUANTITY, value=needed), "quantity"
        )
    if 1 < spec.quantity < needed:
        raise InputError(Text("Its frames need %(count)s. Give no fewer, or leave it out.", count=needed), "quantity")
    return spec.model_copy(update={"length_mm": length, "quantity": max(needed, spec.quantity)})


def in_frames(members: Sequence[Member], schemes: Sequence[Scheme]) -> tuple[Member, ...]:
    if not schemes:
        return tuple(members)
    by_key = {fold(member.mark): member for member in members}
    frames = []
    for number, scheme in enumerate(schemes):
        own = {bar.key: by_key[bar.key] for bar in scheme.bars}
        frames.append(Frame(scheme, lines_of(scheme, [own[bar.key].role for bar in scheme.bars]), own, number))
    return tuple(
        replace(member, frames=tuple(frame for frame in frames if key in frame.members))
        for key, member in by_key.items()
    )
