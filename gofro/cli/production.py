"""`gofro inspect`."""

from argparse import Namespace
from typing import Any

from gofro.cli.printing import STYLES, print_json, print_notes, print_table
from gofro.core.errors import at
from gofro.core.i18n import local_number, tr
from gofro.core.limits import read_file
from production.quality.measurements import inspect_file
from production.quality.tolerances import PARAMETERS, VERDICTS


def _out_of_limits(piece: dict[str, Any]) -> str:
    return "; ".join(
        f"{PARAMETERS[r['parameter']]} {local_number(r['deviation'])} "
        f"({local_number(r['lower'])}…{local_number(r['upper'])})"
        for r in piece["readings"]
        if not r["passed"]
    )


def inspect(arguments: Namespace) -> int:
    with at(str(arguments.measurements)):
        result = inspect_file(read_file(arguments.measurements))
    print_notes(result["warnings"])
    if arguments.json:
        print_json(result)
    else:
        rows = (
            [
                p["piece"],
                (str(VERDICTS[p["status"]]), STYLES[p["status"]]),
                _out_of_limits(p),
                "; ".join(str(PARAMETERS[name]) for name in p["missing"]),
            ]
            for p in result["pieces"]
        )
        print_table((tr("Piece"), tr("Verdict"), tr("Out of limits, mm"), tr("Not measured")), rows)
    return 0 if all(piece["status"] == "accepted" for piece in result["pieces"]) else 1
