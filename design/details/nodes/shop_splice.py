"""A shop splice: butt welds in the flanges, and a plate on each side of the web."""

from collections.abc import Iterator

import numpy as np

from design.checks import Ratio
from design.details.builder import Builder
from design.details.detail import Demand, Node, Options
from design.details.pieces.covers import cover_demands, cover_options, web_face
from design.details.pieces.welds import web_leg
from gofro.core.i18n import Text
from orders.parts.crests import past_a_crest

WEB_JOINT = "С7"
_LAP = 100


class ShopSplice(Node):
    def options(self) -> Options:
        return {"tested": (False, True), **cover_options(self)}

    def demands(self) -> Iterator[Demand]:
        for top, flange in ((True, self.profile.top), (False, self.profile.bottom)):
            force, sideways = self.flange_share(top), self.sideways_force(top)
            steel, area = self.site.flange_material(flange.thickness), self.given("A_f", flange.area, "mm²")
            strength = self.code.butt_weld(steel, self.sizes["tested"])
            pulled = Ratio(np.maximum(sideways + force, 0) / area, strength, "MPa")
            yield Demand("flange_joint_weld", pulled, "factory", ("tested",))
            pressed = Ratio(np.maximum(sideways - force, 0) / area, self.code.normal(steel), "MPa")
            yield Demand("flange_joint_weld", pressed, "plate")
        if "cover_mm" in self.sizes:
            yield from cover_demands(self, self.q, None)
        else:
            tau = Ratio(self.q / (self.hw * self.tw), self.code.shear(self.site.web_material), "MPa")
            yield Demand("web_weld", tau, "plate")
            axial, moment = self.web_share()
            sigma = np.abs(axial) / (self.hw * self.tw) + 6 * np.abs(moment) / (self.tw * self.hw**2)
            strength = self.code.butt_weld(self.site.web_material, self.sizes["tested"])
            yield Demand("web_weld", Ratio(sigma, strength, "MPa"), "factory", ("tested",))

    def build(self, builder: Builder) -> None:
        builder.fitting.splits_the_beam = True
        builder.weld((0, self.profile.top.thickness, self.profile.top.width / 2), "С15", tested=self.sizes["tested"])
        builder.note(Text("Butt welds are made with run-off tabs and full penetration."))
        if "cover_mm" not in self.sizes:
            builder.weld((0, -self.web.height / 2, 0), WEB_JOINT, tested=self.sizes["tested"])
            return
        reach = past_a_crest(self.web, _LAP)
        for side in (1, -1):
            builder.cover(side, builder.panel(-reach, reach), self.sizes["cover_mm"])
        edge = reach, -0.6 * self.web.height, web_face(self)
        builder.weld(edge, "Н1", web_leg(self, self.sizes["cover_mm"]))


KIND = ShopSplice
