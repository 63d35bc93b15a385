"""A welded girder with a flat web, by SP 16.13330, 8.2 and 8.5."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from catalog.geometry import PlateGirder
from design.checks import Ratio
from design.codes.base import Remark, Rule
from design.codes.patch_load import end_resistance, near_a_free_end
from design.codes.sp16_member import Sp16, buckling_factor, unverified
from design.codes.tables import table
from gofro.core.formula import Floats, call, let, value_of
from gofro.core.i18n import Text

_TABLE_12 = (0.8, 1, 2, 4, 6, 10, 30), (30, 31.5, 33.3, 34.6, 34.8, 35.1, 35.5)
_TABLE_16 = (0.9, 1, 1.2, 1.4, 1.6, 1.8, 2), (37, 39.2, 45.2, 52.8, 62, 72.6, 84.7)
_LONGEST_BEARING = 0.4  # ρ of table 14
_RESTRAINT = 0.8  # β of table 13, for a flange that no slab or rail holds
_WELD_METAL_STRENGTH = 180.0  # Rwf of Э42, table Г.2
_BETA_F, _BETA_Z = 0.7, 1.0  # table 39, manual welding: the least of any process


def _from_table(number: int, points: tuple[tuple[float, ...], tuple[float, ...]], argument: Floats) -> Floats:
    return call(Text("table %(number)s", number=number), lambda value: np.interp(value, *points), argument)


class Sp16Girder(Sp16):
    CLAUSES = {
        **Sp16.CLAUSES,
        "local_load": "СП 16.13330, 8.2.2",
        "end_load": "EN 1993-1-5, 6",
        "reduced_stress": "СП 16.13330, 8.2.1",
        "web_panel": "СП 16.13330, 8.5.3–8.5.5",
        "web_slenderness": "СП 16.13330, 8.5.11",
        "stiffener_spacing": "СП 16.13330, 8.5.9",
        "stiffener_size": "СП 16.13330, 8.5.9",
        "end_rib_bearing": "СП 16.13330, 8.5.17",
        "end_rib": "СП 16.13330, 8.5.17",
        "flange_weld": unverified("14.4.1"),
    }

    section: PlateGirder
    panel: Floats
    stiffener_width: Floats
    stiffener_thickness: Floats
    rib_width: Floats
    rib_thickness: Floats
    weld: Floats
    tensile: Floats

    def web_rules(self) -> Iterator[Rule]:
        has_end_rib = value_of(self.rib_width) > 0
        yield Rule("shear", self.shear)
        yield Rule("local_load", self.local_load, self.loaded_locally)
        yield Rule("end_load", lambda: Ratio(self.local, end_resistance(self, 1.0), "N"), near_a_free_end(self))
        yield Rule("reduced_stress", self.reduced_stress)
        yield Rule("web_panel", self.web_panel)
        yield Rule("web_slenderness", self.slenderness_without_longitudinal_ribs)
        yield Rule("stiffener_spacing", self.stiffener_spacing, value_of(self.web_slenderness) > 3.2)
        yield Rule("stiffener_size", self.stiffener_size, value_of(self.stiffener_width) > 0)
        yield Rule("end_rib_bearing", self.end_rib_bearing, has_end_rib)
        yield Rule("end_rib", self.end_rib, has_end_rib)
        yield Rule("flange_weld", self.flange_weld)

    def remarks(self) -> Iterator[Remark]:
        yield from self.member_remarks()
        yield Remark("gap", Text("Local buckling of a flat web under axial compression."), self.compressed)
        yield Remark("assumption", Text("Flange welds are two fillets, made by hand with Э42 electrodes."))

    @cached_property
    def sigma_web(self) -> Floats:
        stress = self.sigma_n + self.mx * self.hw / (2 * self.section.ix)
        return let("σ", stress, "MPa", Text("Stress at the edge of the web"))

    @cached_property
    def loaded_length(self) -> Floats:
        return let("l_ef", self.spread_over(self.section.tf), "mm")

    @cached_property
    def sigma_local(self) -> Floats:
        return let("σ_loc", self.local / (self.tw * self.loaded_length), "MPa")

    @cached_property
    def shear_flow(self) -> Floats:
        return self.q * self.section.flange_moment / self.section.ix

    def shear(self) -> Ratio:
        tau = self.q * self.section.half_moment / (self.section.ix * self.tw)
        return Ratio(tau, self.shear_strength * self.gamma_c, "MPa")

    def local_load(self) -> Ratio:
        return Ratio(self.sigma_local, self.ry_web * self.gamma_c, "MPa")

    def reduced_stress(self) -> Ratio:
        sigma, local, tau = self.sigma_web, self.sigma_local, let("τ_f", self.shear_flow / self.tw, "MPa")
        # The load presses on the top flange: under hogging it meets tension there, and the two add up.
        normal = np.where(self.sagging, sigma**2 - sigma * local + local**2, sigma**2 + sigma * local + local**2)
        loaded_edge = let("σ_ef", np.sqrt(normal + 3 * tau**2), "MPa")
        other_edge = let("σ_ef2", np.sqrt(sigma**2 + 3 * tau**2), "MPa")
        return Ratio(0.87 * np.maximum(loaded_edge, other_edge), self.ry_web * self.gamma_c, "MPa")

    @cached_property
    def critical_shear(self) -> Floats:
        shorter = let("d", np.minimum(self.panel, self.hw), "mm")
        mu = let("μ_p", np.maximum(self.panel, self.hw) / shorter)
        slenderness = let("λ̄_d", shorter / self.tw * np.sqrt(self.ry_web / self.e))
        return let("τ_cr", 10.3 * (1 + 0.76 / mu**2) * self.shear_strength / slenderness**2, "MPa")

    @cached_property
    def delta(self) -> Floats:
        return let("δ_f", _RESTRAINT * (self.section.bf / self.hw) * (self.section.tf / self.tw) ** 3)

    def _critical(self, symbol: str, factor: Floats) -> Floats:
        return let(symbol, factor * self.ry_web / self.web_slenderness**2, "MPa")

    @cached_property
    def critical_bending(self) -> Floats:
        return self._critical("σ_cr", let("c_cr", _from_table(12, _TABLE_12, self.delta)))

    def _critical_local(self, symbol: str, aspect: Floats) -> Floats:
        rho = np.clip(1.04 * self.loaded_length / self.hw, 0.1, _LONGEST_BEARING)
        c1 = call(Text("table %(number)s", number=14), table("sp16_t14_c1"), rho, np.clip(aspect, 0.5, 2))
        arguments = np.clip(self.delta, 1, 30), np.clip(aspect, 0.5, 1.6)
        c2 = call(Text("table %(number)s", number=15), table("sp16_t15_c2"), *arguments)
        return self._critical(symbol, let("c_1", c1) * let("c_2", c2))

    def web_panel(self) -> Ratio:
        # A load that is longer than the table allows is gathered into the table's longest, which is on the safe side.
        gathered = np.maximum(1.04 * self.loaded_length / (_LONGEST_BEARING * self.hw), 1)
        sigma, local = self.sigma_web, np.where(value_of(gathered) > 1, gathered * self.sigma_local, self.sigma_local)
        aspect = let("k_a", self.panel / self.hw)
        half_waves = np.where(aspect <= 0.8, aspect, np.where(aspect <= 1.33, 0.5 * aspect, 0.67))
        short_wave = sigma / self.critical_bending + local / self._critical_local("σ_loc,cr", half_waves)
        long_bending = self._critical("σ_cr2", _from_table(16, _TABLE_16, aspect))
        long_bending = np.where(aspect >= 0.9, long_bending, self.critical_bending)
        long_wave = sigma / long_bending + local / self._critical_local("σ_loc,cr2", aspect)
        normal = np.where(self.loaded_locally, np.maximum(short_wave, long_wave), sigma / self.critical_bending)
        tau = let("τ", self.q / (self.hw * self.tw), "MPa")
        return Ratio(np.sqrt(let("u_σ", normal) ** 2 + (tau / self.critical_shear) ** 2), np.minimum(self.gamma_c, 1))

    def slenderness_without_longitudinal_ribs(self) -> Ratio:
        return Ratio(self.web_slenderness * np.sqrt(self.sigma_web / self.ry_web), 5.5)

    def stiffener_spacing(self) -> Ratio:
        return Ratio(self.panel, 2 * self.hw, "mm")

    def stiffener_size(self) -> Ratio:
        width = (self.hw / 30 + 25) / self.stiffener_width
        return Ratio(np.maximum(width, 2 * self.stiffener_width * np.sqrt(self.r) / self.stiffener_thickness))

    def end_rib_bearing(self) -> Ratio:
        """The rib's planed end stands out by no more than 1.5 times its thickness, so Rp = Run/1.025."""
        stress = self.reaction / (self.rib_width * self.rib_thickness)
        return Ratio(stress, self.tensile / 1.025 * self.gamma_c, "MPa")

    def end_rib(self) -> Ratio:
        strip = 0.65 * self.tw**2 * np.sqrt(self.e / self.ry_web)
        area = let("A_r", self.rib_width * self.rib_thickness + strip, "mm²")
        radius = let("i_r", np.sqrt(self.rib_thickness * self.rib_width**3 / (12 * area)), "mm")
        phi = let("φ_r", buckling_factor(let("λ̄_r", self.hw / radius * np.sqrt(self.r)), "c"))
        return Ratio(self.reaction / (phi * area), self.resistance, "MPa")

    def flange_weld(self) -> Ratio:
        flow = np.sqrt(self.shear_flow**2 + (self.local / self.loaded_length) ** 2)
        strength = np.minimum(_BETA_Z * 0.45 * self.tensile, _BETA_F * _WELD_METAL_STRENGTH)
        return Ratio(flow / (2 * self.weld), strength * self.gamma_c, "MPa")
