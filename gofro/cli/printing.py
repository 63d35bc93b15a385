"""Output of the file commands. A user's text is never read as terminal markup."""

import sys
import tempfile
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from gofro.core.errors import InputError
from gofro.core.i18n import Text

GOOD, BAD, DOUBTFUL = "green", "bold red", "yellow"
STYLES = {"passed": GOOD, "accepted": GOOD, "failed": BAD, "rejected": BAD, "incomplete": DOUBTFUL}

Cell = str | tuple[str, str]
"""Text, or text and its style."""


def print_json(result: Any) -> None:
    from pydantic_core import to_json

    sys.stdout.write(to_json(result, indent=1).decode() + "\n")


def print_table(
    headings: Sequence[str], rows: Iterable[Sequence[Cell]], *, title: str = "", numeric: Sequence[int] = ()
) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text as Styled

    table = Table(
        title=Styled(title, "bold") if title else None, title_justify="left", box=box.SIMPLE_HEAD, pad_edge=False
    )
    for index, heading in enumerate(headings):
        table.add_column(Styled(heading), justify="right" if index in numeric else "left", overflow="fold")
    for row in rows:
        table.add_row(*(Styled(cell) if isinstance(cell, str) else Styled(*cell) for cell in row))
    Console(width=None if sys.stdout.isatty() else 160).print(table)


def print_notes(notes: Iterable[object]) -> None:
    """On standard error, so that they show beside JSON too."""
    for note in notes:
        print(note, file=sys.stderr)


def write_file(path: Path, content: bytes) -> None:
    """Whole or not at all."""
    try:
        with tempfile.TemporaryDirectory(dir=path.parent) as scratch:
            (Path(scratch) / "file").write_bytes(content)
            (Path(scratch) / "file").replace(path)
    except OSError as error:
        raise InputError(Text("The file cannot be written: %(reason)s.", reason=error.strerror), str(path)) from None
