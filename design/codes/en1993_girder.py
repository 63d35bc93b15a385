"""A welded I-section with a flat web, of class 1 to 3, by EN 1993-1-1 and EN 1993-1-5."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from catalog.geometry import PlateGirder
from design.checks import Ratio
from design.codes import elastic
from design.codes.base import Remark, Rule
from design.codes.en1993_member import IMPERFECTION, En1993Member, buckling_reduction, outstand_class
from design.codes.patch_load import end_resistance, near_a_free_end
from design.codes.snip import ADDED_CHECK
from gofro.core.formula import Floats, constant, let
from gofro.core.i18n import Text


def bending_resistance(modulus: Floats, fy: Floats, gamma_m0: Floats) -> Floats:
    """M_c,Rd. EN 1993-1-1:2005, 6.2.5."""
    return modulus * fy / gamma_m0


class En1993Girder(En1993Member):
    CLAUSES = {
        **elastic.CLAUSES,
        "section_class": "EN 1993-1-1, 5.5.2",
        "strength": "EN 1993-1-1, 6.2.1, 6.2.5, 6.2.8",
        "shear": "EN 1993-1-1, 6.2.6",
        "shear_buckling": "EN 1993-1-5, 5.2, 5.3",
        "ltb": "EN 1993-1-1, 6.3.2.2, 6.3.2.4",
        "in_plane": "EN 1993-1-1, 6.3.3 (6.61)",
        "out_of_plane": "EN 1993-1-1, 6.3.3 (6.62)",
        "other_flange": ADDED_CHECK,
        "local_load": "EN 1993-1-5, 6, 7.2",
    }

    section: PlateGirder
    buckling_section: PlateGirder

    def rules(self) -> Iterator[Rule]:
        yield Rule("section_class", self.section_class)
        yield Rule("strength", self.strength)
        yield Rule("shear", lambda: Ratio(self.q, self.shear_resistance, "N"))
        yield Rule("shear_buckling", lambda: Ratio(self.q, self.buckling_resistance, "N"))
        yield Rule("ltb", self.ltb, self.bent)
        yield from self.member_rules()
        if self.kind.role == "beam":
            yield Rule("other_flange", self.other_flange, self._other_flange_may_buckle)
        yield Rule("local_load", self.local_load, self.loaded_locally)
        yield Rule("web_critical", lambda: elastic.flat_web_in_shear(self), guard=True)
        yield from elastic.member_guards(self)

    def remarks(self) -> Iterator[Remark]:
        yield from super().remarks()
        yield Remark("assumption", Text("The web is taken as stiffened at its supports only."))
        yield Remark("assumed gap", Text("The girder's end stiffeners and flange welds."))
        thick = self.compressed & (self.section.tf > 40)
        yield Remark("gap", Text("Buckling of a welded section with flanges over 40 mm thick."), thick)

    def flange_class(self) -> Floats:
        return outstand_class(self._flange_ratio)

    @cached_property
    def fy(self) -> Floats:
        return let("f", np.minimum(self.ry, self.ry_web), "MPa", Text("The lesser yield strength"))

    @cached_property
    def web_epsilon(self) -> Floats:
        return let("ε_w", np.sqrt(235 / self.ry_web))

    @cached_property
    def _root_3(self) -> Floats:
        return np.sqrt(constant("3", 3.0, self.hw))

    @cached_property
    def _flange_ratio(self) -> Floats:
        return let("k_f", self.outstand(self.section.bf) / (self.section.tf * self.epsilon))

    @cached_property
    def _web_ratio(self) -> Floats:
        return let("k_w", self.hw / (self.tw * self.web_epsilon))

    @cached_property
    def _compression(self) -> Floats:
        return np.where(self.compressed, self.n, 0)

    @cached_property
    def plastic(self) -> Floats:
        """Whether the section is of class 1 or 2. Table 5.2."""
        depth = let("α_w", np.minimum(1, 0.5 + self._compression / (2 * self.hw * self.tw * self.ry_web)))
        return (self._flange_ratio <= 10) & (self._web_ratio <= 456 / (13 * depth - 1))

    def section_class(self) -> Ratio:
        """Against the limits of class 3: a class 4 section is not covered, and fails."""
        psi = let("ψ_w", np.minimum(1, 2 * self._compression / (self.section.area * self.fy) - 1))
        limit = np.where(self.compressed, 42 / (0.67 + 0.33 * psi), 124)
        return Ratio(np.maximum(self._flange_ratio / 14, self._web_ratio / limit))

    @cached_property
    def modulus(self) -> Floats:
        return let("W", np.where(self.plastic, 2 * self.section.half_moment, self.section.wx), "mm³")

    @cached_property
    def moment_resistance(self) -> Floats:
        return let("M_c,Rd", bending_resistance(self.modulus, self.fy, self.gamma_m0), "N·mm")

    @cached_property
    def shear_resistance(self) -> Floats:
        area = np.where(self.plastic, self.hw * self.tw, self.section.ix * self.tw / self.section.half_moment)
        return let("V_c,Rd", area * self.ry_web / (self._root_3 * self.gamma_m0), "N")

    @cached_property
    def buckling_resistance(self) -> Floats:
        chi = let("χ_w", np.minimum(1.2, 0.83 / let("λ̄_w", self._web_ratio / 86.4)))
        return let("V_b,Rd", chi * self.ry_web * self.hw * self.tw / (self._root_3 * self.gamma_m1), "N")

    @cached_property
    def _normal_stresses(self) -> Floats:
        s = self.section
        shear = let("η_3", self.q / np.minimum(self.shear_resistance, self.buckling_resistance))
        lost = let("ρ_v", np.where(shear > 0.5, np.minimum(1, (2 * shear - 1) ** 2), 0))
        axial = self.n * self.gamma_m0 / ((s.area - lost * self.hw * self.tw) * self.fy)
        bending = self.mx / (self.moment_resistance * (1 - lost * (1 - s.flange_moment / s.half_moment)))
        return let("η_1", axial + bending + self.my * self.gamma_m0 / (s.wy * self.fy))

    def strength(self) -> Ratio:
        return Ratio(self._normal_stresses)

    @cached_property
    def axial_resistance(self) -> Floats:
        return let("N_Rk", self.buckling_section.area * self.fy, "N")

    @cached_property
    def weak_axis_resistance(self) -> Floats:
        return let("M_y,Rk", self.section.wy * self.fy, "N·mm")

    @cached_property
    def chi_lt(self) -> Floats:
        s = self.buckling_section
        radius = let("i_f", np.sqrt(s.tf * s.bf**3 / (12 * (s.bf * s.tf + s.hw * s.tw / 6))), "mm")
        slenderness = let("λ̄_f", self.lateral_length / (radius * self.lambda_1))
        stocky = (s.hw + 2 * s.tf) / s.tf <= 44 * self.epsilon
        chi = let("χ_f", buckling_reduction(slenderness, np.where(stocky, IMPERFECTION["d"], IMPERFECTION["c"])))
        return let("χ_LT", np.minimum(1, 1.1 * chi))

    @cached_property
    def lateral_resistance(self) -> Floats:
        chi = np.minimum(self.chi_lt, self.lateral_reduction(self.modulus * self.fy, alone=True))
        return let("M_b,Rk", chi * self.section.wx * self.fy, "N·mm")

    def ltb(self) -> Ratio:
        chi = np.minimum(self.chi_lt, self.lateral_reduction(self.modulus * self.fy))
        bending = self.mx / (chi * self.modulus) + self.my / self.section.wy
        return Ratio(bending, self.fy / self.gamma_m1, "MPa")

    @cached_property
    def _other_flange_stress(self) -> Floats:
        return self.n / self.section.area - self.mx / self.section.wx

    def _other_flange_may_buckle(self) -> Floats:
        return self.compressed & (self.ly_other > self.ly) & (self._other_flange_stress > 0)

    def other_flange(self) -> Ratio:
        slenderness = let("λ̄_y2", self.ly_other / (self.buckling_section.radius_y * self.lambda_1))
        chi = let("χ_y2", buckling_reduction(slenderness, IMPERFECTION["c"]))
        return Ratio(self._other_flange_stress / chi + self.my / self.section.wy, self.fy / self.gamma_m1, "MPa")

    def local_load(self) -> Ratio:
        """Type (a) with k_F = 6 and m2 = 0, both on the safe side, and type (c) near a free end."""
        s = self.section
        spread = np.sqrt(self.ry * s.bf / (self.ry_web * self.tw))
        length = let("l_F", np.minimum(self.bearing, self.hw) + 2 * s.tf * (1 + spread), "mm")
        critical = let("F_cr", 0.9 * 6 * self.e * self.tw**3 / self.hw, "N")
        chi = let("χ_F", np.minimum(1, 0.5 / np.sqrt(length * self.tw * self.ry_web / critical)))
        resistance = chi * length * self.tw * self.ry_web / self.gamma_m1
        if np.any(near := near_a_free_end(self)):
            resistance = np.where(near, np.minimum(resistance, end_resistance(self, self.gamma_m1)), resistance)
        alone = let("η_2", self.local / resistance)
        return Ratio(np.maximum(alone, (alone + 0.8 * self._normal_stresses) / 1.4))
