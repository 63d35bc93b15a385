"""Openings and nodes of one kind and one set of sizes, which a report gives once."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from design.details.titles import FIELD_TITLES
from design.report.blocks import listed
from design.results import Check, MemberResult
from gofro.core.i18n import Joined, Text, local_number, tr
from orders.kinds import FLANGES, JOINT_TYPES, NODE_TYPES, REINFORCEMENTS, SIDES
from orders.schema import NodeSpec, OpeningSpec

if TYPE_CHECKING:
    from design.details.sizing import Design

_OWN_TO_EACH = {"x_mm", "forces", "q_kn", "gamma_f", "repeat"}
_WORDS = {**SIDES, **FLANGES}


def size_text(value: object) -> str:
    if isinstance(value, str) and value in _WORDS:
        return str(_WORDS[value]).lower()
    if isinstance(value, bool):
        return tr("yes") if value else tr("no")
    return local_number(value) if isinstance(value, int | float) else str(value).replace("x", "×")


def feature_of(sized: "Design") -> OpeningSpec | NodeSpec:
    spec = sized.detail.site.spec
    assert isinstance(spec, OpeningSpec | NodeSpec)
    return spec


def sizes_text(sized: "Design") -> str:
    """Those that the order gave are starred."""
    spec, parts = feature_of(sized), []
    if isinstance(spec, OpeningSpec):
        sides = [local_number(size) for size in (spec.diameter_mm, spec.width_mm, spec.height_mm) if size]
        parts.append(tr("Opening, mm: %(size)s", size="Ø" * bool(spec.diameter_mm) + "×".join(sides)) + "*")
    given = {
        field: value for field in FIELD_TITLES if (value := getattr(spec, field, None)) and field not in _OWN_TO_EACH
    }
    for field, value in (given | dict(sized.detail.sizes)).items():
        parts.append(f"{FIELD_TITLES[field]}: {size_text(value)}{'' if field in sized.chosen else '*'}")
    return "; ".join(parts)


def _given_forces(spec: OpeningSpec | NodeSpec) -> list[str]:
    if isinstance(spec, OpeningSpec):
        return [] if spec.q_kn is None else [f"{tr('Q, kN')}: {local_number(spec.q_kn)}"]
    titles = {"n_kn": tr("N, kN"), "mx_knm": tr("Mx, kN·m"), "my_knm": tr("My, kN·m"), "q_kn": tr("Q, kN")}
    lines = []
    for number, forces in enumerate(spec.own_forces, start=1):
        sizes = [
            f"{title}: {local_number(size)}" for field, title in titles.items() if (size := getattr(forces, field))
        ]
        name = forces.name or (str(number) if len(spec.own_forces) > 1 else "")
        lines.append(f"({name}) " * bool(name) + ("; ".join(sizes) or "0"))
    return lines


def _is_a_joint(sized: "Design") -> bool:
    return hasattr(sized.detail.site, "joint")


def place_of(sized: "Design") -> float:
    """A joint is calculated where its members' axes meet, though a member may end before that or after it."""
    side = getattr(sized.detail.site, "side", None)
    return float(side.x if _is_a_joint(sized) and side else sized.detail.site.x)


def _name(designs: Sequence["Design"]) -> str:
    spec, places = feature_of(designs[0]), listed(map(place_of, designs))
    kind: object = NODE_TYPES[spec.type] if isinstance(spec, NodeSpec) else REINFORCEMENTS[spec.reinforcement]
    if joint := getattr(designs[0].detail.site, "joint", None):
        kind = f"{designs[0].name}: {JOINT_TYPES[joint.spec.type]}"
    return tr("%(kind)s at %(x)s mm", kind=kind, x=places)


@dataclass(frozen=True)
class LikeDetails:
    number: int
    designs: Sequence["Design"]

    @property
    def name(self) -> str:
        return f"{self.number}. {_name(self.designs)}"

    @property
    def sizes(self) -> str:
        return sizes_text(self.designs[0])

    @property
    def given_forces(self) -> list[str]:
        places: dict[str, list[float]] = {}
        for sized in self.designs:
            for text in _given_forces(feature_of(sized)):
                places.setdefault(text, []).append(sized.detail.site.x)
        return [
            tr("Given forces: %(forces)s", forces=text)
            + f" ({tr('x = %(x)s mm', x=listed(xs))})" * (len(xs) < len(self.designs))
            for text, xs in places.items()
        ]

    @cached_property
    def _worst(self) -> dict[str, tuple[Check, "Design"]]:
        worst: dict[str, tuple[Check, Design]] = {}
        for sized in self.designs:
            for check in sized.checks if sized.detail.site.member.loaded else ():
                if check.id not in worst or check.utilization > worst[check.id][0].utilization:
                    worst[check.id] = check, sized
        return worst

    @property
    def checks(self) -> list[Check]:
        """Each at the worst of the nodes for that check."""
        return [check for check, _ in self._worst.values()]

    @property
    def features(self) -> dict[int, OpeningSpec | NodeSpec]:
        """By the id() of each of `checks`, the one that it is of."""
        return {id(check): feature_of(sized) for check, sized in self._worst.values()}


def like_details(result: MemberResult) -> list[LikeDetails]:
    alike: dict[str, list[Design]] = {}
    for index, sized in enumerate(result.details):
        given = {field: value for field, value in feature_of(sized) if field not in _OWN_TO_EACH}
        key = index if _is_a_joint(sized) else (type(sized.detail), given, dict(sized.detail.sizes))
        alike.setdefault(repr(key), []).append(sized)
    return [LikeDetails(number, designs) for number, designs in enumerate(alike.values(), start=1)]


def remarks_once(texts: Iterable[Text], result: MemberResult) -> list[str]:
    """What is said of several nodes of one kind is said once, and names them all."""
    by_name = {str(sized.name): sized for sized in result.details if not _is_a_joint(sized)}
    said: dict[tuple[str, str], list[Design]] = {}
    for text in texts:
        parts = text.values["parts"] if isinstance(text, Joined) else ()
        assert isinstance(parts, tuple)
        if len(parts) == 2 and (sized := by_name.get(str(parts[0]))):
            said.setdefault((str(sized.name.values.get("kind", sized.name)), str(parts[1])), []).append(sized)
        else:
            said["", str(text)] = []
    return [f"{_name(designs)}: {words}" if designs else words for (_, words), designs in said.items()]
