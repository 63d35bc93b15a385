"""`gofro draw`."""

from argparse import Namespace

from catalog.profiles import printed_mark
from design.results import STATUS_TITLES
from drawings.drawing_set import write_set
from gofro.cli.orders import order_of
from gofro.cli.printing import STYLES, print_json, print_table
from gofro.core.errors import at
from gofro.core.i18n import local_number, tr


def draw(arguments: Namespace) -> int:
    order = order_of(arguments)
    with at(str(arguments.order)):
        manifest = write_set(order, arguments.out)
    marks = manifest["marks"]
    if arguments.json:
        print_json(manifest)
    else:
        headings = tr("Mark"), tr("Profile"), tr("Qty"), tr("Mass each, kg"), tr("Drawings"), tr("Check")
        rows = (
            [
                m["mark"],
                printed_mark(m["profile"]),
                str(m["quantity"]),
                local_number(m["mass_kg"], 1),
                ", ".join(m["sheets"]),
                (str(STATUS_TITLES[m["check"]]), STYLES[m["check"]]),
            ]
            for m in marks
        )
        print_table(headings, rows, title=str(arguments.out), numeric=(2, 3))
    return 1 if any(mark["check"] == "failed" for mark in marks) else 0
