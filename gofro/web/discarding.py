"""Removes stored files that no row names any more."""

from collections.abc import Iterable
from datetime import timedelta

from django.core.files.storage import default_storage
from django.db.models.fields.files import FieldFile
from django.utils import timezone

from gofro.web.models import DiscardedFile

# A backup that began before a row went still needs that row's file.
_KEPT_FOR = timedelta(days=1)


def discard(files: Iterable[FieldFile]) -> None:
    """Call it in the transaction that deletes their rows. No later file may ever take one of their names."""
    DiscardedFile.objects.bulk_create([DiscardedFile(name=file.name or "") for file in files], batch_size=500)


def remove_discarded() -> None:
    for discarded in DiscardedFile.objects.filter(created_at__lt=timezone.now() - _KEPT_FOR):
        default_storage.delete(discarded.name)
        discarded.delete()
