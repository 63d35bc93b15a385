"""A plain hole. The factory does not make these: this assesses one that was cut on site."""

from collections.abc import Iterator

import numpy as np

from design.checks import Ratio
from design.details.builder import Builder
from design.details.detail import Demand, Options
from design.details.pieces.round_hole import RoundHole
from gofro.core.formula import let
from gofro.core.i18n import Text


class PlainHole(RoundHole):
    def options(self) -> Options:
        return {}

    def warnings(self) -> Iterator[Text]:
        yield from super().warnings()
        yield Text("The factory does not make plain holes; this assesses one cut on site.")

    def demands(self) -> Iterator[Demand]:
        yield from super().demands()
        if self.web.shape == "flat":
            return
        tau = let("τ_net", self.q / ((self.hw - self.d) * self.tw), "MPa")
        slenderness = let("λ̄_w", self.hw / self.tw * np.sqrt(self.web_strength / self.code.e))
        concentration = let("K", 0.1 * slenderness * (self.d / self.hw) ** 2 + 2 * self.d / self.hw + 4)
        advice = Text("Reinforce the hole with a ring and ribs.")
        stress = Ratio(concentration * tau, 0.9 * self.code.normal(self.site.web_material), "MPa")
        yield Demand("opening_stress", stress, "statics", (), advice)
        yield Demand(
            "opening_web_buckling", Ratio(tau, 0.3 * self.web_model.global_stress, "MPa"), "statics", (), advice
        )

    def build(self, builder: Builder) -> None:
        builder.hole_in_web(self.centre, self.width)
        builder.fitting.clear_size = self.width, self.width, self.centre


KIND = PlainHole
