"""An order's own fields and its life."""

from typing import Any

from django.db import IntegrityError, transaction
from django.utils import timezone

from catalog.codes import NATIONAL_SETS, known_code
from gofro.accounts.models import User
from gofro.audit.log import record
from gofro.core.errors import InputError, RefusedError, at, quoted
from gofro.core.i18n import LANGUAGES, Text
from gofro.core.printable import require_printable_fields
from gofro.core.spelling import fold, tidy
from gofro.web import versions
from orders.models import CANCELLED, CONFIRMED, ENQUIRY, ENVIRONMENTS, QUOTED, STATUSES, Customer, Order

ORDER_FIELDS = ("number", "site", "code", "national_set", "language", "environment", "coating_um", "fire_protection")
FIXED_BY_APPROVAL = ("number", "language", "environment", "coating_um", "fire_protection")
CONFLICT = versions.CONFLICT
_IN_TITLE_BLOCKS = ("number", "customer", "site", "language")


def locked(order: Order) -> Order:
    """The order as it is now, held until the transaction ends."""
    return Order.objects.select_for_update(no_key=True).get(pk=order.pk)


def require_status(order: Order, *allowed: str) -> None:
    if order.status not in allowed:
        needed = " / ".join(str(STATUSES[status]) for status in allowed)
        raise RefusedError(
            Text("The order is «%(status)s»; this needs «%(needed)s».", status=order.status_title, needed=needed)
        )


def require_open(order: Order) -> None:
    if not order.is_open:
        raise RefusedError(Text("The order is «%(status)s», and cannot be changed.", status=order.status_title))


def require_version(order: Order, version: int | None) -> None:
    """For a write that rests on the whole order as it was read. With no `version`, nothing is checked."""
    versions.require_current(version, order.version)


def require_heading_version(order: Order, version: int | None) -> None:
    """For a write to the order's own fields, with which a later change to its members does not conflict."""
    if version is None or not order.heading_version <= version <= order.version:
        raise RefusedError(CONFLICT)


def raise_version(order: Order) -> None:
    """For an order that the caller has locked, and whose members have changed."""
    order.version += 1
    order.save(update_fields=["version"])


def set_status(user: User, order: Order, status: str, **details: Any) -> None:
    """For an order that the caller has locked."""
    if order.status != status:
        before, order.status = order.status, status
        order.save(update_fields=["status"])
        action = Text("Order %(number)s: %(status)s", number=order.number, status=order.status_title)
        record(user, action, order_id=order.pk, before={"status": before}, after={"status": status, **details})


def described(order: Order) -> dict[str, Any]:
    return {**{field: getattr(order, field) for field in ORDER_FIELDS}, "customer": order.customer_name}


def save_heading(order: Order, fields: dict[str, Any]) -> None:
    """Checks and saves an order's own fields, inside the caller's transaction."""
    before = described(order) if order.pk else None
    require_printable_fields(fields, before)
    vars(order).update({field: fields[field] for field in ORDER_FIELDS if field in fields})
    order.number, order.key = tidy(order.number), fold(order.number)
    if not order.key:
        raise InputError(Text("A value is required."), "order")
    with at("code"):
        known_code(order.code)
    for field, known in (("national_set", NATIONAL_SETS), ("language", LANGUAGES), ("environment", ENVIRONMENTS)):
        if getattr(order, field) not in known:
            raise InputError(
                Text(
                    "%(value)s is not one of: %(known)s.", value=quoted(getattr(order, field)), known=", ".join(known)
                ),
                field,
            )
    if order.environment == "strong":
        raise InputError(Text("These beams may not be used in a strongly aggressive environment."), "environment")
    if not 60 <= order.coating_um <= 120:
        raise InputError(Text("Must be from %(least)s to %(most)s.", least=60, most=120), "coating_um")
    if "customer" in fields:
        name = tidy(fields["customer"])
        order.customer = Customer.objects.get_or_create(key=fold(name), defaults={"name": name})[0] if name else None
    if before:
        _note_changes(order, before)
    try:
        with transaction.atomic():
            order.save()
    except IntegrityError:
        raise InputError(Text("There is already an order %(number)s.", number=quoted(order.number)), "order") from None


def _note_changes(order: Order, before: dict[str, Any]) -> None:
    changed = {field for field, value in described(order).items() if value != before[field]}
    fixed = [field for field in FIXED_BY_APPROVAL if field in changed]
    if fixed and order.was_approved:
        raise RefusedError(Text("This cannot change once the design is approved."), fixed[0])
    order.heading_version = order.version
    if changed.intersection(_IN_TITLE_BLOCKS):
        order.retitled_at = timezone.now()


@transaction.atomic
def create_order(user: User, *, is_example: bool = False, **fields: Any) -> Order:
    order = Order(is_example=is_example)
    save_heading(order, fields)
    record(user, Text("Order %(number)s created", number=order.number), order_id=order.pk, after=described(order))
    return order


@transaction.atomic
def confirm(user: User, order: Order, version: int | None = None) -> None:
    """From an enquiry too: a price may have been agreed outside Gofro."""
    order = locked(order)
    require_status(order, ENQUIRY, QUOTED)
    require_version(order, version)
    if not order.current_revisions().exists():
        raise RefusedError(Text("The order has no members."))
    set_status(user, order, CONFIRMED)


@transaction.atomic
def cancel(user: User, order: Order, reason: str, version: int | None = None) -> None:
    order = locked(order)
    require_open(order)
    require_version(order, version)
    set_status(user, order, CANCELLED, reason=reason)


@transaction.atomic
def save_customer(user: User, customer: Customer | None, version: int | None = None, **fields: Any) -> Customer:
    """`version` is the one that the user opened. Fields that are not given stay as they are now."""
    customer, before = customer or Customer(), None
    if customer.pk:
        customer.refresh_from_db(from_queryset=Customer.objects.select_for_update(no_key=True))
        versions.require_current(version, customer.version)
        customer.version += 1
        before = {"name": customer.name, "contacts": customer.contacts}
    require_printable_fields(fields, before)
    vars(customer).update(fields)
    customer.key = fold(customer.name)
    if not customer.key:
        raise InputError(Text("A value is required."), "name")
    try:
        with transaction.atomic():
            customer.save()
    except IntegrityError:
        raise InputError(Text("There is already a customer of this name."), "name") from None
    if before and before["name"] != customer.name:
        customer.orders.update(retitled_at=timezone.now())
    record(user, Text("Customer %(name)s saved", name=customer.name), before=before, after=fields)
    return customer
