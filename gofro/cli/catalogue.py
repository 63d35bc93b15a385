"""`gofro profile`."""

from argparse import Namespace

from catalog.marking import parse_mark
from catalog.profiles import SPECIFICATION
from catalog.properties import PROPERTY_TITLES, properties
from gofro.cli.printing import print_json, print_table
from gofro.core.errors import at
from gofro.core.i18n import local_number, tr
from gofro.core.numbers import parse_number


def profile(arguments: Namespace) -> int:
    with at("--web-mm"):
        web_mm = None if arguments.web_mm is None else float(parse_number(arguments.web_mm))
    found = parse_mark(" ".join(arguments.mark), web_mm)
    result = properties(found)
    if arguments.json:
        print_json(result)
        return 0
    print(f"{found.label} {SPECIFICATION}")
    rows = [(str(title), local_number(result[field], places)) for field, (title, places) in PROPERTY_TITLES.items()]
    print_table((tr("Property"), tr("Value")), rows, numeric=(1,))
    for warning in result["warnings"]:
        print(warning)
    return 0
