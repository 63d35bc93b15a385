"""The editor has an input for every field of a node, and gives back what it was shown."""

import pytest

from design.editor.fields import editor_fields, posted_member
from gofro.core.errors import Problems
from orders.kinds import NODE_TYPES
from orders.schema import MemberSpec
from tests.factories import STEELS, fields

NODES = [
    {"type": "purlin_cleat", "x_mm": 500, "repeat": {"count": 3, "step_mm": 1500}, "forces": {}},
    {"type": "column_base", "x_mm": 0, "gussets": True, "chair_mm": 25, "key_weld_mm": 8},
    {"type": "gusset", "x_mm": 900, "side": "both", "flange": "bottom", "angle_deg": 45},
    {"type": "support", "x_mm": 0, "insert_length_mm": 900, "forces": [{"q_kn": 5}, {}, {"name": "wind", "q_kn": -7}]},
]


def inputs_of(row):
    return [*row["first"], *row["rest"]]


@pytest.mark.parametrize("node", NODES, ids=lambda node: node["type"])
def test_an_untouched_form_changes_nothing(node):
    spec = MemberSpec.model_validate(fields(nodes=[node]))
    (row,) = editor_fields(spec.stored(), STEELS)["nodes"]["rows"]
    posted = {one.name: one.value for one in inputs_of(row) if not one.kinds or node["type"] in one.kinds.split()}
    assert MemberSpec.model_validate(fields(**posted_member(posted, Problems()))) == spec


def test_each_kind_is_offered_once_with_its_own_fields():
    blank = {one.name.removeprefix("nodes.ROW."): one for one in inputs_of(editor_fields({}, STEELS)["nodes"]["blank"])}
    assert sorted(value for value, _ in blank["type"].choices) == sorted(NODE_TYPES)
    assert blank["chair_mm"].kinds == blank["key_weld_mm"].kinds == "column_base"
    assert blank["angle_deg"].kinds == "brace_cleat gusset"
