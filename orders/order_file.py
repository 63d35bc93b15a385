"""Reads an order from JSON or from a table."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from catalog.steels import SteelBook, reading_notes
from gofro.core.errors import InputError, Problems, at
from gofro.core.i18n import Text
from gofro.core.json_text import parse_json
from gofro.core.limits import MAX_MEMBERS, MAX_ROWS, check_file_size, read_file
from gofro.core.memory import collection_paused
from gofro.core.spelling import tidy
from orders.joints.joint import joint_place
from orders.member import Order, feature_name
from orders.order_table import read_order_table
from orders.resolve import resolve_order
from orders.schema import MemberSpec, NodeSpec, OpeningSpec, OrderSpec
from orders.validation import Place, member_place, validated


def load_order(path: Path, code: str | None = None) -> Order:
    """The order in a file, with the built-in steels. `code` replaces the file's own."""
    with at(str(path)):
        content = read_file(path)
    return read_order(content, str(path), SteelBook(), code)


@collection_paused()
def read_order(
    content: bytes, file_name: str, steels: SteelBook, code: str | None = None, renamed: Mapping[int, str] | None = None
) -> Order:
    """An order that gives no number takes the file's name for one. `renamed` maps a table's columns."""
    with at(file_name):
        check_file_size(len(content))
        if is_json(content, file_name):
            order = order_from_data(parse_json(content), steels, code)
        else:
            order = _order_from_table(content, steels, code, renamed)
    stem = "".join(char for char in tidy(Path(file_name).stem) if char.isprintable())
    return replace(order, number=order.number or stem[:40])


def is_json(content: bytes, file_name: str) -> bool:
    opening = content[:64].translate(None, b"\x00\xef\xbb\xbf\xfe\xff").lstrip()
    return file_name.lower().endswith(".json") or opening.startswith(b"{")


def order_from_data(data: Any, steels: SteelBook, code: str | None = None) -> Order:
    _check_limits(data)
    return _resolved(_with_code(validated(OrderSpec, data), code), steels)


def _order_from_table(content: bytes, steels: SteelBook, code: str | None, renamed: Mapping[int, str] | None) -> Order:
    table = read_order_table(content, renamed)
    _check_limits(table.data)
    spec = _with_code(validated(OrderSpec, table.data, table.place_of), code)
    order = _resolved(spec, steels, lambda index: table.members[index].rows[0].place())
    return replace(order, notes=(*table.notes, *order.notes))


def _resolved(spec: OrderSpec, steels: SteelBook, place_of: Callable[[int], Place] = lambda index: ()) -> Order:
    problems = Problems()
    for index, member in enumerate(spec.members):
        with problems.at(*place_of(index), member_place(member.mark)):
            require_stated_grades(member, steels)
    for joint in spec.joints:
        with problems.at(joint_place(joint.name)):
            steels.refuse_assumed(joint.steel or "", "steel")
    problems.raise_if_any()
    order = resolve_order(spec, steels, place_of)
    grades = (steel.grade for member in order.members for steel in (member.flange_steel, member.web_steel))
    return replace(order, notes=(*order.notes, *dict.fromkeys(reading_notes(*grades))))


def require_stated_grades(spec: MemberSpec, steels: SteelBook) -> None:
    """New input names its strength classes itself. Only stored members may rest on an assumed one."""
    features: list[OpeningSpec | NodeSpec] = [*spec.openings, *spec.nodes]
    steels.refuse_assumed(spec.flange_steel, "flange_steel")
    steels.refuse_assumed(spec.web_steel, "web_steel")
    for feature in features:
        if feature.steel:
            steels.refuse_assumed(feature.steel, feature_name(feature), "steel")


def _with_code(spec: OrderSpec, code: str | None) -> OrderSpec:
    return spec.model_copy(update={"code": code}) if code else spec


def _check_limits(data: Any) -> None:
    members = data.get("members") if isinstance(data, dict) else None
    if not isinstance(members, list):
        return
    if len(members) > MAX_MEMBERS:
        raise InputError(Text("The order is over the limit of %(limit)s members.", limit=MAX_MEMBERS))
    lists = (member.get("forces") for member in members if isinstance(member, dict))
    if sum(len(forces) for forces in lists if isinstance(forces, list)) > MAX_ROWS:
        raise InputError(Text("The order is over the limit of %(limit)s force rows.", limit=MAX_ROWS))
