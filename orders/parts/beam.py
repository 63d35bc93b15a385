"""The beam itself: flanges, web and the member's own plates, cut to suit its openings and nodes."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely
from shapely import Polygon

from catalog.profiles import Flange, Web
from gofro.core.i18n import Text
from orders.member import Member
from orders.parts.assembly import WEB, Body, Fitting
from orders.parts.crests import crest_level, past_a_crest
from orders.parts.part import Form, Hole, Part
from orders.parts.solids import Frame, Prism, disc, polygons
from orders.parts.stiffening import stiffener_places

_WIDTH_TAPER = 5
_PAST_A_RIB = 30
_END_RIB = Text("End rib")
_X, _Y = np.eye(3)[:2]


def plate_body(
    name: Text,
    steel: str,
    thickness: float,
    shape: Polygon,
    frame: Frame,
    holes: Sequence[Hole] = (),
    *,
    form: Form = "plate",
    development: float = 1.0,
    loose: bool = False,
) -> Body:
    part = Part.of(form, name, steel, thickness, shape, holes, development)
    for hole in holes:
        if hole.purpose == "cut":
            shape = max(polygons(shape - disc(hole.x, hole.y, hole.diameter)), key=lambda piece: piece.area)
    return Body(part, Prism(shape, frame, thickness), tuple(holes), loose)


def web_bottom(member: Member, x: float) -> float:
    return -(member.section.web.height + member.taper * x)


def web_panel(member: Member, start: float, end: float) -> Polygon:
    return Polygon([(start, 0), (start, web_bottom(member, start)), (end, web_bottom(member, end)), (end, 0)])


def crests(web: Web, origin: float, side: int, start: float, end: float) -> list[float]:
    """Where the wave, which leaves the axis towards +z at `origin`, peaks on one side."""
    first = origin + web.wave * (0.25 if side > 0 else 0.75)
    steps = range(math.ceil((start - first) / web.wave - 1e-9), math.floor((end - first) / web.wave + 1e-9) + 1)
    return [first + step * web.wave for step in steps]


def wave_line(web: Web, origin: float, start: float, end: float, per_wave: int = 16) -> shapely.LineString:
    """The web's mid-line in plan."""
    if web.shape == "flat":
        return shapely.LineString([(start, 0), (end, 0)])
    step = web.wave / per_wave
    inner = origin + step * np.arange(math.ceil((start - origin) / step), math.floor((end - origin) / step) + 1)
    return shapely.LineString([(x, web.offset(x - origin)) for x in (start, *inner.tolist(), end)])


def cover_body(member: Member, origin: float, side: int, shape: Polygon, thickness: float, steel: str) -> Body:
    """A plate on the crests of one side. It is the same for any `origin` of the wave: plugs are marked at assembly."""
    web = member.section.web
    face = crest_level(web)
    frame = Frame.plane("xy", face if side > 0 else -face - thickness)
    cuts = [Hole(ring.centroid.x, ring.centroid.y, ring.bounds[2] - ring.bounds[0], "cut") for ring in shape.interiors]
    body = plate_body(Text("Cover plate"), steel, thickness, Polygon(shape.exterior), frame, cuts)
    return replace(body, on_crests=web.shape != "flat")


def beam_bodies(member: Member, start: float, end: float, fittings: Sequence[Fitting]) -> list[Body]:
    splits = [fitting.x for fitting in fittings if fitting.splits_the_beam]
    ends = [[start, end], [start, end]]
    for fitting in fittings:
        if fitting.flange_ends:
            for flange, x in zip(ends, fitting.flange_ends, strict=True):
                flange[fitting.x == end] = x
    girder_ribs = list(_girder_ribs(member, start, end, fittings, ends))
    web = web_panel(member, start, end) - shapely.union_all([cut for f in fittings for cut in f.web_cuts])
    for rib in girder_ribs:
        if rib.part.name == _END_RIB:
            web -= shapely.box(*_x_span(rib, -1e5, 1e5))
    sheets = [
        sheet
        for left, right in pairwise(sorted([start, *splits, end]))
        for sheet in sorted(polygons(web & shapely.box(left, -1e5, right, 1)), key=lambda sheet: sheet.bounds)
    ]
    holes = [hole for fitting in fittings for hole in fitting.web_holes]
    return [
        *_flanges(member, True, ends[0], splits, fittings),
        *_flanges(member, False, ends[1], splits, fittings),
        *(web_body(member, sheet, holes) for sheet in sheets),
        *_covers(member, start, web, fittings),
        *girder_ribs,
    ]


def web_body(member: Member, sheet: Polygon, holes: Sequence[Hole], name: Text | None = None) -> Body:
    """A corrugated sheet's solid is the slab that its wave sweeps."""
    web = member.section.web
    own = [hole for hole in holes if sheet.contains(shapely.Point(hole.x, hole.y))]
    name, steel = name or WEB, member.web_steel.grade
    form: Form = "plate" if web.shape == "flat" else "web"
    frame = Frame.plane("xy", -(web.depth + web.thickness) / 2)
    flat = plate_body(name, steel, web.thickness, sheet, frame, own, form=form, development=web.development)
    return Body(flat.part, Prism(flat.solid.shape, frame, web.depth + web.thickness), flat.holes)


def flange_frame(member: Member, top: bool) -> Frame:
    """x runs along the flange, and y = 0 is the face that the web stands on."""
    return Frame.at() if top else Frame.at(y=web_bottom(member, 0), turn=-math.atan(member.taper))


def _flanges(
    member: Member, top: bool, ends: Sequence[float], splits: list[float], fittings: Sequence[Fitting]
) -> Iterator[Body]:
    def size(x: float, *, before: bool) -> Flange:
        section = member.section_at(x, before=before)
        return section.top if top else section.bottom

    changes = [c.x_mm for c in member.spec.flange_changes if size(c.x_mm, before=True) != size(c.x_mm, before=False)]
    cuts = [(start, end) for fitting in fittings for is_top, start, end in fitting.flange_cuts if is_top == top]
    breaks = (*splits, *changes, *(x for cut in cuts for x in cut))
    joints = sorted({*ends, *(x for x in breaks if ends[0] < x < ends[1])})
    stretch = 1 if top else math.hypot(1, member.taper)
    holes = [hole for fitting in fittings for is_top, hole in fitting.flange_holes if is_top == top]
    for left, right in pairwise(joints):
        if any(start < (left + right) / 2 < end for start, end in cuts):
            continue
        flange = size(left, before=False)
        half, corners = flange.width / 2, list[tuple[float, float]]()
        for x, inwards in ((left, 1), (right, -1)):
            neighbour = half if x in ends else min(half, size(x, before=inwards > 0).width / 2)
            run = min(_WIDTH_TAPER * (half - neighbour), (right - left) / 2)
            corners += [(x * stretch, neighbour), ((x + inwards * run) * stretch, half)][::inwards]
        shape = Polygon([*corners, *((x, -z) for x, z in reversed(corners))])
        frame = flange_frame(member, top) @ Frame.plane("xz", 0 if top else -flange.thickness)
        own = [hole for hole in holes if left * stretch < hole.x < right * stretch]
        yield plate_body(Text("Flange"), member.flange_steel.grade, flange.thickness, shape, frame, own, form="flange")


def _x_span(body: Body, bottom: float, top: float) -> tuple[float, float, float, float]:
    low, high = body.solid.bounds
    return low[0], bottom, high[0], top


def _covers(member: Member, origin: float, web: shapely.Geometry, fittings: Sequence[Fitting]) -> Iterator[Body]:
    """The member's own cover plates reach a crest beyond each end in any phase, and butt against other parts."""
    wave = member.section.web
    face, allowance = crest_level(wave), past_a_crest(wave, 0)
    ribs = [rib for fitting in fittings for rib in fitting.on_member_covers]
    # The check credits them with the web's strength.
    steels = member.flange_steel, member.web_steel
    grade = max(steels, key=lambda steel: steel.book.tensile(steel.grade, max(wave.thickness, 4))).grade
    for side in (1, -1) if member.spec.web_covers else ():
        taken = [
            body.solid.face_on(_X, _Y).convex_hull
            if abs(body.solid.normal[2]) > 0.5
            else shapely.box(*_x_span(body, body.solid.bounds[0][1], body.solid.bounds[1][1]))
            for fitting in fittings
            for body in fitting.bodies
            if _is_in_the_way(body, side, face, fitting)
        ]
        for cover in sorted(member.spec.web_covers, key=lambda cover: -cover.thickness_mm):
            under_ribs = [x + sense * _PAST_A_RIB for start, x in ribs if start == cover.from_mm for sense in (1, -1)]
            places = cover.from_mm, cover.to_mm, *under_ribs
            zone = web_panel(member, min(places) - allowance, max(places) + allowance)
            for shape in polygons((zone & web) - shapely.union_all(taken)):
                yield cover_body(member, origin, side, shape, cover.thickness_mm, grade)
            taken.append(zone)


def _is_in_the_way(body: Body, side: int, face: float, fitting: Fitting) -> bool:
    near, far = sorted(side * corner[2] for corner in body.solid.bounds)
    stands_on_it = bool(fitting.on_member_covers) and near > face + 0.5
    return far > face + 0.5 and not stands_on_it


def _girder_ribs(
    member: Member, start: float, end: float, fittings: Sequence[Fitting], flange_ends: list[list[float]]
) -> Iterator[Body]:
    """A flat-web girder's end ribs, which shorten its flanges, and its stiffeners."""
    spec, steel = member.spec.section, member.flange_steel.grade
    if not spec:
        return
    if spec.end_rib_mm and spec.end_rib_width_mm:
        half, foot = spec.end_rib_width_mm / 2, -spec.hw_mm - spec.tf_mm - min(20, 1.5 * spec.end_rib_mm)
        for index, x in enumerate((start, end - spec.end_rib_mm)):
            if not any(fitting.x == (start, end)[index] for fitting in fittings):
                for flange in flange_ends:
                    flange[index] = x if index else x + spec.end_rib_mm
                shape = shapely.box(-half, foot, half, spec.tf_mm)
                yield plate_body(_END_RIB, steel, spec.end_rib_mm, shape, Frame.plane("zy", x))
    if spec.stiffener_spacing_mm and spec.stiffener_width_mm and spec.stiffener_mm:
        for x in stiffener_places(spec.stiffener_spacing_mm, spec.hw_mm, start, end, fittings):
            for side in (1, -1):
                shape = rib_shape(side * spec.tw_mm / 2, side * (spec.tw_mm / 2 + spec.stiffener_width_mm), spec.hw_mm)
                yield plate_body(
                    Text("Rib"), steel, spec.stiffener_mm, shape, Frame.plane("zy", x - spec.stiffener_mm / 2)
                )


def rib_snipe(width: float) -> float:
    return min(15, math.floor(width / 3))


def rib_shape(inner: float, outer: float, height: float) -> Polygon:
    """In z and y, with its inner corners sniped to clear the web's weld."""
    snipe = rib_snipe(abs(outer - inner))
    toe = inner + math.copysign(snipe, outer - inner)
    return Polygon([(toe, 0), (outer, 0), (outer, -height), (toe, -height), (inner, snipe - height), (inner, -snipe)])
