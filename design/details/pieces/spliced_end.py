"""A square end at a splice, and the plates that join two corrugated webs there."""

import math
from abc import abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

import numpy as np
import shapely

from catalog.profiles import Flange
from design.checks import Ratio
from design.details.builder import Builder
from design.details.detail import Demand, Node, Options
from design.details.pieces.bolts import Bolts, up_to
from design.details.pieces.covers import build_covers, cover_demands, cover_options, web_face
from gofro.core.i18n import Text
from orders.parts.part import Hole
from orders.parts.solids import Frame


class SplicedEnd(Node):
    """A member's square end at a splice, whether that is a joint or lies inside the member."""

    @property
    @abstractmethod
    def ends(self) -> Sequence[Node]:
        """All that have these sizes."""

    @abstractmethod
    def put_bolts(self, builder: Builder, frame: Frame, holes: Iterable[Hole], grip: float) -> None: ...

    @property
    def is_flat(self) -> bool:
        return self.web.shape == "flat"

    @cached_property
    def bolts(self) -> Bolts:
        return Bolts(self)

    def flange(self, top: bool) -> Flange:
        return self.profile.top if top else self.profile.bottom

    def flanges(self, top: bool) -> list[Flange]:
        """Of every side."""
        return [side.profile.top if top else side.profile.bottom for side in self.ends]

    @property
    def obstacle(self) -> float:
        return max(web_face(side) for side in self.ends)

    def share_the_panel(self, builder: Builder) -> None:
        """Nothing stiffens flat webs at their splice, so the two pieces' end panels are one."""
        sections = (side.site.member.spec.section for side in self.ends)
        spacings = [section.stiffener_spacing_mm for section in sections if section and section.stiffener_spacing_mm]
        builder.fitting.end_panel = min(spacings, default=math.inf) / 2


class WebEndPlates:
    """Two corrugated webs end in plates that are bolted together and take Q. They stand `clear` of the flanges."""

    def __init__(self, side: SplicedEnd, clear: float, nuts: float) -> None:
        self.side, self.clear, bolts = side, clear, side.bolts
        margin = up_to(max(clear + bolts.end, nuts + bolts.wrench + 10))
        pitch, height = 2 * bolts.pitch if side.web.height > 500 else bolts.pitch, side.web.height
        self.room = Ratio(side.given("h_b", 2 * margin), side.hw, "mm")
        count = max(1, math.floor((height - 2 * margin) / pitch) + 1)
        self.rows = [round(-height / 2 + (index - (count - 1) / 2) * pitch) for index in range(count)]

    @staticmethod
    def options(side: SplicedEnd) -> Options:
        return {"plate_mm": side.plates(10, 20), **cover_options(side)}

    def demands(self) -> Iterator[Demand]:
        side, bolts = self.side, self.side.bolts
        yield Demand("node_fit", self.room, "spacing", (), Text("Take a higher web."))
        bearing = bolts.bearing(side.steel("plate_mm"), side.sizes["plate_mm"])
        resistance = side.given("n_w", 2 * len(self.rows), "") * np.minimum(bolts.shear(), bearing)
        yield Demand("web_bolt_shear", Ratio(side.q, resistance, "N"), "bolt", ("plate_mm", "bolt_mm"))
        # The covers' welds stop where the plate does.
        shorter = side.given("k_h", side.web.height / max(side.web.height - 2 * self.clear, 1), "")
        yield from cover_demands(side, side.q * shorter if self.clear else side.q, "plate_mm")

    def build(self, builder: Builder) -> None:
        side, bolts, thickness = self.side, self.side.bolts, self.side.sizes["plate_mm"]
        narrowest = min(other.narrowest for other in side.ends)
        gauge = bolts.gauge(side.obstacle, narrowest)
        half = max(narrowest / 2, gauge / 2 + bolts.edge)
        holes = [Hole(z * gauge / 2, y, bolts.hole) for y in self.rows for z in (1, -1)]
        foot = math.ceil(builder.bottom() + abs(side.site.member.taper) * thickness) + self.clear
        builder.plate(
            Text("End plate"), thickness, shapely.box(-half, foot, half, -self.clear), Frame.plane("zy", 0), holes
        )
        side.put_bolts(builder, Frame.plane("zy", -thickness), holes, 2 * thickness)
        builder.cut_web(shapely.box(-1, -1e4, thickness, 1))
        build_covers(side, builder, thickness, "plate_mm")
