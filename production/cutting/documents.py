"""A cutting plan as a list with a diagram and a purchase list, for the page, the PDF and the XLSX."""

import json
from collections import Counter
from html import escape
from typing import Any

from catalog.profiles import printed_mark
from catalog.steels import grade_label
from gofro.core.documents import Document, DocumentTable
from gofro.core.i18n import grouped_number, tr
from gofro.core.spreadsheet import Sheet, SheetColumn, write_workbook

Listing = tuple[str, list[str], list[list[Any]]]
"""A title, headings and rows."""


def _counted(items: list[dict[str, Any]]) -> list[tuple[dict[str, Any], int]]:
    return [(json.loads(item), count) for item, count in Counter(map(json.dumps, items)).items()]


def _cuts(bar: dict[str, Any]) -> str:
    return " + ".join(f"{cut['mark']} {cut['length_mm']}" for cut in bar["cuts"])


def bar_diagram(bar: dict[str, Any], kerf: int, longest: int) -> str:
    scale, x = 798 / longest, 1.0
    parts = [
        f'<rect x="1" y="1" width="{bar["stock_mm"] * scale:.1f}" height="20" '
        'fill="#fdebe9" stroke="#8592a1" stroke-width=".6"/>'
    ]
    for cut in bar["cuts"]:
        width, label = cut["length_mm"] * scale, f"{cut['mark']} · {cut['length_mm']}"
        parts.append(
            f'<rect x="{x:.1f}" y="1" width="{width:.1f}" height="20" '
            'fill="#dbe9f6" stroke="#1f4e79" stroke-width=".8"/>'
        )
        if width > 6.5 * len(label):
            parts.append(f'<text x="{x + width / 2:.1f}" y="15" text-anchor="middle">{escape(label)}</text>')
        x += width + kerf * scale
    font = 'font-family="Open Sans, sans-serif" font-size="11"'
    return f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 800 22" {font}>{"".join(parts)}</svg>'


def diagrams(plan: dict[str, Any]) -> list[str]:
    """One for each row of the first listing."""
    longest = max(bar["stock_mm"] for bar in plan["bars"])
    return [bar_diagram(bar, plan["kerf_mm"], longest) for bar, _ in _counted(plan["bars"])]


def listings(plan: dict[str, Any]) -> list[Listing]:
    def offcut(bar: dict[str, Any]) -> int:
        return max(0, int(bar["stock_mm"] - sum(cut["length_mm"] + plan["kerf_mm"] for cut in bar["cuts"])))

    section, steel, count, mass, stock = (tr("Section"), tr("Steel"), tr("Qty"), tr("Mass, kg"), tr("Stock, mm"))
    bars = [
        [
            _cuts(bar) + f" ({tr('from a remnant')})" * bar["remnant"],
            printed_mark(bar["section"]),
            bar["steel"],
            bar["stock_mm"],
            offcut(bar),
            times,
        ]
        for bar, times in _counted(plan["bars"])
    ]
    strip = [
        [printed_mark(row["section"]), row["steel"], row["stock_mm"], row["count"], row["mass_kg"]]
        for row in plan["purchase"]
    ]
    coils = [
        [
            f"{row['coil_mm']} = {row['strips']} × {row['hw_mm']}",
            grade_label(row["steel"]),
            row["tw_mm"],
            row["length_m"],
            row["mass_kg"],
        ]
        for row in plan["coils"]
    ]
    gangs = [
        [_cuts(gang), printed_mark(gang["profile"]), gang["length_mm"], times]
        for gang, times in _counted(plan["gangs"])
    ]
    sizes = {
        "length_mm": tr("Length, mm"),
        "hw_mm": tr("Web height, mm"),
        "camber_mm": tr("Camber, mm"),
        "strip_mm": tr("Strip width, mm"),
    }
    cambered = [[web["mark"], *(web[size] for size in sizes), web["count"]] for web in plan.get("cambered_webs", ())]
    every: list[Listing] = [
        (tr("Flanges"), [tr("Cuts"), section, steel, stock, tr("Offcut, mm"), count], bars),
        (tr("Strip to buy"), [section, steel, stock, count, mass], strip),
        (
            tr("Coil to buy"),
            [tr("Coil and its slitting, mm"), steel, tr("Thickness, mm"), tr("Length, m"), mass],
            coils,
        ),
        (tr("Webs cut with a camber"), [tr("Mark"), *sizes.values(), count], cambered),
        (tr("Short beams, ganged"), [tr("Cuts"), tr("Profile"), tr("Length, mm"), count], gangs),
    ]
    return [listing for listing in every if listing[2]]


def waste_text(plan: dict[str, Any]) -> str:
    figures = {"waste": plan["waste_percent"], "least": plan["least_waste_percent"], "kerf": plan["kerf_mm"]}
    return tr("Waste is %(waste)s percent; no plan can do better than %(least)s. The kerf is %(kerf)s mm.", **figures)


def printed_rows(rows: list[list[Any]]) -> list[list[str]]:
    return [[cell if isinstance(cell, str) else grouped_number(cell) for cell in row] for row in rows]


def plan_pdf(plan: dict[str, Any], order: str) -> bytes:
    tables = [
        DocumentTable(
            headings,
            printed_rows(rows),
            title,
            numeric=[i for i, cell in enumerate(rows[0]) if not isinstance(cell, str)],
            pictures=() if index else diagrams(plan),
        )
        for index, (title, headings, rows) in enumerate(listings(plan))
    ]
    return Document(
        tr("Cutting plan for order %(number)s", number=order), tables=tables, paragraphs=[waste_text(plan)]
    ).pdf()


def plan_xlsx(plan: dict[str, Any], order: str) -> bytes:
    above = [(tr("Cutting plan for order %(number)s", number=order),), (waste_text(plan),), ()]
    return write_workbook(
        Sheet(title, [SheetColumn(heading, 16 if index else 48) for index, heading in enumerate(headings)], rows, above)
        for title, headings, rows in listings(plan)
    )
