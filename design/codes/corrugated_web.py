"""Critical stresses and resistances of a corrugated web, which several codes share."""

from functools import cached_property

import numpy as np

from catalog.profiles import WAVE_LENGTH
from design.checks import Ratio
from design.codes.base import Case
from design.codes.snip_formulas import buckling_factor
from gofro.core.formula import Floats, constant, let, value_of
from gofro.core.i18n import Text

EN_ELASTIC_MODULUS = 210_000.0
POISSON = 0.3
FOLD_UNDER_LOAD = Text("A folded web cannot be checked under a point load. Put stiffeners under the load.")


def is_the_factorys_own(case: Case) -> Floats:
    """Whether the factory's shear rule covers the web: the line's wave and sheets, up to 1500 mm and 240 MPa."""
    wave, depth, tw, hw, strength = map(value_of, (case.wave, case.depth, case.tw, case.hw, case.ry_web))
    of_the_line = np.equal(wave, WAVE_LENGTH) & (depth >= 40) & (depth <= 43) & (tw >= 2) & (tw <= 3)
    return of_the_line & (hw <= 1500) & (strength <= 240)


def local_shear_reduction(slenderness: Floats) -> Floats:
    """χ_c,l for local buckling of a corrugated web. EN 1993-1-5:2006, D.2.2 (D.5)."""
    return np.minimum(1.0, 1.15 / (0.9 + slenderness))


def global_shear_reduction(slenderness: Floats) -> Floats:
    """χ_c,g for global buckling of a corrugated web. EN 1993-1-5:2006, D.2.2 (D.8)."""
    return np.minimum(1.0, 1.5 / (0.5 + slenderness**2))


class AnnexD:
    """A web by EN 1993-1-5:2006, Annex D, with that code's E whichever code asks."""

    def __init__(self, case: Case) -> None:
        self.case = case
        self.e = constant("E", EN_ELASTIC_MODULUS, case.hw, "MPa")

    @cached_property
    def local_stress(self) -> Floats:
        c, title = self.case, Text("Critical shear stress, local buckling")
        if c.folded:
            widest = let("a_max", np.maximum(c.flat, c.developed - c.flat), "mm")
            return let("τ_cr,l", 4.83 * self.e * (c.tw / widest) ** 2, "MPa", title)
        pi, nu = constant("π", np.pi, c.hw), constant("ν", POISSON, c.hw)
        plate = pi**2 * self.e / (12 * (1 - nu**2)) * (c.tw / c.developed) ** 2
        return let("τ_cr,l", (5.34 + c.depth * c.developed / (c.hw * c.tw)) * plate, "MPa", title)

    @cached_property
    def global_stress(self) -> Floats:
        c, nu = self.case, constant("ν", POISSON, self.case.hw)
        half_wave = let("w", c.wave / 2, "mm")
        dx = let("D_x", self.e * c.tw**3 * half_wave / (12 * (1 - nu**2) * c.developed), "N·mm")
        shape = (2 * c.flat + c.developed) / (12 * half_wave) if c.folded else None
        dz = self.e * c.tw * c.depth**2
        dz = let("D_z", dz / 8 if shape is None else dz * shape, "N·mm")
        stress = 32.4 / (c.tw * c.hw**2) * (dx * dz**3) ** 0.25
        return let("τ_cr,g", stress, "MPa", Text("Critical shear stress, global buckling"))

    def elastic_limit(self) -> Ratio:
        """Annex D's own curves rise above the critical stress for a slender web."""
        c = self.case
        critical = np.minimum(self.local_stress, self.global_stress) * (c.ELASTIC_MODULUS / EN_ELASTIC_MODULUS)
        return Ratio(c.q / (c.hw * c.shear_thickness), critical, "MPa")

    def resistance(self, gamma_m1: Floats) -> Floats:
        """V_Rd. D.2.2 (D.4)."""
        c, root_3 = self.case, np.sqrt(constant("3", 3.0, self.case.hw))
        local = let("λ̄_l", np.sqrt(c.ry_web / (root_3 * self.local_stress)))
        overall = let("λ̄_g", np.sqrt(c.ry_web / (root_3 * self.global_stress)))
        chi = let(
            "χ", np.minimum(let("χ_l", local_shear_reduction(local)), let("χ_g", global_shear_reduction(overall)))
        )
        return let("V_Rd", chi * c.ry_web * c.hw * c.shear_thickness / (root_3 * gamma_m1), "N")


class TriangularWeb:
    """A triangular web by СНиП РК 5.04-23."""

    def __init__(self, case: Case, shear_strength: Floats) -> None:
        self.case, self.shear_strength = case, shear_strength
        self.beta = let("β_w", case.hw / case.developed)

    @cached_property
    def local_stress(self) -> Floats:
        c = self.case
        cp = let("C_p", 5.34 + 4 / self.beta**2)
        slenderness = let("λ̄_c", c.developed / c.tw * np.sqrt(c.ry_web / c.e))
        stress = 1.12 * cp * self.shear_strength / slenderness**2
        return let("τ_p,cr", stress, "MPa", Text("Critical shear stress, local buckling"))

    @cached_property
    def global_stress(self) -> Floats:
        c, beta = self.case, self.beta
        gamma = let("γ", 0.91 * (c.depth / c.tw) ** 2)
        # The expression has a pole at 7β² = 5; a fold as wide as the web is high is no corrugation.
        co = 5.34 + (5.5 * beta**2 - 0.6) * np.cbrt(gamma / (4 * (7 * beta**2 - 5)))
        co = let("C_o", np.where(beta >= 1, co, np.nan))
        slenderness = let("λ̄_w", c.hw / c.tw * np.sqrt(c.ry_web / c.e))
        stress = 1.12 * co * self.shear_strength / slenderness**2
        return let("τ_o,cr", stress, "MPa", Text("Critical shear stress, global buckling"))


def point_load_utilization(case: Case, strength: Floats, tau: Floats, tau_critical: Floats) -> Floats:
    """The worst of crushing, combined stress and buckling of the web under a load with no ribs."""
    if case.folded:
        return np.nan
    thinner = (
        np.minimum(case.section.top[1], case.section.bottom[1]) if not case.kind.symmetric else case.section.top[1]
    )
    sigma = let("σ_loc", case.local / (case.tw * case.spread_over(thinner)), "MPa")
    r = let("r_w", case.ry_web / case.e)
    phi = let("φ_w", buckling_factor(let("λ̄_s", 2.5 * case.hw / case.depth * np.sqrt(r)), r))
    crushing = let("u_1", sigma / strength, title=Text("Crushing"))
    combined = let("u_2", np.sqrt(sigma**2 + 3 * tau**2) / (1.15 * strength), title=Text("Combined stress"))
    buckling = np.sqrt((sigma / (phi * strength)) ** 2 + (tau * case.ry_web / (tau_critical * strength)) ** 2)
    return np.maximum(np.maximum(crushing, combined), let("u_3", buckling, title=Text("Buckling")))
