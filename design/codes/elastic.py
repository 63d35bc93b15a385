"""Elastic critical loads in closed form. No code's formula may let a member pass above one of them."""

from functools import cached_property, reduce

import numpy as np

from design.checks import Ratio
from design.codes.base import Case, Rule
from gofro.core.formula import Floats, constant, let, value_of
from gofro.core.i18n import Text

SHEAR_MODULUS = 81_000.0
POISSON = 0.3
ELASTIC_THEORY = Text("Theory of elastic stability")
CLAUSES = dict.fromkeys(("critical_load", "flange_critical", "web_critical"), ELASTIC_THEORY)

# The three-factor formula, for a uniform load on a span that is free to warp. The tests hold them to the solver.
_C1, _C2, _C3 = 1.12, 0.46, 0.52
_POINT_C1, _POINT_C2, _POINT_C3 = 1.34, 0.64, 0.41  # for a point load at midspan
_OUTSTAND_K = 0.43  # EN 1993-1-5, table 4.2
_SHEAR_K = 5.34


def member_guards(case: Case) -> list[Rule]:
    def critical_load() -> Ratio:
        return Ratio(1.0, case.lateral_factor) if case.kind.diagram else _under_uniform_forces(case)

    loaded = case.compressed | case.bent
    return [
        Rule("critical_load", critical_load, loaded, guard=True),
        Rule("flange_critical", lambda: _flange(case), loaded, guard=True),
    ]


def plate_stress(case: Case, thickness: Floats, width: Floats) -> Floats:
    """σE of a plate, which its buckling factor multiplies."""
    pi, nu = constant("π", np.pi, case.hw), constant("ν", POISSON, case.hw)
    return pi**2 * case.e / (12 * (1 - nu**2)) * (thickness / width) ** 2


def flat_web_in_shear(case: Case) -> Ratio:
    return Ratio(
        case.q / (case.hw * case.tw), let("τ_cr", _SHEAR_K * plate_stress(case, case.tw, case.hw), "MPa"), "MPa"
    )


def _flange(case: Case) -> Ratio:
    """An outstand that is hinged along the web."""
    section = case.section
    axial = np.where(case.compressed, case.n, -case.n) / section.area
    sides = (case.sagging | case.hogging,) if case.kind.symmetric else (case.sagging, case.hogging)
    shares = []
    for index, (width, thickness), is_compressed in zip("12", section.flanges, sides, strict=False):
        bending = case.mx / section.wx_at(index == "1")
        stress = let(f"σ_f{index}", axial + np.where(is_compressed, bending, -bending), "MPa")
        shares.append(
            stress / let(f"σ_cr{index}", _OUTSTAND_K * plate_stress(case, thickness, case.outstand(width)), "MPa")
        )
    return Ratio(np.maximum(reduce(np.maximum, shares), 0))


class Span:
    """A bay between braces, with its compressed flange as the first."""

    def __init__(self, case: Case) -> None:
        section, pi = case.buckling_section, constant("π", np.pi, case.hw)
        self.case, self.z = case, section.z
        self.plates = section.flange(~case.hogging), section.flange(case.hogging)
        per_inertia = pi**2 * case.e / case.ly**2 / 12
        title = Text("Euler's load of each flange")
        self.first = let("P_1", per_inertia * self.plates[0][1] * self.plates[0][0] ** 3, "N", title)
        self.second = self.first
        if not case.kind.symmetric:
            self.second = let("P_2", per_inertia * self.plates[1][1] * self.plates[1][0] ** 3, "N")
        self.torsion = let(
            "T", constant("G", SHEAR_MODULUS, case.hw, "MPa") * section.plates_bt3 / (3 * self.z**2), "N"
        )

    def between_hogging_ends(self) -> Floats:
        """The load on the top flange makes the whole swing of the moment, and not its sagging part alone."""
        case, both = self.case, self.first + self.second
        height = self.z * self.second / both + self.plates[0][1] / 2
        offset = let("ζ_2", _POINT_C2 * height * case.swing / case.mx - _POINT_C3 * self._wagner, "mm")
        return let("M_cr2", _POINT_C1 * both * (np.sqrt(self._squared + offset**2) - offset), "N·mm")

    @cached_property
    def _squared(self) -> Floats:
        both = self.first + self.second
        return self.z**2 * (self.first * self.second / both + self.torsion) / both

    @cached_property
    def _wagner(self) -> Floats:
        return self.z * (self.first - self.second) / (2 * (self.first + self.second))

    def critical_moment(self, *, loaded: bool) -> Floats:
        """Under a uniform moment, or if `loaded`, under a uniform load on the compressed flange."""
        both, z = self.first + self.second, self.z
        squared, wagner = self._squared, self._wagner
        if not loaded:
            return let("M_cr,0", both * (np.sqrt(squared + wagner**2) + wagner), "N·mm")
        height = let("z_g", z * self.second / both + self.plates[0][1] / 2, "mm")
        offset = let("ζ", _C2 * height - _C3 * wagner, "mm")
        title = Text("Critical moment, with a uniform load on the compressed flange")
        return let("M_cr", _C1 * both * (np.sqrt(squared + offset**2) - offset), "N·mm", title)


def _under_uniform_forces(case: Case) -> Ratio:
    """The two flanges as struts that the section's torsional stiffness joins, each in one half wave."""
    span = Span(case)
    moment = case.mx
    if case.kind.role == "beam":
        loaded = span.critical_moment(loaded=True)
        if np.any(swings := case.sagging & (value_of(case.swing) > 0)):
            loaded = np.where(swings, np.minimum(loaded, span.between_hogging_ends()), loaded)
        harsher = np.maximum(span.critical_moment(loaded=False) / loaded, 1)
        moment = let("M_ef", np.where(case.unbraced, harsher * moment, moment), "N·mm")
    axial = np.where(case.compressed, case.n, 0 * case.n)
    (first_width, first_thickness), (second_width, second_thickness) = span.plates
    first_area = first_width * first_thickness
    on_first = axial / 2 if case.kind.symmetric else axial * first_area / (first_area + second_width * second_thickness)
    first, second = let("C_1", on_first + moment / span.z, "N"), let("C_2", axial - on_first - moment / span.z, "N")
    twisting = let("C_t", (first * first_width**2 + second * second_width**2) / (12 * span.z**2), "N")
    # The roots of det(K·u − C) = 0.
    determinant = span.first * span.second + span.torsion * (span.first + span.second)
    linear = span.first * (second + twisting) + span.second * (first + twisting) + span.torsion * axial
    half = let("b_u", linear / (2 * determinant))
    product = let("c_u", (first * second + twisting * axial) / determinant)
    return Ratio(half + np.sqrt(np.abs(half**2 - product)))
