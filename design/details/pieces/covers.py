"""Cover plates, through which a plate across the beam meets a web too thin to weld to it."""

from collections.abc import Iterator

import shapely
from shapely import Polygon

from design.checks import Ratio
from design.details.builder import Builder
from design.details.detail import Demand, Detail, Options
from design.details.pieces.welds import fillets, side_run, web_leg
from gofro.core.formula import Floats
from gofro.core.i18n import Text
from orders.parts.crests import crest_level, past_a_crest
from orders.parts.solids import polygons

LEAST_LENGTH = 150
_WELD = "cover_weld_mm"
_THICKER_WEB = Text("Take a thicker or a higher web.")


def cover_options(detail: Detail, least: float = 4, most: float = 12) -> Options:
    if detail.web.shape == "flat" and most <= 12:
        return {}
    return {"cover_mm": detail.plates(max(least, _member_cover(detail)), most)}


def _member_cover(detail: Detail) -> float:
    member, x = detail.site.member, detail.site.x
    return max(member.cover_at(x, before=True), member.cover_at(x))


def web_face(detail: Detail) -> float:
    """From the beam's axis to the outside of the web and its cover plates."""
    return crest_level(detail.web) + detail.sizes.get("cover_mm", _member_cover(detail))


def cover_demands(detail: Detail, shear: Floats, plate: str | None, *, bears: bool = False) -> Iterator[Demand]:
    """`plate` names the thickness of what the covers are welded to; None where they only lap the web.

    A plate that `bears` on its edge takes the load at one end of a flat web's welds, of which only so much works.
    """
    height, web_steel = detail.web.height, detail.site.web_material
    if "cover_mm" not in detail.sizes:
        leg = detail.leg(detail.web.thickness, detail.sizes[plate] if plate else detail.web.thickness, _WELD)
        run = side_run(height, leg) if bears else height
        yield Demand(
            "web_weld", fillets(detail, shear, leg, run, 2, web_steel), "weld", ("weld_mm", _WELD), _THICKER_WEB
        )
        return
    cover, steel = detail.sizes["cover_mm"], detail.steel("cover_mm")
    stress = shear / (2 * detail.hw * detail.size("cover_mm", "t_c"))
    yield Demand("cover_shear", Ratio(stress, detail.code.shear(steel), "MPa"), "plate", ("cover_mm",))
    # Where the member's own cover plates go on, they take their share past these welds.
    own = _member_cover(detail)
    on_web = shear * detail.tw / detail.given("t_ws", detail.web.thickness + 2 * own) if own else shear
    yield Demand(
        "web_weld", fillets(detail, on_web, web_leg(detail, cover), height, 2, web_steel), "weld", (), _THICKER_WEB
    )
    if plate:
        ratio = fillets(detail, shear, detail.leg(cover, detail.sizes[plate], _WELD), height, 2, steel)
        yield Demand("cover_weld", ratio, "weld", ("weld_mm", _WELD, "cover_mm"))


def build_covers(
    detail: Detail,
    builder: Builder,
    u: float,
    plate: str,
    sense: int = 1,
    *,
    length: float = LEAST_LENGTH,
    outside: Polygon | None = None,
    name: Text | None = None,
) -> None:
    """From the plate's face at `u`, at least `length` long once trimmed. `outside` is what a sloping plate cuts off."""
    middle = -detail.web.height / 2
    if "cover_mm" not in detail.sizes:
        builder.weld((u, middle, 0), "Т3", detail.leg(detail.web.thickness, detail.sizes[plate], _WELD))
        return
    thickness, face = detail.sizes["cover_mm"], web_face(detail)
    end = u + sense * past_a_crest(detail.web, length)
    shape = builder.panel(u, end) if outside is None else polygons(builder.panel(-1000, end) - outside)[0]
    for side in (1, -1):
        builder.cover(side, shape, thickness, name)
    builder.weld((end, middle * 1.2, face), "Н1", web_leg(detail, thickness))
    at_plate = shapely.LineString([(-1e4, middle * 0.7), (1e4, middle * 0.7)]) & shape
    root = at_plate.bounds[0 if sense > 0 else 2]
    builder.weld((root, middle * 0.7, face), "Т1", detail.leg(thickness, detail.sizes[plate], _WELD))
