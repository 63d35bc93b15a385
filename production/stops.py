"""Which pieces a heat or a welder went into, and which are stopped, as conditions for lists and counts."""

from collections.abc import Collection
from typing import Any

from django.db.models import Case, Exists, F, OuterRef, Q, QuerySet, Value, When

from orders.models import CANCELLED
from production.misfits import is_misfit, misfits
from production.models import ACTIVE, Certificate, Hold, Piece, Record

STOPPED = "stopped"
IN_THE_SHOP = Q(state=ACTIVE) & ~Q(stage="shipped")
DESIGN_CHANGED = Q(member__removed=True) | ~Q(drawing__revision__number=F("member__version"))


def certificates_of(heat_keys: Collection[str]) -> list[int]:
    """The ids of the certificates that now name these heats, and of all that they have corrected."""
    found: list[int] = []
    rows = Certificate.objects.filter(heat_key__in=heat_keys, correction=None)
    while True:
        pairs = list(rows.values_list("pk", "supersedes"))
        found += [pk for pk, _ in pairs]
        if not (corrected := [earlier for _, earlier in pairs if earlier]):
            return found
        rows = Certificate.objects.filter(pk__in=corrected)


def standing_records() -> QuerySet[Record]:
    """Neither corrected, nor of steel that a rework has replaced."""
    return Record.objects.filter(correction=None).exclude(nonconformance__resolution__kind="rework")


def with_stops(pieces: QuerySet[Piece]) -> QuerySet[Any]:
    """Gives each piece its `stop`."""
    causes = [When(order__status=CANCELLED, then=Value("cancelled")), When(DESIGN_CHANGED, then=Value("changed"))]
    if misfits():
        causes.append(When(is_misfit(), then=Value("changed")))
    if holds := list(Hold.objects.filter(lifted_because="").values_list("heat_key", "welder")):
        certificates = certificates_of([heat for heat, _ in holds if heat])
        welders = [welder for _, welder in holds if welder]
        held = standing_records().filter(Q(certificate__in=certificates) | Q(welder__in=welders), piece=OuterRef("pk"))
        causes.append(When(Exists(held), then=Value("held")))
    stop = Case(When(~IN_THE_SHOP, then=Value("")), *causes, default=Value(""))
    return pieces.annotate(stop=stop)  # type: ignore[no-redef]
