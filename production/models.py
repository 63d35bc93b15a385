from decimal import Decimal
from typing import cast

from django.db import models
from django.urls import reverse
from django.utils import timezone

from catalog.steels import grade_label
from drawings.models import Drawing
from gofro.core.i18n import Text
from orders.models import Member, Order, author
from production.quality.tolerances import PARAMETERS, VERDICTS, Target, ToleranceTable, table_from_json
from production.route import HOLD_POINTS, RECORD_KINDS, RESOLUTIONS, STAGES

ACTIVE, SCRAPPED, WITHDRAWN = "active", "scrapped", "withdrawn"
STOPS = {"cancelled": Text("Order cancelled"), "changed": Text("Design changed"), "held": Text("On hold")}


class Signed(models.Model):
    """Append-only: the database itself refuses to change or delete one."""

    created_by = author()
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        abstract = True
        ordering = ["pk"]


class Correctable(Signed):
    """A correction is a new row that supersedes the old one, with a reason. Both stay."""

    supersedes = models.OneToOneField("self", models.PROTECT, null=True, related_name="correction")
    reason = models.TextField(blank=True)
    passed = models.BooleanField()

    class Meta(Signed.Meta):
        abstract = True


class ToleranceSet(Signed):
    """The newest is in force."""

    rules = models.JSONField()
    weld_test_percents = models.JSONField()
    reason = models.TextField()

    def __str__(self) -> str:
        return f"#{self.pk}"

    @property
    def table(self) -> ToleranceTable:
        return table_from_json(self.rules)


class Instrument(models.Model):
    name = models.CharField(max_length=120)
    number = models.CharField(max_length=60, unique=True)
    calibrated_until = models.DateField()
    version = models.PositiveIntegerField(default=1)

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return f"{self.name} {self.number}"


class Welder(models.Model):
    name = models.CharField(max_length=120)
    stamp = models.CharField(max_length=20, unique=True)
    qualified_from = models.DateField()
    qualified_until = models.DateField()
    version = models.PositiveIntegerField(default=1)

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return f"{self.name} ({self.stamp})"


class Certificate(Correctable):
    """A mill certificate for one heat in one size. `faults` are in every language."""

    number = models.CharField(max_length=60)
    supplier = models.CharField(max_length=120)
    heat = models.CharField(max_length=60)
    heat_key = models.CharField(max_length=180, db_index=True)
    grade = models.CharField(max_length=40)
    thickness_mm = models.DecimalField(max_digits=6, decimal_places=2)
    size = models.CharField(max_length=60, blank=True)
    yield_mpa = models.PositiveSmallIntegerField()
    tensile_mpa = models.PositiveSmallIntegerField()
    elongation_percent = models.DecimalField(max_digits=4, decimal_places=1)
    chemistry = models.CharField(max_length=300, blank=True)
    faults = models.JSONField(default=dict)
    scan = models.FileField(upload_to="certificates/%Y", max_length=200, blank=True)
    scan_sha256 = models.CharField(max_length=64, blank=True)

    def __str__(self) -> str:
        return f"{self.heat} · {grade_label(self.grade)} t{self.thickness_mm.normalize():f} · №{self.number}"

    def get_absolute_url(self) -> str:
        return reverse("certificate", args=[self.pk])

    @property
    def corrections(self) -> list["Certificate"]:
        """Those that came after it, oldest first."""
        later, last = [], self
        while hasattr(last, "correction"):
            later.append(last := last.correction)
        return later

    @property
    def corrected(self) -> list["Certificate"]:
        """Those that came before it, newest first."""
        earlier = cast("Certificate | None", self.supersedes)
        return [earlier, *earlier.corrected] if earlier else []

    @property
    def current(self) -> "Certificate":
        """What it now reads. A piece's record keeps pointing at the certificate that it was made with."""
        return [self, *self.corrections][-1]


class Hold(models.Model):
    """Stops every piece with steel of one heat, or with welds by one welder, until it is lifted."""

    heat_key = models.CharField(max_length=180, blank=True)
    welder = models.ForeignKey(Welder, models.PROTECT, null=True, related_name="holds")
    reason = models.TextField()
    lifted_because = models.TextField(blank=True)
    created_by = author()
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.reason


class Shipment(models.Model):
    """`loading` until it is `dispatched` or `cancelled`; then it is frozen. `serials` are what it held."""

    order = models.ForeignKey(Order, models.PROTECT, related_name="shipments")
    number = models.PositiveIntegerField()
    vehicle = models.CharField(max_length=120, blank=True)
    status = models.CharField(max_length=12, default="loading")
    serials = models.JSONField()
    created_by = author()
    created_at = models.DateTimeField(auto_now_add=True)
    dispatched_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-pk"]
        constraints = [models.UniqueConstraint(fields=["order", "number"], name="one_shipment_per_number")]

    def __str__(self) -> str:
        return f"{self.order.number}/{self.number}"

    def get_absolute_url(self) -> str:
        return reverse("shipment", args=[self.pk])

    @property
    def status_title(self) -> Text:
        return {"loading": Text("Being loaded"), "dispatched": Text("Shipped"), "cancelled": Text("Cancelled")}[
            self.status
        ]


class Passport(Signed):
    """`records` tells whether any was added or corrected after it was issued, and `facts` whether the rest stands."""

    shipment = models.OneToOneField(Shipment, models.PROTECT, related_name="passport")
    number = models.CharField(max_length=60, unique=True)
    records = models.PositiveIntegerField()
    pdf = models.FileField(upload_to="passports/%Y", max_length=200)
    pdf_sha256 = models.CharField(max_length=64)
    facts = models.CharField(max_length=64, blank=True, default="")

    def __str__(self) -> str:
        return self.number

    @property
    def latest(self) -> "Passport | PassportEdition":
        return max(self.editions.all(), key=lambda edition: edition.pk, default=self)


class PassportEdition(Signed):
    """A passport that is issued again, as its records have changed. The earlier ones stay on file."""

    passport = models.ForeignKey(Passport, models.PROTECT, related_name="editions")
    number = models.CharField(max_length=70, unique=True)
    records = models.PositiveIntegerField()
    pdf = models.FileField(upload_to="passports/%Y", max_length=200)
    pdf_sha256 = models.CharField(max_length=64)
    facts = models.CharField(max_length=64)

    def __str__(self) -> str:
        return self.number

    @property
    def shipment(self) -> Shipment:
        return self.passport.shipment


class Piece(models.Model):
    """One made beam. `stage` is its next step; `verdict` is that of its readings. A shipped one is frozen."""

    order = models.ForeignKey(Order, models.PROTECT, related_name="pieces")
    member = models.ForeignKey(Member, models.PROTECT, related_name="pieces")
    index = models.PositiveSmallIntegerField()
    unit = models.PositiveIntegerField()
    serial = models.CharField(max_length=60, unique=True)
    key = models.CharField(max_length=140, unique=True)
    drawing = models.ForeignKey(Drawing, models.PROTECT, related_name="pieces")
    made_to = models.ForeignKey(Drawing, models.PROTECT, null=True, related_name="+")
    """The drawing of an earlier release whose fittings it has, where it stands in for one with other parts."""
    state = models.CharField(max_length=10, default=ACTIVE)
    stage = models.CharField(max_length=20, default="cutting")
    verdict = models.CharField(max_length=10, default="incomplete")
    replaces = models.OneToOneField("self", models.PROTECT, null=True, related_name="replacement")
    shipment = models.ForeignKey(Shipment, models.PROTECT, null=True, related_name="pieces")

    stop = ""
    """A key of `STOPS`, on a stopped piece that was loaded `with_stops`."""
    is_redrawn = False
    """On a kept piece of a planned release, whose new drawing has other fittings."""

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["member", "index", "unit"], condition=models.Q(state=ACTIVE), name="one_piece_per_unit"
            )
        ]
        indexes = [models.Index(fields=["stage", "state", "id"])]

    def __str__(self) -> str:
        return self.serial

    def get_absolute_url(self) -> str:
        return reverse("piece", args=[self.pk])

    @property
    def as_built(self) -> Drawing:
        """Where its parts, holes and mass are read. `drawing` says what is ordered."""
        return self.made_to or self.drawing

    @property
    def stage_title(self) -> Text:
        return {SCRAPPED: Text("Scrapped"), WITHDRAWN: Text("Withdrawn")}.get(self.state) or STAGES[self.stage]

    @property
    def stop_title(self) -> Text | None:
        return STOPS.get(self.stop)

    @property
    def verdict_title(self) -> Text:
        return VERDICTS[self.verdict]

    @property
    def at_hold_point(self) -> bool:
        return self.stage in HOLD_POINTS


class Step(Signed):
    piece = models.ForeignKey(Piece, models.PROTECT, related_name="steps")
    stage = models.CharField(max_length=20)

    def __str__(self) -> str:
        return str(STAGES[self.stage])


class Nonconformance(Signed):
    """Opened by a failed record. `description` is in every language."""

    piece = models.ForeignKey(Piece, models.PROTECT, related_name="nonconformances")
    description = models.JSONField()

    def __str__(self) -> str:
        return f"#{self.pk}"


class Resolution(Signed):
    nonconformance = models.OneToOneField(Nonconformance, models.PROTECT, related_name="resolution")
    kind = models.CharField(max_length=12)
    note = models.TextField()

    def __str__(self) -> str:
        return str(RESOLUTIONS[self.kind])


def _millimetres() -> "models.DecimalField[Decimal, Decimal]":
    return models.DecimalField(max_digits=13, decimal_places=5)


class Reading(Correctable):
    """Keeps the limits that it was judged by. `submission` lets a form that is sent twice count once."""

    piece = models.ForeignKey(Piece, models.PROTECT, related_name="readings")
    parameter = models.CharField(max_length=20)
    nominal = _millimetres()
    value = _millimetres()
    lower = _millimetres()
    upper = _millimetres()
    strict = models.BooleanField()
    tolerance_set = models.ForeignKey(ToleranceSet, models.PROTECT, null=True, related_name="+", db_index=False)
    instrument = models.ForeignKey(Instrument, models.PROTECT, null=True, related_name="+")
    nonconformance = models.ForeignKey(Nonconformance, models.PROTECT, null=True, related_name="readings")
    submission = models.CharField(max_length=64, blank=True)

    class Meta(Correctable.Meta):
        indexes = [models.Index(fields=["parameter", "-id"])]

    def __str__(self) -> str:
        return str(PARAMETERS[self.parameter])

    @property
    def target(self) -> Target:
        return Target(self.parameter, self.nominal, self.lower, self.upper, self.strict)

    @property
    def subject(self) -> tuple[str, Decimal]:
        return self.parameter, self.nominal

    @property
    def deviation(self) -> Decimal:
        return self.value - self.nominal


class Record(Correctable):
    """Any other record of a piece. `data` holds its form's fields; `faults` are in every language."""

    piece = models.ForeignKey(Piece, models.PROTECT, related_name="records")
    kind = models.CharField(max_length=12)
    data = models.JSONField()
    faults = models.JSONField(default=dict)
    certificate = models.ForeignKey(Certificate, models.PROTECT, null=True, related_name="records")
    welder = models.ForeignKey(Welder, models.PROTECT, null=True, related_name="records")
    instrument = models.ForeignKey(Instrument, models.PROTECT, null=True, related_name="+")
    nonconformance = models.ForeignKey(Nonconformance, models.PROTECT, null=True, related_name="records")
    submission = models.CharField(max_length=64, blank=True)

    def __str__(self) -> str:
        return str(RECORD_KINDS[self.kind])

    @property
    def subject(self) -> str:
        """What a rework voids. Replacing the steel of one certificate leaves the other parts as they were."""
        return f"{self.kind}:{self.certificate_id}" if self.certificate_id else self.kind


class CuttingPlan(models.Model):
    """The latest plan for an order, made when it was in `state`."""

    order = models.OneToOneField(Order, models.PROTECT, related_name="cutting_plan")
    state = models.CharField(max_length=40)
    plan = models.JSONField()

    def __str__(self) -> str:
        return str(self.order)
