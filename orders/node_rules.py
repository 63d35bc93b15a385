"""The rules on a member's nodes that span several fields, or several nodes."""

from itertools import combinations

from gofro.core.errors import Problems
from gofro.core.i18n import Text
from orders.kinds import CLEATS, END_ONLY_NODES, LOADING_NODES
from orders.load_faults import beyond_the_end
from orders.member import feature_name, opening_size
from orders.schema import BraceSpec, MemberSpec, NodeSpec, SecondaryBeamSpec, insert_stretch

_STEEPEST_BRACE = 70
_NEED_NO_FORCES = CLEATS | {"web_insert"}
# Two secondary beams at one place share one node, and may differ only in these.
_OF_ONE_BEAM = {"forces", "gamma_f", "side", "beam_web_mm", "repeat"}


def clash(first: Text, second: Text) -> Text:
    return Text("%(first)s and %(second)s overlap.", first=first, second=second)


def check_nodes(spec: MemberSpec, problems: Problems) -> None:
    for node in spec.nodes:
        if node.x_mm > spec.length:
            problems.add(beyond_the_end(spec), feature_name(node))
        elif node.type in END_ONLY_NODES and node.x_mm not in (0, spec.length):
            problems.add(Text("This node stands at an end of the member."), feature_name(node))
        elif node.type in ("shop_splice", "web_insert") and node.x_mm in (0, spec.length):
            problems.add(Text("This node cannot stand at an end of the member."), feature_name(node))
        else:
            _check_insert(spec, node, problems)
        if node.slope_deg and node.x_mm not in (0, spec.length):
            problems.add(Text("Only a node at an end of the member can slope."), feature_name(node))
        if node.type == "brace_cleat" and BraceSpec.of(node).degrees > _STEEPEST_BRACE:
            cause = Text("A fly brace rises at no more than %(limit)s° to the flange.", limit=_STEEPEST_BRACE)
            problems.add(cause, feature_name(node), "angle_deg")
        if node.type in LOADING_NODES - _NEED_NO_FORCES and node.forces is None:
            problems.add(Text("This node brings a load in, so it needs its own forces."), feature_name(node))
    by_place: dict[float, list[NodeSpec]] = {}
    for node in spec.nodes:
        by_place.setdefault(node.x_mm, []).append(node)
    for together in by_place.values():
        beams = [node for node in together if node.type == "secondary_beam"]
        for first, second in combinations(together, 2):
            if len(beams) == 2 and first.type == second.type == "secondary_beam":
                _check_both_sides(SecondaryBeamSpec.of(first), SecondaryBeamSpec.of(second), problems)
            elif not {first.type, second.type} & CLEATS or feature_name(first) == feature_name(second):
                problems.add(clash(feature_name(first), feature_name(second)))


def _check_both_sides(first: SecondaryBeamSpec, second: SecondaryBeamSpec, problems: Problems) -> None:
    if first.side and first.side == second.side:
        problems.add(Text("Two secondary beams at one place come from opposite sides."), feature_name(first))
    for field, value in first:
        other = getattr(second, field)
        if field not in _OF_ONE_BEAM and value is not None and other is not None and value != other:
            cause = Text("The beam on the other side shares this node, and gives another value.")
            problems.add(cause, feature_name(first), field)


def _check_insert(spec: MemberSpec, node: NodeSpec, problems: Problems) -> None:
    stretch = insert_stretch(node, spec.length)
    if not stretch:
        return
    (start, end), name = stretch, feature_name(node)
    if spec.section and spec.section.web == "flat":
        problems.add(Text("A flat insert is for a corrugated web."), name)
    if start < 0 or end > spec.length:
        problems.add(beyond_the_end(spec), name, "insert_length_mm")
    if any(cover.from_mm < end and start < cover.to_mm for cover in spec.web_covers):
        problems.add(Text("Its flat insert overlaps the member's cover plates."), name)
    for other in spec.nodes:
        if other.x_mm != node.x_mm and other.type not in CLEATS and start < other.x_mm < end:
            problems.add(clash(name, feature_name(other)))
    for opening in spec.openings:
        half = opening_size(opening)[0] / 2
        if opening.x_mm - half < end and start < opening.x_mm + half:
            problems.add(clash(name, feature_name(opening)))


def one_for_both_sides(nodes: list[NodeSpec]) -> list[NodeSpec]:
    """Two secondary beams at one place make one node, with the sizes that either gives."""
    found: list[NodeSpec] = []
    beams: dict[float, int] = {}
    for node in nodes:
        if node.type == "secondary_beam" and node.x_mm in beams:
            given = {field: value for field, value in node if value is not None and field not in _OF_ONE_BEAM}
            found[beams[node.x_mm]] = found[beams[node.x_mm]].model_copy(update={**given, "side": None})
            continue
        if node.type == "secondary_beam":
            beams[node.x_mm] = len(found)
        found.append(node)
    return found
