"""Limits on input files, and the one place that opens them."""

from pathlib import Path

from gofro.core.errors import InputError
from gofro.core.i18n import Text

MAX_FILE_BYTES = 20 * 1024 * 1024
MAX_UNPACKED_BYTES = 256 * 1024 * 1024
MAX_MEMBERS = 10_000
MAX_ROWS = 200_000
MAX_CELLS = 10_000_000
MAX_READING_BYTES = 1024 * 1024 * 1024
MAX_READING_SECONDS = 60


def check_file_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(Text("The file is over the limit of %(limit)s MB.", limit=MAX_FILE_BYTES // 2**20))


def read_file(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(MAX_FILE_BYTES + 1)
    except FileNotFoundError:
        raise InputError(Text("There is no such file.")) from None
    except OSError as error:
        raise InputError(Text("The file cannot be read: %(reason)s.", reason=error.strerror)) from None
    check_file_size(len(content))
    return content
