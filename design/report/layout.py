"""Sets a cover and chapters as one PDF."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict
from datetime import date
from itertools import islice
from pathlib import Path
from typing import Any

from catalog.codes import Basis
from design.codes import code_named
from design.report.blocks import filled
from gofro import __version__
from gofro.core.errors import InputError, quoted
from gofro.core.i18n import Text, current_language, tr
from gofro.core.pdf import render_in_parts

FORMS = ("full", "short")
_TEMPLATE = Path(__file__).with_name("report.typ")
_CHAPTERS_AT_A_TIME = 40


def is_full(form: str) -> bool:
    if form not in FORMS:
        raise InputError(Text("A report's form is short or full, not %(form)s.", form=quoted(form)), "form")
    return form == "full"


def chapter(title: str, blocks: Iterable[Any], verdict: str = "", status: str = "passed") -> dict[str, Any]:
    plain = [block if isinstance(block, dict) else _plain(block) for block in filled(blocks)]
    return {"title": title, "verdict": verdict, "status": status, "blocks": plain}


def _plain(block: Any) -> dict[str, Any]:
    return {key: list(value) if isinstance(value, range) else value for key, value in asdict(block).items()}


def set_report(
    title: str,
    chapters: Iterator[dict[str, Any]],
    *,
    basis: Basis,
    mark: str,
    summary: dict[str, Any],
    notes: Sequence[str],
    order: str,
    customer: str,
    company: str,
    full: bool,
) -> bytes:
    """`mark` is the inputs' fingerprint. Each of `summary`'s rows ends with its verdict and its status."""
    facts = [
        (tr("Order"), order),
        (tr("Customer"), customer),
        (tr("Code and edition"), str(code_named(basis.code).edition)),
        (tr("National set"), str(basis.factors.title) if basis.code == "en1993" else ""),
        (tr("Date"), date.today().strftime("%d.%m.%Y")),
        (tr("Program"), f"Gofro {__version__}"),
        (tr("Fingerprint of the inputs"), mark),
    ]
    cover = {
        "title": title,
        "form": tr("full form") if full else tr("short form"),
        "facts": [fact for fact in facts if fact[1]],
        "summary": summary,
        "notes": notes,
        "signers": [tr("Calculated by"), tr("Checked by")],
        "signature": tr("name, signature, date"),
    }
    shared = {
        "language": current_language(),
        "running": " · ".join(filter(None, (company, order, f"Gofro {__version__}", mark))),
        "new_pages": full and len(summary["rows"]) > 1,
        "words": {"since": tr("since"), "passes": tr("passes"), "fails": tr("FAILS")},
    }

    def parts() -> Iterator[dict[str, Any]]:
        yield {**shared, "cover": cover, "chapters": list(islice(chapters, _CHAPTERS_AT_A_TIME))}
        while more := list(islice(chapters, _CHAPTERS_AT_A_TIME)):
            yield {**shared, "cover": None, "chapters": more}

    return render_in_parts(_TEMPLATE, parts(), title)
