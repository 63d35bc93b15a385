"""The factory's method, on SNiP II-23-81*. `sp16`, `dbn` and `snrk` are variations of it."""

from collections.abc import Callable, Iterator
from functools import cached_property, partial, reduce

import numpy as np

from catalog.codes import NATIONAL_SETS
from design.checks import Ratio
from design.codes import elastic
from design.codes import snip_formulas as formulas
from design.codes.base import Case, Code, Remark, Rule
from design.codes.corrugated_web import (
    FOLD_UNDER_LOAD,
    AnnexD,
    TriangularWeb,
    is_the_factorys_own,
    point_load_utilization,
)
from gofro.core.formula import Floats, call, constant, let, value_of
from gofro.core.i18n import Text

FACTORY_METHOD = Text("Factory's method")
ADDED_CHECK = Text("Added on the safe side")
FOLDED_WEB_CLAUSE = "СНиП РК 5.04-23; EN 1993-1-5, D.2.2"
LONG_CANTILEVER = Text("The unbraced cantilever is checked with ly = 2.5 × its length.")
BEAM_OUTSTAND = 0.5


class Snip(Case):
    CLAUSES = {
        **elastic.CLAUSES,
        "web_buckling": "EN 1993-1-5, D.2.2",
        "strength": "СНиП II-23-81*, 5.25",
        "yasinsky": FACTORY_METHOD,
        "in_plane": "СНиП II-23-81*, 5.27",
        "out_of_plane": "СНиП II-23-81*, 5.30, 5.31",
        "other_flange": ADDED_CHECK,
        "ltb": "СНиП II-23-81*, 5.15",
        "shear": FACTORY_METHOD,
        "shear_ks": FACTORY_METHOD,
        "web_buckling_local": FOLDED_WEB_CLAUSE,
        "web_buckling_global": FOLDED_WEB_CLAUSE,
        "flange_outstand": Text("Factory's method; СНиП II-23-81*, 7.24 for beams"),
        "flange_splice": FACTORY_METHOD,
        "slenderness": FACTORY_METHOD,
        "local_load": Text("Factory's method; СНиП РК 5.04-23"),
    }

    def rules(self) -> Iterator[Rule]:
        yield from self.member_rules()
        yield from self.web_rules()
        yield from elastic.member_guards(self)

    def member_rules(self) -> Iterator[Rule]:
        yield Rule("strength", self.strength)
        yield Rule("yasinsky", self.yasinsky, self.compressed)
        yield Rule("in_plane", self.in_plane, self._buckles_in_plane)
        yield Rule("out_of_plane", self.out_of_plane, self.compressed)
        if self.kind.role == "beam":
            yield Rule("other_flange", self.other_flange, self._other_flange_may_buckle)
        yield Rule("ltb", self.ltb, self.bent)
        yield Rule("flange_outstand", self.flange_outstand)
        yield Rule("flange_splice", self.flange_splice, self.untested_splice)
        yield from self.slenderness_rules()

    def slenderness_rules(self) -> Iterator[Rule]:
        yield Rule("slenderness", self.slenderness)

    def web_rules(self) -> Iterator[Rule]:
        yield Rule("shear", self.shear)
        yield Rule("shear_ks", self.shear_ks)
        if self.checks_web_buckling:
            yield Rule("web_buckling_local", lambda: self._web_buckling(self.web.local_stress))
            yield Rule("web_buckling_global", lambda: self._web_buckling(self.web.global_stress))
        yield Rule("local_load", self.local_load, self.loaded_locally, FOLD_UNDER_LOAD if self.folded else None)
        if not self.folded:
            yield Rule("web_buckling", self.web_buckling, ~is_the_factorys_own(self))
        yield Rule("web_critical", AnnexD(self).elastic_limit, guard=True)

    def remarks(self) -> Iterator[Remark]:
        yield from self.member_remarks()
        yield Remark(
            "warning",
            Text("Q exceeds the web's resistance by EN 1993-1-5, Annex D, which allows for buckling."),
            (self.folded | is_the_factorys_own(self)) & (self.q > AnnexD(self).resistance(NATIONAL_SETS["default"].m1)),
        )
        yield Remark(
            "warning",
            Text("The half wave's slenderness is over 2.3, which calls for stiffeners."),
            not self.folded and 89 / self.tw * np.sqrt(self.ry_web / self.e) > 2.3,
        )
        if self.kind.web == "triangular":
            yield Remark("assumption", Text("Cp is taken as 5.34 + 4/β², in place of the code's table."))

    def member_remarks(self) -> Iterator[Remark]:
        yield from self.bracing_remarks()
        if np.any(self.compressed):
            yield Remark(
                "assumption",
                Text("φe comes from a part of its table that rests on one transcription."),
                self._buckles_in_plane() & formulas.rests_on_one_source(self.reduced_x, self.m_ef),
            )
            yield Remark(
                "assumption",
                Text("The cap on c for slender members was not verified against the code's text."),
                self.compressed & (self.reduced_y > formulas.CRITICAL_SLENDERNESS),
            )
        if self.kind.cantilever and not self.kind.diagram:
            short = self._alpha(np.maximum(self.ly, self.length)) < 4
            yield Remark("assumption", LONG_CANTILEVER, short & (self.ly > self.length / 2))

    # Strengths and slendernesses

    @cached_property
    def resistance(self) -> Floats:
        return let("R", self.ry * self.gamma_c, "MPa", Text("Design strength with the service factor"))

    @cached_property
    def shear_strength(self) -> Floats:
        return let("R_s", 0.58 * self.ry_web, "MPa", Text("Shear strength of the web"))

    @cached_property
    def r(self) -> Floats:
        return let("r", self.ry / self.e)

    @cached_property
    def lambda_x(self) -> Floats:
        return let("λ_x", self.effective_lx / self.radius_x, title=Text("Slenderness"))

    @cached_property
    def limited_lambda_x(self) -> Floats:
        return let("λ_x,lim", self.limited_lx / self.radius_x) if self.kind.framed else self.lambda_x

    @cached_property
    def limited_reduced_x(self) -> Floats:
        return self.limited_lambda_x * np.sqrt(self.r) if self.kind.framed else self.reduced_x

    def _past_the_table(self, factor: Callable[[Floats], Floats]) -> Floats:
        """Where a small N makes lx run past the table, a factor falls from its last row as Euler's load does."""
        if not self.kind.framed:
            return factor(self.reduced_x)
        last = constant("λ̄_max", formulas.MAX_SLENDERNESS, self.hw)
        beyond = np.where(self.limited_reduced_x <= last, factor(last) * (last / self.reduced_x) ** 2, np.nan)
        return np.where(self.reduced_x <= last, factor(self.reduced_x), beyond)

    @cached_property
    def lambda_y(self) -> Floats:
        return let("λ_y", self.ly / self.buckling_section.radius_y, title=Text("Slenderness"))

    @cached_property
    def reduced_x(self) -> Floats:
        return let("λ̄_x", self.lambda_x * np.sqrt(self.r))

    @cached_property
    def reduced_y(self) -> Floats:
        return let("λ̄_y", self.lambda_y * np.sqrt(self.r))

    def phi(self, slenderness: Floats, axis: str) -> Floats:
        return formulas.buckling_factor(slenderness, self.r)

    @cached_property
    def phi_x(self) -> Floats:
        return let("φ_x", self._past_the_table(lambda reduced: self.phi(reduced, "x")), title=Text("Buckling factor"))

    @cached_property
    def phi_y(self) -> Floats:
        return let("φ_y", self.phi(self.reduced_y, "y"), title=Text("Buckling factor"))

    @cached_property
    def sigma_n(self) -> Floats:
        return let("σ_N", self.n / self.section.area, "MPa", Text("Stresses from N, Mx and My"))

    @cached_property
    def sigma_x(self) -> Floats:
        return let("σ_x", self.mx / self.section.wx, "MPa")

    @cached_property
    def sigma_y(self) -> Floats:
        return let("σ_y", self.my / self.section.wy, "MPa")

    @cached_property
    def m(self) -> Floats:
        relative = self.mx / self.n * self.buckling_section.area / self.section.wx
        return let("m", relative, title=Text("Relative eccentricity"))

    @cached_property
    def m_ef(self) -> Floats:
        eta = let("η", formulas.shape_factor(self.m, self.reduced_x), title=Text("Shape factor"))
        return let("m_ef", eta * self.m)

    def _alpha(self, ly: Floats) -> Floats:
        s = self.buckling_section
        return reduce(np.minimum, (formulas.torsion_parameter(ly, s.z, bf, tf, s.tw) for bf, tf in s.flanges))

    def _phi_1(self, ly: Floats, psi: Floats) -> Floats:
        s = self.buckling_section.symmetric(self.sagging)
        return let("ψ", psi) * (s.iy / s.ix) * (s.z / ly) ** 2 * (self.e / self.ry)

    def _unbraced_cantilever(self) -> Floats:
        own_length = let("l_c", np.maximum(self.ly, self.length), "mm")
        alpha = let("α_c", np.minimum(self._alpha(own_length), 100))
        own_rows = self._phi_1(own_length, formulas.psi_cantilever(alpha, self.kind.loading))
        long = let("l_ef", np.maximum(self.ly, 2.5 * self.length), "mm")
        as_a_span = self._phi_1(long, formulas.psi_uniform_load(let("α", np.clip(self._alpha(long), 0.1, 400))))
        return np.where(alpha >= 4, own_rows, as_a_span)

    def _phi_b_of(self, critical_moment: Floats, symbol: str) -> Floats:
        """The lower of the computed factor and that of a table's row which applies exactly."""
        phi_1 = critical_moment / (self.section.wx_at(self.sagging) * self.ry)
        if np.any(self.psi_row):
            psi = call(Text("table"), partial(formulas.psi_of_row, self.psi_row), let("α", self._alpha(self.ly)))
            from_table = let("φ_1t", self._phi_1(self.ly, psi), title=Text("By the row of table 77 or 78 that applies"))
            phi_1 = np.where(np.isnan(value_of(psi)), phi_1, np.minimum(phi_1, from_table))
        return let(symbol, formulas.lateral_buckling_factor(let("φ_1", phi_1)), title=Text("Lateral buckling factor"))

    @cached_property
    def phi_b_alone(self) -> Floats:
        return self._phi_b_of(self.critical_moment_alone, "φ_b0") if self.kind.diagram else self.phi_b

    @cached_property
    def phi_b(self) -> Floats:
        if self.kind.diagram:
            return self._phi_b_of(self.critical_moment, "φ_b")
        alpha = let("α", np.clip(self._alpha(self.ly), 0.1, 400), title=Text("Lateral buckling factor"))
        psi, braced = formulas.psi_braced(alpha), self.ly <= self.length / 2
        if self.kind.cantilever:
            phi_1 = np.where(braced, self._phi_1(self.ly, psi), self._unbraced_cantilever())
        elif self.kind.role == "beam":
            unbraced = formulas.psi_point_load if self.kind.loading == "point" else formulas.psi_uniform_load
            phi_1 = self._phi_1(self.ly, np.where(braced, psi, unbraced(alpha)))
        else:
            phi_1 = self._phi_1(self.ly, psi)
        return let("φ_b", formulas.lateral_buckling_factor(let("φ_1", phi_1)))

    @cached_property
    def c(self) -> Floats:
        s, critical = self.buckling_section, formulas.CRITICAL_SLENDERNESS
        slender = self.reduced_y > critical
        phi_c = let("φ_c", self.phi(constant("λ̄_c", critical, self.hw), "y"))
        beta = let("β", np.where(slender, np.sqrt(phi_c / self.phi_y), 1))
        c = let("c_0", formulas.moment_factor(self.m, beta, self.phi_y, self.phi_b_alone))
        rho = let("ρ", (s.ix + s.iy) / (s.area * s.z**2))
        mu = let("μ", 2 + 0.156 * let("J", 0.433 * s.plates_bt3, "mm⁴") * self.lambda_y**2 / (s.area * s.z**2))
        cap = let("c_max", formulas.moment_factor_cap(self.mx / self.n, s.z, rho, mu))
        return let("c", np.minimum(np.where(slender, np.minimum(c, cap), c), 1))

    # The member's checks

    def strength(self) -> Ratio:
        axial = self.sigma_n / self.resistance
        bending = (self.sigma_x + self.sigma_y) / self.resistance
        return Ratio(np.where(self.compressed, axial**1.5, axial) + bending)

    def yasinsky(self) -> Ratio:
        axial = self.n / (np.minimum(self.phi_x, self.phi_y) * self.buckling_section.area)
        return Ratio(axial + self.sigma_x + self.sigma_y, self.resistance, "MPa")

    def _buckles_in_plane(self) -> Floats:
        return np.any(self.compressed) and self.compressed & ~(value_of(self.m_ef) > 20)

    def in_plane(self) -> Ratio:
        from_table = self._past_the_table(lambda reduced: formulas.table_74(reduced, self.m_ef))
        phi_e = let("φ_e", np.minimum(from_table, self.phi_x))
        return Ratio(self.n, phi_e * self.buckling_section.area * self.resistance, "N")

    def out_of_plane(self) -> Ratio:
        return Ratio(self.n, self.c * self.phi_y * self.buckling_section.area * self.resistance, "N")

    @cached_property
    def _other_flange_stress(self) -> Floats:
        return self.sigma_n - self.mx / self.section.wx_at(self.hogging)

    def _other_flange_may_buckle(self) -> Floats:
        return self.compressed & value_of((self.ly_other > self.ly) & (self._other_flange_stress > 0))

    def other_flange(self) -> Ratio:
        """A small moment leaves both flanges compressed, and must not hide the one with the longer bays."""
        slenderness = let("λ̄_y2", self.ly_other / self.buckling_section.radius_y * np.sqrt(self.r))
        phi = let("φ_y2", self.phi(slenderness, "y"))
        return Ratio(self._other_flange_stress / phi + self.sigma_y, self.resistance, "MPa")

    def ltb(self) -> Ratio:
        stress = self.mx / (self.phi_b * self.section.wx_at(self.sagging))
        return Ratio(stress + self.sigma_y, self.resistance, "MPa")

    def flange_outstand(self) -> Ratio:
        slendernesses = (
            self.outstand(width) / thickness * np.sqrt(ry / self.e)
            for (width, thickness), ry in zip(self.section.flanges, (self.ry_top, self.ry_bottom), strict=False)
        )
        worst = let("λ̄_f", reduce(np.maximum, slendernesses))
        if self.kind.role == "beam":
            return Ratio(worst, BEAM_OUTSTAND)
        return Ratio(worst, self.column_outstand_limit())

    def column_outstand_limit(self) -> Floats:
        return 0.36 + 0.1 * let("λ̄", np.clip(np.maximum(self.limited_reduced_x, self.reduced_y), 0.8, 4))

    def flange_splice(self) -> Ratio:
        tension = self.sigma_x + self.sigma_y + np.where(self.compressed, -self.sigma_n, self.sigma_n)
        return Ratio(np.maximum(tension, 0), 0.85 * self.resistance, "MPa")

    def slenderness(self) -> Ratio:
        if self.kind.role == "column":
            return Ratio(np.maximum(self.limited_lambda_x, self.lambda_y), 120)
        radius = self.buckling_section.radius_y
        others = np.maximum(self.lambda_y / 120, self.ly_other / (400 * radius))
        return Ratio(np.maximum(others, self.length / (500 * radius)))

    # The web's checks

    @property
    def checks_web_buckling(self) -> bool:
        return self.folded

    @cached_property
    def web(self) -> AnnexD | TriangularWeb:
        return TriangularWeb(self, self.shear_strength) if self.kind.web == "triangular" else AnnexD(self)

    @cached_property
    def shear_area(self) -> Floats:
        height = 0.9 * self.hw if self.checks_web_buckling else self.hw
        return let("A_w", height * self.shear_thickness, "mm²", Text("Shear area"))

    @cached_property
    def tau(self) -> Floats:
        return let("τ", self.q / self.shear_area, "MPa")

    @cached_property
    def shear_resistance(self) -> Floats:
        return let("Q_u", self.shear_strength * self.shear_area * self.gamma_c, "N")

    @cached_property
    def web_slenderness(self) -> Floats:
        return let("λ̄_w", self.hw / self.tw * np.sqrt(self.ry_web / self.e))

    def shear(self) -> Ratio:
        return Ratio(self.q, self.shear_resistance, "N")

    def shear_ks(self) -> Ratio:
        ks = let("k_s", np.minimum(1, 1.085 - 0.008 * self.web_slenderness))
        return Ratio(self.q, ks * self.shear_resistance, "N")

    def _web_buckling(self, critical: Floats) -> Ratio:
        return Ratio(self.tau, critical * np.minimum(self.gamma_c, 1), "MPa")

    def web_buckling(self) -> Ratio:
        """Annex D, with Ry for fy and γM1 = 1."""
        return Ratio(self.q, AnnexD(self).resistance(1.0) * np.minimum(self.gamma_c, 1), "N")

    def local_load(self) -> Ratio:
        return Ratio(point_load_utilization(self, self.ry_web * self.gamma_c, self.tau, self.web.global_stress))


class LaterSnip(Snip):
    """The codes that do not keep the factory's slenderness of 120."""

    CLAUSES = {**Snip.CLAUSES, "slenderness": Text("The code's limit for a main column")}

    def quick_rules(self) -> Iterator[Rule]:
        return (rule for rule in self.rules() if rule.id in ("strength", "shear"))

    def slenderness_rules(self) -> Iterator[Rule]:
        if self.kind.role == "column":
            yield Rule("slenderness", self.slenderness)

    def slenderness(self) -> Ratio:
        if self.kind.role == "beam":
            return super().slenderness()
        used = 0 * self.n
        if np.any(self.compressed):
            in_plane, out_of_plane = self.in_plane(), self.out_of_plane()
            in_the_plane = np.where(self._buckles_in_plane(), in_plane.demand / in_plane.capacity, used)
            used = np.where(
                self.compressed, np.maximum(in_the_plane, out_of_plane.demand / out_of_plane.capacity), used
            )
        limit = 180 - 60 * let("α_u", np.clip(used, 0.5, 1), title=Text("Utilization in buckling"))
        return Ratio(np.maximum(self.limited_lambda_x, self.lambda_y), limit)

    def member_remarks(self) -> Iterator[Remark]:
        yield from super().member_remarks()
        if self.kind.role == "beam":
            text = Text("The beam is more slender than the factory advises: 120 between braces, 500 over its length.")
            yield Remark("warning", text, self.slenderness().utilization > 1)


CODE = Code(Text("СНиП II-23-81*, as the factory's design recommendations of 2013 apply it"), Snip)
