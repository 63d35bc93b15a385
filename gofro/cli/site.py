"""The commands that need the database."""

import os
import signal
import sys
from argparse import Namespace
from collections.abc import Callable
from functools import wraps
from typing import Any

import django
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.files.storage import storages
from django.core.management import call_command
from django.db import OperationalError, connection

from gofro.cli.printing import print_notes
from gofro.core.errors import InputError
from gofro.core.i18n import Text, tr
from gofro.core.limits import MAX_FILE_BYTES

Command = Callable[[Namespace], int]
_MIGRATION_LOCK = 0x60F60
_EVERY_ADDRESS = ("0.0.0.0", "::")


def _with_site(command: Command) -> Command:
    @wraps(command)
    def run(arguments: Namespace) -> int:
        os.environ["DJANGO_SETTINGS_MODULE"] = "gofro.settings"
        try:
            django.setup()
            connection.ensure_connection()
        except (OperationalError, ImproperlyConfigured, OSError, ValueError) as error:
            raise InputError(
                Text("The site's data cannot be opened: %(reason)s", reason=error),
                "GOFRO_DATA_DIR, GOFRO_DATABASE_URL, GOFRO_STORAGE",
            ) from None
        # A storage that is set up wrongly stops the start, and not the first user who saves a file.
        storages["default"]
        return command(arguments)

    return run


def _migrate() -> None:
    if connection.vendor == "postgresql":
        # Processes that start together take turns; closing the connection gives the lock back.
        connection.cursor().execute("SELECT pg_advisory_lock(%s)", [_MIGRATION_LOCK])
    call_command("migrate", verbosity=0, interactive=False)
    connection.close()


def _listen(arguments: Namespace, before_serving: Callable[[], None]) -> int:
    from waitress import create_server

    from gofro.jobs import embedded
    from gofro.wsgi import application

    if arguments.host not in _EVERY_ADDRESS:
        settings.ALLOWED_HOSTS.append(arguments.host)
    proxy = (
        {"trusted_proxy": settings.TRUSTED_PROXY, "trusted_proxy_headers": "x-forwarded-for x-forwarded-proto"}
        if settings.BEHIND_PROXY
        else {}
    )
    try:
        server = create_server(
            application,
            listen=f"[{arguments.host}]:{arguments.port}"
            if ":" in arguments.host
            else f"{arguments.host}:{arguments.port}",
            threads=arguments.threads,
            max_request_body_size=3 * MAX_FILE_BYTES,
            ident="gofro",
            **proxy,
        )
    except (OSError, ValueError, OverflowError) as error:
        raise InputError(
            Text("The address cannot be used: %(reason)s", reason=error), f"{arguments.host}:{arguments.port}"
        ) from None
    _migrate()
    before_serving()
    if not settings.BROKER_URL:
        embedded.start()
    host = "127.0.0.1" if arguments.host in _EVERY_ADDRESS else arguments.host
    print(
        tr("Gofro is at %(address)s", address=f"http://{host}:{getattr(server, 'effective_port', arguments.port)}/"),
        flush=True,
    )
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    server.run()
    return 0


@_with_site
def serve(arguments: Namespace) -> int:
    from gofro.accounts.models import User

    def hint() -> None:
        if not User.objects.exists():
            print(tr("There are no accounts yet. Create the first with: gofro adduser NAME"))

    return _listen(arguments, hint)


@_with_site
def demo(arguments: Namespace) -> int:
    from gofro.site.demo import prepare_demo

    def prepare() -> None:
        print(tr("Loading the example data…"), flush=True)
        passwords = prepare_demo(settings.SITE_URL or f"http://{arguments.host}:{arguments.port}")
        for login, password in [(tr("Login"), tr("Password")), *passwords.items()]:
            print(f"  {login:<15}{password}")

    return _listen(arguments, prepare)


@_with_site
def worker(arguments: Namespace) -> int:
    from gofro.jobs.celery_app import app

    if not settings.BROKER_URL:
        raise InputError(Text("It is not set. With no broker, `gofro serve` runs the jobs itself."), "GOFRO_BROKER_URL")
    _migrate()
    # Windows cannot fork.
    pool = "threads" if sys.platform == "win32" else "prefork"
    app.worker_main(
        [
            "--quiet",
            "worker",
            f"--concurrency={arguments.concurrency}",
            f"--pool={pool}",
            "--without-gossip",
            "--without-mingle",
            "--without-heartbeat",
        ]
    )
    return 0


@_with_site
def adduser(arguments: Namespace) -> int:
    from gofro.accounts.models import User
    from gofro.accounts.services import reset_password, save_user

    _migrate()
    user = User.objects.filter(username=arguments.username).first()
    role = arguments.role or (user.role if user else "administrator")
    print(reset_password(None, save_user(None, user, username=arguments.username, role=role, is_active=True)))
    return 0


def _faults_of(manifest: dict[str, Any]) -> list[Text]:
    missing, changed = manifest.get("missing_files", ()), manifest["changed_files"]
    return [
        *(Text("A stored file is missing, and is not in the archive: %(name)s", name=name) for name in missing),
        *(Text("A stored file is not the one that its record was made with: %(name)s", name=name) for name in changed),
    ]


@_with_site
def backup(arguments: Namespace) -> int:
    from gofro.site.backup import back_up

    faults = _faults_of(back_up(arguments.file, overwrite=arguments.overwrite))
    if faults:
        print(tr("Saved, but with files that are missing or wrong: %(file)s", file=arguments.file))
    else:
        print(tr("Saved and verified: %(file)s", file=arguments.file))
    print_notes(faults)
    return 1 if faults else 0


@_with_site
def restore(arguments: Namespace) -> int:
    from gofro.site import backup as archive

    manifest = archive.restore(arguments.file, overwrite=arguments.overwrite)
    print(tr("Restored from %(file)s", file=arguments.file))
    print_notes(_faults_of(manifest))
    return 0
