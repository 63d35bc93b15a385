"""What the plates that hold a purlin or a brace have in common."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from design.checks import Gap, Ratio
from design.details.builder import Builder
from design.details.detail import Demand, LoadingNode
from design.details.pieces.bolts import Bolts
from gofro.core.formula import Floats
from gofro.core.i18n import Text

_FROM_THE_END = 10


class Cleat(LoadingNode):
    """It has no ribs under it, so the member's own check takes its load on the bare flange."""

    @cached_property
    def bolts(self) -> Bolts:
        return Bolts(self)

    @cached_property
    def n(self) -> Floats:
        return self.given("N", abs(self.loads.n), "N")

    def gaps(self) -> Iterator[Gap]:
        if np.any(self.loads.mx) or np.any(self.loads.my):
            yield Gap(Text("Moments on this node, which is designed for N and Q."))
        if self.loads.are_zero:
            yield Gap(Text("No forces are given, so it has the least sizes."), assumed=True)

    def bolt_demands(self, force: Floats, *more: str) -> Iterator[Demand]:
        """`force` is on one bolt. `more` names the sizes that add bolts."""
        yield Demand("bolt_shear", Ratio(force, self.bolts.shear(), "N"), "bolt", ("bolt_mm", *more))
        bearing = self.bolts.bearing(self.steel("plate_mm"), self.sizes["plate_mm"], end=self.bolts.edge)
        yield Demand("bolt_bearing", Ratio(force, bearing, "N"), "bolt", ("plate_mm", "bolt_mm", *more))

    def inset(self, builder: Builder, before: float, after: float) -> float:
        """The u at which it stands: just inside the member, if it is given at an end. It reaches so far either way."""
        if not self.site.at_an_end:
            return 0
        return (before if builder.direction > 0 else after) + _FROM_THE_END
