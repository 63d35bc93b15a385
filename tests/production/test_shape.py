import pytest

from catalog.codes import Basis
from design.checking import checked_marks
from tests.factories import member


def shape(**changes):
    return checked_marks(member(forces=[{"mx_knm": 50, "q_kn": 20}], **changes), Basis("snip", "default"))[0].shape


@pytest.mark.parametrize("reinforcement", ["none", "rim", "rim_ribs", "rim_thick_web", "flat_insert"])
def test_an_opening_is_part_of_the_shape_wherever_it_stands(reinforcement):
    opening = {"diameter_mm": 200, "reinforcement": reinforcement}
    places = [{"x_mm": x, "offset_mm": offset} for x in (2000, 4000) for offset in (200, -200)]
    shapes = [shape(openings=[{**opening, **place}]) for place in places]
    assert len(set(shapes)) == 4
    assert shape(openings=[{**opening, **places[0]}], quantity=7, ly_mm=2000) == shapes[0]


def test_the_flange_weld_of_a_girder_is_part_of_the_shape():
    girder = {"web": "flat", "hw_mm": 600, "tw_mm": 8, "bf_mm": 200, "tf_mm": 12}
    assert shape(section={**girder, "weld_mm": 5}, web_steel="С245") != shape(
        section={**girder, "weld_mm": 7}, web_steel="С245"
    )
