"""The board, the charts and the first-pass yield. Each reads a bounded number of rows, however old the factory."""

from collections import defaultdict
from collections.abc import Sequence

from django.db.models import Count, Exists, OuterRef

from orders.models import Order
from production.models import ACTIVE, Nonconformance, Piece, Reading
from production.quality.charts import Chart, Sample
from production.quality.tolerances import PARAMETERS
from production.route import ROUTE
from production.stops import STOPPED, with_stops

SAMPLES = 150
YIELD_OVER = 500


def stage_counts(orders: Sequence[Order]) -> dict[int, dict[str, int]]:
    """A stopped piece waits at no stage, and is counted apart."""
    counts: dict[int, dict[str, int]] = defaultdict(lambda: dict.fromkeys((*ROUTE, STOPPED), 0))
    pieces = with_stops(Piece.objects.filter(order__in=list(orders), state=ACTIVE))
    for order, stage, stop, count in pieces.values_list("order", "stage", "stop").annotate(Count("pk")).order_by():
        counts[order][STOPPED if stop else stage] += count
    return counts


def charts() -> dict[str, Chart]:
    """The latest readings of each parameter, oldest first, without those that were corrected."""
    found = {}
    for parameter in PARAMETERS:
        latest = Reading.objects.filter(parameter=parameter).order_by("-pk")[:SAMPLES]
        rows = list(latest.values_list("pk", "supersedes", "value", "nominal", "lower", "upper", "passed"))
        corrected = {row[1] for row in rows}
        if rows:
            found[parameter] = Chart(
                [Sample(row[2] - row[3], *row[4:]) for row in reversed(rows) if row[0] not in corrected]
            )
    return found


def first_pass_yield() -> tuple[float | None, int]:
    """Of the pieces last measured, the percentage that had no true nonconformance, and how many they are."""
    faults = Nonconformance.objects.filter(piece=OuterRef("piece")).exclude(resolution__kind="correction")
    lengths = Reading.objects.filter(parameter="length").order_by("-pk").annotate(faulty=Exists(faults))
    faulty = dict(lengths.values_list("piece", "faulty")[:YIELD_OVER])
    return 100 * (1 - sum(faulty.values()) / len(faulty)) if faulty else None, len(faulty)
