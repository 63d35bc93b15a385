from typing import Any

from django.db import models

from design.results import STATUS_TITLES
from gofro.core.i18n import Text, current_language
from orders.models import Order, Revision, author


class CheckRecord(models.Model):
    """Append-only. `result` is the member's part of `gofro check`, in every language."""

    revision = models.ForeignKey(Revision, models.PROTECT, related_name="checks")
    status = models.CharField(max_length=12)
    needs_waiver = models.BooleanField()
    result = models.JSONField()
    product_version = models.CharField(max_length=20)
    created_by = author()
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.revision}: {self.status}"

    @property
    def shown(self) -> dict[str, Any]:
        shown: dict[str, Any] = self.result[current_language()]
        return shown

    @property
    def status_title(self) -> Text:
        return STATUS_TITLES[self.status]

    @property
    def governing(self) -> dict[str, Any] | None:
        checks = self.shown["checks"]
        return max(
            checks, key=lambda check: check["utilization"] if check["utilization"] is not None else 1e9, default=None
        )

    @property
    def leading(self) -> dict[str, Any] | None:
        """The highest of the checks that depend on load; the highest of all in a record of release 0.1.0."""
        if "load_governing" not in self.shown:
            return self.governing
        named = self.shown["load_governing"], self.shown["load_utilization"]
        return next((check for check in self.shown["checks"] if (check["id"], check["utilization"]) == named), None)


class Approval(models.Model):
    """Append-only. `waiver` is the designer's reason for approving what did not simply pass."""

    revision = models.OneToOneField(Revision, models.PROTECT, related_name="approval")
    check_record = models.ForeignKey(CheckRecord, models.PROTECT, related_name="+")
    waiver = models.TextField(blank=True)
    customers_design = models.BooleanField(default=False)
    created_by = author()
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return str(self.revision)


class Selection(models.Model):
    """The latest selection for an order. It can be applied while the order is still in `state`."""

    order = models.OneToOneField(Order, models.PROTECT, related_name="selection")
    state = models.CharField(max_length=40)
    special_heights = models.BooleanField()
    result = models.JSONField()

    def __str__(self) -> str:
        return str(self.order)
