"""PDF documents from Typst templates."""

import io
import json
from collections.abc import Iterable, Mapping
from pathlib import Path

import typst
from pypdf import PdfReader, PdfWriter

from gofro.core.fonts import font_dir
from gofro.core.printable import printable


def _printable(data: object) -> object:
    """Stored text may hold control characters. One is a black box in a line, and stops the whole PDF in an SVG."""
    if isinstance(data, dict):
        return {key: _printable(value) for key, value in data.items()}
    if isinstance(data, list | tuple):
        return [_printable(value) for value in data]
    return data if data is None or isinstance(data, int | float) else printable(str(data))


def render_pdf(template: Path, data: object) -> bytes:
    """The data goes in as JSON, so that no user's text is ever read as markup."""
    pdf = typst.compile(
        str(template),
        font_paths=[str(font_dir())],
        ignore_system_fonts=True,
        sys_inputs={"data": json.dumps(_printable(data), ensure_ascii=False, allow_nan=False)},
    )
    assert isinstance(pdf, bytes)
    return pdf


def render_in_parts(template: Path, parts: Iterable[Mapping[str, object]], title: str) -> bytes:
    """One PDF from several runs, since Typst holds a whole run in memory. Each part is told its `first_page`."""
    writer = PdfWriter()
    for part in parts:
        with PdfReader(io.BytesIO(render_pdf(template, {**part, "first_page": len(writer.pages) + 1}))) as reader:
            writer.append(reader)
            # Otherwise the writer keeps every part beside its copy.
            writer.reset_translation(reader)
    writer.add_metadata({"/Title": printable(title)})
    output = io.BytesIO()
    writer.write(output)
    return output.getvalue()
