"""JSON, read strictly."""

import json
import re
from typing import Any

from gofro.core.decoding import decode
from gofro.core.errors import InputError, quoted
from gofro.core.i18n import Text

# A NUL, or half of a surrogate pair: no database can store either.
_UNSTORABLE = re.compile(r"\\u0000|\\ud[89ab]..(?!\\ud[c-f])|(?<!\\ud[89ab]..)\\ud[c-f]", re.IGNORECASE)


def parse_json(content: bytes) -> Any:
    text = decode(content)
    if "\\u" in text and (found := _UNSTORABLE.search(text)):
        line = Text("line %(number)s", number=text.count("\n", 0, found.start()) + 1)
        raise InputError(
            Text("The text holds a control character."), line, quoted(text[max(found.start() - 20, 0) : found.end()])
        )
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise InputError(
            Text("This is not valid JSON (%(reason)s).", reason=error.msg),
            Text("line %(number)s", number=error.lineno),
            Text("character %(number)s", number=error.colno),
        ) from None
    except (RecursionError, ValueError):
        raise InputError(Text("The JSON is nested too deeply, or holds a number that is too long.")) from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """A repeated key would silently drop the earlier value, which may be a load."""
    fields = dict(pairs)
    if len(fields) < len(pairs):
        seen = set[str]()
        for key, _ in pairs:
            if key in seen:
                raise InputError(Text("The key %(key)s is given twice in one object.", key=quoted(key)))
            seen.add(key)
    return fields
