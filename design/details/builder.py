"""Puts a detail's parts on the beam. The detail works in its own frame: u = 0 at its place, u > 0 inwards."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

import shapely
from shapely import Polygon

from design.details.site import Site
from gofro.core.i18n import Text
from orders.parts.assembly import Body, Bolt, Fitting, Leeway, Weld
from orders.parts.beam import cover_body, crests, flange_frame, plate_body, web_bottom
from orders.parts.crests import FIT_COVERS
from orders.parts.part import Form, Hole, Part
from orders.parts.solids import Frame, Prism


class Builder:
    """`direction` is −1 where the member lies to the left of the detail.

    A site splice is built twice, once on each shipping mark; only the `first` half carries the loose items.
    """

    def __init__(self, site: Site, fitting: Fitting, direction: int, first: bool) -> None:
        self.site, self.fitting, self.direction, self.first = site, fitting, direction, first
        self.frame = Frame.at(site.x, mirror=direction < 0)
        self.origin = site.wave_origin(direction)

    def x(self, u: float) -> float:
        return self.site.x + self.direction * u

    def bottom(self, u: float = 0) -> float:
        return web_bottom(self.site.member, self.x(u))

    def panel(self, start: float, end: float) -> Polygon:
        """The web between two places."""
        return Polygon([(start, 0), (start, self.bottom(start)), (end, self.bottom(end)), (end, 0)])

    def crest(self, u: float, side: int, sense: int = 1) -> float:
        """The first crest on one side from `u` in the given sense, as the wave is drawn. Size nothing by it."""
        web, x = self.site.profile.web, self.x(u)
        if web.shape == "flat":
            return u
        found = crests(web, self.origin, side, *sorted((x, x + self.direction * sense * web.wave)))
        return (min(found, key=lambda crest: abs(crest - x)) - self.site.x) * self.direction

    def on_flange(self, top: bool) -> Frame:
        """In the detail's frame: u runs along the flange, and y = 0 is the face that the web stands on."""
        return (
            Frame.at() if top else Frame.at(y=self.bottom(), turn=-math.atan(self.site.member.taper * self.direction))
        )

    def _on_beam(self, shape: Polygon) -> Polygon:
        return shapely.transform(shape, lambda points: points * (self.direction, 1) + (self.site.x, 0))

    def plate(
        self,
        name: Text,
        thickness: float,
        shape: Polygon,
        frame: Frame,
        holes: Sequence[Hole] = (),
        *,
        loose: bool = False,
    ) -> None:
        if self.first or not loose:
            body = plate_body(name, self.site.grade, thickness, shape, self.frame @ frame, holes, loose=loose)
            self.fitting.bodies.append(body)

    def formed(self, form: Form, name: Text, blank: tuple[float, float, float], solid: Prism) -> None:
        """A part that is not flat on the beam. `blank` is its length, width and thickness."""
        length, width, thickness = blank
        part = Part.of(form, name, self.site.grade, thickness, shapely.box(0, 0, round(length), width))
        self.fitting.bodies.append(Body(part, solid.within(self.frame)))

    def drilled_angle(self, solid: Prism, leg: Prism, holes: Sequence[Hole]) -> None:
        """`leg` is the one with the holes. In its plane, the first axis runs from the heel to the toe."""
        heel, start, toe, end = leg.shape.bounds
        blank = shapely.box(0, 0, end - start, toe - heel)
        on_blank = (hole._replace(x=hole.y - start, y=hole.x - heel) for hole in holes)
        part = Part.of("angle", Text("Angle"), self.site.grade, leg.thickness, blank, on_blank)
        body = Body(part, solid.within(self.frame), tuple(holes), drilled_leg=leg.within(self.frame))
        self.fitting.bodies.append(body)

    def cover(self, side: int, shape: Polygon, thickness: float, name: Text | None = None) -> None:
        body = cover_body(self.site.member, self.origin, side, self._on_beam(shape), thickness, self.site.grade)
        self.fitting.bodies.append(replace(body, part=replace(body.part, name=name or body.part.name)))
        if body.on_crests:
            self.note(FIT_COVERS)

    def strip(self, side: int, shape: Polygon, thickness: float, room: Polygon, core: Polygon) -> None:
        """A backing strip. In another phase of the wave it lies elsewhere in its `room`, but always over its `core`."""
        body = cover_body(self.site.member, self.origin, side, self._on_beam(shape), thickness, self.site.grade)
        leeway = Leeway(*(replace(body.solid, shape=self._on_beam(area)) for area in (room, core)))
        self.fitting.bodies.append(replace(body, part=replace(body.part, name=Text("Backing strip")), leeway=leeway))

    def bolts(
        self, frame: Frame, holes: Iterable[Hole], diameter: int, grade: str, grip: float, supplied: bool = True
    ) -> None:
        """The grip starts at the frame's plane."""
        for hole in holes:
            place = self.frame @ frame @ Frame.at(hole.x, hole.y)
            self.fitting.bolts.append(Bolt(place, diameter, grade, grip, supplied))

    def weld(
        self,
        point: tuple[float, float, float],
        joint: str,
        leg: float = 0,
        *,
        on_site: bool = False,
        tested: bool = False,
    ) -> None:
        self.fitting.welds.append(Weld(self.frame.point(point), joint, leg, on_site, tested))

    def cut_web(self, shape: Polygon) -> None:
        self.fitting.web_cuts.append(self._on_beam(shape))

    def hole_in_web(self, y: float, diameter: float) -> Hole:
        self.fitting.web_holes.append(Hole(self.site.x, y, diameter, "cut"))
        return self.fitting.web_holes[-1]

    def holes_in_flange(self, top: bool, holes: Iterable[Hole]) -> None:
        """Each hole is at u along the flange and z across it."""
        flange = flange_frame(self.site.member, top)
        for hole in holes:
            point = (self.frame @ self.on_flange(top)).point((hole.x, 0, hole.y))
            along = float((point - flange.origin) @ flange.axes[:, 0])
            self.fitting.flange_holes.append((top, hole._replace(x=along)))

    def end_flanges_at(self, top: float, bottom: float) -> None:
        """A sloping bottom flange is cut square, and so stops short by what its corner would stand out."""
        corner = abs(self.site.member.taper) * self.site.profile.bottom.thickness
        self.fitting.flange_ends = self.x(top), self.x(bottom + corner)

    def note(self, text: Text) -> None:
        if text not in self.fitting.notes:
            self.fitting.notes.append(text)
