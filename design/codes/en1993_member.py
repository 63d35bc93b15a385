"""What EN 1993-1-1 asks of any member, whatever its web. Gofro's x and y are the code's y and z."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from design.checks import Ratio
from design.codes.base import Case, Remark, Rule
from design.codes.corrugated_web import EN_ELASTIC_MODULUS
from design.codes.elastic import Span
from design.codes.snip import LONG_CANTILEVER
from gofro.core.formula import Floats, constant, let, value_of
from gofro.core.i18n import Text

IMPERFECTION = {"b": 0.34, "c": 0.49, "d": 0.76}  # table 6.1


def buckling_reduction(slenderness: Floats, imperfection: Floats) -> Floats:
    """χ. EN 1993-1-1:2005, 6.3.1.2 (6.49)."""
    phi = let("Φ", 0.5 * (1 + imperfection * (slenderness - 0.2) + slenderness**2))
    return np.minimum(1, 1 / (phi + np.sqrt(phi**2 - slenderness**2)))


def outstand_class(ratio: Floats) -> Floats:
    """Class of a compressed outstand, from c/(t·ε). Table 5.2."""
    return 1 + np.searchsorted((9, 10, 14), ratio)


class En1993Member(Case, ABC):
    ELASTIC_MODULUS = EN_ELASTIC_MODULUS
    SYMBOLS = {"ry_top": "f_y", "ry_bottom": "f_y2", "ry_web": "f_yw", "q": "V"}

    def member_rules(self) -> Iterator[Rule]:
        yield Rule("in_plane", self.in_plane, self.compressed)
        yield Rule("out_of_plane", self.out_of_plane, self.compressed)

    def remarks(self) -> Iterator[Remark]:
        yield from self.bracing_remarks()
        yield Remark("assumption", Text("The equivalent moment factors Cm are taken as 1."), self.compressed)
        if self.kind.cantilever and not self.kind.diagram:
            yield Remark("assumption", LONG_CANTILEVER, self.ly > self.length / 2)

    @cached_property
    def gamma_m0(self) -> Floats:
        return constant("γ_M0", self.basis.factors.m0, self.hw)

    @cached_property
    def gamma_m1(self) -> Floats:
        return constant("γ_M1", self.basis.factors.m1, self.hw)

    @cached_property
    def epsilon(self) -> Floats:
        stronger = self.ry_top if self.kind.symmetric else np.maximum(self.ry_top, self.ry_bottom)
        return let("ε", np.sqrt(235 / stronger))

    @cached_property
    def lambda_1(self) -> Floats:
        return let("λ_1", constant("π", np.pi, self.hw) * np.sqrt(self.e / self.ry))

    @cached_property
    def lateral_length(self) -> Floats:
        """kc·Lc of the compressed flange. A known diagram gives kc only over a whole unbraced span."""
        if self.kind.diagram:
            return let("L_c", self.strut, "mm")
        if self.kind.cantilever:
            unbraced = np.maximum(self.ly, 2.5 * self.length)
            return let("L_c", np.where(self.ly > self.length / 2, unbraced, self.kc * self.ly), "mm")
        return let("L_c", self.kc * self.ly, "mm")

    def lateral_reduction(self, resistance: Floats, *, alone: bool = False) -> Floats:
        """χ_LT by 6.3.2.2 on curve c, or 1 where no critical moment applies. `alone` leaves N out of it."""
        if self.kind.diagram:
            critical, applies = self.critical_moment_alone if alone else self.critical_moment, True
        elif self.kind.role == "beam" and np.any(applies := value_of(self.unbraced)):
            critical = self._top_loaded_moment
        else:
            return 1
        slenderness = let("λ̄_LT", np.sqrt(resistance / critical))
        return np.where(applies, let("χ_LT,c", buckling_reduction(slenderness, IMPERFECTION["c"])), 1)

    @cached_property
    def _top_loaded_moment(self) -> Floats:
        return Span(self).critical_moment(loaded=True)

    @property
    @abstractmethod
    def axial_resistance(self) -> Floats:
        """N_Rk."""

    @property
    @abstractmethod
    def lateral_resistance(self) -> Floats:
        """χ_LT·M_y,Rk."""

    @property
    @abstractmethod
    def weak_axis_resistance(self) -> Floats:
        """M_z,Rk."""

    def _axial(self, axis: str, length: Floats, radius: Floats, curve: str) -> tuple[Floats, Floats]:
        slenderness = let(f"λ̄_{axis}", length / (radius * self.lambda_1), title=Text("Slenderness"))
        chi = let(f"χ_{axis}", buckling_reduction(slenderness, IMPERFECTION[curve]))
        return slenderness, let(f"n_{axis}", self.n * self.gamma_m1 / (chi * self.axial_resistance))

    @cached_property
    def _axial_x(self) -> tuple[Floats, Floats]:
        return self._axial("x", self.effective_lx, self.radius_x, "b")

    @cached_property
    def _axial_y(self) -> tuple[Floats, Floats]:
        return self._axial("y", self.ly, self.buckling_section.radius_y, "c")

    @cached_property
    def _bending_x(self) -> Floats:
        return let("m_x", self.mx * self.gamma_m1 / self.lateral_resistance)

    @cached_property
    def _bending_y(self) -> Floats:
        slenderness, axial = self._axial_y
        factor = let("k_yy", 1 + 0.6 * np.minimum(slenderness, 1) * axial)
        return let("m_y", factor * self.my * self.gamma_m1 / self.weak_axis_resistance)

    def in_plane(self) -> Ratio:
        """6.3.3 (6.61), with the elastic factors of Annex B."""
        slenderness, axial = self._axial_x
        factor = let("k_xx", 1 + 0.6 * np.minimum(slenderness, 1) * axial)
        return Ratio(axial + factor * self._bending_x + self._bending_y)

    def out_of_plane(self) -> Ratio:
        """6.3.3 (6.62), with the elastic factors of table B.2."""
        slenderness, axial = self._axial_y
        factor = let("k_yx", 1 - 0.05 * np.minimum(slenderness, 1) * np.minimum(axial, 1) / 0.75)
        return Ratio(axial + factor * self._bending_x + self._bending_y)
