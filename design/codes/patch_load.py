"""A flat web under a point load near a free end. EN 1993-1-5:2006, section 6, type (c)."""

import numpy as np

from design.codes.base import Case
from design.codes.corrugated_web import EN_ELASTIC_MODULUS
from gofro.core.formula import Floats, constant, let, value_of
from gofro.core.i18n import Text


def near_a_free_end(case: Case) -> Floats:
    """Within the web's height of it, which is an assumption."""
    return case.loaded_locally & (value_of(case.edge) < value_of(case.hw))


def end_resistance(case: Case, gamma_m1: Floats) -> Floats:
    (width, thickness), e = case.section.top, constant("E", EN_ELASTIC_MODULUS, case.hw, "MPa")
    bearing = np.minimum(case.bearing, case.hw)
    reach = let("s_c", np.maximum(case.edge + bearing / 2, bearing), "mm", Text("The bearing, and the web beyond it"))
    factor = let("k_F", np.minimum(2 + 6 * reach / case.hw, 6))
    critical = let("F_cr,c", 0.9 * factor * e * case.tw**3 / case.hw, "N")
    loaded = let("l_e", np.minimum(factor * e * case.tw**2 / (2 * case.ry_web * case.hw), reach), "mm")
    m1 = let("m_1", case.ry * width / (case.ry_web * case.tw))

    def length(m2: Floats) -> Floats:
        return loaded + thickness * np.minimum(np.sqrt(m1 / 2 + (loaded / thickness) ** 2 + m2), np.sqrt(m1 + m2))

    def slenderness(m2: Floats) -> Floats:
        return np.sqrt(length(m2) * case.tw * case.ry_web / critical)

    slender = 0.02 * (case.hw / thickness) ** 2
    m2 = let("m_2", np.where(let("λ̄_F0", slenderness(0)) > 0.5, slender, 0 * slender))
    chi = let("χ_Fc", np.minimum(1, 0.5 / let("λ̄_F", slenderness(m2))))
    return let("F_Rd", chi * let("l_yc", length(m2), "mm") * case.tw * case.ry_web / gamma_m1, "N")
