import io

import openpyxl
import pytest

from gofro.core.errors import InputError
from gofro.core.i18n import use_language
from orders.export import order_data, order_xlsx
from orders.order_file import order_from_data, read_order
from tests.factories import STEELS, sample
from tests.orders.random_members import random_members


@pytest.mark.parametrize("language", ["ru", "en"])
def test_a_workbook_carries_frames_and_every_field(language):
    given = sample("three-span-frame.json")
    given["members"] += random_members(60, seed=1)
    given["members"][0] = {"mark": "К1", "role": "column"}
    given["frames"].append({**given["frames"][0], "name": "=Ф2", "combinations": [], "sway_limit": 200})
    order = order_from_data(given, STEELS)
    with use_language(language):
        again = read_order(order_xlsx(order), "o.xlsx", STEELS)
    assert order_data(again) == order_data(order)
    assert [frame["name"] for frame in order_data(again)["frames"]] == ["Ф1", "=Ф2"]
    assert (again.members[0].spec.length_mm, again.members[0].length, again.members[0].quantity) == (None, 9750, 22)


@pytest.mark.parametrize(
    ("cell", "typed", "message"),
    [
        ("B3", '{"id": "А0", "x_mm": "a", "y_mm": 0}', "Sheet «Frames and joints», row 3, x_mm: Expected a number"),
        ("B3", "[1]", "row 3: This row takes one object"),
        ("B3", "{", "Sheet «Frames and joints», row 3"),
        ("C3", "a remark", "row 3: This row takes one object"),
        ("A3", "bar_loads", "row 3: A row of «cases» must stand above it"),
        ("A3", "node", "row 3: «node» is not one of"),
    ],
)
def test_a_bad_row_of_the_frames_sheet_is_named(cell, typed, message):
    book = openpyxl.load_workbook(io.BytesIO(order_xlsx(order_from_data(sample("three-span-frame.json"), STEELS))))
    book["Frames and joints"][cell] = typed
    book.save(content := io.BytesIO())
    with pytest.raises(InputError, match=message):
        read_order(content.getvalue(), "o.xlsx", STEELS)
