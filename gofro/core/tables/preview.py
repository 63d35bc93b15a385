"""How a table's columns were understood, for a user to confirm or correct."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from gofro.core.i18n import current_language
from gofro.core.tables.cells import as_text, cell_at, line_of
from gofro.core.tables.columns import Column
from gofro.core.tables.reader import likeliest_header, read_sheets
from gofro.core.tables.units import Quantity, preamble_units, unit_factor

_SAMPLE_ROWS = 4
_UNITS: dict[Quantity, dict[str, tuple[str, ...]]] = {
    Quantity.LENGTH: {"ru": ("мм", "см", "м"), "en": ("mm", "cm", "m")},
    Quantity.FORCE: {"ru": ("кН", "тс", "кгс", "Н"), "en": ("kN", "tf", "kgf", "N")},
    Quantity.MOMENT: {
        "ru": ("кН·м", "тс·м", "кгс·м", "кН·см", "тс·см", "кгс·см", "кН·мм", "Н·м", "Н·мм"),
        "en": ("kN·m", "tf·m", "kgf·m", "kN·cm", "tf·cm", "kgf·cm", "kN·mm", "N·m", "N·mm"),
    },
    Quantity.STRESS: {"ru": ("МПа", "кН/см2", "кгс/см2"), "en": ("MPa", "kN/cm2", "kgf/cm2")},
}


@dataclass(frozen=True)
class ColumnPreview:
    """`read_as` is one of `header_choices`, or blank where the column or its unit is not known."""

    index: int
    header: str
    read_as: str
    samples: list[str]


def column_title(column: Column, unit: int = 0) -> str:
    language = current_language()
    name = column.names[min(language == "en", len(column.names) - 1)]
    return f"{name}, {_UNITS[column.quantity][language][unit]}" if column.quantity else name


def header_choices(columns: Sequence[Column]) -> list[str]:
    return [
        column_title(c, unit) for c in columns for unit in range(len(_UNITS[c.quantity]["en"]) if c.quantity else 1)
    ]


def preview_columns(content: bytes, columns: Sequence[Column], renamed: Mapping[int, str]) -> list[ColumnPreview]:
    grid, header = likeliest_header(read_sheets(content, columns), columns)
    declared = preamble_units(map(line_of, grid.rows[: header.first_row]))
    rows = [row for row in grid.rows[header.last_row + 1 : header.last_row + 40] if any(cell != "" for cell in row)]
    previews = []
    for index, (text, heading) in enumerate(zip(header.texts[:100], header.headings, strict=False)):
        read_as = ""
        if heading and heading.column.quantity:
            quantity = heading.column.quantity
            factor = heading.factor or (None if heading.unit else declared.get(quantity))
            units = [unit for unit, name in enumerate(_UNITS[quantity]["en"]) if unit_factor(quantity, name) == factor]
            read_as = column_title(heading.column, units[0]) if units else text if factor else ""
        elif heading:
            read_as = column_title(heading.column)
        samples = [as_text(cell_at(row, index))[:30] for row in rows[:_SAMPLE_ROWS]]
        if text or any(samples):
            previews.append(ColumnPreview(index, text, renamed.get(index) or read_as, samples))
    return previews
