"""One archive of the database and the files, readable whatever the database and by every later release.

A ZIP holds `tables/NAME.jsonl`, `files/NAME` and `manifest.json`, which names the migrations and every entry's hash.
A restore migrates an empty database to the archive's own state, fills it, and migrates on from there.
"""

import base64
import hashlib
import json
import tempfile
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from itertools import islice
from pathlib import Path
from typing import IO, Any

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.core.management.color import no_style
from django.db import connection, models, transaction
from django.db.migrations.executor import MigrationExecutor

from gofro import __version__
from gofro.core.errors import InputError, RefusedError
from gofro.core.i18n import Text

FORMAT = 1
_MANIFEST = "manifest.json"
# Sign-ins and Django's own lists are not worth keeping.
_PASSING_APPS = {"auth", "axes", "contenttypes", "sessions"}
_BATCH = 2000


def _models(executor: MigrationExecutor, migrations: list[tuple[str, str]]) -> list[Any]:
    state = executor.loader.project_state(migrations)
    return [model for model in state.apps.get_models() if model._meta.app_label not in _PASSING_APPS]


def _plain(value: Any) -> str:
    return base64.b64encode(value).decode() if isinstance(value, bytes | memoryview) else str(value)


def _chunks(file: IO[bytes]) -> Iterator[bytes]:
    return iter(partial(file.read, 2**20), b"")


def _digest(file: Any) -> str:
    return hashlib.file_digest(file, "sha256").hexdigest()


@contextmanager
def _snapshot() -> Iterator[None]:
    """One moment's data, without stopping those who write."""
    database: Any = connection
    database.ensure_connection()
    mode, database.transaction_mode = getattr(database, "transaction_mode", None), "DEFERRED"
    try:
        with transaction.atomic(), connection.cursor() as cursor:
            if connection.vendor == "postgresql":
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
            yield
    finally:
        database.transaction_mode = mode


def _write_archive(archive: zipfile.ZipFile) -> dict[str, Any]:
    hashes, files, missing = {}, set[str](), []

    def write(name: str, chunks: Iterable[bytes]) -> None:
        digest = hashlib.sha256()
        with archive.open(name, "w", force_zip64=True) as entry:
            for chunk in chunks:
                digest.update(chunk)
                entry.write(chunk)
        hashes[name] = digest.hexdigest()

    def lines(model: Any) -> Iterator[bytes]:
        names = [field.attname for field in model._meta.concrete_fields]
        stored = [i for i, field in enumerate(model._meta.concrete_fields) if isinstance(field, models.FileField)]
        yield json.dumps(names).encode() + b"\n"
        for row in model._base_manager.order_by("pk").values_list(*names).iterator(_BATCH):
            files.update(row[i] for i in stored if row[i])
            yield json.dumps(row, ensure_ascii=False, default=_plain).encode() + b"\n"

    executor = MigrationExecutor(connection)
    migrations = sorted(executor.loader.applied_migrations)
    if not migrations:
        raise RefusedError(Text("There is no site here to back up. Check GOFRO_DATA_DIR and GOFRO_DATABASE_URL."))
    _require_known(executor, migrations)
    with _snapshot():
        for model in _models(executor, migrations):
            write(f"tables/{model._meta.db_table}.jsonl", lines(model))
    # A stored file never changes, so it can be read after the snapshot.
    for name in sorted(files):
        try:
            with default_storage.open(name) as file:
                write(f"files/{name}", _chunks(file))
        except FileNotFoundError:
            missing.append(name)
    manifest = {
        "format": FORMAT,
        "version": __version__,
        "migrations": migrations,
        "sha256": hashes,
        "missing_files": missing,
    }
    archive.writestr(_MANIFEST, json.dumps(manifest, indent=1))
    return manifest


def _recorded_files(archive: zipfile.ZipFile, table: str) -> Iterator[tuple[str, str]]:
    """Each file that the table names, with the hash that was taken as it was stored: column X has it in X_sha256."""
    with archive.open(table) as lines:
        columns = json.loads(next(lines))
        hashed = [column for column in columns if f"{column}_sha256" in columns]
        for line in lines if hashed else ():
            row = dict(zip(columns, json.loads(line), strict=True))
            yield from ((row[column], row[f"{column}_sha256"]) for column in hashed if row[f"{column}_sha256"])


def _changed_files(archive: zipfile.ZipFile, hashes: dict[str, str]) -> list[str]:
    """Those that were already not what their records say when they were archived."""
    tables = (name for name in hashes if name.startswith("tables/"))
    recorded = (file for table in tables for file in _recorded_files(archive, table))
    return sorted({name for name, digest in recorded if hashes.get(f"files/{name}", digest) != digest})


def back_up(path: Path, *, overwrite: bool = False) -> dict[str, Any]:
    """Gives the manifest. The archive takes its name only once it has been read back."""
    if path.exists() and not overwrite:
        raise RefusedError(Text("The file exists. Give --overwrite to replace it."), str(path))
    try:
        with tempfile.TemporaryDirectory(dir=path.parent) as scratch:
            draft = Path(scratch) / "backup"
            draft.touch(0o600)
            with zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED) as archive:
                _write_archive(archive)
            manifest = verified(draft)
            draft.replace(path)
    except OSError as error:
        raise InputError(Text("The file cannot be written: %(reason)s.", reason=error.strerror), str(path)) from None
    return manifest


def verified(path: Path) -> dict[str, Any]:
    """The manifest of an archive that is as it was written, with the `changed_files` that are found in it."""
    try:
        with zipfile.ZipFile(path) as archive:
            manifest: dict[str, Any] = json.loads(archive.read(_MANIFEST))
            if manifest["format"] > FORMAT:
                raise RefusedError(Text("The data is from a newer version of Gofro. Upgrade first."), str(path))
            for name, digest in manifest["sha256"].items():
                with archive.open(name) as entry:
                    if _digest(entry) != digest:
                        raise InputError(
                            Text("The archive is damaged: %(name)s is not as it was saved.", name=name), str(path)
                        )
            manifest["changed_files"] = _changed_files(archive, manifest["sha256"])
    except (OSError, KeyError, TypeError, ValueError, EOFError, zipfile.BadZipFile, zlib.error):
        raise InputError(Text("It cannot be read as a whole Gofro backup."), str(path)) from None
    return manifest


def _require_known(executor: MigrationExecutor, migrations: list[tuple[str, str]]) -> None:
    if set(migrations) - set(executor.loader.graph.nodes):
        raise RefusedError(Text("The data is from a newer version of Gofro. Upgrade first."))


def _holds_data() -> bool:
    executor = MigrationExecutor(connection)
    applied = sorted(executor.loader.applied_migrations)
    _require_known(executor, applied)
    return bool(applied) and any(model._base_manager.exists() for model in _models(executor, applied))


def _drop_tables() -> None:
    """Only Gofro's own: the database may hold others."""
    executor = MigrationExecutor(connection)
    applied = sorted(executor.loader.applied_migrations)
    known = executor.loader.project_state(applied).apps.get_models(include_auto_created=True) if applied else []
    cascade = " CASCADE" * (connection.vendor == "postgresql")
    with connection.cursor() as cursor:
        for table in ("django_migrations", *(model._meta.db_table for model in known)):
            cursor.execute(f"DROP TABLE IF EXISTS {connection.ops.quote_name(table)}{cascade}")


def _fill(model: Any, lines: IO[bytes]) -> None:
    fields = [model._meta.get_field(name) for name in json.loads(next(lines))]
    for field in fields:
        field.auto_now = field.auto_now_add = False
    while rows := [json.loads(line) for line in islice(lines, _BATCH)]:
        model._base_manager.bulk_create(
            model(**{f.attname: f.to_python(value) for f, value in zip(fields, row, strict=True)}) for row in rows
        )


def restore(path: Path, *, overwrite: bool = False) -> dict[str, Any]:
    """The database changes whole or not at all."""
    manifest = verified(path)
    migrations = [(app, name) for app, name in manifest["migrations"]]
    _require_known(MigrationExecutor(connection), migrations)
    files = [name.removeprefix("files/") for name in manifest["sha256"] if name.startswith("files/")]
    if not overwrite and (_holds_data() or any(_differs(name, manifest) for name in files)):
        raise RefusedError(Text("This site already holds data. Give --overwrite to replace all of it."))
    # SQLite can alter tables inside a transaction only if its foreign keys were switched off before it.
    with zipfile.ZipFile(path) as archive, connection.constraint_checks_disabled(), transaction.atomic():
        _drop_tables()
        executor = MigrationExecutor(connection)
        executor.migrate(list(dict(sorted(migrations)).items()))
        tables = _models(executor, migrations)
        if connection.vendor == "postgresql":
            connection.cursor().execute("SET CONSTRAINTS ALL DEFERRED")
        for model in tables:
            with archive.open(f"tables/{model._meta.db_table}.jsonl") as lines:
                _fill(model, lines)
        connection.check_constraints()
        with connection.cursor() as cursor:
            for statement in connection.ops.sequence_reset_sql(no_style(), tables):
                cursor.execute(statement)
        for name in files:
            # A copy that is known to be wrong never replaces one that may be right.
            if name not in manifest["changed_files"] and _differs(name, manifest):
                default_storage.delete(name)
            if not default_storage.exists(name):
                default_storage.save(name, ContentFile(archive.read(f"files/{name}")))
        executor = MigrationExecutor(connection)
        executor.migrate(executor.loader.graph.leaf_nodes())
    return manifest


def _differs(name: str, manifest: dict[str, Any]) -> bool:
    if not default_storage.exists(name):
        return False
    with default_storage.open(name) as file:
        return bool(_digest(file) != manifest["sha256"][f"files/{name}"])
