"""A part: one blank as it is cut, wherever it goes."""

import hashlib
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import product
from typing import Any, Literal, NamedTuple

import shapely
from shapely import Polygon

from catalog.profiles import STEEL_DENSITY
from gofro.core.i18n import Text, local_number

Form = Literal["plate", "flange", "web", "ring", "bar", "angle"]
Point = tuple[float, float]


class Hole(NamedTuple):
    """A `bolt` hole is drilled and inspected; a `plug` is filled by a weld; a `cut` is an opening."""

    x: float
    y: float
    diameter: float
    purpose: Literal["bolt", "plug", "cut"] = "bolt"


def _tenths(size: float) -> float:
    """The last bit of a float, which varies with the part's place on the beam, must not decide a tie."""
    return round(round(size, 6), 1)


@dataclass(frozen=True)
class Part:
    """`outline` starts at 0, 0 with its length along x. For a web it is as seen on the beam, not developed."""

    form: Form
    steel: str
    thickness: float
    outline: tuple[Point, ...]
    holes: tuple[Hole, ...] = ()
    development: float = 1.0
    name: Text = field(default=Text("Plate"), compare=False)

    @classmethod
    def of(
        cls,
        form: Form,
        name: Text,
        steel: str,
        thickness: float,
        shape: Polygon,
        holes: Iterable[Hole] = (),
        development: float = 1.0,
    ) -> "Part":
        """Blanks that differ only by being turned or flipped come out equal."""
        corners = shapely.get_coordinates(shapely.get_exterior_ring(shape.simplify(0.01)))[:-1].tolist()
        left, bottom, right, top = shape.bounds
        holes = list(holes)

        def turned(swap: bool, flip_x: bool, flip_y: bool) -> tuple[tuple[Point, ...], tuple[Hole, ...]]:
            def move(x: float, y: float) -> Point:
                x, y = _tenths(right - x if flip_x else x - left), _tenths(top - y if flip_y else y - bottom)
                return (y, x) if swap else (x, y)

            ring = [move(x, y) for x, y in corners]
            if not shapely.LinearRing(ring).is_ccw:
                ring.reverse()
            start = ring.index(min(ring))
            return (*ring[start:], *ring[:start]), tuple(sorted(Hole(*move(h.x, h.y), *h[2:]) for h in holes))

        upright = form == "plate" and top - bottom > right - left + 0.01
        square = form == "plate" and abs(top - bottom - (right - left)) <= 0.01
        swaps = (False, True) if square else (upright,)
        flips = (False,) if form == "angle" else (False, True)  # An angle's heel stays at y = 0.
        outline, placed = min(turned(*choice) for choice in product(swaps, flips, flips))
        return cls(form, steel, thickness, outline, placed, development, name)

    def as_json(self) -> dict[str, Any]:
        sizes = {
            "thickness": self.thickness,
            "outline": self.outline,
            "holes": self.holes,
            "development": self.development,
        }
        return {"form": self.form, "steel": self.steel, "name": self.name.message, **sizes}

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> "Part":
        outline, holes = (tuple((x, y) for x, y in stored["outline"]), tuple(Hole(*hole) for hole in stored["holes"]))
        return cls(
            stored["form"],
            stored["steel"],
            stored["thickness"],
            outline,
            holes,
            stored["development"],
            Text(stored["name"]),
        )

    @cached_property
    def key(self) -> str:
        """The same for identical parts, in every release."""
        numbers = [self.thickness, self.development, *(c for point in self.outline for c in point)]
        numbers += [size for hole in self.holes for size in hole[:3]]
        described = f"{self.form}|{self.steel}|" + " ".join(f"{number:.2f}" for number in numbers)
        return hashlib.sha256(described.encode()).hexdigest()[:32]

    @cached_property
    def length(self) -> float:
        """To cut; for a web, of the flat sheet."""
        return max(x for x, _ in self.outline) * self.development

    @cached_property
    def width(self) -> float:
        return max(y for _, y in self.outline)

    @cached_property
    def _face_area(self) -> float:
        """Bolt and plug holes are not taken off, as is usual."""
        cut = sum(math.pi * hole.diameter**2 / 4 for hole in self.holes if hole.purpose == "cut")
        return (Polygon(self.outline).area - cut) * self.development

    @cached_property
    def mass_kg(self) -> float:
        if self.form == "bar":
            return math.pi * self.thickness**2 / 4 * self.length * STEEL_DENSITY
        if self.form == "angle":
            return (2 * self.width - self.thickness) * self.thickness * self.length * STEEL_DENSITY
        return self._face_area * self.thickness * STEEL_DENSITY

    @property
    def paint_m2(self) -> float:
        if self.form in ("bar", "angle"):
            return (math.pi if self.form == "bar" else 4) * self.width * self.length / 1e6
        return (2 * self._face_area + Polygon(self.outline).length * self.thickness) / 1e6

    @property
    def section(self) -> str:
        """As a parts table writes it."""
        thickness, width = local_number(self.thickness), local_number(round(self.width))
        return {"bar": f"Ø{thickness}", "angle": f"L{width}×{thickness}"}.get(self.form, f"—{width}×{thickness}")

    @property
    def is_flat(self) -> bool:
        """Whether it is cut from plate, and so has a contour and an NC file."""
        return self.form in ("plate", "flange", "ring")

    @property
    def is_rectangle(self) -> bool:
        return (
            len(self.outline) == 4 and Polygon(self.outline).area > 0.9999 * self.length * self.width / self.development
        )
