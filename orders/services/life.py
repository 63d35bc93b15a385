"""An order's own fields and its life."""

from typing import Any

from django.db import IntegrityError, transaction

from catalog.codes import NATIONAL_SETS, known_code
from gofro.accounts.models import User
from gofro.audit.log import record
from gofro.core.errors import InputError, RefusedError, at, quoted
from gofro.core.i18n import LANGUAGES, Text
from gofro.core.spelling import fold, tidy
from orders.models import CANCELLED, CONFIRMED, ENQUIRY, ENVIRONMENTS, QUOTED, STATUSES, Customer, Order

ORDER_FIELDS = ("number", "site", "code", "national_set", "language", "environment", "coating_um", "fire_protection")
CONFLICT = Text("Someone changed this while you were editing it. Open it again, and repeat your change.")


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
    try:
        with transaction.atomic():
            order.save()
    except IntegrityError:
        raise InputError(Text("There is already an order %(number)s.", number=quoted(order.number)), "order") from None


@transaction.atomic
def create_order(user: User, *, is_example: bool = False, **fields: Any) -> Order:
    order = Order(is_example=is_example)
    save_heading(order, fields)
    record(user, Text("Order %(number)s created", number=order.number), order_id=order.pk, after=described(order))
    return order


@transaction.atomic
def confirm(user: User, order: Order) -> None:
    """From an enquiry too: a price may have been agreed outside Gofro."""
    order = locked(order)
    require_status(order, ENQUIRY, QUOTED)
    if not order.current_revisions().exists():
        raise RefusedError(Text("The order has no members."))
    set_status(user, order, CONFIRMED)


@transaction.atomic
def cancel(user: User, order: Order, reason: str) -> None:
    order = locked(order)
    require_open(order)
    set_status(user, order, CANCELLED, reason=reason)


@transaction.atomic
def save_customer(user: User, customer: Customer | None, **fields: str) -> Customer:
    customer = customer or Customer()
    before = {"name": customer.name, "contacts": customer.contacts} if customer.pk else None
    vars(customer).update(fields)
    customer.key = fold(customer.name)
    if not customer.key or Customer.objects.filter(key=customer.key).exclude(pk=customer.pk).exists():
        raise InputError(Text("There is already a customer of this name."), "name")
    customer.save()
    record(user, Text("Customer %(name)s saved", name=customer.name), before=before, after=fields)
    return customer
