"""A stretch of web replaced between two diaphragms: by a flat insert, a truss or a frame."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
import shapely
from shapely import Polygon

from design.checks import Ratio
from design.details.builder import Builder
from design.details.detail import Demand, Detail
from design.details.pieces.covers import build_covers
from design.details.pieces.welds import fillets
from gofro.core.formula import Floats, let
from gofro.core.i18n import Text
from orders.parts.part import Hole
from orders.parts.solids import Frame

_LONGER_PANEL = Text("The insert is at its greatest thickness. Take a higher web.")


def build_diaphragm(detail: Detail, builder: Builder, u: float, sense: int) -> None:
    """A plate across the beam from `u` onwards, with the corrugated web and its covers beyond it."""
    thickness, half = detail.sizes["rib_mm"], detail.narrowest / 2
    far = u + sense * thickness
    height = math.floor(-max(builder.bottom(u), builder.bottom(far)))
    builder.plate(Text("Diaphragm"), thickness, shapely.box(-half, -height, half, 0), Frame.plane("zy", min(u, far)))
    builder.cut_web(shapely.box(min(u, far), -1e4, max(u, far), 1))
    build_covers(detail, builder, far, "rib_mm", sense)
    builder.weld((u, 0, half - 10), "Т3", detail.leg(thickness, detail.profile.top.thickness))


def diaphragm_demand(detail: Detail) -> Demand:
    strength = detail.given("R_y", detail.steel("rib_mm").strength, "MPa")
    least = 2 * detail.given("b_r", detail.narrowest / 2) * np.sqrt(strength / detail.code.e)
    return Demand("rib_outstand", Ratio(least, detail.size("rib_mm", "t_r"), "mm"), "factory", ("rib_mm",))


def panel_leg(detail: Detail, plate: str) -> float:
    """The fillet that joins a plate in the panel to the flanges and the diaphragms."""
    thinnest = min(detail.sizes["rib_mm"], detail.profile.top.thickness, detail.profile.bottom.thickness)
    return detail.leg(detail.sizes[plate], thinnest, "plate_weld_mm")


def critical_shear(detail: Detail, length: float) -> Floats:
    """Of a simply supported plate, with ν = 0.3."""
    shorter, longer = (detail.given(s, size) for s, size in zip("ba", sorted((length, detail.web.height)), strict=True))
    factor = let("k_τ", 5.34 + 4 * (shorter / longer) ** 2)
    return let("τ_cr", 0.904 * factor * detail.code.e * (detail.size("insert_mm", "t_i") / shorter) ** 2, "MPa")


def insert_demands(
    detail: Detail, shear: Floats, length: float, hole: float = 0, more: tuple[str, ...] = ()
) -> Iterator[Demand]:
    """`shear` acts on the insert's full height. Buckling is held to 0.8 of the elastic critical stress."""
    steel, thickness, grow = detail.steel("insert_mm"), detail.size("insert_mm", "t_i"), ("insert_mm", *more)
    net = detail.hw - detail.given("d", hole) if hole else detail.hw
    tau = let("τ", shear / (net * thickness), "MPa")
    yield Demand(
        "insert_shear", Ratio(1.5 * tau if hole else tau, detail.code.shear(steel), "MPa"), "plate", grow, _LONGER_PANEL
    )
    yield Demand(
        "insert_buckling", Ratio(tau, 0.8 * critical_shear(detail, length), "MPa"), "statics", grow, _LONGER_PANEL
    )
    # A girder's own check counts on its web for bending too.
    if detail.web.shape == "flat" and detail.sizes["insert_mm"] < detail.web.thickness:
        yield Demand("insert_thickness", Ratio(detail.tw, thickness, "mm"), "statics", ("insert_mm",))
    leg = panel_leg(detail, "insert_mm")
    yield Demand(
        "plate_weld",
        fillets(detail, shear, leg, detail.web.height, 2, steel),
        "weld",
        ("weld_mm", "plate_weld_mm", *grow, "rib_mm"),
    )


def build_insert(detail: Detail, builder: Builder, shape: Polygon, holes: Sequence[Hole] = ()) -> None:
    thickness = detail.sizes["insert_mm"]
    builder.cut_web(shape)
    builder.plate(Text("Flat insert"), thickness, shape, Frame.plane("xy", -thickness / 2), holes)
    leg = panel_leg(detail, "insert_mm")
    builder.weld((shape.centroid.x, builder.bottom(shape.centroid.x), thickness / 2), "Т3", leg)
