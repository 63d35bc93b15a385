"""`gofro cut`."""

from argparse import Namespace

from catalog.steels import SteelBook
from design.checking import checked_marks
from gofro.cli.orders import order_of
from gofro.cli.printing import print_json, print_table, write_file
from gofro.core.errors import at
from gofro.core.i18n import use_language
from production.cutting.documents import listings, plan_pdf, plan_xlsx, printed_rows, waste_text
from production.cutting.plan import Supply, cutting_plan, parse_length, parse_remnant


def _supply(arguments: Namespace) -> Supply:
    with at("--stock"):
        lengths = [parse_length(length) for length in arguments.stock or ["12000"]]
    with at("--kerf"):
        kerf = parse_length(arguments.kerf, 0, 20)
    with at("--remnant"):
        remnants = [parse_remnant(text, SteelBook().stated_grade) for text in arguments.remnant]
    return Supply(lengths, kerf, remnants, arguments.time_limit)


def cut(arguments: Namespace) -> int:
    order, supply = order_of(arguments), _supply(arguments)
    with at(str(arguments.order)):
        plan = cutting_plan([mark for member in order.members for mark in checked_marks(member, order.basis)], supply)
    for path, write in ((arguments.pdf, plan_pdf), (arguments.xlsx, plan_xlsx)):
        if path:
            with use_language(order.language):
                content = write(plan, order.number)
            write_file(path, content)
    if arguments.json:
        print_json(plan)
    else:
        for title, headings, rows in listings(plan):
            print_table(headings, printed_rows(rows), title=title)
        print(waste_text(plan))
    return 0
