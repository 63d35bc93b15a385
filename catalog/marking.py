"""Reads a profile's mark as people type it."""

import math
import re
from functools import lru_cache

from catalog.profiles import WEB_THICKNESS, Flange, Profile, Web, standard_profiles
from catalog.supply import broken_limit
from gofro.core.errors import InputError, quoted
from gofro.core.i18n import Joined, Text
from gofro.core.spelling import fold

_SIZE = r"([0-9]{1,5})"
_FLANGE = rf"{_SIZE}[x×*]([0-9]{{1,3}}(?:[.,][0-9])?)"
_MARK = re.compile(rf"(?:sin-?)?wt([^\W\d])-?{_SIZE}[-/]{_FLANGE}(?:/{_FLANGE})?(?:[,;]?\(?ty.*)?")


@lru_cache(maxsize=2048)
def parse_mark(text: str, web_mm: float | None = None) -> Profile:
    """The profile that `text` names. `web_mm` is the web's thickness, which a WTS mark does not carry."""
    match = _MARK.fullmatch(fold(text[:200]))
    if not match:
        raise _refusal(text, Text("A mark reads like WTB 1000-300x16: web letter, web height, flange."))
    letter, height, *sizes = match.groups()
    top, *others = (
        Flange(float(width), float(thickness.replace(",", "."))) for width, thickness in (sizes[:2], sizes[2:]) if width
    )
    web = Web.of_the_line(float(height), _web_thickness(text, letter.upper(), web_mm))
    profile = Profile(web, top, others[0] if others else top, written_as_wts=letter == "s")
    if limit := broken_limit(profile):
        raise _refusal(text, limit)
    return profile


def _web_thickness(text: str, letter: str, web_mm: float | None) -> float:
    if web_mm is not None and web_mm not in WEB_THICKNESS.values():
        raise InputError(Text("The web is 2, 2.5 or 3 mm thick, not %(value)s.", value=web_mm))
    if letter == "S":
        if web_mm is None:
            raise InputError(
                Text(
                    "%(mark)s does not say how thick the web is. Give web_mm (--web-mm on the command line), "
                    "or write WTA, WTB or WTC in place of WTS.",
                    mark=quoted(text),
                )
            )
        return web_mm
    if letter not in WEB_THICKNESS:
        raise _refusal(text, Text("The web letter is A (2 mm), B (2.5 mm) or C (3 mm)."))
    if web_mm not in (None, WEB_THICKNESS[letter]):
        raise InputError(
            Text("The letter in %(mark)s contradicts a web of %(value)s mm.", mark=quoted(text), value=web_mm)
        )
    return WEB_THICKNESS[letter]


def nearest_profiles(text: str, count: int = 3) -> list[Profile]:
    """Standard profiles closest to the numbers in `text`, taken as height, width and thickness."""
    plain = fold(text[:200])
    numbers = [max(1, int(digits)) for digits in re.findall(r"[0-9]{1,5}", plain)[:3]]
    letter = re.search(r"wt([abc])", plain)
    wanted_letter = letter[1].upper() if letter else "B"

    def distance(profile: Profile) -> float:
        sizes = profile.web.height, profile.top.width, profile.top.thickness
        apart = sum(abs(math.log(size / number)) for size, number in zip(sizes, numbers, strict=False))
        return apart + (0 if profile.web.letter == wanted_letter else 0.3)

    return sorted(standard_profiles(), key=distance)[:count] if numbers else []


def _refusal(text: str, cause: Text) -> InputError:
    parts = [Text("There is no profile %(mark)s.", mark=quoted(text)), cause]
    if nearest := nearest_profiles(text):
        parts.append(Text("Nearest: %(marks)s.", marks=", ".join(profile.mark for profile in nearest)))
    return InputError(Joined(" ", *parts))
