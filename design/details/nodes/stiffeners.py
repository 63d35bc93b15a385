"""Paired ribs under a point load."""

from collections.abc import Iterator

from design.details.builder import Builder
from design.details.detail import LEGS, Demand, LoadingNode, Options
from design.details.pieces.ribs import BAR, RibPair


class Stiffeners(LoadingNode):
    def options(self) -> Options:
        return {"rib_mm": self.plates(6, 30), "weld_mm": LEGS}

    @property
    def ribs(self) -> RibPair:
        """At a cantilever's tip they stand just inside the end."""
        inset = max(BAR, self.sizes["rib_mm"])
        return RibPair(self, min(max(self.site.x, inset), self.site.member.length - inset))

    def demands(self) -> Iterator[Demand]:
        yield from self.ribs.demands(self.load_on_ribs)

    def build(self, builder: Builder) -> None:
        self.ribs.build(builder)


KIND = Stiffeners
