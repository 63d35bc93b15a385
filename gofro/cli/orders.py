"""The order that a command line names, and `gofro convert`."""

from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from catalog.codes import known_code
from gofro.cli.printing import print_json, print_notes, write_file
from gofro.core.errors import InputError, at
from gofro.core.i18n import Text, use_language
from gofro.core.limits import read_file
from orders.member import Order
from orders.order_file import load_order


def order_of(arguments: Namespace) -> Order:
    with at("--code"):
        code = known_code(arguments.code) if arguments.code is not None else None
    order = load_order(arguments.order, code)
    if not order.members:
        raise InputError(Text("The order has no members."), str(arguments.order))
    order = replace(order, basis=replace(order.basis, national_set=arguments.national_set or order.basis.national_set))
    if arguments.forces or arguments.map or getattr(arguments, "case", None) or getattr(arguments, "factored", None):
        order = _with_imported_forces(order, arguments)
    print_notes(order.notes)
    return replace(order, language=arguments.lang or order.language)


def _with_imported_forces(order: Order, arguments: Namespace) -> Order:
    from orders.element_map import read_element_map
    from orders.force_tables import read_force_table, with_forces
    from orders.imported_cases import parse_cases

    is_typed = all("=" in one for one in arguments.map)
    if not (arguments.forces and arguments.map and (is_typed or len(arguments.map) == 1)):
        raise InputError(Text("Give --forces together with --map: one file, or entries such as 1,5-8=К1."))
    with at("--case"):
        cases = parse_cases(getattr(arguments, "case", ()))
    notes = list(order.notes)
    with at("--map" if is_typed else arguments.map[0]):
        content = "\n".join(arguments.map).encode() if is_typed else read_file(Path(arguments.map[0]))
        marks = read_element_map(content, notes)
    with at(str(arguments.forces)):
        program, table = read_force_table(read_file(arguments.forces), arguments.program)
        factored = getattr(arguments, "factored", False)
        return with_forces(replace(order, notes=tuple(notes)), program, table, marks, factored=factored, cases=cases)


def convert(arguments: Namespace) -> int:
    from orders.export import order_data, order_json, order_xlsx

    write = {".json": order_json, ".xlsx": order_xlsx}.get(arguments.out.suffix.lower())
    if not write:
        raise InputError(Text("The name must end in .json or .xlsx."), str(arguments.out))
    order = order_of(arguments)
    with use_language(order.language):
        content = write(order)
    write_file(arguments.out, content)
    if arguments.json:
        print_json(order_data(order))
    return 0
