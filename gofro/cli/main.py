"""Parses the command line, and turns errors into messages and exit statuses."""

import argparse
import gc
import io
import locale
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from gofro import __version__
from gofro.core.errors import UserError
from gofro.core.i18n import LANGUAGES, tr, use_language

BAD_INPUT = 2


def default_language() -> str:
    setting = os.environ.get("GOFRO_LANGUAGE") or os.environ.get("LC_ALL") or os.environ.get("LANG")
    return "ru" if (setting or locale.getlocale()[0] or "").lower().startswith("ru") else "en"


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="gofro", description=tr("Corrugated-web (SIN) steel beams, from order to passport.")
    )
    parser.add_argument("--version", action="version", version=f"gofro {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, module: str, summary: str, *, gives_json: bool = True) -> argparse.ArgumentParser:
        sub = commands.add_parser(name, help=summary, description=summary)
        sub.set_defaults(module=module)
        sub.add_argument("--lang", choices=LANGUAGES, help=tr("language of messages and documents"))
        if gives_json:
            sub.add_argument("--json", action="store_true", help=tr("print only JSON"))
        return sub

    def order_command(name: str, module: str, summary: str) -> argparse.ArgumentParser:
        sub = command(name, module, summary)
        sub.add_argument("order", metavar="ORDER", type=Path, help=tr("an order: JSON, CSV, XLSX, XLS or ODS"))
        sub.add_argument("--code", help=tr("in place of the order's own: snip, sp16, dbn, snrk or en1993"))
        sub.add_argument(
            "--national-set",
            choices=("default", "kazakhstan", "recommended", "belarus"),
            help=tr("partial factors under en1993"),
        )
        sub.add_argument(
            "--forces", metavar="FILE", type=Path, help=tr("Forces from LIRA-SAPR, SCAD, SAP2000 or Robot")
        )
        sub.add_argument(
            "--map",
            metavar="MAP",
            action="append",
            default=[],
            help=tr("with --forces: a file of elements and marks, or as in 1,5-8=К1"),
        )
        sub.add_argument(
            "--program",
            choices=("lira", "scad", "sap2000", "etabs", "robot"),
            help=tr("with --forces: told from the header by default"),
        )
        sub.add_argument(
            "--factored", action="store_true", help=tr("with --forces: its load cases are already design combinations")
        )
        sub.add_argument(
            "--case",
            metavar="NAME=KIND:FACTOR[:GROUP]",
            action="append",
            default=[],
            help=tr("with --forces: a load case to combine, as in DEAD=dead:1.1, or NAME=skip; once for each case"),
        )
        return sub

    def with_documents(sub: argparse.ArgumentParser) -> argparse.ArgumentParser:
        sub.add_argument("--pdf", metavar="FILE.pdf", type=Path)
        sub.add_argument("--xlsx", metavar="FILE.xlsx", type=Path)
        return sub

    def with_report(sub: argparse.ArgumentParser) -> None:
        sub.add_argument("--report", metavar="FILE.pdf", type=Path, help=tr("also write the calculation report"))
        sub.add_argument("--form", choices=("short", "full"), default="full", help=tr("with --report: its form"))

    sub = command("profile", "catalogue", tr("Properties of a profile"))
    sub.add_argument("mark", metavar="MARK", nargs="+", help=tr("for example WTB 1000-300x16"))
    sub.add_argument("--web-mm", help=tr("the web's thickness, for a WTS mark"))

    with_report(order_command("check", "design", tr("Check members, openings and nodes")))
    with_report(order_command("analyse", "frames", tr("Analyse frames: forces, movements, reactions and buckling")))

    sub = order_command("select", "design", tr("Find the lightest profile for each member"))
    sub.add_argument("--special-heights", action="store_true", help=tr("allow the bought-in heights 416, 750 and 1500"))

    sub = order_command("draw", "drawings", tr("Write DXF sheets, NC1 files, a PDF set and manifest.json"))
    sub.add_argument("--out", metavar="DIR", type=Path, required=True)

    sub = command("inspect", "production", tr("Judge readings against the tolerances"))
    sub.add_argument("measurements", metavar="MEASUREMENTS", type=Path)

    sub = with_documents(order_command("quote", "sales", tr("Price an order")))
    sub.add_argument("--prices", metavar="FILE", type=Path, help=tr("a price list; example prices by default"))
    sub.add_argument("--paint", default="", help=tr("Paint system"))
    sub.add_argument("--discount", metavar="PERCENT", default="0")
    sub.add_argument("--ex-works", action="store_true", help=tr("without delivery"))

    sub = with_documents(order_command("cut", "cutting", tr("Plan the cutting of flanges and webs")))
    sub.add_argument(
        "--stock", metavar="MM", action="append", help=tr("a length of strip; 12000 by default; may be repeated")
    )
    sub.add_argument("--kerf", metavar="MM", default="3")
    sub.add_argument("--remnant", action="append", default=[], help=tr("as in 300x16:С245:4200:2; may be repeated"))
    sub.add_argument("--time-limit", metavar="SECONDS", type=int, default=10)

    sub = order_command("convert", "orders", tr("Write an order, with any imported forces, as JSON or XLSX"))
    sub.add_argument("--out", metavar="FILE", type=Path, required=True)

    for name, summary in (
        ("backup", tr("Save the database and the files in one archive")),
        ("restore", tr("Load a backup")),
    ):
        sub = command(name, "site", summary, gives_json=False)
        sub.add_argument("file", metavar="FILE", type=Path)
        sub.add_argument("--overwrite", action="store_true", help=tr("replace what is already there"))
    for name, summary in (
        ("serve", tr("Serve the site")),
        ("demo", tr("Serve the site with example data and an account per role")),
    ):
        sub = command(name, "site", summary, gives_json=False)
        sub.add_argument("--port", type=int, default=8000)
        sub.add_argument("--host", default="127.0.0.1", help=tr("the address to listen on; loopback by default"))
        sub.add_argument("--threads", type=int, default=8)
    sub = command("worker", "site", tr("Run background jobs from the broker"), gives_json=False)
    sub.add_argument("--concurrency", type=int, default=2)
    sub = command(
        "adduser", "site", tr("Create an account, or reset its password, and print the password"), gives_json=False
    )
    sub.add_argument("username")
    sub.add_argument("--role", choices=("sales", "designer", "shop", "inspector", "administrator"))
    return parser


def _as_text(value: object) -> object:
    """An argument that the locale could not decode is UTF-8 or Windows-1251. A `Path` keeps its own bytes."""
    if isinstance(value, list):
        return [_as_text(one) for one in value]
    if not isinstance(value, str) or not any("\udc80" <= char <= "\udcff" for char in value):
        return value
    if os.access(value, os.F_OK):  # --map may name a file
        return value
    typed = value.encode("utf-8", "surrogateescape")
    try:
        return typed.decode("utf-8")
    except UnicodeDecodeError:
        return typed.decode("cp1251", "replace")


def _restart_in_utf8() -> None:
    """Under an ASCII locale no file can be named by its mark, and Python fixes that encoding as it starts."""
    if os.name == "posix" and sys.getfilesystemencoding() == "ascii" and not os.environ.get("GOFRO_RESTARTED"):
        environment = {**os.environ, "PYTHONUTF8": "1", "GOFRO_RESTARTED": "1"}
        os.execve(sys.executable, [sys.executable, "-X", "utf8", *sys.orig_argv[1:]], environment)


def main(argv: Sequence[str] | None = None) -> int:
    with use_language(default_language()):
        arguments = _parser().parse_args(argv)
    vars(arguments).update({name: _as_text(value) for name, value in vars(arguments).items()})
    with use_language(arguments.lang or default_language()):
        try:
            status: int = getattr(import_module(f"gofro.cli.{arguments.module}"), arguments.command)(arguments)
        except UserError as error:
            print(error, file=sys.stderr)
            return BAD_INPUT
    return status


def run() -> None:
    _restart_in_utf8()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    # The arrays are small: a thread pool for BLAS costs more to start than it saves.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        status = main()
        sys.stdout.flush()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        status = 1
    except KeyboardInterrupt:
        status = 130
    # Spares the interpreter a last collection over everything that is about to be dropped anyway.
    gc.freeze()
    sys.exit(status)
