"""Whether two drawings show the very same piece."""

from design.details.member_details import shipping_marks
from design.services import results_of
from drawings.models import Drawing
from gofro.core.errors import UserError
from orders.parts.assembly import Shape


class Sameness:
    """A drawing of release 0.1.0 does not say which way up its parts stand, so that is worked out from its member."""

    def __init__(self) -> None:
        self._worked_out: dict[int, list[str]] = {}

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
        if drawing.revision_id not in self._worked_out:
            try:
                marks = [mark for _, result in results_of([drawing.revision]) for mark in shipping_marks(result)]
            except UserError:
                marks = []
            self._worked_out[drawing.revision_id] = [Shape.parse(mark.shape).details for mark in marks]
        of_marks = self._worked_out[drawing.revision_id]
        return of_marks[drawing.index] if drawing.index < len(of_marks) else ""
