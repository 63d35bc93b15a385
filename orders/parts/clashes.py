"""Finds parts that collide with each other, with the wave in any phase, or with the room for a wrench."""

from collections.abc import Iterator

import numpy as np

from gofro.core.i18n import Text
from orders.parts.assembly import Body, Fitting, ShippingMark
from orders.parts.solids import TOUCH, Frame, Prism, collide, disc


def clashes(mark: ShippingMark) -> Iterator[Text]:
    """Each names both parties. A corrugated sheet fills the whole slab that its wave sweeps."""
    things: list[tuple[Text, Prism, Body | None]] = [(body.part.name, body.solid, body) for body in mark.beam]
    for fitting in mark.fittings:
        things += [(_of(body.part.name, fitting), body.room, body) for body in fitting.bodies]
        room = _of(Text("Room for a wrench"), fitting)
        things += [(room, space, None) for bolt in fitting.bolts for space in bolt.wrench_spaces]
    low, high = np.array([solid.bounds for _, solid, _ in things]).transpose(1, 0, 2)
    near = (np.minimum(high[:, None], high) - np.maximum(low[:, None], low) > TOUCH).all(axis=2)
    near[: len(mark.beam), : len(mark.beam)] = False
    for i, j in np.argwhere(np.triu(near, 1)).tolist():
        (first_name, first, first_body), (second_name, second, second_body) = things[i], things[j]
        nests = i < len(mark.beam) and all(body and body.part.form == "web" for body in (first_body, second_body))
        if not (first_body or second_body) or nests:
            continue  # Two nuts are turned one at a time, and a doubling sheet nests in the web.
        if first_body and second_body and first_body.on_crests and second_body.on_crests:
            hit = _overlap_on_crests(first_body, second_body)
        else:
            hit = collide(first, second)
        if hit:
            yield _collision(first_name, second_name)
    yield from _over_plain_holes(mark)


def _collision(first: Text, second: Text) -> Text:
    return Text("%(first)s collides with: %(second)s.", first=first, second=second)


def _of(name: Text, fitting: Fitting) -> Text:
    return Text("%(part)s (%(owner)s)", part=name, owner=fitting.name)


def _overlap_on_crests(first: Body, second: Body) -> bool:
    """A backing strip may be trimmed to meet another plate, so long as its rib stays on it."""
    if not (first.leeway or second.leeway):
        return collide(first.solid, second.solid)
    return any(one.leeway and collide(one.leeway.core, other.room) for one, other in ((first, second), (second, first)))


def _over_plain_holes(mark: ShippingMark) -> Iterator[Text]:
    """Such a hole has no part of its own to collide with, yet a plate over it would have no crest to be welded to."""
    width = mark.member.section.width
    holes = [(fitting.name, hole) for fitting in mark.fittings if not fitting.bodies for hole in fitting.web_holes]
    for name, hole in holes:
        passage = Prism(disc(hole.x, hole.y, hole.diameter), Frame.plane("xy", -width / 2), width)
        for fitting in mark.fittings:
            in_the_way = (body for body in fitting.bodies if collide(body.room, passage))
            yield from (_collision(_of(body.part.name, fitting), name) for body in in_the_way)
