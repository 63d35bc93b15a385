"""An open panel with one angle across it."""

from design.details.pieces.truss_panel import Point, TrussPanel
from gofro.core.i18n import Text


class Diagonal(TrussPanel):
    ANGLES_IN_A_BAR = 1
    BARS_ACROSS_A_CUT = 1
    NODES = Text("its corners")

    def bars(self) -> list[tuple[Point, Point]]:
        """It falls towards midspan, so that gravity loads pull it; it is checked as a strut all the same."""
        high = self.width / 2 * (-1 if self.site.x <= self.site.member.length / 2 else 1)
        return [((high, 0), (-high, self.level(-high)))]


KIND = Diagonal
