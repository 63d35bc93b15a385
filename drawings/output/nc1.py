"""A plate as a DSTV NC1 file. Machines read ASCII, so Cyrillic is transliterated."""

import re

import shapely

from catalog.profiles import STEEL_DENSITY
from orders.parts.part import Hole, Part

_CYRILLIC = "АБВГҐДЕЁЄЖЗИІЇЙКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯ"
_LATIN = "A B V G G D E E E ZH Z I I I Y K L M N O P R S T U F KH TS CH SH SCH _ Y _ E YU YA"
_TRANSLITERATION = str.maketrans(dict(zip(_CYRILLIC, _LATIN.split(), strict=True)))
_STAMP_HEIGHT = 10
# Some readers take any line that starts with one of these for the start of a block.
_BLOCK_CODES = ("ST", "EN", "AK", "IK", "BO", "SI", "SC", "PU", "KO", "KA")


def _ascii(text: str) -> str:
    plain = re.sub(r"[^A-Z0-9.+_/-]", "_", text.upper().translate(_TRANSLITERATION))[:40] or "_"
    return f"_{plain}" if plain.startswith(_BLOCK_CODES) else plain


def _numbers(*values: float) -> str:
    return "".join(f" {value:10.2f}" for value in values)


def _contour(points: list[tuple[float, float, float]]) -> list[str]:
    """Each point is x, y and the radius of the arc that starts there."""
    (x, y, radius), *others = points
    return [f"  v{_numbers(x)}u{_numbers(y, radius, 0, 0, 0, 0)}", *(f"   {_numbers(*p, 0, 0, 0, 0)}" for p in others)]


def _round_cut(hole: Hole) -> list[str]:
    """Clockwise, as an inner contour runs, in quarters."""
    r = hole.diameter / 2
    quarters = [(hole.x + dx * r, hole.y + dy * r, -r) for dx, dy in ((1, 0), (0, -1), (-1, 0), (0, 1))]
    return ["IK", *_contour([*quarters, (hole.x + r, hole.y, 0)])]


def part_nc1(part: Part, order: str, position: int, quantity: int) -> bytes:
    # A grade's С is written as the Latin letter that it looks like: S245 would be another steel.
    steel = _ascii(re.sub("^С(?=[0-9])", "C", part.steel))
    header = [_ascii(order), position, 1, position, steel, quantity, f"BL{part.thickness:g}*{part.width:.0f}", "B"]
    sizes = part.length, part.width, part.thickness, part.thickness, part.thickness, 0
    per_square_metre = part.thickness * STEEL_DENSITY * 1e6, 2.0
    lines = ["ST", f"** {position}.nc1", *(f"  {value}" for value in header), *(_numbers(size) for size in sizes)]
    lines += [f" {value:10.3f}" for value in (*per_square_metre, 0, 0, 0, 0)] + ["  "] * 4
    lines += ["AK", *_contour([(x, y, 0) for x, y in (*part.outline, part.outline[0])])]
    for hole in part.holes:
        if hole.purpose == "cut":
            lines += _round_cut(hole)
    if drilled := [hole for hole in part.holes if hole.purpose != "cut"]:
        lines += ["BO", *(f"  v{_numbers(hole.x)}u{_numbers(hole.y, hole.diameter)}" for hole in drilled)]
    holes = [shapely.Point(hole[:2]).buffer(hole.diameter / 2 + _STAMP_HEIGHT) for hole in part.holes]
    outline = shapely.Polygon(part.outline)
    clear = outline - shapely.union_all(holes)
    spot = (clear if clear.area else outline).representative_point()
    lines += ["SI", f"  v{_numbers(spot.x)}u{_numbers(spot.y, 0)} {_STAMP_HEIGHT} {position}", "EN"]
    return "".join(f"{line}\r\n" for line in lines).encode("ascii")
