"""Bytes to text, for the encodings that users' files come in."""

import codecs
import re

from gofro.core.errors import InputError
from gofro.core.i18n import Text

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL = re.compile("[\x00-\x08\x0e-\x1f]")
_CYRILLIC_IN_UTF8 = re.compile(rb"(?:[\xd0\xd1][\x80-\xbf]){3}")


def _encoding(content: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return encoding
    head = content[:4096]
    if head.count(0) > len(head) // 10:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        # Damaged UTF-8 would decode as cp1251 too, into nonsense.
        return "utf-8" if _CYRILLIC_IN_UTF8.search(content) else "cp1251"
    return "utf-8"


def decode(content: bytes) -> str:
    """UTF-8 and UTF-16, with or without a byte-order mark, else cp1251."""
    try:
        text = content.decode(_encoding(content)).lstrip("\ufeff").rstrip("\x1a")
    except UnicodeDecodeError as error:
        raise InputError(
            Text("The text is damaged, or is not in UTF-8, UTF-16 or Windows-1251."),
            Text("line %(number)s", number=content[: error.start].count(b"\n") + 1),
        ) from None
    if _CONTROL.search(text):
        raise InputError(Text("This is not a text file or a spreadsheet, or it is damaged."))
    if not text.strip():
        raise InputError(Text("The file is empty."))
    return text
