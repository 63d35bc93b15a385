"""A program that was written against any release keeps working.

To add a release, check it out beside this tree and describe it from there. Never edit a description by hand.

    git worktree add ../release COMMIT
    PYTHONPATH=../release python tests/released/snapshot.py tests/data/released/VERSION
    git worktree remove ../release
"""

import copy
import json

import pytest

from tests.factories import DATA
from tests.released import snapshot
from tests.released.breaks import api_breaks, call_breaks, command_breaks, python_breaks

FIRST = DATA / "released" / "0.1.0"
each_release = pytest.mark.parametrize("release", sorted(FIRST.parent.iterdir()), ids=lambda folder: folder.name)


def described(release, subject):
    return json.loads((release / f"{subject}.json").read_text())


@each_release
def test_its_routes_fields_and_values_stay(release):
    assert list(api_breaks(described(release, "openapi"), snapshot.openapi())) == []


@each_release
def test_its_commands_and_flags_stay(release):
    assert list(command_breaks(described(release, "commands"), snapshot.commands())) == []


@each_release
def test_its_python_names_and_arguments_stay(release):
    assert list(python_breaks(described(release, "python"))) == []


@pytest.mark.parametrize(
    ("harm", "found"),
    [
        (lambda paths, _: paths.pop("/api/v1/steels/"), "POST /api/v1/steels/ is gone"),
        (lambda paths, _: paths["/api/v1/orders/"]["get"]["parameters"].clear(), "parameters.status is gone"),
        (lambda _, schemas: schemas["Customer"]["properties"].pop("contacts"), "200.results[].contacts is gone"),
        (lambda _, schemas: schemas["Customer"]["properties"]["id"].update(type="string"), "no longer of the type"),
        (lambda _, schemas: schemas["CustomerRequest"]["required"].append("contacts"), "contacts is now required"),
        (lambda _, schemas: schemas["CustomerRequest"]["properties"]["name"].update(maxLength=9), "narrower"),
        (lambda _, schemas: schemas["UseEnum"]["enum"].remove("web"), "use has lost the value web"),
        (lambda _, schemas: schemas["PointLoadSpec"]["properties"].pop("bearing_mm"), "loads[].bearing_mm is gone"),
    ],
)
def test_a_break_of_the_api_is_found(harm, found):
    released = described(FIRST, "openapi")
    harmed = copy.deepcopy(released)
    harm(harmed["paths"], harmed["components"]["schemas"])
    assert found in "\n".join(api_breaks(released, harmed))


def test_a_break_of_a_command_is_found():
    harmed = described(FIRST, "commands")
    del harmed["gofro cut"], harmed["gofro check"]["--report"]
    harmed["gofro quote"]["--prices"]["required"] = True
    harmed["gofro adduser"]["--role"]["choices"].remove("shop")
    assert set(command_breaks(described(FIRST, "commands"), harmed)) == {
        "gofro cut is gone",
        "gofro check --report is gone",
        "gofro quote --prices is now required",
        "gofro adduser --role has lost a choice",
    }


@pytest.mark.parametrize(
    ("now", "breaks"),
    [
        (lambda order, code=0, more=0, *, strict=0, further=0: 0, False),
        (lambda order=0, code=0, strict=0: 0, False),
        (lambda order, *, code=0, strict=0: 0, True),
        (lambda order, more=0, code=0, *, strict=0: 0, True),
        (lambda given, code=0, *, strict=0: 0, True),
        (lambda order, /, code=0, *, strict=0: 0, True),
        (lambda order, code, *, strict=0: 0, True),
        (lambda order, code=0: 0, True),
        (lambda order, code=0, *, strict=0, user: 0, True),
    ],
)
def test_a_break_of_a_call_is_found(now, breaks):
    released = snapshot.parameters(lambda order, code=0, *, strict=0: 0)
    assert bool(list(call_breaks(released, snapshot.parameters(now)))) == breaks


def test_a_name_that_is_gone_is_found():
    released = {"gofro.lost": {}, "gofro.core.errors": {"lost": None, "Problem.lost": None, "Problem.cause": None}}
    gone = ["gofro.lost", "gofro.core.errors.lost", "gofro.core.errors.Problem.lost"]
    assert list(python_breaks(released)) == [f"{name} is gone" for name in gone]
