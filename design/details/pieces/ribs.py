"""A pair of like ribs. They meet a corrugated web through backing strips, whatever the phase of its wave."""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np
import shapely
from shapely import Polygon

from design.checks import Ratio
from design.details.builder import Builder
from design.details.detail import Demand, Detail
from design.details.pieces.welds import END_CRATER, fillets, web_leg
from gofro.core.formula import Floats, let
from gofro.core.i18n import Text
from orders.parts.beam import rib_shape, rib_snipe, web_bottom
from orders.parts.crests import SLIDE_STRIPS, TRIM_STRIPS, crest_level, past_a_crest, step_down
from orders.parts.part import Hole
from orders.parts.solids import Frame, polygons
from orders.schema import WebCoverSpec

BAR = 12  # mm, the least room that a rib is given along the beam
WIDER_FLANGES = Text("Take wider flanges.")
_THICKER_WEB = Text("Take a thicker or a higher web.")
_SHORT_OF_FLANGE = 15
_OVER_NUTS = 55
_USUAL_RIB = 15  # ribs up to this thickness share one strip
_THICKEST_RIB = 30
_NARROW_RIB = 50


class RibPair:
    """At `x` along the member, as wide as the narrower flange allows.

    The strips slide to lie from crest to crest, unless something bars one way: then they start at the ribs and run
    `away` from it, towards greater x if that is 1. With `on_covers` the ribs stand on the detail's own cover plates.
    With `over_nuts` the strips stop short of the bottom flange by the room for a wrench.
    """

    def __init__(
        self, detail: Detail, x: float, *, away: int = 0, on_covers: bool = False, over_nuts: bool = False
    ) -> None:
        self.detail, self.x, web = detail, x, detail.web
        self._member_cover = None if on_covers else self._cover_nearby()
        self.on_strips = web.shape != "flat" and not on_covers and not self._member_cover
        if self.on_strips:
            self.backing = float(detail.plates(4, 5)[0])
        else:
            self.backing = self._member_cover.thickness_mm if self._member_cover else detail.sizes.get("cover_mm", 0)
        self.root = crest_level(web) + self.backing
        room = detail.narrowest / 2 - self.root
        self.width = step_down(room) if room >= _NARROW_RIB else max(math.floor(room / 5) * 5, 10)
        self.outer = self.root + self.width
        self.roots, self.widths = dict.fromkeys((1, -1), self.root), dict.fromkeys((1, -1), self.width)
        self._away, self._foot_gap = away, _OVER_NUTS if over_nuts else _SHORT_OF_FLANGE

    def _cover_nearby(self) -> WebCoverSpec | None:
        """The member's own cover plates leave no room for strips beside them, and so are carried on under the ribs."""
        web = self.detail.web
        near = past_a_crest(web, 0) + past_a_crest(web, _THICKEST_RIB)
        covers = (c for c in self.detail.site.member.spec.web_covers if c.from_mm - near < self.x < c.to_mm + near)
        return max(covers, key=lambda cover: cover.thickness_mm, default=None)

    @property
    def _thickness(self) -> float:
        return float(self.detail.sizes["rib_mm"])

    @cached_property
    def _strip_width(self) -> int:
        return past_a_crest(self.detail.web, max(self._thickness, _USUAL_RIB))

    @cached_property
    def _reach(self) -> float:
        """From the ribs' middle to the far edge of a strip, at the most."""
        return self._strip_width - self._thickness / 2

    @cached_property
    def away(self) -> int:
        to_the_end = self.detail.site.member.length - self.x
        return self._away or (1 if self.x < self._reach else -1 if to_the_end < self._reach else 0)

    @cached_property
    def _welded_height(self) -> int:
        """Of a strip, which clears a sloping flange wherever it is set."""
        member = self.detail.site.member
        height = -web_bottom(member, self.x) - abs(member.taper) * self._reach
        return step_down(height - _SHORT_OF_FLANGE - self._foot_gap)

    @property
    def _snipe(self) -> float:
        """Strips hold the ribs clear of the web's weld."""
        return 0 if self.on_strips else rib_snipe(self.width)

    @property
    def _leg_at_the_flanges(self) -> float:
        profile = self.detail.profile
        return self.detail.leg(self._thickness, min(profile.top.thickness, profile.bottom.thickness), "rib_weld_mm")

    @property
    def _leg_at_the_root(self) -> float:
        return self.detail.leg(self.backing, self._thickness) if self.backing else web_leg(self.detail, self._thickness)

    def outstand_ratio(self) -> Floats:
        """Thickness no less than 2·b·√(Ry/E)."""
        d = self.detail
        strength = d.given("R_y", d.steel("rib_mm").strength, "MPa")
        return 2 * d.given("b_r", self.width) * np.sqrt(strength / d.code.e) / d.size("rib_mm", "t_r")

    def demands(self, force: Floats) -> Iterator[Demand]:
        d, steel = self.detail, self.detail.steel("rib_mm")
        yield Demand("rib_outstand", Ratio(self.outstand_ratio()), "factory", ("rib_mm",))
        width = d.given("b_r", self.width)
        area = let("A_r", 2 * width * d.size("rib_mm", "t_r"), "mm²")
        # The gap between the ribs, which stiffens the pair, is left out.
        radius = let("i_r", 2 * width / np.sqrt(d.given("12", 12.0, "")), "mm")
        strut = Ratio(force / area, d.code.strut(steel, d.hw / radius), "MPa")
        yield Demand("rib_strut", strut, "strut", ("rib_mm",), WIDER_FLANGES)
        to_flange = fillets(d, force, self._leg_at_the_flanges, self.width - self._snipe, 4, steel, d.flange_steel)
        yield Demand("rib_weld", to_flange, "weld", ("weld_mm", "rib_weld_mm", "rib_mm"), WIDER_FLANGES)
        yield from self._strip_demands(force) if self.on_strips else self._direct_demands(force)

    def _strip_demands(self, force: Floats) -> Iterator[Demand]:
        """In the worst phase a rib stands at its strip's edge: it has one fillet, and one crest takes all its load."""
        d, height = self.detail, self._welded_height
        strip_steel = d.site.fitting_material(self.backing)
        to_strip = fillets(d, force, self._leg_at_the_root, height, 2, strip_steel, d.steel("rib_mm"))
        yield Demand("rib_weld", to_strip, "weld", (), _THICKER_WEB)
        if self.away:
            # The only crest may be a strip's width from the rib, which bends its weld.
            arm, length = d.given("e", self._reach), d.given("h_s", height) - END_CRATER
            force = let("F_w", force * np.sqrt(1 + (6 * arm / length) ** 2), "N")
        stress = force / (2 * d.given("h_s", height) * d.given("t_s", self.backing))
        yield Demand("cover_shear", Ratio(stress, d.code.shear(strip_steel), "MPa"), "plate", (), _THICKER_WEB)
        to_web = fillets(d, force, web_leg(d, self.backing), height, 2, d.site.web_material, strip_steel)
        yield Demand("web_weld", to_web, "weld", (), _THICKER_WEB)

    def _direct_demands(self, force: Floats) -> Iterator[Demand]:
        d, height = self.detail, self.detail.web.height - 2 * _SHORT_OF_FLANGE
        at_the_root = fillets(d, force, self._leg_at_the_root, height, 4, d.site.web_material, d.steel("rib_mm"))
        yield Demand("rib_weld" if self.backing else "web_weld", at_the_root, "weld", (), _THICKER_WEB)
        if self.backing:
            # Each plate is sure of one weld along a crest, and the web takes only its share of the load through it.
            share = d.tw / d.given("t_ws", d.web.thickness + 2 * self.backing) if self._member_cover else 1
            to_web = fillets(d, force * share, web_leg(d, self.backing), height, 2, d.site.web_material)
            yield Demand("web_weld", to_web, "weld", (), _THICKER_WEB)

    def build(self, builder: Builder, extensions: dict[int, Polygon] | None = None, holes: Sequence[Hole] = ()) -> None:
        """`extensions` add to the rib on each side, in z and y; each hole is in the rib on the side of its z."""
        d, half = self.detail, self._thickness / 2
        u = (self.x - d.site.x) * builder.direction
        height = math.floor(-max(builder.bottom(u - half), builder.bottom(u + half)))
        for side in (1, -1):
            edges = side * self.root, side * self.outer
            shape = rib_shape(*edges, height) if self._snipe else shapely.box(min(edges), -height, max(edges), 0)
            if extensions and side in extensions:
                shape = polygons(shape | extensions[side])[0]
            own = [hole for hole in holes if hole.x * side > 0]
            builder.plate(Text("Rib"), 2 * half, shape, Frame.plane("zy", u - half), own)
        builder.weld((u + half, 0, self.outer - 10), "Т3", self._leg_at_the_flanges)
        joint = "Т1" if self.on_strips and self.away else "Т3"
        builder.weld((u + half, -0.7 * height, self.root), joint, self._leg_at_the_root)
        if self.on_strips:
            self._build_strips(builder, u)
        elif self._member_cover:
            builder.fitting.on_member_covers.append((self._member_cover.from_mm, self.x))

    def _build_strips(self, builder: Builder, u: float) -> None:
        half, width, wave = self._thickness / 2, self._strip_width, self.detail.web.wave
        sense = self.away * builder.direction

        def between(*edges: float) -> Polygon:
            return shapely.box(min(edges), -_SHORT_OF_FLANGE - self._welded_height, max(edges), -_SHORT_OF_FLANGE)

        for side in (1, -1):
            if sense:
                near, far = u - sense * half, u + sense * self._reach
                room = between(near, far)
            else:
                near = builder.crest(u, side, -1) - (width - wave) / 2
                far, room = near + width, between(u - self._reach, u + self._reach)
            builder.strip(side, between(near, far), self.backing, room, between(u - half, u + half))
            if side > 0:
                builder.weld((far, -0.5 * self._welded_height, self.root), "Н1", web_leg(self.detail, self.backing))
        builder.note(TRIM_STRIPS if sense else SLIDE_STRIPS)
