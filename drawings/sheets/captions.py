"""The wording of labels on drawings."""

from gofro.core.i18n import local_number, tr
from orders.parts.assembly import Weld

WELD_STANDARD = "ГОСТ 14771-76"


def scale_caption(scale: float) -> str:
    return f"(1:{local_number(scale)})"


def weld_caption(weld: Weld) -> str:
    caption = f"{WELD_STANDARD}-{weld.joint}" + (f"-{local_number(weld.leg)}" if weld.leg else "")
    remarks = [tr("site weld")] * weld.on_site + [tr("UT")] * weld.tested
    return f"{caption} ({', '.join(remarks)})" if remarks else caption


def holes_caption(count: int, diameter: float) -> str:
    size = local_number(round(diameter, 1))
    return tr("%(count)s holes Ø%(size)s", count=count, size=size) if count > 1 else f"Ø{size}"


def kilograms(mass: float) -> str:
    return local_number(mass, 1 if mass >= 0.95 else 2)
