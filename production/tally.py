"""How many of each shipping mark some pieces amount to."""

from collections import Counter, defaultdict

from django.db.models import Count, QuerySet

from orders.models import Order
from production.models import Piece


def tally(order: Order, pieces: QuerySet[Piece]) -> Counter[tuple[int, int]]:
    """By member and index, as the members are now divided into shipping marks.

    Pieces from when a member was divided otherwise count only as far as they make whole members.
    """
    counted = list(pieces.values_list("member", "drawing__revision", "index").annotate(Count("pk")).order_by())
    if not counted:
        return Counter()
    issued = order.drawings.filter(issue__gt=0).order_by()
    marks_of_revision = dict(issued.values_list("revision").annotate(Count("pk")))
    marks_now = dict(issued.in_force().values_list("revision__member").annotate(Count("pk")))
    divisions: dict[tuple[int, int], Counter[int]] = defaultdict(Counter)
    for member, revision, index, count in counted:
        divisions[member, marks_of_revision[revision]][index] += count
    total = Counter[tuple[int, int]]()
    for (member, marks_then), by_index in divisions.items():
        marks, whole = marks_now.get(member, marks_then), min(by_index[index] for index in range(marks_then))
        for index in range(marks):
            total[member, index] += by_index[index] if marks == marks_then else whole
    return total
