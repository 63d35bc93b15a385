"""An end that is butt-welded on site, in the order that leaves the least stress."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
import shapely

from design.checks import Ratio
from design.details.builder import Builder
from design.details.detail import LEGS, Demand, Options
from design.details.pieces.spliced_end import SplicedEnd, WebEndPlates
from gofro.core.formula import let
from gofro.core.i18n import Text

_ROOT = 1  # half of a butt weld's gap
_CLEAR = 40  # from a flange to the web's end plates, to reach the flange's weld
OPEN_LENGTH = 500
TESTED = Text("The site's butt welds have full penetration and are tested, so they are as strong as the steel.")


class SiteWelds(SplicedEnd):
    def options(self) -> Options:
        if self.is_flat:
            return {}
        return {**WebEndPlates.options(self), "bolt_mm": (20, 24), "bolt_class": ("8.8",), "weld_mm": LEGS}

    def assumptions(self) -> Iterator[Text]:
        yield TESTED
        if not self.is_flat:
            yield Text("The corrugated webs end in bolted plates, which take Q and hold the pieces for welding.")

    @cached_property
    def _web_plates(self) -> WebEndPlates:
        return WebEndPlates(self, _CLEAR, 0)

    def demands(self) -> Iterator[Demand]:
        for top in (True, False):
            yield from self._flange_demands(top)
        yield from self._web_demands() if self.is_flat else self._web_plates.demands()

    def _flange_demands(self, top: bool) -> Iterator[Demand]:
        """The weld is as wide as the narrower flange, and as thick as the thinner."""
        flanges = self.flanges(top)
        area = min(flange.width for flange in flanges) * min(flange.thickness for flange in flanges)
        force = np.abs(self.flange_share(top)) + self.sideways_force(top)
        strength = self.code.butt_weld(self.site.flange_material(self.flange(top).thickness), tested=True)
        advice = Text("Move the splice to where the moment is less, or take larger flanges.")
        yield Demand(
            "flange_joint_weld", Ratio(force / self.given("A_f", area, "mm²"), strength, "MPa"), "plate", (), advice
        )

    def _web_demands(self) -> Iterator[Demand]:
        thickness = self.given("t_w", min(side.web.thickness for side in self.ends))
        axial, bending = self.web_share()
        sigma = let("σ", (np.abs(axial) + 6 * np.abs(bending) / self.hw) / (self.hw * thickness), "MPa")
        tau = let("τ", self.q / (self.hw * thickness), "MPa")
        strength = self.code.butt_weld(self.site.web_material, tested=True)
        yield Demand("web_weld", Ratio(np.sqrt(sigma**2 + 3 * tau**2), strength, "MPa"), "plate")

    def build(self, builder: Builder) -> None:
        builder.end_flanges_at(_ROOT, _ROOT)
        if self.is_flat:
            self.share_the_panel(builder)
            builder.cut_web(shapely.box(-1, -1e4, _ROOT, 1))
            builder.weld((_ROOT, -self.web.height / 2, 0), "С25", on_site=True, tested=True)
        else:
            self._web_plates.build(builder)
        for top in (True, False):
            self._build_flange(builder, top)
        builder.note(
            Text(
                "Leave the welds of the flanges to the web open for %(length)s mm from the site splice.",
                length=OPEN_LENGTH,
            )
        )
        builder.note(
            Text("On site, in this order: 1, the web; 2, the bottom flange; 3, the top flange; 4, the welds left open.")
        )

    def _build_flange(self, builder: Builder, top: bool) -> None:
        flange = self.flange(top)
        corner = builder.on_flange(top).point((_ROOT, flange.thickness if top else 0, flange.width / 2))
        builder.weld(tuple(corner), "С21", on_site=True, tested=True)
