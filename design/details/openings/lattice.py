"""An open panel with a rhombus of paired angles."""

from design.details.pieces.truss_panel import Point, TrussPanel
from gofro.core.i18n import Text


class Lattice(TrussPanel):
    ANGLES_IN_A_BAR = 2
    BARS_ACROSS_A_CUT = 2
    NODES = Text("the middles of its sides")

    def bars(self) -> list[tuple[Point, Point]]:
        posts = [(u, self.level(u) / 2) for u in (-self.width / 2, self.width / 2)]
        return [(post, (0, y)) for post in posts for y in (0, self.level(0))]


KIND = Lattice
