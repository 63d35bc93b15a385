"""Which of a piece's butt welds must be tested. A weld is named by its part and its place, as `bottom:4600`."""

import math
from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import Any

from gofro.core.i18n import Text

CATEGORIES = {
    "marked": Text("Butt welds marked UT on the drawing"),
    "tension": Text("Other butt welds in tension"),
    "compression": Text("Other butt welds in compression"),
}
REMARKS = {"marked": Text("UT"), "tension": Text("in tension"), "compression": Text("in compression")}
DEFAULT_PERCENTS = {"tension": 100, "compression": 0}
"""The categories that an administrator sets. A marked weld is always tested, since the design counts on it."""

_PARTS = {"top": Text("Top flange"), "bottom": Text("Bottom flange"), "web": Text("Web")}


def weld_categories(made_of: Mapping[str, Any]) -> dict[str, str]:
    """By name."""
    return {f"{weld['part']}:{weld['x']}": weld["category"] for weld in made_of["butt_welds"]}


def weld_title(name: str) -> Text:
    part, _, x = name.partition(":")
    return Text("%(part)s at %(x)s mm", part=_PARTS[part], x=x)


def weld_titles(names: Iterable[str]) -> str:
    return "; ".join(str(weld_title(name)) for name in names)


def shortfalls(welds: Mapping[str, str], tested: Collection[str], percents: Mapping[str, int]) -> Iterator[Text]:
    """A share is of each piece's own welds, rounded up. A weld that is tested twice counts once."""
    for category, title in CATEGORIES.items():
        names = [name for name in welds if welds[name] == category]
        needed, done = math.ceil(len(names) * percents.get(category, 100) / 100), sum(name in tested for name in names)
        if done < needed:
            yield Text("%(category)s: %(done)s of %(needed)s tested.", category=title, done=done, needed=needed)
