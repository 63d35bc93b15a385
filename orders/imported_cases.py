"""Load cases in a force table: refused, taken as already factored, or combined by the order's code."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import cast, get_args

from catalog.codes import Basis
from gofro.core.errors import InputError, Problems, at, quoted
from gofro.core.i18n import Text
from gofro.core.limits import MAX_ROWS
from gofro.core.numbers import parse_number
from gofro.core.spelling import fold, tidy
from gofro.core.tables.passed_over import listed
from orders.combinations import LoadCase, combine
from orders.force_origins import Origin
from orders.kinds import CaseKind

SKIP_CASE = "skip"
CASE_KINDS: tuple[str, ...] = get_args(CaseKind)
_LONGEST_NAME = 56


@dataclass(frozen=True)
class Forces:
    """Rows of forces by column. `sources` are their positions in the table, for messages."""

    origins: list[Origin]
    values: dict[str, list[float]]
    sources: list[int]
    notes: list[Text] = field(default_factory=list)

    def only(self, indexes: Sequence[int]) -> "Forces":
        values = {key: [column[index] for index in indexes] for key, column in self.values.items()}
        return Forces([self.origins[index] for index in indexes], values, [self.sources[index] for index in indexes])


def load_case(name: str, kind: str, factor: str, group: str = "") -> LoadCase | None:
    """None for a case that is to be left out."""
    kind = kind.strip().lower()
    if kind == SKIP_CASE:
        return None
    with at(Text("load case %(name)s", name=quoted(name))):
        if kind not in CASE_KINDS:
            known = ", ".join((*CASE_KINDS, SKIP_CASE))
            raise InputError(Text("%(value)s is not one of: %(known)s.", value=quoted(kind), known=known))
        if not factor.strip():
            raise InputError(Text("Give its load factor."))
        gamma_f = float(parse_number(factor))
        if not 0.5 <= gamma_f <= 3:
            raise InputError(Text("Must be from %(least)s to %(most)s.", least=0.5, most=3))
    return LoadCase(name, cast(CaseKind, kind), gamma_f, tidy(group))


def parse_cases(entries: Iterable[str]) -> dict[str, LoadCase | None]:
    """From entries such as `DEAD=dead:1.1`, `WX=wind:1.4:west` and `MODAL=skip`."""
    cases: dict[str, LoadCase | None] = {}
    for entry in entries:
        name, _, rest = (tidy(part) for part in entry.rpartition("="))
        if not name:
            raise InputError(Text("Write a load case as in: DEAD=dead:1.1"), quoted(entry))
        if fold(name) in map(fold, cases):
            raise InputError(Text("It is given twice."), quoted(name))
        kind, factor, group = (*rest.split(":", 2), "", "")[:3]
        cases[name] = load_case(name, kind, factor, group)
    return cases


def case_names(origins: Iterable[Origin], natures: Sequence[str] = ("load_case", "mode")) -> list[str]:
    return list(dict.fromkeys(origin.case for origin in origins if origin.nature in natures))


def design_forces(forces: Forces, basis: Basis, factored: bool, cases: Mapping[str, LoadCase | None]) -> Forces:
    """Only design combinations are left: the table's own, and those formed of `cases`."""
    given = _given(forces.origins, cases)
    if factored and any(given.values()):
        raise InputError(Text("The cases are either already factored or to be combined, not both."))
    unsaid = [name for name in case_names(forces.origins) if name not in given]
    if unsaid and not factored:
        raise InputError(
            Text(
                "These are load cases or modes, not design combinations: %(names)s. Give each its kind and factor or "
                "leave it out (--case), or say that they are already factored (--factored).",
                names=listed(map(quoted, unsaid)),
            )
        )
    kept = [index for index, origin in enumerate(forces.origins) if origin.case not in given]
    result = forces.only(kept) if given else Forces(forces.origins, forces.values, forces.sources)
    if not (factored or any(given.values())):
        _refuse_service_forces(result.origins)
    if unsaid:
        result.notes.append(Text("Taken as already factored, each on its own: %(names)s.", names=listed(unsaid)))
    if not factored and case_names(result.origins, ("unknown",)):
        result.notes.append(Text("The table does not say what its rows are: they are taken as design combinations."))
    if skipped := [name for name, case in given.items() if case is None]:
        result.notes.append(Text("Cases that are left out: %(names)s.", names=listed(skipped)))
    if combined := {name: case for name, case in given.items() if case}:
        _add_combinations(result, forces, combined, basis)
    return result


def _refuse_service_forces(origins: list[Origin]) -> None:
    """Beside design combinations they do no harm. Alone, they understate the load."""
    designed = {origin.element for origin in origins if not origin.service}
    if others := sorted({origin.element for origin in origins} - designed):
        raise InputError(
            Text(
                "These elements have only service forces, with no load factors: %(elements)s. "
                "Export the design combinations, or say that these are already factored (--factored).",
                elements=listed(others),
            )
        )


def _given(origins: list[Origin], cases: Mapping[str, LoadCase | None]) -> dict[str, LoadCase | None]:
    """By the table's own spelling of each name. To leave out `MODAL` is to leave out each of its modes."""
    natures = {origin.case: origin.nature for origin in origins} if cases else {}
    problems, given = Problems(), dict[str, LoadCase | None]()
    for typed, case in cases.items():
        names = [typed] if typed in natures else [name for name in natures if fold(name) == fold(typed)]
        if case is None and not names:
            names = [name for name in natures if name.casefold().startswith(f"{typed.casefold()} ")]
        place = Text("load case %(name)s", name=quoted(typed))
        if not names or (case and len(names) > 1):
            problems.add(Text("%(value)s is not one of: %(known)s.", value=quoted(typed), known=listed(natures)))
        elif case and natures[names[0]] not in ("load_case", "unknown"):
            problems.add(Text("It is a combination or a mode, and cannot be combined as a load."), place)
        given |= dict.fromkeys(names, case)
    problems.raise_if_any()
    return given


def _add_combinations(result: Forces, forces: Forces, cases: Mapping[str, LoadCase], basis: Basis) -> None:
    combinations = combine(list(cases.values()), basis)
    points = _points(forces.origins, cases)
    if len(result.origins) + len(points) * len(combinations) > MAX_ROWS:
        raise InputError(Text("The order is over the limit of %(limit)s force rows.", limit=MAX_ROWS))
    for number, combination in enumerate(combinations, start=1):
        name = str(combination.name)
        # Rows of one name are one diagram, so a name that is cut short must still be its own.
        name = name if len(name) <= _LONGEST_NAME else f"{number}: {name}"[: _LONGEST_NAME - 1] + "…"
        for rows in points:
            terms = [(factor, row) for factor, row in zip(combination.factors, rows, strict=True) if factor]
            extreme = any(forces.origins[row].extreme for _, row in terms)
            result.origins.append(forces.origins[rows[0]]._replace(case=name, nature="combination", extreme=extreme))
            result.sources.append(forces.sources[rows[0]])
            for key, column in forces.values.items():
                result.values[key].append(round(sum(factor * column[row] for factor, row in terms), 9))
    result.notes.append(
        Text("Combinations formed of %(names)s: %(count)s.", names=listed(cases), count=len(combinations))
    )


def _points(origins: list[Origin], cases: Mapping[str, LoadCase]) -> list[list[int]]:
    """For each station, its row in each case. A station under a point load comes twice, once for each side."""
    points: dict[tuple[str, str, int], dict[str, int]] = {}
    seen = Counter[tuple[str, str, str]]()
    for index, origin in enumerate(origins):
        if origin.case in cases:
            seen[origin[:3]] += 1
            points.setdefault((origin.element, origin.station, seen[origin[:3]]), {})[origin.case] = index
    for (element, station, _), rows in points.items():
        if missing := [name for name in cases if name not in rows]:
            cause = Text(
                "Element %(element)s has no row at station %(station)s for %(names)s, so the cases cannot be added.",
                element=quoted(element),
                station=quoted(station),
                names=listed(map(quoted, missing)),
            )
            raise InputError(cause)
    return [[rows[name] for name in cases] for rows in points.values()]
