"""Finds parts that collide with each other, with the wave or with the room that a wrench needs."""

from collections.abc import Iterator

import numpy as np
import shapely

from gofro.core.i18n import Text
from orders.parts.assembly import Body, Fitting, ShippingMark
from orders.parts.beam import wave_line
from orders.parts.solids import TOUCH, Frame, Prism, collide, polygons

_X, _Y = np.eye(3)[:2]


def clashes(mark: ShippingMark) -> Iterator[Text]:
    """Each names both parties."""
    things: list[tuple[Text, Prism, Body | None]] = [(body.part.name, body.solid, body) for body in mark.beam]
    for fitting in mark.fittings:
        things += [(_of(body.part.name, fitting), body.solid, body) for body in fitting.bodies]
        room = _of(Text("Room for a wrench"), fitting)
        things += [(room, space, None) for bolt in fitting.bolts for space in bolt.wrench_spaces]
    low, high = np.array([solid.bounds for _, solid, _ in things]).transpose(1, 0, 2)
    near = (np.minimum(high[:, None], high) - np.maximum(low[:, None], low) > TOUCH).all(axis=2)
    near[: len(mark.beam), : len(mark.beam)] = False
    for i, j in np.argwhere(np.triu(near, 1)).tolist():
        (first_name, first, first_body), (second_name, second, second_body) = things[i], things[j]
        waves = [bool(body and body.part.form == "web") for body in (first_body, second_body)]
        if not (first_body or second_body) or (all(waves) and i < len(mark.beam)):
            continue  # Two nuts are turned one at a time, and a doubling sheet nests in the web.
        if waves.count(True) == 1:
            hit = _hits_wave(mark, *((first, second) if waves[0] else (second, first)))
        else:
            hit = collide(first, second)
        if hit:
            yield Text("%(first)s collides with: %(second)s.", first=first_name, second=second_name)


def _of(name: Text, fitting: Fitting) -> Text:
    return Text("%(part)s (%(owner)s)", part=name, owner=fitting.name)


def _hits_wave(mark: ShippingMark, sheet: Prism, other: Prism) -> bool:
    if abs(other.normal[2]) > 0.5:
        shadow = other.face_on(_X, _Y)
    else:
        shadow = shapely.MultiPoint(other.corners[:, :2]).convex_hull
    web = mark.member.section.web
    for piece in polygons((shadow & sheet.face_on(_X, _Y)).buffer(-TOUCH)):
        left, bottom, right, top = piece.bounds
        # The sheet is thinned by the error of drawing its wave as straight lines.
        line = wave_line(web, mark.start, left, right, per_wave=48)
        strip = line.buffer(web.thickness / 2 - TOUCH, cap_style="flat")
        if any(collide(Prism(s, Frame.plane("xz", bottom), top - bottom), other) for s in polygons(strip) or [strip]):
            return True
    return False
