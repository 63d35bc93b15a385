"""An order as JSON or XLSX that imports back unchanged, and the template to start one from."""

import json
from typing import Any

from gofro.core.errors import InputError
from gofro.core.i18n import Text, current_language, tr
from gofro.core.spreadsheet import Sheet, SheetColumn, write_workbook
from gofro.core.tables.preview import column_title
from orders.link_sheet import LONGEST_CELL, link_sheets
from orders.links import links_among, order_part
from orders.member import Order
from orders.order_table import COLUMNS, ORDER_LABELS, SIGNS_HINT
from orders.validation import member_place

_ALWAYS = {
    "mark",
    "role",
    "length_mm",
    "profile",
    "quantity",
    "lx_mm",
    "ly_mm",
    "ly_bottom_mm",
    "flange_steel",
    "gamma_c",
    "name",
}
_FORCES = ("n_kn", "mx_knm", "my_knm", "q_kn")
_YES = {"ru": "да", "en": "yes"}
_ROLES = {"ru": {"beam": "балка", "column": "колонна"}, "en": {"beam": "beam", "column": "column"}}


def order_data(order: Order) -> dict[str, Any]:
    heading = {"order": order.number, "customer": order.customer, "code": order.basis.code}
    heading |= {"national_set": order.basis.national_set, "language": order.language}
    return {**heading, **order_part((member.spec.stored() for member in order.members), links_among(order.members))}


def order_json(order: Order) -> bytes:
    return json.dumps(order_data(order), ensure_ascii=False, indent=1).encode()


def _rows(member: dict[str, Any]) -> list[dict[str, Any]]:
    keys = {column.key for column in COLUMNS}
    more = {key: value for key, value in member.items() if key not in keys and key != "forces"}
    cell = json.dumps(more if member.get("forces") else {**more, "forces": []}, ensure_ascii=False)
    if len(cell) > LONGEST_CELL:
        raise InputError(
            Text("It has too many openings and nodes for a spreadsheet. Export JSON."), member_place(member["mark"])
        )
    first = {**member, "role": _ROLES[current_language()][member["role"]], "more": None if cell == "{}" else cell}
    combinations = [{**dict.fromkeys(_FORCES, 0), **forces} for forces in member.get("forces", ())] or [{}]
    for forces in combinations:
        forces["envelope"] = _YES[current_language()] if forces.get("envelope") else None
    return [
        {**(first if index == 0 else {"mark": member["mark"]}), **forces} for index, forces in enumerate(combinations)
    ]


def _xlsx(data: dict[str, Any]) -> bytes:
    rows = [row for member in data["members"] for row in _rows(member)]
    used = {*_ALWAYS, *_FORCES, *(key for row in rows for key, value in row.items() if value is not None)}
    columns = [column for column in COLUMNS if column.key in used]
    widths = {"mark": 16, "profile": 22, "more": 60}
    heads = [
        SheetColumn(column_title(c), widths.get(c.key, 13), "@" if c.key in ("mark", "name") else "General")
        for c in columns
    ]
    above: list[tuple[Any, ...]] = [
        (labels[current_language() == "en"], data[key]) for key, labels in ORDER_LABELS.items() if key in data
    ]
    above += [(str(SIGNS_HINT),), ()]
    members = Sheet(tr("Order"), heads, ([row.get(c.key) for c in columns] for row in rows), above)
    return write_workbook([members, *link_sheets(data)])


def order_xlsx(order: Order) -> bytes:
    return _xlsx(order_data(order))


def template_xlsx() -> bytes:
    beam = {
        "mark": tr("Example 1"),
        "role": "beam",
        "profile": "WTB 1000-300x16",
        "quantity": 4,
        "length_mm": 12000,
        "ly_mm": 3000,
    }
    column = {
        "mark": tr("Example 2"),
        "role": "column",
        "quantity": 8,
        "length_mm": 8000,
        "lx_mm": 12000,
        "ly_mm": 4000,
    }
    forces = [{"name": "1", "mx_knm": 650, "q_kn": 210}, {"name": "2", "n_kn": 15, "mx_knm": -120, "q_kn": 45}]
    members = [
        {**beam, "forces": forces},
        {**column, "gamma_c": 0.95, "forces": [{"name": "1", "n_kn": -420, "mx_knm": 180, "q_kn": 60}]},
    ]
    return _xlsx({"order": "", "customer": "", "code": "snip", "members": members})
