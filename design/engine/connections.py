"""Wherever a frame holds or loads a member at a node, something must carry that force into it."""

from collections.abc import Iterator

from design.checks import Gap
from design.frames.analysis import FrameAnalysis
from gofro.core.i18n import Text
from orders.joints.joint import SAME_PLACE, Joint
from orders.joints.of_frames import foot_at, joints_at
from orders.kinds import LOADING_NODES
from orders.member import Frame, Member


def connection_gaps(member: Member, analysis: FrameAnalysis, bars: list[int]) -> Iterator[Gap]:
    scheme, spec = analysis.model.scheme, analysis.spec
    loaded = {scheme.node(load.node) for case in spec.cases for load in case.node_loads}
    for cut in (analysis.model.bars[number] for number in bars):
        for node, x in zip(cut.bar.nodes, cut.node_places, strict=True):
            is_used = spec.nodes[node].support or len(scheme.bars_at(node)) > 1 or node in loaded
            if is_used and (gap := _gap(member, analysis.frame, node, x)):
                yield gap


def _gap(member: Member, frame: Frame, node: int, x: float) -> Gap | None:
    """It goes by the frame's node, since a mark's end may have its fitting from another one."""

    def is_here(place: float) -> bool:
        return abs(place - x) <= SAME_PLACE

    def stands_here(joint: Joint) -> bool:
        return any(side.key == member.key and is_here(side.x) for side in joint.sides)

    is_end = x in (0, member.length)
    if any(is_here(one.x_mm) for one in member.spec.nodes if not (is_end and one.type in LOADING_NODES)):
        return None
    made = [joint for group in member.joints for joint in group.joints if stands_here(joint)]
    needed = list(filter(stands_here, joints_at(frame, node)))
    foot, feet = foot_at(frame, node), [one for one in member.added_nodes if is_here(one.x_mm)]
    is_made = bool(needed) and all(any(joint.sides == one.sides for one in made) for joint in needed)
    if is_made or (foot and feet) or any(not joint.in_a_frame for joint in made):
        return None
    where = {"frame": frame.spec.name, "node": frame.spec.nodes[node].id, "x": round(x)}
    if made or feet:
        text = Text(
            "Node %(node)s of frame %(frame)s: at %(x)s mm this mark is built for another joint. "
            "Give the bar a mark of its own.",
            **where,
        )
        return Gap(text)
    if needed or foot:
        text = Text(
            "The connection at %(x)s mm, node %(node)s of frame %(frame)s: a mark there has a node of its own, or is "
            "joined in two ways. Turn and mirror a bar, or give it its own mark.",
            **where,
        )
        return Gap(text, assumed=True)
    return Gap(Text("The connection at %(x)s mm: no node is given.", x=round(x)), assumed=True)
