"""`manage.py translations`: brings the Russian catalogue up to date with the code, and compiles it."""

import ast
import io
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from babel.messages import Catalog, mofile, pofile
from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.utils.translation import templatize

from gofro.core.i18n import LOCALE_DIR

_ROOT = LOCALE_DIR.parent.parent
_PACKAGES = ("gofro", "catalog", "orders", "design", "drawings", "production")
_PO = LOCALE_DIR / "ru" / "LC_MESSAGES" / "django.po"
_TEMPLATE_CALL = re.compile(r"""\b(?:_|gettext)\(u?(?:"[^"]*"|'[^']*')\)""")
_TRANSLATORS = ("Text", "tr", "_", "gettext")


def _messages(path: Path) -> Iterator[str]:
    source = path.read_text(encoding="utf-8")
    if path.suffix == ".html":
        source = "\n".join(_TEMPLATE_CALL.findall(templatize(source)))
    for node in ast.walk(ast.parse(source)):
        match node:
            case ast.Call(ast.Name(name), [ast.Constant(str(message)), *_]) if name in _TRANSLATORS and message:
                yield message


def _catalogue() -> Catalog:
    with _PO.open("rb") as file:
        known = pofile.read_po(file)
    catalogue = Catalog("ru", project="Gofro", header_comment="# Russian text of Gofro.", fuzzy=False)
    catalogue.mime_headers = known.mime_headers
    for path in sorted(
        path for package in _PACKAGES for path in (_ROOT / package).rglob("*") if path.suffix in (".py", ".html")
    ):
        for text in _messages(path):
            catalogue.add(text, known[text].string if text in known else "")
    return catalogue


class Command(BaseCommand):
    help = __doc__
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--check", action="store_true", help="change nothing; fail if anything is missing or stale")

    def handle(self, *, check: bool, **options: Any) -> None:
        catalogue, source, compiled = _catalogue(), io.BytesIO(), io.BytesIO()
        pofile.write_po(source, catalogue, width=0, no_location=True, sort_output=True)
        mofile.write_mo(compiled, catalogue)
        faults = [f"No Russian for: {message.id}" for message in catalogue if not message.string]
        faults += [f"{message.id}: {errors[0]}" for message, errors in catalogue.check()]
        for path, content in ((_PO, source.getvalue()), (_PO.with_suffix(".mo"), compiled.getvalue())):
            if not check:
                path.write_bytes(content)
            elif path.read_bytes() != content:
                faults.append(f"{path.name} is stale: run manage.py translations")
        if faults:
            raise CommandError("\n".join(faults))
