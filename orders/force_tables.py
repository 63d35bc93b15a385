"""Force tables from analysis programs, joined to an order's members by a map of elements to marks."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from gofro.core.errors import InputError, Problems, quoted
from gofro.core.i18n import Text
from gofro.core.memory import collection_paused
from gofro.core.spelling import fold
from gofro.core.tables import Table
from gofro.core.tables.grids import Grid
from gofro.core.tables.passed_over import listed
from gofro.core.tables.reader import likeliest_header, read_sheets, table_of
from orders.combinations import LoadCase
from orders.force_origins import Origin, origins
from orders.force_programs import PROGRAMS, Program
from orders.imported_cases import Forces, design_forces
from orders.member import Member, Order
from orders.schema import CombinationSpec, Spec
from orders.validation import Path, Place, member_place, validated

__all__ = ["PROGRAMS", "Program", "detect_program", "read_force_table", "with_forces"]

_FORCES = ("n_kn", "mx_knm", "my_knm", "q_kn")
_SAME_PLACE_MM = 1
_ANY_PROGRAM = tuple(column for program in PROGRAMS.values() for column in program.columns)


class _Combinations(Spec):
    forces: list[CombinationSpec]


def _likeliest(grids: list[Grid]) -> str:
    def likeness(program: str) -> tuple[bool, int]:
        keys = likeliest_header(grids, PROGRAMS[program].columns)[1].keys
        return "element" in keys and "mx_knm" in keys, len(keys)

    program = max(PROGRAMS, key=likeness)
    if "element" not in likeliest_header(grids, PROGRAMS[program].columns)[1].keys:
        titles = ", ".join(known.title for known in PROGRAMS.values())
        raise InputError(Text("This is not a table of bar forces from %(programs)s.", programs=titles))
    return program


def detect_program(content: bytes) -> str:
    return _likeliest(read_sheets(content, _ANY_PROGRAM))


@collection_paused()
def read_force_table(
    content: bytes, program: str | None = None, renamed: Mapping[int, str] | None = None
) -> tuple[Program, Table]:
    """With no `program`, the one whose columns the header has."""
    grids = read_sheets(content, PROGRAMS[program].columns if program else _ANY_PROGRAM)
    chosen = PROGRAMS[program or _likeliest(grids)]
    return chosen, table_of(grids, chosen.columns, renamed, every_sheet=True)


@collection_paused()
def with_forces(
    order: Order,
    program: Program,
    table: Table,
    marks: Mapping[str, str],
    *,
    factored: bool = False,
    cases: Mapping[str, LoadCase | None] | None = None,
) -> Order:
    """The mapped members take the table's forces in place of their own forces or loads.

    Load cases and modes are refused, unless they are `factored` or are in `cases`, where None leaves one out.
    """
    problems = Problems()
    places = origins(program, table, problems)
    values = {key: table.floats(key, problems) for key in (*_FORCES, "torsion", "weak_shear") if key in table.columns}
    problems.raise_if_any()
    known, present = {fold(member.mark) for member in order.members}, {place.element for place in places}
    for mark in dict.fromkeys(mark for mark in marks.values() if fold(mark) not in known):
        problems.add(Text("The map names mark %(mark)s, which the order lacks.", mark=quoted(mark)))
    mapped = {fold(mark) for mark in marks.values()}
    for member in (member for member in order.members if member.frames and fold(member.mark) in mapped):
        cause = Text(
            "It stands in frame %(frame)s, which gives it its forces. Take it out of the map, or out of the frame.",
            frame=quoted(member.frames[0].spec.name),
        )
        problems.add(cause, member_place(member.mark))
    for element in (element for element in marks if element not in present):
        problems.add(Text("The map names element %(element)s, which the table lacks.", element=quoted(element)))
    problems.raise_if_any()

    values["n_kn"] = [program.axial_sign * n + 0.0 for n in values["n_kn"]]
    forces = Forces(places, values, list(range(len(places))))
    if not present <= marks.keys():
        forces = forces.only([index for index, place in enumerate(places) if place.element in marks])
    forces = design_forces(forces, order.basis, factored, cases or {})
    if emptied := marks.keys() - {origin.element for origin in forces.origins}:
        raise InputError(Text("No forces are left for elements: %(elements)s.", elements=listed(sorted(emptied))))
    rows_of: dict[str, list[int]] = defaultdict(list)
    keys = {element: fold(mark) for element, mark in marks.items()}
    for index, origin in enumerate(forces.origins):
        rows_of[keys[origin.element]].append(index)
    signs = Text("%(program)s: %(signs)s", program=program.title, signs=program.signs)
    notes = [*order.notes, signs, *table.passed_over(), *forces.notes]
    if unmapped := sorted(present - set(marks)):
        notes.append(
            Text(
                "Elements that are in no mark, and are left out: %(count)s. The first of them: %(first)s.",
                count=len(unmapped),
                first=", ".join(unmapped[:8]),
            )
        )
    if any("my_knm" not in part.columns for part in table.parts or [table]):
        notes.append(Text("The table has no column for %(names)s: taken as zero.", names="My"))
    members = []
    for member in order.members:
        if rows := rows_of.get(fold(member.mark)):
            own = forces.only(rows)
            notes += _doubts(member, own.values, {origin[:2] for origin in own.origins})
            member = _loaded(member, own, table)
        members.append(member)
    return replace(order, members=tuple(members), notes=tuple(notes))


def _same_both_ways(member: Member) -> bool:
    """A table does not say from which end of the member an element runs, so stations fit only if that is all one."""
    spec = member.spec.stored()
    nodes = spec.get("nodes", [])
    if any(key in spec for key in ("hw_end_mm", "flange_changes", "web_covers", "openings")):
        return False
    if any("slope_deg" in node for node in nodes):
        return False
    braces = (spec.get(key, []) for key in ("braces_mm", "braces_bottom_mm"))
    return all({**node, "x_mm": member.length - node["x_mm"]} in nodes for node in nodes) and all(
        {member.length - x for x in places} == set(places) for places in braces
    )


def _whole_length_elements(member: Member, origins: list[Origin]) -> set[str]:
    """The elements whose stations run from one end of the member to the other."""
    if all(origin.x_mm is None for origin in origins) or not _same_both_ways(member):
        return set()
    stations: dict[str, list[float]] = defaultdict(list)
    for origin in origins:
        stations[origin.element].append(-1 if origin.x_mm is None else origin.x_mm)
    return {
        element
        for element, places in stations.items()
        if min(places) == 0 and abs(max(places) - member.length) <= _SAME_PLACE_MM
    }


def _loaded(member: Member, forces: Forces, table: Table) -> Member:
    keys = [key for key in _FORCES if key in forces.values]
    whole = _whole_length_elements(member, forces.origins)
    several = len({origin.element for origin in forces.origins}) > 1
    data: list[dict[str, Any]] = []
    for origin, *numbers in zip(forces.origins, *(forces.values[key] for key in keys), strict=True):
        row: dict[str, Any] = dict(zip(keys, numbers, strict=True))
        name = f"{origin.element}/{origin.case}" if several else origin.case
        if origin.element in whole and origin.x_mm is not None and origin.case and len(name) <= 80:
            row |= {"name": name, "x_mm": min(origin.x_mm, member.length)}
        else:
            row["name"] = "/".join(filter(None, origin[:3]))[:80]
        if origin.extreme or (origin.nature == "unknown" and "x_mm" in row):
            row["envelope"] = True
        data.append(row)

    def place_of(path: Path) -> Place:
        return table.rows[forces.sources[int(path[1])]].place(str(path[-1]))

    combinations = validated(_Combinations, {"forces": data}, place_of).forces
    return replace(member, spec=member.spec.model_copy(update={"forces": combinations, "beam": None}))


def _doubts(member: Member, values: dict[str, list[float]], stations: set[tuple[str, str]]) -> list[Text]:
    peak = {key: max(map(abs, column)) for key, column in values.items()}
    doubts = []
    if member.role == "beam" and len(stations) <= 2:
        doubts.append(
            Text("%(mark)s has forces only at its two ends: the moment in the span is missing.", mark=member.mark)
        )
    elif member.role == "beam" and max(Counter(element for element, _ in stations).values()) <= 2:
        doubts.append(
            Text(
                "%(mark)s has forces only at the ends of its elements. If one is a whole span, its moment is missing.",
                mark=member.mark,
            )
        )
    if peak.get("torsion", 0) > max(0.1, 0.002 * peak["mx_knm"]):
        doubts.append(
            Text(
                "%(mark)s has torsion of up to %(value)s kN·m, which is not checked.",
                mark=member.mark,
                value=round(peak["torsion"], 2),
            )
        )
    if peak.get("weak_shear", 0) > max(1, 0.05 * peak["q_kn"]):
        doubts.append(
            Text(
                "%(mark)s has shear across its flanges of up to %(value)s kN, which is not checked.",
                mark=member.mark,
                value=round(peak["weak_shear"], 1),
            )
        )
    return doubts
