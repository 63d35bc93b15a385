import pytest

from catalog.codes import Basis
from design.checking import checked_marks
from drawings.sheets.camber_view import mark_rise
from production.cutting.documents import listings
from production.cutting.plan import Supply, cutting_plan
from production.models import ToleranceSet
from production.quality.tolerances import FACTORY_TOLERANCES, table_as_json
from tests.factories import member


def marks(**changes):
    return checked_marks(member(**changes), Basis("snip", "default"))


def test_camber_is_part_of_the_shape_only_when_given():
    plain, none, some, more = (marks(camber_mm=camber)[0] for camber in (None, 0, 20, 25))
    assert plain.shape == none.shape and "camber" not in none.made_of()
    assert len({plain.shape, some.shape, more.shape}) == 3


def test_each_half_of_a_long_member_rises_by_a_quarter():
    """A parabola's rise goes with the square of its chord."""
    halves = marks(length_mm=20000, camber_mm=80, nodes=[{"type": "end_plate", "x_mm": 10000}])
    assert [mark.camber for mark in halves] == [20, 20]


def test_a_cantilever_is_measured_below_its_chord_as_it_is_drawn(works):
    """With 40 at the tip the chord is at 20 in the middle, and the parabola at 10."""
    cantilever = {"camber_mm": 40, "beam": {"supports": "cantilever"}, "forces": []}
    (mark,) = marks(**cantilever)
    assert mark.camber == mark_rise(mark, 3000) == -10
    assert cutting_plan([mark], Supply())["cambered_webs"][0]["strip_mm"] == 1010
    (piece,) = works.start(**cantilever)
    works.inspector.text(f"/p/{piece.pk}/readings/", {"reading:camber:-10": "-9", "instrument": 1})
    assert piece.readings.get().passed


def test_a_cambered_web_takes_a_wider_strip_and_is_not_ganged():
    plan = cutting_plan(marks(length_mm=3000, quantity=2, camber_mm=15), Supply())
    assert (plan["gangs"], plan["coils"][0]["hw_mm"], plan["coils"][0]["coil_mm"]) == ([], 1015, 1250)
    assert listings(plan)[-1][2] == [["Б1", 3000, 1000, 15, 1015, 2]]


@pytest.mark.parametrize(("value", "passed"), [(25, True), (35, True), (35.1, False), (24.9, False)])
def test_camber_is_measured_by_an_assumed_limit(works, value, passed):
    stored_before = {name: rule for name, rule in table_as_json(FACTORY_TOLERANCES).items() if name != "camber"}
    percents = {"tension": 100, "compression": 0}
    ToleranceSet.objects.create(rules=stored_before, weld_test_percents=percents, created_by=works.inspector.user)
    (piece,) = works.start(camber_mm=30)
    assert "camber" in works.shop.api(f"pieces/{piece.pk}/")["missing"]
    assert "an assumption" in works.inspector.text(f"/p/{piece.pk}/")
    assert works.measure(piece, camber=value)["readings"][0]["passed"] is passed


def test_a_piece_with_no_camber_has_none_to_measure(works, piece_at):
    assert "nothing to measure" in str(works.measure(piece_at("cutting"), camber=10, expect=400))


def test_tolerances_that_name_no_camber_keep_its_limits(administrator):
    limits = {**administrator.api("quality/tolerances/"), "camber_upper": 8, "reason": "Agreed"}
    administrator.api("quality/tolerances/", limits)
    assert "an assumption" not in administrator.text("/tolerances/")
    as_released = {name: limit for name, limit in limits.items() if not name.startswith(("camber", "version"))}
    assert administrator.api("quality/tolerances/", {**as_released, "length_upper": 4})["camber_upper"] == 8
