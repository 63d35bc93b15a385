"""Text as people type it, and users' text made safe for file names."""

import re
import unicodedata
from collections.abc import Iterable
from difflib import get_close_matches
from functools import lru_cache

_LOOKALIKES = str.maketrans("авекмнорстухіё", "abekmhopctyxie")
_DASHES = re.compile("[\u2010-\u2015\u2212]")
_INVISIBLE = re.compile("[\u00ad\u200b-\u200f\u2060\ufeff]")
_RESERVED_ON_WINDOWS = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)", re.IGNORECASE)


def tidy(text: str) -> str:
    """One space between words, none around, and nothing invisible."""
    return " ".join(_INVISIBLE.sub("", unicodedata.normalize("NFC", text)).split())


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """A key under which case, spaces, dashes and look-alike Cyrillic and Latin letters are all one."""
    plain = _DASHES.sub("-", unicodedata.normalize("NFKC", tidy(text).replace("№", "#")))
    return plain.casefold().translate(_LOOKALIKES).replace(" ", "")


def nearest(word: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    """The known word that `word` is most likely a misspelling of."""
    by_key = {fold(candidate): candidate for candidate in known}
    matches = get_close_matches(fold(word[:100]), by_key, n=1, cutoff=cutoff)
    return by_key[matches[0]] if matches else None


def file_stem(text: str) -> str:
    """Letters, digits and dashes only: safe on every file system and in a header."""
    stem = re.sub(r"[^\w-]+", "_", tidy(text)).strip("_-")[:80] or "_"
    return f"{stem}_" if _RESERVED_ON_WINDOWS.fullmatch(stem) else stem


class FileStems:
    """Hands out file stems that differ even on a file system that ignores case."""

    def __init__(self) -> None:
        self._taken: set[str] = set()

    def take(self, text: str) -> str:
        base = stem = file_stem(text)
        copy = 1
        while stem.casefold() in self._taken:
            copy += 1
            stem = f"{base}~{copy}"
        self._taken.add(stem.casefold())
        return stem
