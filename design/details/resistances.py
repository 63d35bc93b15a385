"""Resistances of plates, welds and bolts under the SNiP family and under EN 1993-1-8, in N, mm and MPa."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar, Literal

import numpy as np

from catalog.bolts import BOLT_SIZES, DBN_BOLT_STRENGTHS, SP16_BOLT_STRENGTHS, ultimate_strength
from catalog.codes import Basis
from design.codes.en1993_member import IMPERFECTION, buckling_reduction
from design.codes.sp16_member import buckling_factor
from gofro.core.formula import Floats, let
from gofro.core.i18n import Text

Topic = Literal["plate", "strut", "weld", "bolt", "spacing", "t_stub", "opening", "factory", "statics"]
Given = Callable[..., Floats]
"""Makes an input, `given(symbol, value, unit)`: a `Term` when the working is wanted, else the value itself."""

_SHARED_CLAUSES: dict[Topic, Text | str] = {
    "factory": Text("Factory's method"),
    "opening": "СНиП РК 5.04-23",
    "statics": Text("From statics; see the assumptions"),
}
# SP 16.13330, table Г.6: Run, and Rbp for bolts of accuracy class B.
_BEARING = (
    (360, 370, 380, 390, 430, 440, 450, 460, 470, 480, 490, 510, 540, 570, 590),
    (475, 485, 500, 515, 565, 580, 595, 605, 620, 630, 645, 670, 710, 750, 775),
)


@dataclass(frozen=True)
class Material:
    """`strength` is Ry under the SNiP family and fy under EN 1993; `tensile` is Run or fu."""

    strength: float
    tensile: float


class Resistances(ABC):
    CLAUSES: ClassVar[dict[Topic, Text | str]]
    ELASTIC_MODULUS: ClassVar[float]

    def __init__(self, basis: Basis, gamma_c: float, given: Given) -> None:
        self.basis, self.gamma_c, self.given = basis, gamma_c, given
        self.e = given("E", self.ELASTIC_MODULUS, "MPa")

    @abstractmethod
    def hole(self, diameter: int) -> float: ...

    @abstractmethod
    def normal(self, steel: Material) -> Floats: ...

    @abstractmethod
    def shear(self, steel: Material) -> Floats: ...

    @abstractmethod
    def end_bearing(self, steel: Material) -> Floats: ...

    @abstractmethod
    def net_section(self, steel: Material) -> Floats: ...

    @abstractmethod
    def butt_weld(self, steel: Material, tested: bool) -> Floats: ...

    @abstractmethod
    def strut(self, steel: Material, slenderness: Floats) -> Floats:
        """The stress that a strut of slenderness l/i may take."""

    @abstractmethod
    def fillet(self, steel: Material) -> Floats:
        """Force per mm of length and per mm of leg."""

    @abstractmethod
    def bolt_shear(self, diameter: int, grade: str) -> Floats:
        """In one plane."""

    @abstractmethod
    def bolt_bearing(
        self, diameter: int, grade: str, steel: Material, thickness: Floats, spacing: "Spacing"
    ) -> Floats: ...

    @abstractmethod
    def bolt_tension(self, diameter: int, grade: str) -> Floats: ...

    @abstractmethod
    def bolt_slip(self, diameter: int, grade: str) -> Floats:
        """In one plane, on wire-brushed faces."""

    @abstractmethod
    def bolt_interaction(self, shear: Floats, tension: Floats) -> Floats: ...

    def block_tearing(self, steel: Material, tension_area: Floats, shear_area: Floats) -> Floats:
        """Under an eccentric load. EN 1993-1-8, 3.10.2 (3.10), with this code's strengths."""
        return 0.5 * self.net_section(steel) * tension_area + self.shear(steel) * shear_area

    def punching(self, diameter: int, steel: Material, thickness: Floats) -> Floats:
        """Of a nut through a plate. EN 1993-1-8, table 3.4; the SNiP family has no such rule."""
        across, fu = (self.given("d_m", BOLT_SIZES[diameter].across_flats), self.given("f_u", steel.tensile, "MPa"))
        return let("B_p", 0.6 * np.pi * across * thickness * fu / self.basis.factors.m2, "N")


@dataclass(frozen=True)
class Spacing:
    """Of holes: to the end along the force, to the edge across it, and between them."""

    hole: float
    end: float
    edge: float
    pitch: float


class SnipResistances(Resistances):
    ELASTIC_MODULUS = 206_000.0
    CLAUSES = {
        **_SHARED_CLAUSES,
        "plate": Text("Design strengths of the code"),
        "strut": Text("СП 16.13330, table 7"),
        "weld": Text("СП 16.13330, tables 38, 39, Г.2"),
        "bolt": Text("СП 16.13330, tables 41, 42, Г.5, Г.6"),
        "spacing": Text("СП 16.13330, table 40"),
        "t_stub": Text("EN 1993-1-8, 6.2.4, with this code's strengths"),
    }

    def _service(self) -> Floats:
        """A service factor above 1 is never credited to a joint."""
        return self.given("γ_c", min(self.gamma_c, 1.0), "")

    def hole(self, diameter: int) -> float:
        return diameter + 3

    def normal(self, steel: Material) -> Floats:
        return self.given("R_y", steel.strength, "MPa") * self._service()

    def shear(self, steel: Material) -> Floats:
        return 0.58 * self.normal(steel)

    def end_bearing(self, steel: Material) -> Floats:
        return self.given("R_p", steel.tensile - 10, "MPa") * self._service()

    def net_section(self, steel: Material) -> Floats:
        return self.normal(steel)

    def butt_weld(self, steel: Material, tested: bool) -> Floats:
        return self.normal(steel) if tested else 0.85 * self.normal(steel)

    def strut(self, steel: Material, slenderness: Floats) -> Floats:
        reduced = let("λ̄", slenderness * np.sqrt(self.given("R_y", steel.strength, "MPa") / self.e))
        return let("φ", buckling_factor(reduced, "c")) * self.normal(steel)

    def fillet(self, steel: Material) -> Floats:
        """Made by hand, which penetrates least: βf = 0.7, βz = 1."""
        metal = self.given("R_wf", 215.0 if needs_strong_electrodes(steel) else 180.0, "MPa")
        weaker = np.minimum(0.7 * metal, 0.45 * self.given("R_un", steel.tensile, "MPa"))
        return let("f_w", weaker * self._service(), "MPa", Text("Strength of a fillet per mm of leg"))

    def _strengths(self, grade: str) -> tuple[float, float]:
        return (SP16_BOLT_STRENGTHS if self.basis.code == "sp16" else DBN_BOLT_STRENGTHS)[grade]

    def bolt_shear(self, diameter: int, grade: str) -> Floats:
        strength = self.given("R_bs", self._strengths(grade)[0], "MPa")
        area = self.given("A_b", BOLT_SIZES[diameter].shank_area, "mm²")
        return let("N_bs", 0.9 * strength * area * self._service(), "N")

    def bolt_bearing(self, diameter: int, grade: str, steel: Material, thickness: Floats, spacing: Spacing) -> Floats:
        end, pitch = min(spacing.end / spacing.hole, 2), min(spacing.pitch / spacing.hole, 2.5)
        closeness = min(0.5 * end, 0.5 * pitch - 0.25) if steel.strength > 280 else min(0.4 * end + 0.2, 0.4 * pitch)
        strength = self.given("R_bp", float(np.interp(steel.tensile, *_BEARING)), "MPa")
        factor = self.given("γ_b", 0.9 * closeness, "")
        return let("N_bp", strength * self.given("d", diameter) * thickness * factor * self._service(), "N")

    def bolt_tension(self, diameter: int, grade: str) -> Floats:
        strength = self.given("R_bt", self._strengths(grade)[1], "MPa")
        return let(
            "N_bt", strength * self.given("A_bn", BOLT_SIZES[diameter].stress_area, "mm²") * self._service(), "N"
        )

    def bolt_slip(self, diameter: int, grade: str) -> Floats:
        size = BOLT_SIZES[diameter]
        strength = self.given("R_bh", min(size.preload_strength, 0.7 * ultimate_strength(grade)), "MPa")
        per_face = strength * self.given("A_bn", size.stress_area, "mm²") * self.given("μ", 0.35, "") / 1.17
        # The least γb, that of a joint with few bolts, is kept for any count.
        return let("Q_bh", 0.8 * per_face * self._service(), "N")

    def bolt_interaction(self, shear: Floats, tension: Floats) -> Floats:
        return np.sqrt(shear**2 + tension**2)


def needs_strong_electrodes(steel: Material) -> bool:
    """Э50 for С345 and the like; else Э42."""
    return steel.tensile >= 430


def fillet_shear_strength(fu: Floats, beta_w: Floats, gamma_m2: Floats) -> Floats:
    """f_vw,d. EN 1993-1-8, 4.5.3.3 (4.4)."""
    return fu / (3**0.5 * beta_w * gamma_m2)


def slip_resistance(preload: Floats, friction: Floats, planes: int = 1) -> Floats:
    """F_s,Rd in normal holes, with γM3 = 1.25. EN 1993-1-8, 3.9.1 (3.6)."""
    return (friction * preload if planes == 1 else planes * friction * preload) / 1.25


class EnResistances(Resistances):
    ELASTIC_MODULUS = 210_000.0
    CLAUSES = {
        **_SHARED_CLAUSES,
        "plate": "EN 1993-1-1, 6.2",
        "strut": "EN 1993-1-1, 6.3.1",
        "weld": "EN 1993-1-8, 4.5.3.3",
        "bolt": "EN 1993-1-8, 3.6.1, 3.9.1",
        "spacing": "EN 1993-1-8, 3.5",
        "t_stub": "EN 1993-1-8, 6.2.4",
    }

    def _gamma(self, index: int) -> Floats:
        return self.given(f"γ_M{index}", getattr(self.basis.factors, f"m{index}"), "")

    def _fy(self, steel: Material) -> Floats:
        return self.given("f_y", steel.strength, "MPa")

    def _fu(self, steel: Material) -> Floats:
        return self.given("f_u", steel.tensile, "MPa")

    def _fub(self, grade: str) -> Floats:
        return self.given("f_ub", ultimate_strength(grade), "MPa")

    def _stress_area(self, diameter: int) -> Floats:
        return self.given("A_s", BOLT_SIZES[diameter].stress_area, "mm²")

    def hole(self, diameter: int) -> float:
        return diameter + (2 if diameter <= 24 else 3)

    def normal(self, steel: Material) -> Floats:
        return self._fy(steel) / self._gamma(0)

    def shear(self, steel: Material) -> Floats:
        return self._fy(steel) / (np.sqrt(self.given("3", 3.0, "")) * self._gamma(0))

    def end_bearing(self, steel: Material) -> Floats:
        return self.normal(steel)

    def net_section(self, steel: Material) -> Floats:
        return np.minimum(self.normal(steel), 0.9 * self._fu(steel) / self._gamma(2))

    def butt_weld(self, steel: Material, tested: bool) -> Floats:
        return self.normal(steel) if tested else 0.85 * self.normal(steel)

    def strut(self, steel: Material, slenderness: Floats) -> Floats:
        reduced = let("λ̄", slenderness / (np.pi * np.sqrt(self.e / self._fy(steel))))
        return let("χ", buckling_reduction(reduced, IMPERFECTION["c"])) * self._fy(steel) / self._gamma(1)

    def fillet(self, steel: Material) -> Floats:
        beta = self.given("β_w", 0.85 if steel.strength <= 275 else 0.9 if steel.strength <= 355 else 1.0, "")
        strength = let("f_vw", fillet_shear_strength(self._fu(steel), beta, self._gamma(2)), "MPa")
        return let("f_w", 0.707 * strength, "MPa", Text("Strength of a fillet per mm of leg"))

    def bolt_shear(self, diameter: int, grade: str, *, through_shank: bool = False) -> Floats:
        factor = 0.6 if through_shank or grade in ("4.6", "5.6", "8.8") else 0.5
        area = self.given("A", BOLT_SIZES[diameter].shank_area, "mm²") if through_shank else self._stress_area(diameter)
        return let("F_v,Rd", factor * self._fub(grade) * area / self._gamma(2), "N")

    def bolt_bearing(self, diameter: int, grade: str, steel: Material, thickness: Floats, spacing: Spacing) -> Floats:
        hole, end, edge, pitch = (
            self.given(s, v) for s, v in zip(("d_0", "e_1", "e_2", "p"), vars(spacing).values(), strict=True)
        )
        alpha = np.minimum(np.minimum(end / (3 * hole), pitch / (3 * hole) - 0.25), self._fub(grade) / self._fu(steel))
        k1 = np.minimum(np.minimum(2.8 * edge / hole - 1.7, 1.4 * pitch / hole - 1.7), 2.5)
        factors = let("k_1", k1) * let("α_b", np.minimum(alpha, 1))
        return let("F_b,Rd", factors * self._fu(steel) * self.given("d", diameter) * thickness / self._gamma(2), "N")

    def bolt_tension(self, diameter: int, grade: str) -> Floats:
        factor = 0.0 if grade == "5.8" else 0.9  # The factory never puts class 5.8 in tension.
        return let("F_t,Rd", factor * self._fub(grade) * self._stress_area(diameter) / self._gamma(2), "N")

    def bolt_slip(self, diameter: int, grade: str) -> Floats:
        preload = let("F_p,C", 0.7 * self._fub(grade) * self._stress_area(diameter), "N")
        return let("F_s,Rd", slip_resistance(preload, self.given("μ", 0.3, "")), "N")

    def bolt_interaction(self, shear: Floats, tension: Floats) -> Floats:
        return shear + tension / 1.4


def resistances_for(basis: Basis, gamma_c: float, given: Given) -> Resistances:
    return (EnResistances if basis.code == "en1993" else SnipResistances)(basis, gamma_c, given)
