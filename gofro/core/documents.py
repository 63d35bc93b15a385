"""A business document in the factory's one style: a letterhead, facts, tables, conditions and signatures."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from pathlib import Path

from gofro.core.i18n import current_language
from gofro.core.pdf import render_pdf


@dataclass(frozen=True)
class DocumentTable:
    """The `wide` column takes the spare width. `pictures` are SVGs that stand under their rows."""

    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    title: str = ""
    totals: Sequence[Sequence[str]] = ()
    wide: int = 0
    numeric: Sequence[int] = ()
    pictures: Sequence[str] = ()


@dataclass(frozen=True)
class Document:
    """`letterhead` starts with the company's name. Each signer is a role and a name."""

    title: str
    letterhead: Sequence[str] = ()
    facts: Sequence[tuple[str, str]] = ()
    tables: Sequence[DocumentTable] = ()
    paragraphs: Sequence[str] = ()
    signers: Sequence[tuple[str, str]] = ()
    banner: str = ""

    def pdf(self) -> bytes:
        return render_pdf(Path(__file__).with_name("document.typ"), {**asdict(self), "language": current_language()})
