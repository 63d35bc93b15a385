"""Short ways to make members and check them."""

import json
from pathlib import Path

from catalog.codes import Basis
from catalog.steels import SteelBook
from design.checking import check_member
from orders.order_file import order_from_data

DATA = Path(__file__).parent / "data"
CODES = ("snip", "sp16", "dbn", "snrk", "en1993")
STEELS = SteelBook()


def sample(name):
    return json.loads((DATA / name).read_text("utf-8"))


def fields(**changes):
    member = {"mark": "Б1", "role": "beam", "length_mm": 6000, "ly_mm": 3000}
    if "section" not in changes:
        member["profile"] = "WTB 1000-300x16"
    return {key: value for key, value in {**member, **changes}.items() if value is not None}


def member(code="snip", **changes):
    return order_from_data({"code": code, "members": [fields(**changes)]}, STEELS).members[0]


def checked(code="snip", national_set="default", **changes):
    return check_member(member(code, **changes), Basis(code, national_set))


def under(code="snip", *, n=0, mx=0, my=0, q=0, **changes):
    return checked(code, forces=[{"n_kn": n, "mx_knm": mx, "my_knm": my, "q_kn": q}], **changes)


def check_of(result, check_id):
    return max((check for check in result.checks if check.id == check_id), key=lambda check: check.utilization)


def utilizations(result):
    return {check.id: check.utilization for check in result.checks if not check.at}


def worked(result, check_id):
    """Every named value in a check's working, by its symbol."""
    values, pending, seen = {}, list(check_of(result, check_id).trace()[:2]), set()
    while pending:
        term = pending.pop()
        if hasattr(term, "operands") and id(term) not in seen:
            seen.add(id(term))
            pending += term.operands
            if term.operation == "let":
                values.setdefault(term.name.symbol, float(term.value))
    return values
