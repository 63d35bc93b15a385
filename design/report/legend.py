"""Short names for combinations, whose own names are whole sums."""

from collections.abc import Callable, Sequence

from design.checks import Check
from design.report.blocks import Table, number
from gofro.core.i18n import Joined, Text, tr
from orders.combinations import Combination

_FEW = 12
_LONGEST_SUM = 100  # letters
_FAR_FROM_BUCKLING = 1000
SERVICE_CHECKS = ("deflection", "sway")

Where = Callable[[Check], str]
"""Says under which combination, and at which place, a check is at its worst."""


def critical_text(factor: float) -> str:
    return f"> {_FAR_FROM_BUCKLING}" if _FAR_FROM_BUCKLING < factor < float("inf") else number(factor, 2)


class Legend:
    """Remembers the combinations that it has named, so that a short table can hold just those."""

    def __init__(self, design: Sequence[Combination] = (), service: Sequence[Combination] = ()) -> None:
        self.design = [tr("ULS %(number)s", number=row + 1) for row in range(len(design))]
        self.service = [tr("SLS %(number)s", number=row + 1) for row in range(len(service))]
        self._combinations = dict(zip([*self.design, *self.service], [*design, *service], strict=True))
        self._codes = [
            {str(one.name): code for code, one in zip(codes, combinations, strict=True) if isinstance(one.name, Text)}
            for codes, combinations in ((self.design, design), (self.service, service))
        ]
        self.cited: set[str] = set()

    def short(self, name: Text | str, *, service: bool = False) -> str:
        """`name` may hold a place too. One that the order gave is kept."""
        if isinstance(name, Text) and (code := self._codes[service].get(str(name))):
            self.cited.add(code)
            return code
        if isinstance(name, Joined):
            parts = name.values["parts"]
            assert isinstance(parts, tuple)
            return name.message.join(self.short(part, service=service) for part in parts)
        return str(name)

    def where(self, check: Check) -> str:
        return self.short(check.combination, service=check.id in SERVICE_CHECKS)

    def service_title(self, row: int) -> str:
        code = self.service[row]
        self.cited.add(code)
        return self._title(code)

    def _title(self, code: str) -> str:
        name = self._combinations[code].name
        if isinstance(name, Text):
            return code
        return tr("%(name)s, service", name=name) if code in self.service else name

    def _row(self, code: str, cases: Sequence[Text | str]) -> list[str]:
        terms = zip(self._combinations[code].factors, cases, strict=True)
        total = " + ".join(tr("%(factor)s·%(case)s", factor=float(share), case=case) for share, case in terms if share)
        return [self._title(code), total or tr("No load")]

    def _rows(self, codes: Sequence[str], cases: Sequence[Text | str]) -> tuple[list[list[str]], str]:
        """Where sums would run over a line, the cases are numbered, and the second value is the key to those."""
        rows = [self._row(code, cases) for code in codes]
        if len(rows) < 3 or all(len(total) <= _LONGEST_SUM for _, total in rows):
            return rows, ""
        numbered = [tr("LC%(number)s", number=row + 1) for row in range(len(cases))]
        key = "; ".join(f"{short} — {case}" for short, case in zip(numbered, cases, strict=True))
        return [self._row(code, numbered) for code in codes], f"{key}. "

    def cited_table(self, cases: Sequence[Text | str]) -> Table:
        rows, key = self._rows([code for code in self._combinations if code in self.cited], cases)
        headings = [tr("Combination"), tr("Cases and their factors")]
        return Table(tr("Governing combinations"), headings, rows, (), (1,), key)

    def table(self, cases: Sequence[Text | str], *, whole: bool, factors: dict[str, list[float]]) -> Table:
        """Make it last. `factors` are columns of critical factors, by design combination."""
        are_given = not any(self._codes)
        is_whole = whole or are_given or len(self._combinations) <= _FEW
        listed = {code: row for row, code in enumerate(self._combinations) if is_whole or code in self.cited}
        rows, key = self._rows(list(listed), cases)
        for cells, row in zip(rows, listed.values(), strict=True):
            cells += [critical_text(own[row]) if row < len(own) else "" for own in factors.values()]
        note = tr("ULS: design loads, for strength and stability. SLS: service loads, for deflection and sway.")
        if are_given:
            note = tr("The order gives the combinations. For deflection and sway, their factors are divided by γf.")
        if len(rows) < len(self._combinations):
            counts = {"design": len(self.design), "service": len(self.service)}
            note += " " + tr("Of %(design)s ULS and %(service)s SLS, only those that govern are listed.", **counts)
        headings = [tr("Combination"), tr("Cases and their factors"), *factors]
        return Table(tr("Combinations"), headings, rows, range(2, len(headings)), (1,), key + note)
