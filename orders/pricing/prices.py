"""A price list, and its files: JSON, or a table of items and values."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any

from gofro.core.errors import InputError, Problems, at, quoted
from gofro.core.i18n import Text, current_language, tr
from gofro.core.json_text import parse_json
from gofro.core.numbers import parse_number
from gofro.core.spelling import fold, tidy
from gofro.core.spreadsheet import Sheet, SheetColumn, write_workbook
from gofro.core.tables import Column, Row, read_table
from gofro.core.tables.preview import column_title
from gofro.core.tables.units import SCALED
from orders.kinds import KINDS
from orders.order_file import is_json

ITEMS = {
    "web": Text("Web sheet, per tonne"),
    "fittings": Text("Plates of nodes and openings, per tonne"),
    "line_hour": Text("The line, per hour"),
    "bolt": Text("A bolt with its nuts and washers"),
    "blasting": Text("Blasting, per m²"),
    "freight": Text("Freight, per tonne"),
    "non_standard_percent": Text("Surcharge for a non-standard build, percent"),
    "allowance_percent": Text("Allowance for nodes not yet designed, percent of mass"),
    "margin_percent": Text("Margin, percent"),
    "vat_percent": Text("VAT, percent"),
    "line_m_min": Text("Speed of the line, m a minute"),
    "line_hours_day": Text("Hours of the line a day"),
    "lead_days": Text("Lead time besides the line, days"),
    "non_standard_days": Text("Added for a non-standard build, days"),
    "validity_days": Text("A quote is valid for, days"),
}
_HEADING = {
    "name": ("Название", "Name"),
    "currency": ("Валюта", "Currency"),
    "valid_from": ("Действует с", "Valid from"),
}
_COLUMNS = (
    Column("item", ("Код", "Item", "Key"), required=True),
    Column("value", ("Значение", "Value", "Цена", "Price", "Ціна"), required=True, numeric=True),
    Column("title", ("Описание", "Description", "Опис")),
)


def item_title(key: str) -> Text | None:
    family, _, name = key.partition(".")
    if family == "steel" and name:
        return Text("Flange steel %(grade)s, per tonne", grade=name)
    if family == "paint" and name:
        return Text("Paint system «%(system)s», per m²", system=name)
    if family == "labour" and name in KINDS:
        return Text("Labour: %(kind)s", kind=KINDS[name])
    return ITEMS.get(key)


@dataclass(frozen=True)
class Prices:
    name: str
    currency: str
    valid_from: date
    items: Mapping[str, Decimal]
    is_example: bool = False
    notes: tuple[Text, ...] = field(default=(), compare=False)
    """What its file held besides, and was not read."""

    def __getitem__(self, key: str) -> Decimal:
        """A missing price is an error, never zero."""
        price = self.items.get(key)
        if price is None:
            price = next((value for name, value in self.items.items() if fold(name) == fold(key)), None)
        if price is None:
            raise InputError(
                Text("The price list lacks %(item)s (%(title)s).", item=quoted(key), title=item_title(key))
            )
        return price

    @property
    def paint_systems(self) -> list[str]:
        return [key.removeprefix("paint.") for key in self.items if key.startswith("paint.")]

    def as_json(self) -> dict[str, Any]:
        items = {key: f"{value:f}" for key, value in self.items.items()}
        stored = {name: value for name, value in vars(self).items() if name != "notes"}
        return {**stored, "valid_from": self.valid_from.isoformat(), "items": items}


def prices_from_data(data: Any) -> Prices:
    if not isinstance(data, dict) or not isinstance(data.get("items"), dict):
        raise InputError(Text("A value is required."), "items")
    problems, items = Problems(), dict[str, Decimal]()
    for key in data.keys() - {*_HEADING, "items", "is_example"}:
        problems.add(Text("Unknown key."), key[:60])
    for key, value in data["items"].items():
        with problems.at(quoted(key)):
            if not item_title(key) or len(key) > 80 or fold(key) in map(fold, items):
                raise InputError(Text("The item is unknown, or is given twice."))
            items[key] = _checked(key, value if isinstance(value, Decimal) else parse_number(str(value), "."))
    for key in (*ITEMS, *([] if any(key.startswith("paint.") for key in data["items"]) else ["paint.primer"])):
        if key not in data["items"]:
            problems.add(Text("A value is required."), key)
    currency = tidy(str(data.get("currency", ""))).upper()
    if not re.fullmatch("[A-Z]{3}", currency):
        problems.add(Text("Give the currency as three Latin letters, such as RUB."), "currency")
    with problems.at("valid_from"):
        valid_from = _date(str(data.get("valid_from", "")))
    problems.raise_if_any()
    return Prices(tidy(str(data.get("name", "")))[:120], currency, valid_from, items, data.get("is_example") is True)


def _checked(key: str, value: Decimal) -> Decimal:
    least = Decimal("0.01") if key in ("line_m_min", "line_hours_day") else 0
    most = 365 if key.endswith(("_percent", "_days", "_day", "_min")) else 10**9
    if not least <= value <= most:
        raise InputError(Text("Must be from %(least)s to %(most)s.", least=least, most=most))
    return value


def _date(text: str) -> date:
    try:
        return date.fromisoformat("-".join(text.split(".")[::-1]) if "." in text else text[:10])
    except ValueError:
        raise InputError(Text("Give a date such as 2026-01-31 or 31.01.2026.")) from None


def read_prices(content: bytes, file_name: str) -> Prices:
    with at(file_name):
        if is_json(content, file_name):
            return prices_from_data(parse_json(content))
        table = read_table(content, _COLUMNS, every_sheet=True, labels=_HEADING)
        problems, items = Problems(), dict[str, Decimal]()
        titles = (title for part in table.parts or [table] for title in part.captions.values())
        if scaled := next(filter(SCALED.search, titles), None):
            cause = Text(
                "The title %(title)s scales the prices. Give each price in whole units of the currency.",
                title=quoted(scaled),
            )
            raise InputError(cause)
        for row in table.rows:
            with problems.at():
                key = row.text("item", required=True)
                family, dot, name = key.partition(".")
                key = fold(family) + dot + (fold(name) if fold(family) == "labour" else name)
                if key in items:
                    raise InputError(Text("It is given twice."), *row.place("item"))
                items[key] = _price(row, key)
                row.text("title")  # Our own description of the item: it says nothing that the key does not.
        problems.raise_if_any()
        return replace(prices_from_data({**table.heading, "items": items}), notes=tuple(table.passed_over()))


def _price(row: Row, key: str) -> Decimal:
    text = row.text("value")
    if not (key.endswith("_percent") and text.endswith("%")):
        return row.required_number("value")
    with at(*row.place("value")):
        return parse_number(text.removesuffix("%"))


def prices_xlsx(prices: Prices) -> bytes:
    columns = [SheetColumn(column_title(column), width) for column, width in zip(_COLUMNS, (28, 14, 70), strict=True)]
    above = [
        (_HEADING[key][current_language() == "en"], value) for key, value in prices.as_json().items() if key in _HEADING
    ]
    rows = [(key, value, str(item_title(key))) for key, value in prices.items.items()]
    return write_workbook([Sheet(tr("Prices"), columns, rows, [*above, ()])])


def example_prices() -> Prices:
    return read_prices(
        (Path(__file__).parent.parent / "data" / "example-prices.json").read_bytes(), "example-prices.json"
    )
