"""Keeps a write that was made from an old reading from undoing a newer one."""

import zlib

from django.db import connection

from gofro.core.errors import RefusedError
from gofro.core.i18n import Text

CONFLICT = Text("Someone changed this while you were editing it. Open it again, and repeat your change.")


def require_current(read: int | None, current: int) -> None:
    """`read` is the version that the caller saw. One who names none is not checked."""
    if read is not None and read != current:
        raise RefusedError(CONFLICT)


def take_turns(subject: str) -> None:
    """A lock until the transaction ends, for a write that has no row to lock yet. SQLite's writers always queue."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_xact_lock(%s)", [zlib.crc32(subject.encode())])
