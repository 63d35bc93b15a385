"""A joint with its sides resolved, and what each side takes up on its member."""

from dataclasses import dataclass
from typing import NamedTuple

from gofro.core.errors import quoted
from gofro.core.i18n import Text
from orders.joint_schema import BeamToColumnJointSpec, JointSpec, KneeJointSpec

SPLICES = frozenset({"end_plate", "cover_splice", "welded_splice"})
ON_COLUMNS = frozenset({"knee", "beam_on_column", "beam_to_column"})
SAME_PLACE = 50  # mm between two places on a member that count as one


class Side(NamedTuple):
    """`key` is the member's folded mark. `upward` is −1 if its x runs down the column, or down the slope on a cap."""

    key: str
    x: float
    top_face: bool = False
    upward: int = 1


class Seat(NamedTuple):
    """A place on a member that one fitting takes. Joints that share a seat share that fitting, and so their sizes."""

    key: str
    x: float
    use: str


@dataclass(frozen=True)
class Joint:
    """`count` is how many the order has. In a frame, its sides are at a node, where the members' axes meet.

    One that is not `given` follows from a frame, and is left out if it cannot be built.
    """

    spec: JointSpec
    sides: tuple[Side, Side]
    count: int
    in_a_frame: bool = False
    given: bool = True
    shares_its_head: bool = False
    """Whether two beams end on its column's cap."""
    rises_deg: tuple[float, float] | None = None
    """Of a splice whose plates stand plumb over a column: how each side rises as it leaves them."""

    @property
    def is_rigid(self) -> bool:
        spec = self.spec
        return spec.type in SPLICES or spec.type == "knee" or (isinstance(spec, BeamToColumnJointSpec) and spec.rigid)

    @property
    def is_lapped_knee(self) -> bool:
        return isinstance(self.spec, KneeJointSpec) and self.spec.covers

    @property
    def seats(self) -> tuple[Seat, Seat]:
        first, second = self.sides
        uses = {
            "beam_on_column": ("end", "under"),
            "beam_to_column": ("panel" if self.is_rigid else "top face" if first.top_face else "bottom face", "end"),
            "secondary_beam": ("web", "end"),
        }.get(self.spec.type, ("end", "end"))
        return Seat(first.key, first.x, uses[0]), Seat(second.key, second.x, uses[1])

    def build_of(self, side: int) -> tuple[object, ...]:
        """Joints that share a seat must agree in this."""
        role = None if self.spec.type in SPLICES else side
        slope = self.rises_deg[side] if self.rises_deg else self.spec.slope_deg
        return self.spec.type, self.is_rigid, role, round(slope, 1), self.sides[side].top_face, self.is_lapped_knee


def joint_place(name: str) -> Text:
    return Text("joint %(name)s", name=quoted(name))


def joint_name(name: str) -> Text:
    """How checks, reports and drawings refer to it."""
    return Text("Joint %(name)s", name=name)
