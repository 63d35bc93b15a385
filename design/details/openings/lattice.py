"""An open panel with a rhombus of paired angles."""

from design.details.pieces.truss_panel import Point, TrussPanel


class Lattice(TrussPanel):
    ANGLES_IN_A_BAR = 2
    BARS_ACROSS_A_CUT = 2

    def bars(self) -> list[tuple[Point, Point]]:
        posts = [(u, self.level(u) / 2) for u in (-self.width / 2, self.width / 2)]
        return [(post, (0, y)) for post in posts for y in (0, self.level(0))]


KIND = Lattice
