"""A round hole in the corrugated web itself: the rules that its five kinds share."""

from collections.abc import Iterator
from functools import cached_property
from typing import ClassVar

import numpy as np

from design.checks import Gap, Ratio
from design.codes.base import Case, Kind
from design.codes.corrugated_web import AnnexD, TriangularWeb
from design.details.detail import Demand, Opening
from gofro.core.formula import Floats, let
from gofro.core.i18n import Text
from orders.member import opening_size

MOVE_OR_REINFORCE = Text("Move it to where the shear is less, or use a flat insert, a diagonal or a lattice.")
HOLE_IN_A_FLAT_WEB = Text("A round hole in a flat web: these rules are for corrugated ones.")


class RoundHole(Opening):
    INPUTS = ("offset_mm",)
    LARGEST: ClassVar[float] = 0.5

    @cached_property
    def d(self) -> Floats:
        return self.given("d", self.width)

    @cached_property
    def web_strength(self) -> Floats:
        return self.given("R_yw", self.site.web_material.strength, "MPa")

    @cached_property
    def web_model(self) -> AnnexD | TriangularWeb:
        web = self.web
        sizes = {
            "wave": ("a_w", web.wave),
            "depth": ("a_3", web.depth),
            "flat": ("a_1", web.flat),
            "developed": ("s", web.half_wave_developed),
        }
        values = {"hw": self.hw, "tw": self.tw, "ry_web": self.web_strength}
        case = Case(
            Kind("beam", web.shape), self.site.basis, values | {name: self.given(*size) for name, size in sizes.items()}
        )
        if web.shape == "triangular" and self.site.basis.code != "en1993":
            return TriangularWeb(case, 0.58 * self.web_strength)
        return AnnexD(case)

    def gaps(self) -> Iterator[Gap]:
        if self.web.shape == "flat":
            yield Gap(HOLE_IN_A_FLAT_WEB)

    def demands(self) -> Iterator[Demand]:
        yield from super().demands()
        smaller = Text("Make the opening smaller, or take a higher web or another kind of opening.")
        yield Demand("opening_size", Ratio(self.d, self.LARGEST * self.hw, "mm"), "opening", (), smaller)
        for other in self.site.member.spec.openings:
            if other is not self.spec:
                least = 2 * self.given("d", max(self.width, opening_size(other)[0] if other.diameter_mm else 0))
                apart = Ratio(least, self.given("a", abs(other.x_mm - self.site.x)), "mm")
                yield Demand("opening_spacing", apart, "opening", (), Text("Move the openings apart."))
        if self.web.shape != "flat":
            critical = let("τ_cr", np.minimum(self.web_model.local_stress, self.web_model.global_stress), "MPa")
            limit = np.minimum(0.5 * self.code.shear(self.site.web_material), 0.4 * critical)
            yield Demand(
                "opening_shear", Ratio(self.q / (self.hw * self.tw), limit, "MPa"), "opening", (), MOVE_OR_REINFORCE
            )
