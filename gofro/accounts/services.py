"""Every change to an account."""

import secrets
from typing import Any

from axes.utils import reset as unlock
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone

from gofro.accounts.models import ApiToken, User
from gofro.accounts.tokens import digest_of
from gofro.audit.log import record
from gofro.core.errors import InputError, RefusedError
from gofro.core.i18n import Text
from gofro.core.printable import require_printable, require_printable_fields
from gofro.web.versions import require_current, take_turns

_FIELDS = ("username", "first_name", "last_name", "role", "is_active")
_LETTERS = "abcdefghjkmnpqrstuvwxyz23456789"


def _described(user: User) -> dict[str, Any]:
    return {field: getattr(user, field) for field in _FIELDS}


@transaction.atomic
def save_user(by: User | None, user: User | None, version: int | None = None, **fields: Any) -> User:
    """`version` is the one that was opened. A new account has no password until `reset_password` gives it one."""
    take_turns("accounts")
    if user:
        user.refresh_from_db(from_queryset=User.objects.select_for_update(no_key=True))
        require_current(version, user.version)
        user.version += 1
    before = _described(user) if user else None
    require_printable_fields(fields, before)
    user = user or User()
    for field, value in fields.items():
        setattr(user, field, value)
    if by and by.pk == user.pk and not (user.is_active and user.role == by.role):
        raise RefusedError(Text("You cannot switch off your own account or change its role."))
    if before is None:
        user.set_unusable_password()
    try:
        user.full_clean()
    except ValidationError as error:
        raise InputError(" ".join(error.messages)) from None
    user.save()
    record(by, Text("Account %(name)s saved", name=user.username), before=before, after=_described(user))
    return user


@transaction.atomic
def reset_password(by: User | None, user: User) -> str:
    """A new random password, which also lifts a lock-out."""
    password = "-".join("".join(secrets.choice(_LETTERS) for _ in range(4)) for _ in range(4))
    user.set_password(password)
    user.save(update_fields=["password"])
    unlock(username=user.username)
    record(by, Text("Password of %(name)s reset", name=user.username))
    return password


@transaction.atomic
def create_token(user: User, name: str) -> tuple[ApiToken, str]:
    require_printable(name, "name")
    secret = f"gofro_{secrets.token_urlsafe(32)}"
    record(user, Text("API token %(name)s created", name=name))
    return ApiToken.objects.create(user=user, name=name, digest=digest_of(secret)), secret


@transaction.atomic
def revoke_token(by: User, token: ApiToken) -> None:
    if ApiToken.objects.filter(pk=token.pk, revoked_at=None).update(revoked_at=timezone.now()):
        record(by, Text("API token %(name)s revoked", name=token.name))
