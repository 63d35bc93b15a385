"""EN 1993-1-1, with EN 1993-1-5 Annex D for a corrugated web."""

from collections.abc import Iterator
from functools import cached_property, reduce

import numpy as np

from catalog.geometry import Plate
from design.checks import Ratio
from design.codes import elastic
from design.codes.base import Code, Remark, Rule
from design.codes.corrugated_web import FOLD_UNDER_LOAD, AnnexD, point_load_utilization
from design.codes.en1993_girder import En1993Girder
from design.codes.en1993_member import IMPERFECTION, En1993Member, buckling_reduction, outstand_class
from design.codes.snip import ADDED_CHECK, Snip
from gofro.core.formula import Floats, constant, let
from gofro.core.i18n import Text


def effective_width_factor(slenderness: Floats) -> Floats:
    """ρ of a compressed outstand. EN 1993-1-5:2006, 4.4 (4.3)."""
    return np.where(slenderness > 0.748, np.minimum(1, (slenderness - 0.188) / slenderness**2), 1)


class _Flange:
    """One flange: the one that Mx compresses, or the other."""

    def __init__(self, case: "En1993", *, under_mx: bool) -> None:
        is_top = ~case.hogging if under_mx else case.hogging
        self.case, self.under_mx = case, under_mx
        self.index = "" if under_mx else "2"
        self.plate: Plate = case.section.flange(is_top)
        self.buckling_width = case.buckling_section.flange(is_top)[0]

    @cached_property
    def area(self) -> Floats:
        return let(f"A_f{self.index}", self.plate[0] * self.plate[1], "mm²")

    @cached_property
    def force(self) -> Floats:
        """Positive in compression."""
        c = self.case
        share = c.n / 2 if c.kind.symmetric else c.n * self.area / c.section.area
        axial, bending = np.where(c.compressed, share, -share), c.mx / c.section.z
        force = bending + axial if self.under_mx else axial - bending
        return let(f"N_f{self.index}", force, "N", Text("Force in the flange, positive in compression"))

    @cached_property
    def rho(self) -> Floats:
        c, (width, thickness) = self.case, self.plate
        worse = np.maximum(c.outstand(width) / np.sqrt(c.k(0.43)), width / (2 * np.sqrt(c.k(0.6))))
        slenderness = let(f"λ̄_p{self.index}", worse / (28.4 * c.epsilon * thickness))
        return let(f"ρ_{self.index}", effective_width_factor(slenderness), title=Text("Effective width"))

    @cached_property
    def strength(self) -> Floats:
        """fy, less what a folded web's shear flow takes by bending the flange sideways. D.2.1."""
        c, (width, thickness) = self.case, self.plate
        if not c.folded:
            return c.ry
        moment = let("M_z", c.q * c.depth * (c.flat + c.wave / 2) / (4 * c.hw), "N·mm")
        stress = let(f"σ_z{self.index}", 6 * moment / (thickness * width**2), "MPa")
        return let(f"f_T{self.index}", 1 - 0.4 * np.sqrt(stress * c.gamma_m0 / c.ry)) * c.ry

    def weak_axis_stress(self, rho: Floats) -> Floats:
        c, (width, thickness) = self.case, self.plate
        share = c.my / 2 if c.kind.symmetric else c.my * thickness * width**3 / (12 * c.section.iy)
        return 6 * share / (thickness * (rho * width) ** 2)

    def utilization(self) -> Floats:
        rho = np.where(self.force > 0, self.rho, 1)
        stress = np.abs(self.force) / (rho * self.area) + self.weak_axis_stress(rho)
        return np.where(self.strength > 0, stress * self.case.gamma_m0 / self.strength, np.nan)

    def reduction(self, length: Floats) -> Floats:
        radius = let(f"i_f{self.index}", self.buckling_width / np.sqrt(self.case.k(12)), "mm")
        slenderness = let(f"λ̄_f{self.index}", length / (radius * self.case.lambda_1))
        return let(f"χ_f{self.index}", buckling_reduction(slenderness, IMPERFECTION["c"]))

    def as_a_strut(self, chi: Floats) -> Ratio:
        stress = np.maximum(self.force, 0) / (chi * self.rho * self.area) + self.weak_axis_stress(self.rho)
        return Ratio(stress, self.case.ry / self.case.gamma_m1, "MPa")


class En1993(En1993Member):
    CLAUSES = {
        **elastic.CLAUSES,
        "strength": "EN 1993-1-5, D.2.1",
        "shear": "EN 1993-1-5, D.2.2",
        "ltb": "EN 1993-1-5, D.2.1; EN 1993-1-1, 6.3.1, 6.3.2.2",
        "other_flange": ADDED_CHECK,
        "in_plane": "EN 1993-1-1, 6.3.3 (6.61)",
        "out_of_plane": "EN 1993-1-1, 6.3.3 (6.62)",
        "local_load": Snip.CLAUSES["local_load"],
    }

    def rules(self) -> Iterator[Rule]:
        yield Rule("strength", self.strength)
        yield Rule("shear", self.shear)
        yield Rule("ltb", self.ltb, self.bent)
        yield from self.member_rules()
        if self.kind.role == "beam":
            yield Rule("other_flange", self.other_flange_as_a_strut, self._other_flange_may_buckle)
        yield Rule("local_load", self.local_load, self.loaded_locally, FOLD_UNDER_LOAD if self.folded else None)
        yield Rule("web_critical", self.web.elastic_limit, guard=True)
        yield from elastic.member_guards(self)

    def remarks(self) -> Iterator[Remark]:
        yield from super().remarks()
        if self.folded:
            yield Remark("assumption", Text("The flange's sideways moment is the shear flow over one half wave."))

    def k(self, number: float) -> Floats:
        """A number that the working shows under its root sign."""
        return constant(f"{number:g}", number, self.hw)

    def flange_class(self) -> Floats:
        ratios = (self.outstand(width) / (thickness * self.epsilon) for width, thickness in self.section.flanges)
        return outstand_class(reduce(np.maximum, ratios))

    @cached_property
    def bent_flange(self) -> _Flange:
        return _Flange(self, under_mx=True)

    @cached_property
    def other_flange(self) -> _Flange:
        return _Flange(self, under_mx=False)

    @cached_property
    def web(self) -> AnnexD:
        return AnnexD(self)

    @cached_property
    def chi_lt(self) -> Floats:
        """Of the flange as a strut. One of no length stands for a flange that only the other's braces hold."""
        return self.bent_flange.reduction(self.lateral_length)

    @cached_property
    def _moment_resistance(self) -> Floats:
        return let("M_Rk", self.bent_flange.rho * self.bent_flange.area * self.section.z * self.ry, "N·mm")

    def ltb(self) -> Ratio:
        flange = self.bent_flange
        as_a_strut = flange.as_a_strut(self.chi_lt)
        chi = self.lateral_reduction(self._moment_resistance)
        if isinstance(chi, int):
            return as_a_strut
        whole = self.mx / (chi * flange.rho * flange.area * self.section.z) + flange.weak_axis_stress(flange.rho)
        stresses = let("σ_1", as_a_strut.demand, "MPa"), let("σ_2", whole, "MPa")
        applies = self.kind.diagram or self.unbraced
        return as_a_strut._replace(demand=np.where(applies, np.maximum(*stresses), stresses[0]))

    @cached_property
    def _rho(self) -> Floats:
        if self.kind.symmetric:
            return self.bent_flange.rho
        return np.minimum(self.bent_flange.rho, self.other_flange.rho)

    @cached_property
    def axial_resistance(self) -> Floats:
        return let("N_Rk", self._rho * self.buckling_section.area * self.ry, "N")

    @cached_property
    def lateral_resistance(self) -> Floats:
        chi = np.minimum(self.chi_lt, self.lateral_reduction(self._moment_resistance, alone=True))
        force = chi * self.bent_flange.rho * self.bent_flange.area
        if not self.kind.symmetric:
            force = np.minimum(force, self.other_flange.area)
        return let("M_b,Rk", force * self.section.z * self.ry, "N·mm")

    @cached_property
    def weak_axis_resistance(self) -> Floats:
        return let("M_y,Rk", self._rho**2 * self.section.wy * self.ry, "N·mm")

    def strength(self) -> Ratio:
        first = let("u_1", self.bent_flange.utilization())
        return Ratio(np.maximum(first, let("u_2", self.other_flange.utilization())))

    def shear(self) -> Ratio:
        return Ratio(self.q, self.web.resistance(self.gamma_m1), "N")

    def _other_flange_may_buckle(self) -> Floats:
        return self.compressed & (self.ly_other > self.ly) & (self.other_flange.force > 0)

    def other_flange_as_a_strut(self) -> Ratio:
        return self.other_flange.as_a_strut(self.other_flange.reduction(self.ly_other))

    def local_load(self) -> Ratio:
        tau = let("τ", self.q / (self.hw * self.shear_thickness), "MPa")
        return Ratio(point_load_utilization(self, self.ry_web / self.gamma_m1, tau, self.web.global_stress))


CODE = Code(Text("EN 1993-1-1:2005 and EN 1993-1-5:2006, Annex D"), En1993, En1993Girder)
