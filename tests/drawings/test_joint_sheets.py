import json
from collections import Counter
from itertools import product

import numpy as np
import pytest
from dstvparser.parsers.factory import NCFileParserFactory
from pypdf import PdfReader

from drawings.drawing_set import write_set
from orders.kinds import JOINT_TYPES
from orders.order_file import order_from_data
from tests.drawings.reading import dimension_values, faults, open_dxf, texts
from tests.factories import STEELS, fields, sample


def draw(data, folder):
    return write_set(order_from_data(data, STEELS), folder)


def read(folder, listed):
    (name,) = listed["sheets"]
    return open_dxf((folder / name).read_bytes())


def holes_of(folder, position):
    holes = NCFileParserFactory.create_parser(folder / f"nc1/{position}.nc1").parse().holes
    return np.array([(hole.x, hole.y, hole.diameter) for hole in holes])


def most_coinciding(first, second):
    """How many holes meet at best, when one plate is laid on the other in any way."""
    best = 0
    for order, flip_x, flip_y in product(([0, 1, 2], [1, 0, 2]), (1, -1), (1, -1)):
        turned = second[:, order] * (flip_x, flip_y, 1)
        for one, other in product(first, turned):
            laid = turned + (one - other) * (1, 1, 0)
            best = max(best, int((abs(first[:, None] - laid).max(axis=2) < 0.25).sum()))
    return best


@pytest.fixture(scope="module")
def portal(tmp_path_factory):
    folder = tmp_path_factory.mktemp("portal")
    return folder, draw(sample("portal.json"), folder)


def test_mating_holes_coincide_in_the_nc_files(portal):
    folder, manifest = portal
    assert [joint["name"] for joint in manifest["joints"]] == ["Карниз", "Конёк"]
    for joint in manifest["joints"]:
        ((first, second),) = joint["plies"]
        holes = holes_of(folder, first), holes_of(folder, second)
        assert most_coinciding(*holes) == len(holes[0]) == len(holes[1]) == joint["bolts"] > 0
    knee, ridge = (joint["plies"][0] for joint in manifest["joints"])
    assert knee[0] != knee[1] and ridge[0] == ridge[1]


def test_the_general_sheet_counts_each_bolt_once(portal):
    folder, manifest = portal
    written = texts(open_dxf((folder / manifest["general"][0]).read_bytes()))
    listed = sum(int(written[index + 2]) for index, text in enumerate(written) if text[0] == "M" and "×" in text)
    knee, ridge = (joint["bolts"] for joint in manifest["joints"])
    # Eleven frames, and four bolts at each of a rafter's seven seats.
    assert listed == 22 * knee + 11 * ridge + 22 * 7 * 4
    assert {"Карниз", "Конёк"} <= set(written)
    assert written[written.index("Листов") + 1] == "5" == str(len(PdfReader(folder / manifest["pdf"]).pages))


def test_a_joint_is_shown_assembled(portal):
    folder, manifest = portal
    knee = manifest["joints"][0]
    document = read(folder, knee)
    written = Counter(texts(document))
    assert faults(document) == []
    assert written["Марка К1"] == written["Марка Р1"] == 1
    assert written["Болты отправляются с маркой Р1."] == written["Уклон 5,7°"] == 1
    hexagons = [line for line in document.modelspace().query('LWPOLYLINE[layer=="BOLTS"]') if len(line) == 6]
    assert len(hexagons) == knee["bolts"]


def test_each_side_gives_the_same_pattern(portal):
    folder, manifest = portal
    knee = manifest["joints"][0]
    rows = np.unique(holes_of(folder, knee["plies"][0][0])[:, 0])
    for listed in (*manifest["marks"], knee):
        document = read(folder, listed)
        printed = np.array(dimension_values(document))
        assert faults(document) == []
        assert all(abs(printed - pitch).min() < 1 for pitch in np.diff(rows))


def test_a_tapered_column_gives_the_true_pitch_and_the_holes_behind_its_cap(tmp_path):
    forces = [{"mx_knm": 200, "q_kn": 80}]
    column = fields(mark="К", role="column", profile="WTB 500-250x14", hw_end_mm=900, forces=forces)
    rafter = fields(mark="Р", profile="WTB 750-250x14", forces=forces)
    sides = [{"mark": "К", "x_mm": 6000}, {"mark": "Р", "x_mm": 0}]
    joints = [{"name": "1", "type": "knee", "slope_deg": 20, "sides": sides}]
    manifest = draw({"members": [column, rafter], "joints": joints}, tmp_path)
    (joint,) = manifest["joints"]
    assert "Уклон 20,0°" in texts(read(tmp_path, joint))
    counts = [text.split()[0] for text in texts(read(tmp_path, manifest["marks"][0])) if "отв. Ø" in text]
    assert counts == [str(joint["bolts"])] * 2


@pytest.mark.slow
def test_the_other_types(tmp_path):
    manifest = draw(sample("joint-sheets.json"), tmp_path)
    assert {joint["type"] for joint in manifest["joints"]} == JOINT_TYPES.keys() - {"knee", "end_plate"}
    for listed in (*manifest["marks"], *manifest["joints"]):
        assert faults(read(tmp_path, listed)) == [], listed["sheets"]
    for joint in manifest["joints"]:
        written = " ".join(texts(read(tmp_path, joint)))
        met = [most_coinciding(*(holes_of(tmp_path, position) for position in pair)) for pair in joint["plies"]]
        assert min(met) >= 2, joint["name"]
        if len(met) == 1:
            assert met == [joint["bolts"]]
        assert all(f"Марка {mark}" in written for mark in joint["marks"])
        assert ("Монтажные детали" in written) == bool(joint["loose"])
        assert ("ГОСТ 5264-80-" in written) == (joint["type"] == "welded_splice")
        assert ("натянуть на усилие" in written) == (joint["type"] == "cover_splice") != ("300 Н" in written)


def test_a_joint_that_is_gone_leaves_no_sheet(tmp_path):
    sides = [{"mark": "Б1", "x_mm": 6000}] * 2
    joint = {"name": "../%%c" + "ш" * 34, "type": "end_plate", "sides": sides}
    manifest = draw({"members": [fields(quantity=2)], "joints": [joint]}, tmp_path)
    assert faults(read(tmp_path, manifest["joints"][0])) == []
    draw({"members": [fields()]}, tmp_path)
    assert sorted(path.name for path in (tmp_path / "sheets").iterdir()) == ["general.dxf", "Б1.dxf"]
    assert json.loads((tmp_path / "manifest.json").read_text("utf-8"))["joints"] == []
