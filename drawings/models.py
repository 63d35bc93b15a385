from django.db import models
from django.urls import reverse

from gofro.core.i18n import Text
from orders.joints.joint import joint_name
from orders.models import Order, Revision, author
from orders.parts.part import Part

_STATUS_TITLES = {"draft": Text("Draft"), "issued": Text("Issued"), "superseded": Text("Superseded")}


class Position(models.Model):
    """Append-only, so that a position means one part on every sheet that the order ever had."""

    order = models.ForeignKey(Order, models.PROTECT, related_name="positions")
    key = models.CharField(max_length=32)
    number = models.PositiveIntegerField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["order", "key"], name="one_position_per_part"),
            models.UniqueConstraint(fields=["order", "number"], name="one_part_per_position"),
        ]

    def __str__(self) -> str:
        return str(self.number)


class Drawings(models.QuerySet["Drawing"]):
    def of_current_members(self) -> "Drawings":
        return self.filter(revision__number=models.F("revision__member__version"), revision__member__removed=False)

    def in_force(self) -> "Drawings":
        """Issued, and of the member as it now is."""
        return self.of_current_members().filter(issue__gt=0).exclude(order__status="cancelled")


class Drawing(models.Model):
    """The sheets of one shipping mark. `issue` is 0 for a draft; an issued one never changes.

    `index` counts the member's shipping marks. `Sameness` tells by `shape` whether two show the same piece.
    """

    order = models.ForeignKey(Order, models.PROTECT, related_name="drawings")
    revision = models.ForeignKey(Revision, models.PROTECT, related_name="drawings")
    index = models.PositiveSmallIntegerField()
    mark = models.CharField(max_length=50)
    number = models.PositiveIntegerField()
    issue = models.PositiveIntegerField()
    token = models.CharField(max_length=16, unique=True)
    shape = models.CharField(max_length=64)
    summary = models.JSONField()
    parts = models.JSONField()
    made_of = models.JSONField()
    created_by = author()
    created_at = models.DateTimeField(auto_now_add=True)

    objects = Drawings.as_manager()

    class Meta:
        ordering = ["number", "-issue"]
        constraints = [
            models.UniqueConstraint(fields=["revision", "index"], condition=models.Q(issue__gt=0), name="issued_once")
        ]

    def __str__(self) -> str:
        return self.mark

    def get_absolute_url(self) -> str:
        return reverse("drawing", args=[self.token])

    @property
    def status(self) -> str:
        if not self.issue:
            return "draft"
        return "issued" if self.revision.is_current and self.order.status != "cancelled" else "superseded"

    @property
    def status_title(self) -> Text:
        return _STATUS_TITLES[self.status]

    @property
    def revision_number(self) -> int:
        """As its title block prints it; 0 for none. Release 0.1.0 printed the issue."""
        number: int = self.summary.get("revision", self.issue) or 0
        return number

    @property
    def counted_parts(self) -> dict[int, tuple[Part, int]]:
        """By position."""
        return {one["position"]: (Part.from_json(one), one["quantity"]) for one in self.parts}

    def in_force_instead(self) -> "Drawing | None":
        return self.order.drawings.in_force().filter(revision__member=self.revision.member_id, index=self.index).first()


class Sheet(models.Model):
    drawing = models.ForeignKey(Drawing, models.CASCADE, related_name="sheets")
    is_issued = models.BooleanField()
    page = models.PositiveSmallIntegerField()
    format = models.CharField(max_length=2)
    dxf = models.FileField(upload_to="drawings/%Y/%m", max_length=200)
    dxf_sha256 = models.CharField(max_length=64)
    svg = models.FileField(upload_to="drawings/%Y/%m", max_length=200)
    svg_sha256 = models.CharField(max_length=64)

    class Meta:
        ordering = ["page"]

    def __str__(self) -> str:
        return f"{self.drawing}.{self.page}"


class JointSheets(models.QuerySet["JointSheet"]):
    def of_current_members(self) -> "JointSheets":
        current = Drawing.objects.of_current_members()
        return self.filter(
            models.Exists(current.filter(pk=models.OuterRef("first"))),
            models.Exists(current.filter(pk=models.OuterRef("second"))),
        )

    def in_force(self) -> "JointSheets":
        return self.of_current_members().filter(issue__gt=0).exclude(order__status="cancelled")


class JointSheet(models.Model):
    """A joint, assembled from two drawings' marks. It is a draft if either is, and goes when either goes."""

    order = models.ForeignKey(Order, models.PROTECT, related_name="joint_sheets")
    name = models.CharField(max_length=200)
    first = models.ForeignKey(Drawing, models.CASCADE, related_name="+")
    second = models.ForeignKey(Drawing, models.CASCADE, related_name="+")
    number = models.PositiveIntegerField()
    issue = models.PositiveIntegerField()
    token = models.CharField(max_length=16, unique=True)
    summary = models.JSONField()
    format = models.CharField(max_length=2)
    dxf = models.FileField(upload_to="drawings/%Y/%m", max_length=200)
    dxf_sha256 = models.CharField(max_length=64)
    svg = models.FileField(upload_to="drawings/%Y/%m", max_length=200)
    svg_sha256 = models.CharField(max_length=64)
    created_by = author()
    created_at = models.DateTimeField(auto_now_add=True)

    objects = JointSheets.as_manager()

    class Meta:
        ordering = ["number", "-issue"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("drawing", args=[self.token])

    @property
    def title(self) -> Text:
        return joint_name(self.name)

    @property
    def status(self) -> str:
        if not self.issue:
            return "draft"
        return "issued" if self.first.status == self.second.status == "issued" else "superseded"

    @property
    def status_title(self) -> Text:
        return _STATUS_TITLES[self.status]

    @property
    def revision_number(self) -> int:
        return max(self.issue - 1, 0)

    def in_force_instead(self) -> "JointSheet | None":
        return self.order.joint_sheets.in_force().filter(name=self.name).first()


class DrawingSet(models.Model):
    """An order's PDF and ZIP as they were made. `drawings` are the ids of those that it holds."""

    order = models.ForeignKey(Order, models.PROTECT, related_name="drawing_sets")
    is_issued = models.BooleanField()
    drawings = models.JSONField()
    pdf = models.FileField(upload_to="sets/%Y/%m", max_length=200)
    pdf_sha256 = models.CharField(max_length=64)
    zip = models.FileField(upload_to="sets/%Y/%m", max_length=200)
    zip_sha256 = models.CharField(max_length=64)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return str(self.order)
