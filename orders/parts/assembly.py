"""Parts in their places, with their bolts and welds, and the shipping mark that they make."""

import hashlib
import math
from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal, NamedTuple

import numpy as np
import shapely
from shapely import Polygon

from gofro.core.i18n import Text
from orders.member import Member
from orders.parts.crests import FIT_COVERS
from orders.parts.part import Hole, Part
from orders.parts.solids import Frame, Prism, Vector, disc

WELD_METAL = 0.01
WEB = Text("Web")
_DIGEST_LENGTH = 31
_BOLT_LENGTHS = (*range(40, 80, 5), *range(80, 200, 10), *range(200, 401, 20))


class Leeway(NamedTuple):
    """Of a plate that is set to suit the wave: the `room` that it may take in some phase, and its `core` in all."""

    room: Prism
    core: Prism


@dataclass(frozen=True, eq=False)
class Body:
    """A part in its place. `holes` are in the plane of `drilled`. A `loose` one ships beside the beam."""

    part: Part
    solid: Prism
    holes: tuple[Hole, ...] = ()
    loose: bool = False
    drilled_leg: Prism | None = None
    on_crests: bool = False
    leeway: Leeway | None = None

    @property
    def room(self) -> Prism:
        """All that it may fill, in any phase of the wave."""
        return self.leeway.room if self.leeway else self.solid

    @property
    def drilled(self) -> Prism:
        return self.drilled_leg or self.solid

    @property
    def placing(self) -> tuple[Any, ...]:
        """Where its edges and holes stand. The part alone does not tell which way up it is fitted."""
        solids = (self.solid, self.drilled) if self.drilled_leg else (self.solid,)
        edges = [_through(solid, shapely.get_coordinates(solid.shape.simplify(0.01))) for solid in solids]
        holes = [(_through(self.drilled, [hole[:2]]), float(hole.diameter), hole.purpose) for hole in self.holes]
        return self.part.key, edges, sorted(holes), self.loose


def _through(solid: Prism, points: Any) -> list[tuple[int, ...]]:
    """Points of the solid's plane, on both of its faces, in whole millimetres."""
    local = [(x, y, depth) for x, y in points for depth in (0, solid.thickness)]
    # Many points lie on a half millimetre, where the last bit of a float must not decide the rounding.
    rounded = np.round(solid.frame.point(local) + 1e-4).astype(int)
    return sorted(set(map(tuple, rounded.tolist())))


def _digest(described: Any) -> str:
    return hashlib.sha256(repr(described).encode()).hexdigest()


class Shape(NamedTuple):
    """`boxes` covers the parts and the box that each fills; `details` covers the rest. Both are digests.

    Release 0.1.0 stored only the boxes, so its drawings have no `details`.
    """

    boxes: str
    details: str

    @classmethod
    def parse(cls, stored: str) -> "Shape":
        boxes, _, details = stored.partition("-")
        return cls(boxes[:_DIGEST_LENGTH], details)

    def __str__(self) -> str:
        return f"{self.boxes[:_DIGEST_LENGTH]}-{self.details[:_DIGEST_LENGTH]}"


@dataclass(frozen=True, eq=False)
class Bolt:
    """The frame's third axis runs along the bolt, from one outer face through the `grip`."""

    frame: Frame
    diameter: int
    grade: str
    grip: float
    supplied: bool = True
    preload: float = 0
    """In N, where a friction joint counts on it."""

    @property
    def length(self) -> int:
        """The grip, a washer each side, a nut, a lock nut and two threads clear."""
        needed = self.grip + 2 * 4 + 2 * 0.8 * self.diameter + 0.25 * self.diameter
        return next((length for length in _BOLT_LENGTHS if length >= needed), math.ceil(needed / 20) * 20)

    @property
    def label(self) -> str:
        return f"M{self.diameter}×{self.length}"

    @property
    def wrench_spaces(self) -> list[Prism]:
        space, reach = disc(0, 0, 2 * wrench_radius(self.diameter), 4), 2 * self.diameter
        return [Prism(space, self.frame @ Frame.at(z=start), reach) for start in (-reach, self.grip)]


def wrench_radius(diameter: float) -> float:
    """Room for a ring spanner or a socket around a nut. An assumption: a little over the washer."""
    return 1.1 * diameter + 3


@dataclass(frozen=True, eq=False)
class Weld:
    """`joint` is its type by ГОСТ 14771-76. A butt weld has no leg."""

    point: Vector
    joint: str
    leg: float = 0
    on_site: bool = False
    tested: bool = False


class ButtWeld(NamedTuple):
    """`x` is from the start of the shipping mark. The design counts on the test of a `marked` one."""

    x: int
    part: Literal["top", "bottom", "web"]
    category: Literal["marked", "tension", "compression"]


class JointEnd(NamedTuple):
    """One side of a joint. `frame` is the joint's own, in this member's axes: the two sides meet where theirs do."""

    name: str
    side: int
    frame: Frame


@dataclass(eq=False)
class Fitting:
    """What one opening or node adds to a shipping mark, and what it takes from the beam."""

    name: Text
    kind: str
    x: float
    bodies: list[Body] = field(default_factory=list)
    bolts: list[Bolt] = field(default_factory=list)
    welds: list[Weld] = field(default_factory=list)
    notes: list[Text] = field(default_factory=list)
    web_cuts: list[Polygon] = field(default_factory=list)
    web_holes: list[Hole] = field(default_factory=list)
    flange_holes: list[tuple[bool, Hole]] = field(default_factory=list)
    flange_ends: tuple[float, float] | None = None
    splits_the_beam: bool = False
    clear_size: tuple[float, float, float] | None = None
    """An opening's width, its height and the y of its centre."""
    flange_cuts: list[tuple[bool, float, float]] = field(default_factory=list)
    """Stretches of the top or the bottom flange, along the member, that a plate replaces."""
    joint: JointEnd | None = None
    on_member_covers: list[tuple[float, float]] = field(default_factory=list)
    """Ribs that stand on the member's own cover plates: where those plates start, and where the ribs are."""
    end_panel: float = math.inf
    """Where a flat web runs on through a splice: the furthest that the first stiffener may stand from it."""

    @cached_property
    def extent(self) -> tuple[float, float]:
        """From and to, along the member."""
        places = [float(corner[0]) for body in self.bodies for corner in body.room.bounds]
        places += [hole.x + side * hole.diameter / 2 for hole in self.web_holes for side in (-1, 1)]
        return min(places, default=self.x), max(places, default=self.x)


@dataclass(frozen=True, eq=False)
class ShippingMark:
    """What leaves the shop as one piece: a whole member, or a stretch of a long one."""

    mark: str
    member: Member
    index: int
    start: float
    end: float
    beam: tuple[Body, ...]
    fittings: tuple[Fitting, ...]
    butt_welds: tuple[ButtWeld, ...]

    @property
    def length(self) -> float:
        return self.end - self.start

    @property
    def camber(self) -> float:
        """Its rise at the middle, over the line between its own ends. The member's camber is taken as a parabola.

        A cantilever's is level at the root and highest at the tip, so its middle is below that line.
        """
        spec = self.member.spec
        is_cantilever = spec.beam and spec.beam.supports == "cantilever"
        of_member = -spec.camber_mm / 4 if is_cantilever else spec.camber_mm
        return round(of_member * (self.length / self.member.length) ** 2, 1)

    @cached_property
    def bodies(self) -> tuple[Body, ...]:
        return (*self.beam, *(body for fitting in self.fittings for body in fitting.bodies))

    @property
    def fitting_bodies(self) -> list[Body]:
        """Everything but the flanges and the web."""
        own = (body for body in self.beam if body.part.form != "flange" and body.part.name != WEB)
        return [*own, *(body for fitting in self.fittings for body in fitting.bodies)]

    @cached_property
    def parts(self) -> Counter[Part]:
        return Counter(body.part for body in self.bodies)

    @property
    def bolts(self) -> Counter[tuple[str, str]]:
        """How many of each size and class ship with one piece."""
        return Counter((b.label, b.grade) for fitting in self.fittings for b in fitting.bolts if b.supplied)

    @property
    def notes(self) -> list[Text]:
        """What the shop is told of its parts, each thing once."""
        own = [FIT_COVERS] if any(body.on_crests for body in self.beam) else []
        notes = [*own, *(note for fitting in self.fittings for note in fitting.notes)]
        return list({str(note): note for note in notes}.values())

    @property
    def weld_mass_kg(self) -> float:
        return WELD_METAL * sum(body.part.mass_kg for body in self.bodies)

    @property
    def mass_kg(self) -> float:
        return self.weld_mass_kg * (1 + 1 / WELD_METAL)

    @property
    def paint_m2(self) -> float:
        return sum(body.part.paint_m2 for body in self.bodies)

    @property
    def shape(self) -> str:
        """Equal for marks with the same parts, in the same places, with the same welds."""
        return str(Shape(self._boxes(), self._details()))

    def _boxes(self) -> str:
        """Stored drawings are compared by this, so it must never change."""
        placed = sorted((body.part.key, np.round(body.solid.corners, 0).astype(int).tolist()) for body in self.bodies)
        welds = sorted(
            (weld.joint, float(weld.leg), weld.tested) for fitting in self.fittings for weld in fitting.welds
        )
        return _digest((self.mark, placed, welds))

    def _details(self) -> str:
        web, section = self.member.section.web, self.member.spec.section
        given = {
            "camber": self.camber,
            "flat": section.flat_mm if section else None,
            "flange_weld": section.weld_mm if section else None,
        }
        return _digest(
            (
                sorted(body.placing for body in self.bodies),
                (web.shape, float(web.wave), float(web.depth)),
                {name: float(size) for name, size in given.items() if size},
            )
        )

    def made_of(self) -> dict[str, Any]:
        """What inspection needs to know of the piece, as JSON."""
        member = self.member
        changes = [change for change in member.spec.flange_changes if self.start < change.x_mm < self.end]
        ends = member.section_at(self.start), member.section_at(self.end, before=True)
        sections = [*ends, *(member.section_at(change.x_mm) for change in changes)]
        welds = [weld for fitting in self.fittings for weld in fitting.welds if not weld.on_site]
        web = ends[0].web
        return {
            "length": self.length,
            "heights": sorted({section.height for section in (ends if member.taper else sections)}),
            "flange_widths": sorted({flange.width for section in sections for flange in (section.top, section.bottom)}),
            "wave": [] if web.shape == "flat" else [web.wave, web.depth],
            "holes": self.hole_diameters,
            "manual_welds": bool(welds or changes or self.fitting_bodies),
            "butt_welds": [weld._asdict() for weld in self.butt_welds],
            "loose_parts": sum(body.loose for body in self.bodies),
            **({"camber": self.camber} if self.camber else {}),
        }

    @property
    def hole_diameters(self) -> list[float]:
        return sorted({hole.diameter for part in self.parts for hole in part.holes if hole.purpose == "bolt"})


def add_positions(positions: dict[str, int], mark: ShippingMark) -> dict[str, int]:
    """Gives the mark's own positions. `positions` are the order's, by part key; new parts are added to them."""
    return {part.key: positions.setdefault(part.key, len(positions) + 1) for part in mark.parts}
