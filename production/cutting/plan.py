"""An order's cutting plan: flanges from strip, webs from coil, and short beams ganged for the line."""

import math
import time
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from catalog.profiles import STEEL_DENSITY, Web
from catalog.supply import LINE_MAX_LENGTH, LINE_MIN_LENGTH
from gofro.core.errors import InputError, at, quoted
from gofro.core.i18n import Text
from gofro.core.numbers import parse_number, plain_number
from orders.parts.assembly import ShippingMark
from orders.parts.part import Part
from production.cutting.optimiser import Stock, first_fit_decreasing, optimise

COIL_WIDTHS = (1000, 1250, 1500)
_MOST_FLANGES = 100_000


@dataclass(frozen=True)
class Remnant:
    """`section` is as `300x16`."""

    section: str
    steel: str
    length: int
    count: int = 1


@dataclass(frozen=True)
class Supply:
    stock_lengths: Sequence[int] = (12_000,)
    kerf: int = 3
    remnants: Sequence[Remnant] = ()
    seconds: float = 10


def parse_length(text: str, least: int = 500, most: int = 30_000) -> int:
    length = parse_number(text, "")
    if length != int(length) or not least <= length <= most:
        raise InputError(
            Text("Give whole millimetres, from %(least)s to %(most)s.", least=least, most=most), quoted(text)
        )
    return int(length)


def parse_remnant(text: str, grade_of: Any) -> Remnant:
    """From `300x16 С245 4200`, with a count after it if there are several."""
    words = text.replace(":", " ").split()
    sizes = words[0].lower().translate(str.maketrans("х×*", "xxx")).split("x") if words else []
    with at(quoted(text)):
        if len(words) not in (3, 4) or len(sizes) != 2:
            raise InputError(Text("Write a remnant as section, steel, length and count: 300x16 С245 4200 2"))
        section = "x".join(f"{float(parse_number(size)):g}" for size in sizes)
        return Remnant(
            section,
            grade_of(words[1], "flange"),
            parse_length(words[2], 100),
            parse_length(words[3], 1, 1000) if words[3:] else 1,
        )


def _stocks(supply: Supply, section: str, steel: str) -> list[Stock]:
    at_hand = Counter[int]()
    for remnant in supply.remnants:
        if (remnant.section, remnant.steel) == (section, steel):
            at_hand[remnant.length] += remnant.count
    return [*map(Stock, sorted(set(supply.stock_lengths))), *(Stock(*pair) for pair in at_hand.items())]


def _kg_per_mm(section: str) -> float:
    return math.prod(map(float, section.split("x"))) * STEEL_DENSITY


Issued = Mapping[str, Iterable[tuple[Part, int]]]
"""By mark, the parts of its drawing in force. They rule, since an earlier release may have sized them otherwise."""


def _flanges(
    marks: Iterable[ShippingMark], issued: Issued, longest: int
) -> dict[tuple[str, str], dict[int, list[str]]]:
    """By section and steel, then by length, the mark of each flange."""
    needed: dict[tuple[str, str], dict[int, list[str]]] = defaultdict(lambda: defaultdict(list))
    total = 0
    for mark in marks:
        for part, count in issued.get(mark.mark) or mark.parts.items():
            if part.form == "flange":
                length, total = math.ceil(part.length - 0.05), total + count * mark.member.quantity
                if length > longest:
                    cause = Text(
                        "Its flange, %(length)s mm, is longer than the stock, %(stock)s mm.",
                        length=length,
                        stock=longest,
                    )
                    raise InputError(cause, quoted(mark.mark))
                if total > _MOST_FLANGES:
                    raise InputError(Text("A plan is limited to %(limit)s flanges.", limit=_MOST_FLANGES))
                needed[f"{part.width:g}x{part.thickness:g}", part.steel][length] += (
                    [mark.mark] * count * mark.member.quantity
                )
    return needed


def cutting_plan(marks: Sequence[ShippingMark], supply: Supply, issued: Issued | None = None) -> dict[str, Any]:
    """The `cut` result. Waste is a share of the length of the bars that are cut, kerfs included."""
    needed, deadline = _flanges(marks, issued or {}, max(supply.stock_lengths)), time.monotonic() + supply.seconds
    bars: list[dict[str, Any]] = []
    used, least = 0, 0.0
    # The simplest groups go first, and leave their time to the hardest.
    for index, ((section, steel), by_length) in enumerate(sorted(needed.items(), key=lambda group: len(group[1]))):
        demand = {length: len(names) for length, names in by_length.items()}
        plan = optimise(
            demand, _stocks(supply, section, steel), supply.kerf, (deadline - time.monotonic()) / (len(needed) - index)
        )
        own = sum(length * count for length, count in demand.items())
        used, least = used + own, least + max(own, plan.lower_bound)
        for bar in sorted(plan.bars, key=lambda bar: (bar.stock.length, bar.cuts), reverse=True):
            cuts = [{"mark": by_length[length].pop(), "length_mm": length} for length in bar.cuts]
            bars.append(
                {
                    "section": section,
                    "steel": steel,
                    "stock_mm": bar.stock.length,
                    "remnant": bar.stock.at_hand is not None,
                    "cuts": cuts,
                }
            )
    bought = Counter((bar["section"], bar["steel"], bar["stock_mm"]) for bar in bars if not bar["remnant"])
    return {
        "bars": bars,
        "kerf_mm": supply.kerf,
        "waste_percent": round(100 * (1 - used / sum(bar["stock_mm"] for bar in bars)), 2),
        "least_waste_percent": round(100 * (1 - used / least), 2),
        "purchase": [
            {
                "section": section,
                "steel": steel,
                "stock_mm": length,
                "count": count,
                "mass_kg": round(count * length * _kg_per_mm(section), 1),
            }
            for (section, steel, length), count in sorted(bought.items())
        ],
        "gangs": (gangs := _gangs(marks, supply.kerf)),
        "coils": _coils(marks, gangs),
        "cambered_webs": [_cambered_web(mark) for mark in marks if mark.camber],
    }


def _is_ganged(mark: ShippingMark) -> bool:
    is_plain = mark.member.uniform and not mark.camber
    return mark.length < LINE_MIN_LENGTH and is_plain and mark.member.section.web.shape != "flat"


def _deepest_web(mark: ShippingMark) -> Web:
    return max((mark.member.section_at(x).web for x in (mark.start, mark.end)), key=lambda web: web.height)


def _strip_width(mark: ShippingMark) -> int:
    """A cambered web is cut as an arc, from a strip that is wider by the rise."""
    return math.ceil(_deepest_web(mark).height + abs(mark.camber))


def _cambered_web(mark: ShippingMark) -> dict[str, Any]:
    return {
        "mark": mark.mark,
        "count": mark.member.quantity,
        "length_mm": plain_number(mark.length),
        "hw_mm": math.ceil(_deepest_web(mark).height),
        "camber_mm": plain_number(mark.camber),
        "strip_mm": _strip_width(mark),
    }


def _gangs(marks: Sequence[ShippingMark], kerf: int) -> list[dict[str, Any]]:
    """A run that is still under the line's least length is made that long."""
    short: dict[tuple[str, str, str], dict[int, list[str]]] = defaultdict(lambda: defaultdict(list))
    for mark in filter(_is_ganged, marks):
        member = mark.member
        short[member.section.mark, member.flange_steel.grade, member.web_steel.grade][math.ceil(mark.length)] += [
            mark.mark
        ] * member.quantity
    return [
        {
            "profile": profile,
            "steel": steel,
            "length_mm": max(LINE_MIN_LENGTH, sum(bar.cuts) + kerf * (len(bar.cuts) - 1)),
            "cuts": [{"mark": by_length[length].pop(), "length_mm": length} for length in bar.cuts],
        }
        for (profile, steel, _), by_length in short.items()
        for bar in first_fit_decreasing(
            {length: len(names) for length, names in by_length.items()}, [Stock(LINE_MAX_LENGTH)], kerf
        )
    ]


def coil_for(height: float) -> tuple[int, int]:
    """The coil's width that wastes least, and how many webs it is slit into."""
    fitting = [(width, int(width // height)) for width in COIL_WIDTHS if width >= height] or [(math.ceil(height), 1)]
    return min(fitting, key=lambda coil: (round(1 - coil[1] * height / coil[0], 2), coil[0]))


def _coils(marks: Sequence[ShippingMark], gangs: list[dict[str, Any]]) -> list[dict[str, Any]]:
    by_name = {mark.mark: mark for mark in marks}
    runs = [(mark, mark.length * mark.member.quantity) for mark in marks if not _is_ganged(mark)]
    runs += [(by_name[gang["cuts"][0]["mark"]], gang["length_mm"]) for gang in gangs]
    strips: dict[tuple[float, float, str], float] = defaultdict(float)
    for mark, length in runs:
        web = _deepest_web(mark)
        if web.shape != "flat":
            strips[_strip_width(mark), web.thickness, mark.member.web_steel.grade] += length * web.development
    return [
        {
            "hw_mm": height,
            "tw_mm": plain_number(thickness),
            "steel": steel,
            "coil_mm": width,
            "strips": count,
            "length_m": round(length / count / 1000, 1),
            "mass_kg": round(length / count * width * thickness * STEEL_DENSITY, 1),
        }
        for (height, thickness, steel), length in sorted(strips.items())
        for width, count in [coil_for(height)]
    ]
