"""PDF documents from Typst templates."""

import json
from pathlib import Path

import typst

from gofro.core.fonts import font_dir


def render_pdf(template: Path, data: object) -> bytes:
    """The data goes in as JSON, so that no user's text is ever read as markup."""
    pdf = typst.compile(
        str(template),
        font_paths=[str(font_dir())],
        ignore_system_fonts=True,
        sys_inputs={"data": json.dumps(data, ensure_ascii=False, allow_nan=False, default=str)},
    )
    assert isinstance(pdf, bytes)
    return pdf
