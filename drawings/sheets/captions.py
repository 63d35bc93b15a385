"""The wording of labels on drawings."""

from drawings.paper.symbols import LEG, ON_SITE
from gofro.core.i18n import local_number, tr
from orders.parts.assembly import Weld

WELD_STANDARD = "ГОСТ 14771-76"
SITE_WELD_STANDARD = "ГОСТ 5264-80"


def scale_caption(scale: float) -> str:
    return f"(1:{local_number(scale)})"


def weld_symbol(joint: str, leg: float = 0, standard: str = WELD_STANDARD) -> str:
    """By ГОСТ 2.312: the standard, the type of joint and, for a fillet, the triangle with its leg."""
    return f"{standard}-{joint}" + (f"-{LEG}{local_number(leg)}" if leg else "")


def weld_caption(weld: Weld) -> str:
    """The shop welds in gas, and the site by hand."""
    if weld.on_site:
        caption = ON_SITE + weld_symbol(weld.joint, weld.leg, SITE_WELD_STANDARD)
    else:
        caption = weld_symbol(weld.joint, weld.leg)
    return f"{caption} ({tr('UT')})" if weld.tested else caption


def holes_caption(count: int, diameter: float) -> str:
    size = local_number(round(diameter, 1))
    return tr("%(count)s holes Ø%(size)s", count=count, size=size) if count > 1 else f"Ø{size}"


def kilograms(mass: float) -> str:
    return local_number(mass, 1 if mass >= 0.95 else 2)
