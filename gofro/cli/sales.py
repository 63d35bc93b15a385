"""`gofro quote`."""

from argparse import Namespace
from datetime import date
from decimal import Decimal

from catalog.profiles import printed_mark
from design.checking import checked_marks
from gofro.cli.orders import order_of
from gofro.cli.printing import print_json, print_notes, print_table, write_file
from gofro.core.errors import at
from gofro.core.i18n import grouped_number, use_language
from gofro.core.limits import read_file
from gofro.core.numbers import parse_number
from orders.pricing.documents import Offer, offer_pdf, offer_xlsx
from orders.pricing.prices import example_prices, read_prices
from orders.pricing.quote import Terms, price_order


def quote(arguments: Namespace) -> int:
    order, prices = order_of(arguments), example_prices()
    if arguments.prices:
        with at(str(arguments.prices)):
            content = read_file(arguments.prices)
        prices = read_prices(content, str(arguments.prices))
        print_notes(prices.notes)
    with at("--discount"):
        terms = Terms(arguments.paint, parse_number(arguments.discount), not arguments.ex_works)
    with at(str(arguments.order)):
        priced = price_order(((member, checked_marks(member, order.basis)) for member in order.members), prices, terms)
    offer = Offer(order.number, date.today(), order.customer, "", ("", "", ""), "", priced)
    for path, write in ((arguments.pdf, offer_pdf), (arguments.xlsx, offer_xlsx)):
        if path:
            with use_language(order.language):
                content = write(offer)
            write_file(path, content)
    if arguments.json:
        print_json(priced)
        return 0
    rows = [
        [
            line["mark"],
            printed_mark(line["profile"]),
            str(line["quantity"]),
            grouped_number(line["mass_kg"], 0),
            grouped_number(line["paint_m2"], 1),
            grouped_number(Decimal(line["amount"]), 2),
        ]
        for line in priced["lines"]
    ]
    rows += [["", total[1], "", "", "", grouped_number(total[-1], 2)] for total in offer.totals]
    print_table(offer.headings, rows, title=offer.title, numeric=(2, 3, 4, 5))
    print(*filter(None, (offer.banner, *offer.conditions)), sep="\n")
    return 0
