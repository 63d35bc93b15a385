"""What a piece's records amount to: its verdict, and whatever keeps it from passing a stage."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import TypeVar

from django.db.models import Prefetch, QuerySet

from catalog.services import steel_book
from catalog.steels import SteelBook
from gofro.core.i18n import Joined, Text
from orders.models import CANCELLED
from orders.services.quotes import sold_paint
from production.misfits import misfits
from production.models import ACTIVE, Hold, Nonconformance, Piece, Reading, Record, Resolution, Step, ToleranceSet
from production.quality.judging import suits
from production.quality.tolerances import (
    FACTORY_TOLERANCES,
    PARAMETERS,
    Nominals,
    Target,
    ToleranceTable,
    Verdict,
    targets,
    verdict,
)
from production.quality.weld_tests import DEFAULT_PERCENTS, shortfalls, weld_categories, weld_titles
from production.route import NEEDED_AT, RECORD_KINDS, ROUTE

Row = TypeVar("Row", Reading, Record)


@dataclass(frozen=True)
class Standards:
    """What is in force today. `tolerance_set` is None while that is still the factory's own table."""

    tolerance_set: ToleranceSet | None
    holds: Sequence[Hold]

    @classmethod
    def load(cls) -> "Standards":
        return cls(ToleranceSet.objects.last(), list(Hold.objects.filter(lifted_because="")))

    @cached_property
    def table(self) -> ToleranceTable:
        return self.tolerance_set.table if self.tolerance_set else FACTORY_TOLERANCES

    @property
    def version(self) -> int:
        return self.tolerance_set.pk if self.tolerance_set else 0

    @cached_property
    def steels(self) -> SteelBook:
        return steel_book()

    @property
    def test_percents(self) -> dict[str, int]:
        return self.tolerance_set.weld_test_percents if self.tolerance_set else DEFAULT_PERCENTS


def with_records(pieces: QuerySet[Piece]) -> QuerySet[Piece]:
    return pieces.select_related("order__customer", "drawing__revision__member", "drawing__order").prefetch_related(
        Prefetch("readings", Reading.objects.select_related("created_by", "instrument")),
        Prefetch("records", Record.objects.select_related("created_by", "certificate__correction", "welder")),
        Prefetch("steps", Step.objects.select_related("created_by")),
        Prefetch("nonconformances", Nonconformance.objects.select_related("resolution__created_by")),
    )


class Dossier:
    """For a piece that was loaded `with_records`."""

    def __init__(self, piece: Piece, standards: Standards) -> None:
        self.piece, self.standards, self.made_of = piece, standards, piece.drawing.made_of
        self.nonconformances = list(piece.nonconformances.all())
        self._resolutions: dict[int | None, Resolution] = {
            n.pk: n.resolution for n in self.nonconformances if hasattr(n, "resolution")
        }
        self.readings, self.records = (
            self._counted(list(piece.readings.all())),
            self._counted(list(piece.records.all())),
        )

    @classmethod
    def of(cls, piece: Piece, standards: Standards | None = None) -> "Dossier":
        return cls(with_records(Piece.objects.all()).get(pk=piece.pk), standards or Standards.load())

    def _counted(self, rows: list[Row]) -> list[Row]:
        """Not those that were corrected; nor, after a rework, any earlier one of what had failed."""
        corrected = {row.supersedes_id for row in rows}
        reworks = [(row.subject, rework.created_at) for row in rows if (rework := self._rework_of(row))]
        return [
            row
            for row in rows
            if row.pk not in corrected and not any(row.subject == s and row.created_at <= at for s, at in reworks)
        ]

    def _rework_of(self, row: Reading | Record) -> Resolution | None:
        resolution = self._resolutions.get(row.nonconformance_id)
        return resolution if resolution and resolution.kind == "rework" else None

    def is_good(self, row: Reading | Record) -> bool:
        if isinstance(row, Record) and row.certificate and row.certificate.corrections:
            return not self.steel_faults(row)
        resolution = self._resolutions.get(row.nonconformance_id)
        return row.passed or bool(resolution and resolution.kind == "concession")

    def steel_faults(self, record: Record) -> list[Text]:
        """Of a record of material, by its certificate as it now reads."""
        assert record.certificate
        certificate, parts = record.certificate.current, self.piece.as_built.counted_parts
        if not certificate.passed:
            return [Text("Certificate %(number)s, as corrected, fails its grade.", number=certificate.number)]
        steel = certificate.grade, float(certificate.thickness_mm), self.standards.steels
        unsuited = [str(p) for p in record.data["positions"] if p in parts and not suits(parts[p][0], *steel)]
        cause = Text(
            "Certificate %(number)s, as corrected, is of the wrong grade or thickness for these parts: %(positions)s.",
            number=certificate.number,
            positions=", ".join(unsuited),
        )
        return [cause] if unsuited else []

    def overturned_steel(self) -> list[Record]:
        """Records of material whose certificates have since been corrected to a failure, or from one."""
        corrected = (record for record in self.records if record.certificate and record.certificate.corrections)
        return [record for record in corrected if not record.passed or self.steel_faults(record)]

    @cached_property
    def sold_paint(self) -> str:
        return sold_paint(self.piece.order)

    @cached_property
    def blasted_at(self) -> datetime | None:
        return min((step.created_at for step in self.piece.steps.all() if step.stage == "blasting"), default=None)

    @property
    def kit(self) -> dict[str, int]:
        bolts = sum(count for *_, count in self.piece.drawing.summary["bolts"])
        return {"bolts": bolts, "loose_parts": self.made_of["loose_parts"]}

    def counts(self, record: Record) -> bool:
        """Not a coating from before the blasting, nor the count of bolts that the drawing has since changed."""
        if record not in self.records:
            return False
        if self.piece.stage == "shipped" or not self.is_good(record):
            return True
        if record.kind == "coating":
            return bool(self.blasted_at and self.blasted_at <= record.created_at)
        if record.kind == "kit":
            bolts = self.piece.drawing.summary["bolts"]
            return sorted(record.data.get("bolts_listed", bolts)) == sorted(bolts)
        return True

    @cached_property
    def targets(self) -> list[Target]:
        return targets(Nominals.of_drawing(self.made_of), self.standards.table)

    @cached_property
    def measured(self) -> tuple[Verdict, list[Target]]:
        return verdict(self.targets, ((reading.subject, self.is_good(reading)) for reading in self.readings))

    def good_records(self, kind: str) -> list[Record]:
        of_kind = (record for record in self.records if record.kind == kind)
        return [record for record in of_kind if self.is_good(record) and self.counts(record)]

    @property
    def open_nonconformances(self) -> list[Nonconformance]:
        return [one for one in self.nonconformances if one.pk not in self._resolutions]

    @property
    def untied_positions(self) -> list[int]:
        tied = {position for record in self.good_records("material") for position in record.data["positions"]}
        return sorted({part["position"] for part in self.piece.as_built.parts} - tied)

    @cached_property
    def butt_welds(self) -> dict[str, str]:
        return weld_categories(self.made_of)

    def offers(self, kind: str) -> bool:
        """A weld may be repaired by hand on a piece that has no manual welds of its own."""
        failed_weld = any(r.kind in ("visual", "weld_test") and not r.passed for r in self.piece.records.all())
        return self.applies(kind) or (kind == "manual_weld" and failed_weld)

    def applies(self, kind: str) -> bool:
        """Whether the piece has what such a record is about."""
        has_kit = self.made_of["loose_parts"] or self.piece.drawing.summary["bolts"]
        subjects = {"manual_weld": self.made_of["manual_welds"], "weld_test": self.butt_welds, "kit": has_kit}
        return bool(subjects.get(kind, True))

    def lack(self, kind: str) -> Text | None:
        """What is missing or has failed among the records of one kind."""
        if kind == "readings":
            status, missing = self.measured
            if status == "rejected":
                return Text("A reading is out of limits.")
            names = "; ".join(dict.fromkeys(str(PARAMETERS[target.parameter]) for target in missing))
            return Text("Not measured: %(names)s.", names=names) if status != "accepted" else None
        if bad := [record for record in self.records if record.kind == kind and not self.is_good(record)]:
            if kind == "material":
                return Joined(" ", *self.steel_faults(bad[0]))
            return Text("This record has failed: %(kind)s.", kind=RECORD_KINDS[kind])
        if kind == "material" and self.untied_positions:
            return Text(
                "No heat is tied to these parts: %(positions)s.", positions=", ".join(map(str, self.untied_positions))
            )
        if kind == "weld_test":
            tested = {name for record in self.good_records(kind) for name in record.data["welds"]}
            short = list(shortfalls(self.butt_welds, tested, self.standards.test_percents))
            # Whatever the share, a weld from a report that failed is tested again after its repair.
            failed = (r for r in self.piece.records.all() if r.kind == kind and self._rework_of(r))
            repaired = {name for record in failed for name in record.data["welds"]}
            if untested := [name for name in self.butt_welds if name in repaired - tested]:
                short.append(Text("Not tested again after repair: %(welds)s.", welds=weld_titles(untested)))
            return Joined(" ", *short) if short else None
        return (
            Text("This record is missing: %(kind)s.", kind=RECORD_KINDS[kind])
            if self.applies(kind) and not self.good_records(kind)
            else None
        )

    def stops(self) -> Iterator[Text]:
        """What stops the piece at any stage."""
        if self.piece.state != ACTIVE:
            yield Text("The piece is scrapped or withdrawn.")
        elif self.piece.stage != "shipped" and self.piece.order.status == CANCELLED:
            yield Text("The order is cancelled, so the drawing is no longer in force. Do no more work on it.")
        elif self.piece.stage != "shipped" and self.piece.drawing.status != "issued":
            yield Text("The piece's drawing is no longer in force. Wait until the order is released again.")
        elif cause := misfits().get((self.piece.pk, self.piece.drawing_id)):
            yield cause
        heats = {record.certificate.current.heat_key for record in self.records if record.certificate}
        welders = {record.welder_id for record in self.records if record.welder_id}
        for hold in self.standards.holds:
            if hold.heat_key in heats or hold.welder_id in welders:
                yield Text("The piece is on hold: %(reason)s", reason=hold.reason)

    def obstacles(self, stage: str) -> list[Text]:
        """To passing `stage`. What an earlier hold point needed is needed still."""
        reached = ROUTE[: ROUTE.index(stage) + 1]
        found = [
            *self.stops(),
            *(lack for kind, at in NEEDED_AT.items() if at in reached and (lack := self.lack(kind))),
        ]
        if self.open_nonconformances and "dimensional_check" in reached:
            found.append(Text("A nonconformance is open."))
        return found

    def obstacles_to_shipping(self) -> list[Text]:
        not_accepted = [Text("The piece has not passed final acceptance.")] * (self.piece.stage != "shipping")
        return not_accepted + self.obstacles("shipping")
