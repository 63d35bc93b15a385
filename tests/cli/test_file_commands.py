import json
import re
import subprocess
import sys
from decimal import Decimal

import pytest

from gofro.cli.main import main
from tests.factories import DATA, fields


@pytest.fixture
def gofro(capsys):
    def run(*arguments):
        status = main(
            [*map(str, arguments), "--lang", "en"] if "--lang" not in arguments else list(map(str, arguments))
        )
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def order_file(tmp_path):
    def write(*members):
        (tmp_path / "order.json").write_text(json.dumps({"members": members}))
        return tmp_path / "order.json"

    return write


def test_profile(gofro):
    status, out, _ = gofro("profile", "wtb", "1000-300х16", "--json")
    result = json.loads(out)
    assert (status, result["mark"], result["standard"], result["warnings"]) == (0, "WTB 1000-300x16", True, [])
    assert result["mass_kg_m"] == pytest.approx(98.9, abs=0.05)
    assert "WTS 1250-300×16/300×12" in gofro("profile", "WTS 1250-300x16/300x12", "--web-mm", "2,5")[1]


def test_check_follows_the_contract(gofro, tmp_path):
    status, out, _ = gofro("check", DATA / "warehouse.json", "--json", "--report", tmp_path / "r.pdf")
    result = json.loads(out)
    assert (status, result["passed"]) == (0, True)
    assert {"mark", "profile", "passed", "utilization", "warnings", "checks"} <= set(result["members"][0])
    checks = result["members"][4]["checks"]
    assert {"id", "utilization", "passed", "demand", "capacity", "unit", "clause", "combination"} <= set(checks[0])
    assert len({(check["id"], check.get("at")) for check in checks}) == len(checks)
    assert (tmp_path / "r.pdf").read_bytes().startswith(b"%PDF")


def test_a_failure_or_a_member_with_no_forces_exits_with_1(gofro, order_file):
    status, out, _ = gofro("check", DATA / "members.csv", "--code", "sp16")
    assert (status, "К1: Fails: Compression with bending" in out) == (1, True)
    assert gofro("check", order_file(fields(mark="[red]x")))[0] == 1
    assert "[red]x" in gofro("check", order_file(fields(mark="[red]x")))[1]


def test_select(gofro, order_file):
    path = order_file(fields(profile=None, forces=[{"mx_knm": 5}]), fields(mark="2", forces=[{"q_kn": 5000}]))
    status, out, _ = gofro("select", path, "--json")
    assert (status, [member["profile"] for member in json.loads(out)["members"]]) == (1, ["WTA 333-120x5", None])
    assert "Steel saved" in gofro("select", DATA / "members.csv", "--special-heights")[1]


def test_draw(gofro, order_file, tmp_path):
    status, out, _ = gofro("draw", order_file(fields()), "--out", tmp_path / "set", "--json")
    assert (status, json.loads(out)) == (0, json.loads((tmp_path / "set/manifest.json").read_text("utf-8")))
    assert gofro("draw", order_file(fields(forces=[{"q_kn": 900}])), "--out", tmp_path / "set")[0] == 1


def test_inspect(gofro):
    status, out, _ = gofro("inspect", DATA / "measurements.csv", "--lang", "ru")
    assert status == 1
    assert all(word in out for word in ("Принято", "Брак", "6,5"))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("profile", "WTB 99"), "Nearest"),
        (("check", "absent.json"), "absent.json: There is no such file"),
        (("check", DATA), "cannot be read"),
        (("check", DATA / "warehouse.json", "--code", "x"), "--code: Unknown code"),
        (("check", DATA / "warehouse.json", "--report", DATA / "absent/r.pdf"), "cannot be written"),
        (("inspect", DATA / "members.csv"), "members.csv: .*(header|column)"),
    ],
)
def test_bad_input_exits_with_2(gofro, arguments, message):
    status, out, err = gofro(*arguments, "--json")
    assert (status, out) == (2, "")
    assert re.search(message, err)


def test_a_member_with_no_profile_cannot_be_checked(gofro, order_file):
    assert "member «Б1», profile: No profile" in gofro("check", order_file(fields(profile=None)))[2]


def test_file_commands_do_not_import_django(tmp_path):
    script = "import sys; from gofro.cli.main import main; main(sys.argv[1:]); sys.exit('django' in sys.modules)"
    run = subprocess.run(
        [sys.executable, "-c", script, "draw", DATA / "members.csv", "--out", "set"], cwd=tmp_path, capture_output=True
    )
    assert (run.returncode, [path.name for path in tmp_path.iterdir()]) == (0, ["set"])


def test_quote(gofro, tmp_path):
    status, out, _ = gofro(
        "quote", DATA / "warehouse.json", "--json", "--pdf", tmp_path / "q.pdf", "--xlsx", tmp_path / "q.xlsx"
    )
    result = json.loads(out)
    assert (status, result["example_prices"], len(result["lines"])) == (0, True, 6)
    assert Decimal(result["total"]) == sum(Decimal(line["amount"]) for line in result["lines"]) + Decimal(result["vat"])
    assert (tmp_path / "q.pdf").read_bytes().startswith(b"%PDF")
    assert "The prices are an example" in gofro("quote", DATA / "warehouse.json")[1]
    assert gofro("quote", DATA / "warehouse.json", "--prices", DATA / "members.csv")[0] == 2


def test_cut(gofro, order_file):
    path = order_file(fields(length_mm=5998, quantity=3))
    result = json.loads(gofro("cut", path, "--json")[1])
    assert (len(result["bars"]), result["kerf_mm"], result["bars"][0]["section"]) == (3, 3, "300x16")
    assert "Strip to buy" in gofro("cut", path, "--stock", "6000", "--remnant", "300x16:C245:6000")[1]
    assert "--kerf" in gofro("cut", path, "--kerf", "-1")[2]


def test_imported_forces_turn_a_pass_into_a_failure(gofro, tmp_path):
    """The table's moment in Р2 is hogging, and its bottom flange is braced half as often."""
    forces = ("--forces", DATA / "lira-rsu.csv", "--map", "1=К1", "--map", "12=Р2")
    assert gofro("convert", DATA / "warehouse.json", *forces, "--out", tmp_path / "o.xlsx")[0] == 0
    for arguments in ((DATA / "warehouse.json", *forces), (tmp_path / "o.xlsx",)):
        status, out, _ = gofro("check", *arguments, "--json")
        assert (status, [m["mark"] for m in json.loads(out)["members"] if not m["passed"]]) == (1, ["Р2"])
    assert gofro("check", DATA / "warehouse.json", *forces[:2])[0] == 2
