from collections.abc import Iterable, Sequence
from typing import Any

from django.conf import settings
from django.db import models
from django.urls import reverse

from catalog.codes import DEFAULT_CODE, Basis
from catalog.steels import SteelBook
from gofro.core.i18n import Text
from gofro.core.spelling import fold
from orders import member as engineering
from orders.links import FRAMES, JOINTS, LinkSpec, links_in, order_part, resolve_part
from orders.pricing.prices import Prices, prices_from_data
from orders.resolve import resolve_member
from orders.schema import MemberSpec

ENQUIRY, QUOTED, CONFIRMED, APPROVED = "enquiry", "quoted", "confirmed", "design_approved"
IN_PRODUCTION, SHIPPED, CANCELLED = "in_production", "shipped", "cancelled"
STATUSES = {
    ENQUIRY: Text("Enquiry"),
    QUOTED: Text("Quoted"),
    CONFIRMED: Text("Confirmed"),
    APPROVED: Text("Design approved"),
    IN_PRODUCTION: Text("In production"),
    SHIPPED: Text("Shipped"),
    CANCELLED: Text("Cancelled"),
}
ENVIRONMENTS = {
    "non_aggressive": Text("Non-aggressive"),
    "mild": Text("Mildly aggressive"),
    "medium": Text("Medium-aggressive"),
    "strong": Text("Strongly aggressive"),
}


def author() -> "models.ForeignKey[Any, Any]":
    return models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")


class Customer(models.Model):
    """A `key` here and below is the text folded, so that look-alike spellings are one and can be searched."""

    name = models.CharField(max_length=200)
    key = models.CharField(max_length=400, unique=True)
    contacts = models.CharField(max_length=300, blank=True)
    version = models.PositiveIntegerField(default=1)

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name


class Order(models.Model):
    """`heading_version` is the `version` at which its own fields were last saved.

    `retitled_at` is when what its title blocks print last changed.
    """

    number = models.CharField(max_length=40)
    key = models.CharField(max_length=120, unique=True)
    customer = models.ForeignKey(Customer, models.PROTECT, null=True, related_name="orders")
    site = models.CharField(max_length=200, blank=True)
    code = models.CharField(max_length=20, default=DEFAULT_CODE)
    national_set = models.CharField(max_length=20, default="default")
    language = models.CharField(max_length=2, default="ru")
    environment = models.CharField(max_length=20, default="non_aggressive")
    coating_um = models.PositiveSmallIntegerField(default=80)
    fire_protection = models.BooleanField(default=False)
    status = models.CharField(max_length=20, default=ENQUIRY, choices=[(s, s) for s in STATUSES])
    released_m = models.FloatField(default=0)
    is_example = models.BooleanField(default=False)
    version = models.PositiveIntegerField(default=1)
    heading_version = models.PositiveIntegerField(default=1)
    retitled_at = models.DateTimeField(null=True)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-pk"]
        indexes = [models.Index(fields=["status", "-id"])]

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("order", args=[self.pk])

    @property
    def basis(self) -> Basis:
        return Basis(self.code, self.national_set)

    @property
    def customer_name(self) -> str:
        return self.customer.name if self.customer else ""

    @property
    def status_title(self) -> Text:
        return STATUSES[self.status]

    @property
    def is_open(self) -> bool:
        return self.status not in (SHIPPED, CANCELLED)

    @property
    def was_approved(self) -> bool:
        """Now or ever: a change to a member takes the status back, but not the sheets that were issued."""
        return Revision.objects.filter(member__order=self, approval__isnull=False).exists()

    @property
    def steps(self) -> list[tuple[Text, str]]:
        """For the page: each stage of the order's life, and whether it is past or present."""
        life = [status for status in STATUSES if status != CANCELLED]
        reached = life.index(self.status) if self.status in life else -1
        return [(STATUSES[s], "now" if i == reached else "past" if i < reached else "") for i, s in enumerate(life)]

    def current_revisions(self) -> "models.QuerySet[Revision]":
        return Revision.objects.current().filter(member__order=self).select_related("member").order_by("member_id")

    def current_links(self) -> "models.QuerySet[Link]":
        return self.links.filter(removed=False)

    def current_frames(self) -> "models.QuerySet[Link]":
        return self.current_links().filter(kind=FRAMES)

    def current_joints(self) -> "models.QuerySet[Link]":
        return self.current_links().filter(kind=JOINTS)

    def engineering(self, steels: SteelBook) -> engineering.Order:
        members = resolved_together(list(self.current_revisions()), steels)
        return engineering.Order(self.number, self.customer_name, self.basis, self.language, members)


class Member(models.Model):
    """A line of an order. What it is lives in its revisions; `version` is the number of the current one."""

    order = models.ForeignKey(Order, models.PROTECT, related_name="members")
    mark = models.CharField(max_length=40)
    key = models.CharField(max_length=120, db_index=True)
    version = models.PositiveIntegerField(default=0)
    removed = models.BooleanField(default=False)

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["order", "key"], condition=models.Q(removed=False), name="one_member_per_mark"
            )
        ]

    def __str__(self) -> str:
        return self.mark

    def get_absolute_url(self) -> str:
        return reverse("member", args=[self.pk])

    @property
    def revision(self) -> "Revision":
        return self.revisions.get(number=self.version)


class Link(models.Model):
    """A frame or a joint, as it now is: see `orders.links`. Contexts keep what it was."""

    order = models.ForeignKey(Order, models.PROTECT, related_name="links")
    kind = models.CharField(max_length=20)
    spec = models.JSONField()
    version = models.PositiveIntegerField(default=0)
    removed = models.BooleanField(default=False)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return str(self.spec["name"])

    @property
    def described(self) -> LinkSpec:
        return LinkSpec(self.kind, self.spec)


class Context(models.Model):
    """Append-only. The links on which a revision depends, with all of their members, in the order file's shape.

    Revisions that depend on the same links share one. `link_ids` go with `links_in(content)`.
    """

    content = models.JSONField()
    link_ids = models.JSONField()

    def __str__(self) -> str:
        return ", ".join(link.name for link in links_in(self.content))

    @property
    def links(self) -> dict[int, LinkSpec]:
        return dict(zip(self.link_ids, links_in(self.content), strict=True))


class Revisions(models.QuerySet["Revision"]):
    def current(self) -> "Revisions":
        return self.filter(number=models.F("member__version"), member__removed=False)


class Revision(models.Model):
    """Append-only. Checks, approvals, drawings and pieces point at one, so a change voids them by itself."""

    member = models.ForeignKey(Member, models.PROTECT, related_name="revisions")
    number = models.PositiveIntegerField()
    spec = models.JSONField()
    context = models.ForeignKey(Context, models.PROTECT, null=True, related_name="+")
    code = models.CharField(max_length=20)
    national_set = models.CharField(max_length=20)
    created_by = author()
    created_at = models.DateTimeField(auto_now_add=True)

    objects = Revisions.as_manager()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["member", "number"], name="one_revision_per_number")]

    def __str__(self) -> str:
        return f"{self.spec['mark']} v{self.number}"

    @property
    def basis(self) -> Basis:
        return Basis(self.code, self.national_set)

    @property
    def is_current(self) -> bool:
        return self.number == self.member.version and not self.member.removed

    def resolved(self, steels: SteelBook) -> engineering.Member:
        """As it was, in its frames as they were. For many revisions, use a `Resolver`."""
        if self.context:
            return resolve_part(self.context.content, self.code, steels)[fold(self.spec["mark"])]
        return resolve_member(MemberSpec.model_validate(self.spec), self.code, steels)


def contexts_of(revisions: Iterable[Revision]) -> dict[int, Context]:
    return Context.objects.in_bulk({revision.context_id for revision in revisions if revision.context_id})


class Resolver:
    """Resolves each context once, so that its members share their frames' analyses.

    The contexts of `expected` revisions are read in one query.
    """

    def __init__(self, steels: SteelBook, expected: Iterable[Revision] = ()) -> None:
        self._steels, self._contexts = steels, contexts_of(expected)
        self._parts: dict[tuple[int, str], dict[str, engineering.Member]] = {}

    def __call__(self, revision: Revision) -> engineering.Member:
        if not revision.context_id:
            return revision.resolved(self._steels)
        key = revision.context_id, revision.code
        if key not in self._parts:
            context = self._contexts.get(revision.context_id) or Context.objects.get(pk=revision.context_id)
            self._parts[key] = resolve_part(context.content, revision.code, self._steels)
        return self._parts[key][fold(revision.spec["mark"])]


def resolved_together(revisions: Sequence[Revision], steels: SteelBook) -> tuple[engineering.Member, ...]:
    """All the revisions that an order had at one moment, with one object for each of its frames."""
    links = {pk: link for context in contexts_of(revisions).values() for pk, link in context.links.items()}
    if not links:
        return tuple(revision.resolved(steels) for revision in revisions)
    whole = order_part((revision.spec for revision in revisions), (links[pk] for pk in sorted(links)))
    return tuple(resolve_part(whole, revisions[0].code, steels).values())


class Upload(models.Model):
    """A file that waits for its preview to be confirmed. With an `order`, it revises that order."""

    user = author()
    order = models.ForeignKey(Order, models.PROTECT, null=True, related_name="+")
    name = models.CharField(max_length=200)
    content = models.BinaryField()
    element_map = models.BinaryField(null=True)
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.name


class PriceList(models.Model):
    """Append-only: an edit is a new list. `content` is a price list's JSON."""

    valid_from = models.DateField()
    content = models.JSONField()
    created_by = author()
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-valid_from", "-pk"]

    def __str__(self) -> str:
        return str(self.content["name"])

    @property
    def prices(self) -> Prices:
        return prices_from_data(self.content)


class Quote(models.Model):
    """Frozen once sent. `revisions` are those of the members that it priced."""

    order = models.ForeignKey(Order, models.PROTECT, related_name="quotes")
    number = models.PositiveIntegerField()
    content = models.JSONField()
    revisions = models.JSONField()
    created_by = author()
    created_at = models.DateTimeField(auto_now_add=True)
    sent_at = models.DateTimeField(null=True)
    valid_until = models.DateField(null=True)
    pdf = models.FileField(upload_to="quotes/%Y", max_length=200, blank=True)
    pdf_sha256 = models.CharField(max_length=64, blank=True)
    xlsx = models.FileField(upload_to="quotes/%Y", max_length=200, blank=True)
    xlsx_sha256 = models.CharField(max_length=64, blank=True)

    class Meta:
        ordering = ["-pk"]
        constraints = [models.UniqueConstraint(fields=["order", "number"], name="one_quote_per_number")]

    def __str__(self) -> str:
        return f"{self.order.number}-{self.number}"

    @property
    def is_current(self) -> bool:
        return self.revisions == list(self.order.current_revisions().values_list("pk", flat=True))
