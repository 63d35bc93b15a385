"""Bolt groups, and the T-stub that stands for a plate pulled by bolts."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from design.checks import Ratio
from design.details.detail import Demand, Detail
from design.details.resistances import Material, Spacing
from gofro.core.formula import Floats, let, value_of
from gofro.core.i18n import Text
from orders.parts.assembly import wrench_radius

MODULE = 80  # The factory's drilling jigs


def up_to(value: float, step: int = 5) -> int:
    return math.ceil(value / step - 1e-9) * step


class Bolts:
    """A detail's bolts, with the least distances that SP 16.13330, table 40, allows; EN 1993-1-8 asks less."""

    def __init__(self, detail: Detail) -> None:
        self.detail = detail
        self.diameter: int = detail.sizes["bolt_mm"]
        self.grade: str = detail.sizes["bolt_class"]
        self.hole = detail.code.hole(self.diameter)
        self.end, self.edge = up_to(2 * self.hole), up_to(1.5 * self.hole)
        self.pitch = max(MODULE, up_to(2.5 * self.hole, 20))
        self.wrench = wrench_radius(self.diameter)

    def gauge(self, obstacle: float, width: float) -> int:
        """Between two lines of bolts that clear `obstacle` from the axis: on the module, if `width` has room."""
        least = up_to(max(2 * (obstacle + self.wrench), 2.5 * self.hole), 10)
        on_module = up_to(least, MODULE)
        return on_module if on_module + 2 * self.edge <= width else least

    def unless_of_class(self, *usual: str) -> Iterator[Text]:
        if self.grade not in usual:
            yield Text(
                "The factory uses bolts of class %(usual)s here, not %(given)s.",
                usual=" / ".join(usual),
                given=self.grade,
            )

    def shear(self) -> Floats:
        return self.detail.code.bolt_shear(self.diameter, self.grade)

    def tension(self) -> Floats:
        return self.detail.code.bolt_tension(self.diameter, self.grade)

    def bearing(
        self, steel: Material, thickness: float, *, edge: float | None = None, end: float | None = None
    ) -> Floats:
        spacing = Spacing(self.hole, end or self.end, edge or self.edge, self.pitch)
        return self.detail.code.bolt_bearing(
            self.diameter, self.grade, steel, self.detail.given("t", thickness), spacing
        )


def eccentric_bolt_force(shear: Floats, eccentricity: Floats, count: Floats, pitch: Floats) -> Floats:
    """On the outermost bolt of one line, elastically. Σz² = p²·n·(n² − 1)/12, and z = p·(n − 1)/2."""
    from_moment = 6 * shear * eccentricity / (pitch * count * (count + 1))
    return np.sqrt((shear / count) ** 2 + from_moment**2)


class TStub(NamedTuple):
    """The three modes of failure of EN 1993-1-8, table 6.2, with prying."""

    plate: Floats
    plate_and_bolts: Floats
    bolts: Floats


def t_stub(length: Floats, thickness: Floats, strength: Floats, m: Floats, edge: Floats, bolts: Floats) -> TStub:
    """`m` is from a bolt to the toe of the weld; `bolts` is the resistance of all the bolts."""
    moment = let("M_pl", 0.25 * length * thickness**2 * strength, "N·mm")
    n = let("n", np.minimum(edge, 1.25 * m), "mm")
    return TStub(let("F_T1", 4 * moment / m, "N"), let("F_T2", (2 * moment + n * bolts) / (m + n), "N"), bolts)


def yield_line(m: Floats, edge: Floats) -> Floats:
    """The effective length that one bolt on each side of the stem can have. Table 6.4."""
    return np.minimum(2 * np.pi * m, 4 * m + 1.25 * edge)


def tension_demands(
    force: Floats, stub: TStub, plate_rule: str, plate: tuple[str, ...], bolts: tuple[str, ...]
) -> Iterator[Demand]:
    """`plate` and `bolts` name the sizes that strengthen each."""
    yield Demand(plate_rule, Ratio(force, stub.plate, "N"), "t_stub", plate)
    prying_governs = np.all(value_of(stub.plate_and_bolts) < 0.85 * value_of(stub.bolts))
    grow = (*plate, *bolts) if prying_governs else (*bolts, *plate)
    yield Demand("bolt_tension", Ratio(force, np.minimum(stub.plate_and_bolts, stub.bolts), "N"), "t_stub", grow)
