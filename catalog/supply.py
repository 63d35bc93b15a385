"""What the factory can make or buy in."""

from catalog.profiles import Flange, Profile
from gofro.core.i18n import Text

BOUGHT_IN_HEIGHTS = (416, 750, 1500)
BOUGHT_IN_MIN_TONNES = 30
LINE_MIN_LENGTH = 4000
LINE_MAX_LENGTH = 12000
SHIPPING_MAX_LENGTH = 15000
MAX_TAPERED_HEIGHT = 1000


def broken_limit(profile: Profile) -> Text | None:
    """The supply limit that the profile is outside, if any."""
    height = profile.web.height
    if not 333 <= height <= 1500:
        return Text("Web height %(value)s mm is outside the limits of 333–1500 mm.", value=height)
    return _broken_flange_limit(profile.top, height) or _broken_flange_limit(profile.bottom, height)


def _broken_flange_limit(flange: Flange, web_height: float) -> Text | None:
    narrowest, thinnest = (120, 5) if web_height == 333 else (200, 10)
    if not narrowest <= flange.width <= 430:
        return Text(
            "Flange width %(value)s mm is outside the limits of %(least)s–430 mm at this height.",
            value=flange.width,
            least=narrowest,
        )
    if not thinnest <= flange.thickness <= 30:
        return Text(
            "Flange thickness %(value)s mm is outside the limits of %(least)s–30 mm at this height.",
            value=flange.thickness,
            least=thinnest,
        )
    return None


def profile_warnings(profile: Profile) -> list[Text]:
    if not profile.web.letter or broken_limit(profile):
        return [Text("The factory's line does not make this section.")]
    warnings = []
    if profile.web.height in BOUGHT_IN_HEIGHTS:
        warnings.append(
            Text(
                "Web height %(height)s mm is bought in, from %(tonnes)s t an order.",
                height=profile.web.height,
                tonnes=BOUGHT_IN_MIN_TONNES,
            )
        )
    if not profile.standard:
        warnings.append(Text("A non-standard build: it carries a surcharge and a longer lead time."))
    return warnings


def length_warnings(length: float) -> list[Text]:
    if length < LINE_MIN_LENGTH:
        return [Text("Shorter than 4 m: it is cut from a longer beam.")]
    if length > SHIPPING_MAX_LENGTH:
        return [Text("Longer than 15 m: it is split into shipping marks with site splices.")]
    if length > LINE_MAX_LENGTH:
        return [Text("Longer than 12 m: it needs a shop splice.")]
    return []
