"""The pieces that a report is made of. The page and the PDF each know how to show them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from gofro.core.i18n import local_number


@dataclass(frozen=True)
class Table:
    """`numeric` columns stand to the right, and `wide` ones share the spare width; with none, all do."""

    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    numeric: Sequence[int] = ()
    wide: Sequence[int] = (0,)
    note: str = ""
    kind: str = "table"


@dataclass(frozen=True)
class Picture:
    title: str
    svg: str


@dataclass(frozen=True)
class Pictures:
    """With `paired`, two stand side by side."""

    title: str
    pictures: Sequence[Picture]
    note: str = ""
    paired: bool = False
    kind: str = "pictures"


@dataclass(frozen=True)
class Remarks:
    title: str
    lines: Sequence[str]
    kind: str = "remarks"


Block = Table | Pictures | Remarks


def filled(blocks: Iterable[Any]) -> list[Any]:
    """Without those that have nothing to show."""
    return [block for block in blocks if block and all(getattr(block, part, True) for part in ("rows", "lines"))]


def number(value: float, places: int = 1) -> str:
    return local_number(float(value), places).replace("-", "−") if abs(value) < float("inf") else "—"


def listed(values: Iterable[float]) -> str:
    """A comma cannot part numbers that have a decimal comma."""
    texts = [local_number(float(value)) for value in values]
    return ("; " if any("," in text for text in texts) else ", ").join(texts)
