"""Sheets as one PDF, each page at its own format."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path

from gofro.core.pdf import render_in_parts

_TEMPLATE = Path(__file__).with_name("set.typ")
_SIZE = re.compile(r'viewBox="0 0 ([\d.]+) ([\d.]+)"')
_PAGES_AT_A_TIME = 3  # Typst caches its last ten runs, at about 2 MB a sheet.


def sheets_pdf(title: str, svgs: Iterable[str]) -> bytes:
    def parts() -> Iterator[dict[str, object]]:
        remaining = iter(svgs)
        while batch := list(islice(remaining, _PAGES_AT_A_TIME)):
            yield {
                "sheets": [{"svg": svg, "size": [float(side) for side in _SIZE.findall(svg[:200])[0]]} for svg in batch]
            }

    return render_in_parts(_TEMPLATE, parts(), title)
