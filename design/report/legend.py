"""Short names for combinations, whose own names are whole sums."""

from collections.abc import Sequence

from design.report.blocks import Table, number
from gofro.core.i18n import Joined, Text, tr
from orders.combinations import Combination

_FEW = 12
SERVICE_CHECKS = ("deflection", "sway")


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

    def table(
        self, cases: Sequence[Text | str], *, whole: bool, factors: dict[str, Sequence[float]] | None = None
    ) -> Table:
        """Make it last. `factors` are columns of critical factors, by design combination."""
        factors = factors or {}
        is_whole = whole or len(self.design) <= _FEW
        rows = []
        for row, (code, combination) in enumerate(self._combinations.items()):
            is_given = isinstance(combination.name, str)
            if is_whole or is_given or code in self.cited:
                terms = zip(combination.factors, cases, strict=True)
                total = " + ".join(tr("%(factor)s·%(case)s", factor=float(f), case=case) for f, case in terms if f)
                name = code if not is_given else str(combination.name)
                if is_given and row >= len(self.design):
                    name = tr("%(name)s, service", name=name)
                critical = (number(column[row], 2) if row < len(column) else "" for column in factors.values())
                rows.append([name, total or tr("No load"), *critical])
        note = tr("ULS: design loads, for strength and stability. SLS: service loads, for deflection and sway.")
        if not any(self._codes):
            note = tr("The order gives the combinations. For deflection and sway, their factors are divided by γf.")
        if len(rows) < len(self._combinations):
            counts = {"design": len(self.design), "service": len(self.service)}
            note += " " + tr("Of %(design)s ULS and %(service)s SLS, only those that govern are listed.", **counts)
        headings = [tr("Combination"), tr("Cases and their factors"), *factors]
        return Table(tr("Combinations"), headings, rows, range(2, len(headings)), (1,), note)
