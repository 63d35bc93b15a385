"""A site splice inside a member, on tested butt welds."""

from collections.abc import Iterable, Iterator, Sequence

from design.checks import Gap
from design.details.builder import Builder
from design.details.detail import Node
from design.details.nodes.end_plate import FAR_SIDE
from design.details.pieces.site_welds import SiteWelds
from orders.parts.part import Hole
from orders.parts.solids import Frame


class WeldedSplice(SiteWelds):
    @property
    def ends(self) -> Sequence[Node]:
        return (self,)

    def gaps(self) -> Iterator[Gap]:
        if self.site.at_an_end:
            yield FAR_SIDE

    def put_bolts(self, builder: Builder, frame: Frame, holes: Iterable[Hole], grip: float) -> None:
        builder.bolts(frame, holes, self.bolts.diameter, self.bolts.grade, grip, supplied=builder.first)


KIND = WeldedSplice
