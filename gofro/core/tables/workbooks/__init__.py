"""XLSX, XLSB, XLS and ODS to grids. This runs in a child process: see `grids.read_grids`."""

import io
import zipfile

from gofro.core.errors import InputError
from gofro.core.i18n import Text
from gofro.core.limits import MAX_UNPACKED_BYTES
from gofro.core.tables.cells import Budget, Grid, Merge

ZIP, OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
# An XLS from before Excel 97 may be a bare stream of records, as analysis programs write it.
BARE_XLS = (b"\x09\x00\x04\x00", b"\x09\x02\x06\x00", b"\x09\x04\x06\x00", b"\x09\x08")


def parse_workbook(content: bytes) -> list[Grid]:
    budget = Budget()
    try:
        grids = _parse(content, budget)
    except (InputError, MemoryError):
        raise
    except BaseException:  # A panic in calamine's Rust code is not an Exception.
        raise InputError(
            Text("The spreadsheet cannot be opened: it is damaged, has a password, or is not XLSX, XLS or ODS.")
        ) from None
    for grid in grids:
        _clip_merges(grid, budget)
    return grids


def _parse(content: bytes, budget: Budget) -> list[Grid]:
    if not content.startswith(ZIP):
        from gofro.core.tables.workbooks.xls import read_xls

        return read_xls(content, budget)
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise InputError(
                Text("The spreadsheet unpacks to more than %(limit)s MB.", limit=MAX_UNPACKED_BYTES // 2**20)
            )
        if "content.xml" in archive.namelist():
            from gofro.core.tables.workbooks.ods import read_ods

            return read_ods(archive, budget)
        if "xl/workbook.bin" in archive.namelist():
            from gofro.core.tables.workbooks.xlsb import read_xlsb

            return read_xlsb(content, archive, budget)
        from gofro.core.tables.workbooks.xlsx import read_xlsx

        return read_xlsx(content, archive, budget)


def _clip_merges(grid: Grid, budget: Budget) -> None:
    """A merge may claim a whole sheet. What is left of it is counted, since the reader fills it in."""
    height, width = len(grid.rows), max(map(len, grid.rows), default=0)
    grid.merges[:] = [
        Merge(merge.top, merge.left, min(merge.bottom, height - 1), min(merge.right, width - 1))
        for merge in grid.merges
        if 0 <= merge.top <= min(merge.bottom, height - 1) and 0 <= merge.left <= min(merge.right, width - 1)
    ]
    budget.spend(0, sum((merge.bottom - merge.top + 1) * (merge.right - merge.left + 1) for merge in grid.merges))
