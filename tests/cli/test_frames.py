import json

import pytest

from gofro.cli.main import main
from tests.factories import DATA, sample

FRAME = DATA / "three-span-frame.json"


@pytest.fixture
def run(capsys):
    return lambda *arguments: (main([*map(str, arguments), "--lang", "en"]), *capsys.readouterr())


def test_analyse_balances_the_snow_and_writes_its_report(run, tmp_path):
    status, out, _ = run("analyse", FRAME, "--json", "--report", tmp_path / "f.pdf", "--form", "short")
    snow = next(case for case in json.loads(out)["frames"][0]["cases"] if case["name"] == "snow")
    assert (status, sum(one["up_kn"] for one in snow["reactions"])) == (0, pytest.approx(11.35 * 48, rel=1e-4))
    assert (tmp_path / "f.pdf").read_bytes().startswith(b"%PDF")


def test_analyse_prints_tables_and_says_when_a_frame_buckles(run, tmp_path):
    order = sample("three-span-frame.json")
    order["frames"][0]["cases"][2]["node_loads"].append({"node": "В", "down_kn": 1e5})
    (tmp_path / "o.json").write_text(json.dumps(order))
    status, out, err = run("analyse", tmp_path / "o.json")
    assert (status, "Reactions over all combinations" in out, "Frame Ф1 buckles" in err) == (1, True, True)


def test_analyse_refuses_an_order_with_no_frame(run):
    status, out, err = run("analyse", DATA / "warehouse.json", "--json")
    assert (status, out, "The order has no frames" in err) == (2, "", True)


def test_imported_forces_do_not_replace_those_of_a_frame(run):
    status, _, err = run("check", FRAME, "--forces", DATA / "lira-rsu.csv", "--map", "1=К1")
    assert (status, "member «К1»: It stands in frame «Ф1»" in err) == (2, True)


def test_a_quote_counts_each_bar_of_each_frame(run):
    lines = json.loads(run("quote", FRAME, "--json")[1])["lines"]
    assert [(line["length_mm"], line["quantity"]) for line in (lines[0], lines[-1])] == [(9750, 11), (7500, 22)]
