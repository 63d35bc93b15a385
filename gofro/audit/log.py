"""Writes the log, inside the transaction of the change, and reads it as a user may see it."""

from collections.abc import Iterator
from typing import Any

from django.db.models import QuerySet

from gofro.accounts.models import User
from gofro.accounts.roles import Permission
from gofro.audit.models import Entry
from gofro.core.i18n import Text, in_every_language


def entry(
    user: User | None,
    action: Text,
    *,
    order_id: int | None = None,
    before: Any = None,
    after: Any = None,
    shows_prices: bool = False,
) -> Entry:
    """Not yet saved, for changes that are logged in bulk."""
    return Entry(
        user=user,
        action=in_every_language(action),
        order_id=order_id,
        before=before,
        after=after,
        shows_prices=shows_prices,
    )


def record(user: User | None, action: Text, **details: Any) -> None:
    entry(user, action, **details).save()


def entries_for(user: User) -> QuerySet[Entry]:
    """Everyone reads the orders' history; only an administrator reads the rest."""
    entries = Entry.objects.select_related("user")
    if not user.can(Permission.ADMINISTER):
        entries = entries.exclude(order_id=None)
    return entries if user.can(Permission.SEE_PRICES) else entries.filter(shows_prices=False)


def differences(before: Any, after: Any, path: str = "") -> Iterator[tuple[str, Any, Any]]:
    """Each field that differs, with its value before and after."""
    present = [side for side in (before, after) if side is not None]
    if present and all(isinstance(side, list) for side in present):
        old, new = before or [], after or []
        for index in range(max(len(old), len(new))):
            was, now = (side[index] if index < len(side) else None for side in (old, new))
            yield from differences(was, now, f"{path}[{index + 1}]")
    elif present and all(isinstance(side, dict) for side in present):
        old, new = before or {}, after or {}
        for key in {**old, **new}:
            yield from differences(old.get(key), new.get(key), f"{path}.{key}" if path else key)
    elif before != after:
        yield path, before, after
