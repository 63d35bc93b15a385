"""The order that a command line names."""

from argparse import Namespace
from dataclasses import replace

from catalog.codes import known_code
from gofro.cli.printing import print_notes
from gofro.core.errors import InputError, at
from gofro.core.i18n import Text
from orders.member import Order
from orders.order_file import load_order


def order_of(arguments: Namespace) -> Order:
    with at("--code"):
        code = known_code(arguments.code) if arguments.code is not None else None
    order = load_order(arguments.order, code)
    if not order.members:
        raise InputError(Text("The order has no members."), str(arguments.order))
    print_notes(order.notes)
    basis = replace(order.basis, national_set=arguments.national_set or order.basis.national_set)
    return replace(order, basis=basis, language=arguments.lang or order.language)
