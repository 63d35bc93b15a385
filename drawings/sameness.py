"""Whether two drawings show the very same piece, and whether a piece made to one will do for the other."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from functools import cache
from itertools import combinations
from typing import Any

import numpy as np

from design.details.member_details import shipping_marks
from design.details.sizing import Design, checks_of
from design.results import MemberResult
from design.services import results_of
from drawings.models import Drawing
from gofro.core.errors import UserError
from orders.models import Revision
from orders.parts.assembly import WEB, Shape, ShippingMark


class Sameness:
    """A drawing of release 0.1.0 does not say which way up its parts stand, so that is worked out from its member."""

    def __init__(self) -> None:
        self._result = cache(_result_today)
        self.is_redrawn = cache(self._is_redrawn)
        self.will_do = cache(self._will_do)

    def __call__(self, first: Drawing, second: Drawing) -> bool:
        if first.pk == second.pk:
            return True
        if Shape.parse(first.shape).boxes != Shape.parse(second.shape).boxes:
            return False
        details = self._details(first)
        return bool(details) and details == self._details(second)

    def _details(self, drawing: Drawing) -> str:
        """Blank if they cannot be known: such a drawing is like no other."""
        if stored := Shape.parse(drawing.shape).details:
            return stored
        mark = self._mark_today(drawing)
        return Shape.parse(mark.shape).details if mark else ""

    def _mark_today(self, drawing: Drawing) -> ShippingMark | None:
        result = self._result(drawing.revision)
        marks = shipping_marks(result) if result else []
        return marks[drawing.index] if drawing.index < len(marks) else None

    def _is_redrawn(self, earlier: Drawing, wanted: Drawing) -> bool:
        """Whether the parts differ only because another release drew them: the member asks for the same piece."""
        mark = self._mark_today(earlier)
        return bool(mark and mark.shape == wanted.shape and earlier.summary["length"] == wanted.summary["length"])

    def can_be_fitted(self, earlier: Drawing, wanted: Drawing) -> bool:
        """Whether flanges and a web that were cut to one drawing can take the other's fittings."""
        return self.is_redrawn(earlier, wanted) and _flanges_and_web(earlier) == _flanges_and_web(wanted)

    def _will_do(self, made: Drawing, wanted: Drawing) -> bool:
        """Whether a piece with an earlier release's fittings bolts up alike, and passes today's checks as it is."""
        if not self.is_redrawn(made, wanted) or _bolting(made) != _bolting(wanted):
            return False
        result, mark = self._result(wanted.revision), self._mark_today(wanted)
        approved = made.revision.approval.check_record.result["en"].get("details", [])
        if not result or not mark or [one["x_mm"] for one in approved] != [d.detail.site.x for d in result.details]:
            return False
        pairs = zip(result.details, approved, strict=True)
        on_the_mark = {fitting.x for fitting in mark.fittings}
        return all(_is_enough(sized, one["sizes"]) for sized, one in pairs if one["x_mm"] in on_the_mark)


def _result_today(revision: Revision) -> MemberResult | None:
    try:
        ((_, result),) = results_of([revision])
        shipping_marks(result)
    except UserError:
        return None
    return result


def _flanges_and_web(drawing: Drawing) -> dict[str, int]:
    parts = drawing.counted_parts.values()
    return {part.key: count for part, count in parts if part.form == "flange" or part.name.message == WEB.message}


def _bolting(drawing: Drawing) -> tuple[Counter[tuple[int, ...]], list[Any]]:
    """Its bolts, and the size and spacing of each pair of holes in a part, however that part is turned."""

    def pairs() -> Iterator[tuple[int, ...]]:
        for part, count in drawing.counted_parts.values():
            holes = [hole for hole in part.holes if hole.purpose == "bolt"]
            for first, second in combinations(holes, 2):
                sizes = sorted((round(first.diameter), round(second.diameter)))
                yield from [(*sizes, round(math.dist(first[:2], second[:2])))] * count

    return Counter(pairs()), sorted(map(list, drawing.summary["bolts"]))


def _is_enough(wanted: Design, built: Mapping[str, Any]) -> bool:
    """A size that the earlier release did not have is taken at its least. A waived check may be no worse."""
    detail = wanted.detail
    sizes = {**{field: values[0] for field, values in detail.options().items()}, **built}
    allowed = {check.id: max(check.utilization, 1) for check in wanted.checks}
    with np.errstate(all="ignore"):
        checks = checks_of(type(detail)(detail.site, sizes), wanted.name, set())
    return all(check.utilization <= allowed.get(check.id, 1) for check in checks)
