"""Fillet welds, and the joint of a flange to a plate."""

import math
from collections.abc import Iterator

import numpy as np

from design.checks import Ratio
from design.codes.welding import maximum_leg
from design.details.builder import Builder
from design.details.detail import Demand, Detail
from design.details.resistances import Material
from gofro.core.formula import Floats, let

LARGEST_USUAL_LEG = 12
END_CRATER = 10  # mm of each run that carry nothing


def fillets(detail: Detail, force: Floats, leg: float, length: float, runs: int, *steels: Material) -> Ratio:
    """Equal runs that share a force, on the weakest of the steels that they join."""
    strength = detail.code.fillet(min(steels, key=lambda steel: steel.tensile))
    total = detail.given("l_w", runs * (length - END_CRATER))
    return Ratio(force, detail.given("k_f", leg) * total * strength, "N")


def side_run(length: float, leg: float) -> float:
    """How much of a fillet along the force works: 85·βf·kf at most. SP 16.13330, 14.1.7."""
    return min(length, 85 * 0.7 * leg)


def web_leg(detail: Detail, other: float) -> float:
    """The largest fillet that the thin web takes, to half a millimetre."""
    return math.floor(2 * 1.2 * min(detail.web.thickness, other, 10) + 1e-9) / 2


def flange_joint_demands(detail: Detail, plate: str, weld: str | None = None) -> Iterator[Demand]:
    """Each flange meets the plate with a fillet on both faces, or with a tested full-penetration weld.

    `weld` names the fillets' own leg. A flat web takes its share of N and Mx through its own welds.
    """
    if detail.web.shape == "flat":
        yield _flat_web_demand(detail, plate)
    for top, flange in ((True, detail.profile.top), (False, detail.profile.bottom)):
        force = let("N_w", np.abs(detail.flange_share(top)) + detail.sideways_force(top), "N")
        if detail.sizes["butt_weld"]:
            strength = detail.code.butt_weld(detail.site.flange_material(flange.thickness), tested=True)
            yield Demand(
                "flange_joint_weld", Ratio(force / detail.given("A_f", flange.area, "mm²"), strength, "MPa"), "plate"
            )
        else:
            # The inner fillet stops at the web's cover plates.
            length = flange.width - (detail.web.depth + 20) / 2
            leg = detail.leg(flange.thickness, detail.sizes[plate], weld)
            ratio = fillets(detail, force, leg, length, 2, detail.flange_steel, detail.steel(plate))
            at_its_largest = leg >= min(maximum_leg(flange.thickness, detail.sizes[plate]), LARGEST_USUAL_LEG)
            given_leg = any(getattr(detail.site.spec, field) is not None for field in ("weld_mm", weld or "weld_mm"))
            yield Demand(
                "flange_joint_weld",
                ratio,
                "weld",
                ("butt_weld", "weld_mm") if at_its_largest and not given_leg else ("weld_mm", weld or "weld_mm"),
            )


def _flat_web_demand(detail: Detail, plate: str) -> Demand:
    """At the ends of its two fillets."""
    axial, moment = detail.web_share()
    pull = np.abs(axial) + 6 * np.abs(moment) / (detail.hw - END_CRATER)
    force = let("F_w", np.sqrt(pull**2 + detail.q**2), "N")
    leg = detail.leg(detail.web.thickness, detail.sizes[plate], "cover_weld_mm")
    ratio = fillets(detail, force, leg, detail.web.height, 2, detail.site.web_material, detail.steel(plate))
    return Demand("web_weld", ratio, "weld", ("weld_mm", "cover_weld_mm"))


def mark_flange_joint(detail: Detail, builder: Builder, plate: str, u: float, weld: str | None = None) -> None:
    flange = detail.profile.top
    point = u, flange.thickness, flange.width / 2
    if detail.sizes["butt_weld"]:
        builder.weld(point, "Т8", tested=True)
    else:
        thickest = max(flange.thickness, detail.profile.bottom.thickness)
        builder.weld(point, "Т3", detail.leg(thickest, detail.sizes[plate], weld))
