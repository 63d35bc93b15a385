"""A member as the engineering code sees it: N, mm and MPa, with marks and grades resolved."""

from dataclasses import dataclass
from typing import NamedTuple

from catalog.profiles import Profile
from catalog.steels import SteelBook, Strength, Use
from gofro.core.i18n import Text
from orders.kinds import NODE_TYPES, REINFORCEMENTS, Role
from orders.schema import MemberSpec, NodeSpec, OpeningSpec


class Forces(NamedTuple):
    """One combination. `n` is negative in compression; `mx` is positive when it compresses the top flange."""

    name: str
    n: float
    mx: float
    my: float
    q: float


@dataclass(frozen=True)
class Steel:
    """A grade, and the strength that the order puts in place of the grade's own, if any."""

    grade: str
    use: Use
    override: float | None
    book: SteelBook

    def strength(self, thickness: float, code: str) -> Strength:
        if self.override is not None:
            return Strength(self.grade, self.override, None)
        return self.book.strength(self.grade, thickness, self.use, code)


@dataclass(frozen=True)
class Member:
    spec: MemberSpec
    mark: str
    role: Role
    quantity: int
    length: float
    profile: Profile | None
    lx: float
    ly_top: float
    ly_bottom: float
    flange_steel: Steel
    web_steel: Steel
    gamma_c: float
    forces: tuple[Forces, ...]


@dataclass(frozen=True)
class Order:
    number: str
    customer: str
    code: str
    language: str
    members: tuple[Member, ...]
    notes: tuple[Text, ...] = ()


def feature_name(feature: OpeningSpec | NodeSpec) -> Text:
    """How messages, reports and drawings refer to an opening or a node."""
    kind = NODE_TYPES[feature.type] if isinstance(feature, NodeSpec) else REINFORCEMENTS[feature.reinforcement]
    return Text("%(kind)s at %(x)s mm", kind=kind, x=float(feature.x_mm))


def opening_size(opening: OpeningSpec) -> tuple[float, float]:
    """Width and height."""
    return opening.diameter_mm or opening.width_mm or 0, opening.diameter_mm or opening.height_mm or 0
