"""Makes any Django storage write-once. Records name their files for good, and S3's default is to overwrite."""

import logging
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.core.exceptions import ImproperlyConfigured
from django.core.files.storage import Storage
from django.utils.module_loading import import_string

from gofro.core.errors import RefusedError
from gofro.core.i18n import Text

logger = logging.getLogger(__name__)


def unique_name(name: str) -> str:
    """Looking for a free name is not enough: on S3 two writers can find the same one."""
    stem, dot, extension = name.partition(".")
    return f"{stem}-{secrets.token_hex(8)}{dot}{extension}"


@contextmanager
def _explained() -> Iterator[None]:
    """Each storage has errors of its own."""
    try:
        yield
    except (FileNotFoundError, RefusedError):
        raise
    except Exception as error:
        logger.error("The file storage failed: %r", error)
        raise RefusedError(Text("The file storage does not answer, or refuses. The cause is in the log.")) from error


class _WriteOnce:
    """Stands before the storage's own class, and puts back Django's ways of finding a name that is free."""

    get_available_name = Storage.get_available_name
    get_alternative_name = Storage.get_alternative_name
    is_name_available = Storage.is_name_available

    def save(self, *arguments: Any, **options: Any) -> Any:
        with _explained():
            return super().save(*arguments, **options)  # type: ignore[misc]

    def open(self, *arguments: Any, **options: Any) -> Any:
        with _explained():
            return super().open(*arguments, **options)  # type: ignore[misc]

    def exists(self, name: str) -> Any:
        with _explained():
            return super().exists(name)  # type: ignore[misc]


def write_once(described: Any) -> Storage:
    """`described` is a storage as Django's settings give one."""
    try:
        backend = import_string(described["BACKEND"])
        storage: Storage = type(backend.__name__, (_WriteOnce, backend), {})(**described.get("OPTIONS", {}))
    except (ImportError, ImproperlyConfigured, KeyError, TypeError) as error:
        cause = Text("The storage cannot be set up: %(reason)s. For S3, install gofro[s3].", reason=repr(error))
        raise RefusedError(cause, "GOFRO_STORAGE") from None
    return storage
