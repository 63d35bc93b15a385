"""Stability factors of SNiP II-23-81*. Slendernesses are reduced ones, λ̄ = λ·√(Ry/E)."""

from enum import IntEnum

import numpy as np

from design.codes.tables import table
from gofro.core.formula import Floats, call, let
from gofro.core.i18n import Text

# Table 74 ends here. Further out, the third expression for φ rises above Euler's load.
MAX_SLENDERNESS = 14
CRITICAL_SLENDERNESS = 3.14


def buckling_factor(slenderness: Floats, r: Floats) -> Floats:
    """φ for axial compression, with r = Ry/E. Clause 5.3."""
    stocky = 1 - (0.073 - 5.53 * r) * slenderness * np.sqrt(slenderness)
    middle = 1.47 - 13 * r - (0.371 - 27.3 * r) * slenderness + (0.0275 - 5.53 * r) * slenderness**2
    slender = np.where(slenderness <= MAX_SLENDERNESS, 332 / (slenderness**2 * (51 - slenderness)), np.nan)
    return np.where(slenderness <= 2.5, stocky, np.where(slenderness <= 4.5, middle, slender))


def shape_factor(m: Floats, slenderness: Floats) -> Floats:
    """η for an I-section whose flange is no smaller than its web. Table 73."""
    stocky = np.where(m <= 5, 1.9 - 0.1 * m - 0.02 * (6 - m) * slenderness, 1.4 - 0.02 * slenderness)
    return np.where(slenderness <= 5, stocky, 1.3)


def eccentric_buckling_factor(slenderness: Floats, m_ef: Floats, phi_x: Floats) -> Floats:
    """φe. Table 74."""
    return np.minimum(table_74(slenderness, m_ef), phi_x)


def table_74(slenderness: Floats, m_ef: Floats) -> Floats:
    return call(Text("table"), table("snip_t74_phi_e"), slenderness, m_ef)


def rests_on_one_source(slenderness: Floats, m_ef: Floats) -> Floats:
    """Whether φe comes from a part of table 74 that no second transcription confirms."""
    phi_e = table("snip_t74_phi_e")
    return m_ef > np.array(phi_e.notes, dtype=float)[np.searchsorted(phi_e.rows[:-1], slenderness)]


def torsion_parameter(ly: Floats, z: Floats, bf: Floats, tf: Floats, tw: Floats) -> Floats:
    """α for a welded I-section. Appendix 7."""
    return 8 * (ly * tf / (z * bf)) ** 2 * (1 + 0.5 * z * tw**3 / (bf * tf**3))


def psi_braced(alpha: Floats) -> Floats:
    """Two or more braces, any load. Table 77."""
    return np.where(alpha <= 40, 2.25 + 0.07 * alpha, 3.6 + 0.04 * alpha - 3.5e-5 * alpha**2)


def psi_uniform_load(alpha: Floats) -> Floats:
    """No braces, a uniform load on the top flange. Table 77."""
    return np.where(alpha <= 40, 1.6 + 0.08 * alpha, 3.15 + 0.04 * alpha - 2.7e-5 * alpha**2)


def psi_point_load(alpha: Floats) -> Floats:
    """No braces, a point load on the top flange. Table 77."""
    return np.where(alpha <= 40, 1.75 + 0.09 * alpha, 3.3 + 0.053 * alpha - 4.5e-5 * alpha**2)


def psi_cantilever(alpha: Floats, loading: str) -> Floats:
    """A load on the top flange, for α from 4 to 100; the lesser row where loads are mixed. Table 78."""
    at_tip = np.where(alpha <= 28, 1.0 + 0.16 * alpha, 4.0 + 0.05 * alpha)
    uniform = 1.42 * np.sqrt(alpha)
    return at_tip if loading == "point" else uniform if loading == "uniform" else np.minimum(at_tip, uniform)


class PsiRow(IntEnum):
    """The rows of tables 77 and 78."""

    NONE = 0
    BRACED = 1
    UNIFORM_ON_TOP = 2
    UNIFORM_ON_BOTTOM = 3
    POINT_ON_TOP = 4
    POINT_ON_BOTTOM = 5
    ONE_BRACE_ON_TOP = 6
    ONE_BRACE_UNIFORM_ON_BOTTOM = 7
    ONE_BRACE_POINT_ON_BOTTOM = 8
    ONE_BRACE_UNDER_THE_POINT = 9
    CANTILEVER_UNIFORM = 10
    CANTILEVER_POINT_ON_TOP = 11
    CANTILEVER_POINT_ON_BOTTOM = 12


def psi_of_row(row: Floats, alpha: Floats) -> Floats:
    """NaN where there is no row, or α is outside it."""
    braced, uniform, point = psi_braced(alpha), psi_uniform_load(alpha), psi_point_load(alpha)
    under_the_tip = np.where(alpha <= 28, 6.2 + 0.08 * alpha, 7.0 + 0.05 * alpha)
    spans = braced, uniform, uniform + 2.2, point, point + 3.3, 1.14 * braced, 1.3 * braced, 1.6 * braced, 1.75 * braced
    cantilevers = psi_cantilever(alpha, "uniform"), psi_cantilever(alpha, "point"), under_the_tip
    psi = np.choose(np.asarray(row, dtype=np.intp), [np.nan, *spans, *cantilevers])
    in_range = np.where(
        row >= PsiRow.CANTILEVER_UNIFORM, (alpha >= 4) & (alpha <= 100), (alpha >= 0.1) & (alpha <= 400)
    )
    return np.where(in_range, psi, np.nan)


def lateral_buckling_factor(phi_1: Floats) -> Floats:
    """φb. Appendix 7."""
    return np.where(phi_1 <= 0.85, phi_1, np.minimum(1, 0.68 + 0.21 * phi_1))


def moment_factor(m: Floats, beta: Floats, phi_y: Floats, phi_b: Floats) -> Floats:
    """c, before its caps. Clause 5.31."""

    def small(m: Floats) -> Floats:
        return beta / (1 + np.where(m <= 1, 0.7, 0.65 + 0.05 * m) * m)

    def large(m: Floats) -> Floats:
        return 1 / (1 + m * phi_y / phi_b)

    between = let("c_5", small(5)) * (2 - 0.2 * m) + let("c_10", large(10)) * (0.2 * m - 1)
    return np.where(m <= 5, small(m), np.where(m >= 10, large(m), between))


def moment_factor_cap(eccentricity: Floats, z: Floats, rho: Floats, mu: Floats) -> Floats:
    """c_max, for a slender member. Clause 5.31."""
    delta = let("δ", 4 * rho / mu)
    return 2 / (1 + delta + np.sqrt((1 - delta) ** 2 + 16 * (eccentricity / z) ** 2 / mu))
