"""`gofro check` and `gofro select`."""

from argparse import Namespace
from collections.abc import Iterable
from typing import TYPE_CHECKING

from design.checking import check_members
from design.results import STATUS_TITLES, Check, MemberResult, order_json, shown_utilization
from gofro.cli.orders import order_of
from gofro.cli.printing import BAD, STYLES, Cell, print_json, print_table, write_file
from gofro.core.errors import at
from gofro.core.i18n import local_number, tr
from gofro.core.memory import collection_paused

if TYPE_CHECKING:
    from design.selection.search import Choice


def _utilization(check: Check | None) -> str:
    utilization = shown_utilization(check.utilization) if check else None
    return "—" if utilization is None else local_number(utilization, 3)


def _outcome(result: MemberResult) -> list[Cell]:
    by_load = result.load_governing
    return [
        _utilization(by_load),
        str(by_load.full_title) if by_load else "—",
        _utilization(result.governing),
        (str(STATUS_TITLES[result.status]), STYLES[result.status]),
    ]


def _outcome_headings() -> tuple[str, ...]:
    return tr("Utilization under load"), tr("Governing check"), tr("With rules on sizes"), tr("Verdict")


def _print_remarks(results: Iterable[MemberResult]) -> None:
    for result in results:
        failed = (check for check in result.checks if not check.passed)
        lines = [
            tr(
                "Fails: %(check)s",
                check=f"{c.full_title}, {shown_utilization(c.utilization) or c.why} {c.advice or ''}",
            )
            for c in failed
        ]
        lines += [tr("Not checked: %(what)s", what=gap.text) for gap in result.not_checked]
        for line in (*lines, *result.warnings):
            print(f"{result.member.mark}: {line}".rstrip())


@collection_paused()
def check(arguments: Namespace) -> int:
    order = order_of(arguments)
    with at(str(arguments.order)):
        results = check_members(order.members, order.basis)
    if arguments.report:
        from design.report.pdf import report_pdf

        about = {"order": order.number, "customer": order.customer}
        form = getattr(arguments, "form", "full")
        write_file(arguments.report, report_pdf(results, order.basis, order.language, form=form, **about))
    if arguments.json:
        print_json(order_json(results, order.basis))
    else:
        headings = tr("Mark"), tr("Profile"), *_outcome_headings()
        rows = ([result.member.mark, result.member.section.label, *_outcome(result)] for result in results)
        print_table(headings, rows, title=f"{order.number} · {order.basis.title}", numeric=(2, 4))
        _print_remarks(results)
    return 0 if all(result.passed for result in results) else 1


def _choice_row(choice: "Choice") -> list[Cell]:
    if not (choice.result and choice.profile):
        return [choice.member.mark, "—", "—", "—", str(choice.reason), "—", (tr("Nothing passes"), BAD)]
    profile = choice.profile
    return [choice.member.mark, profile.label, local_number(profile.mass_kg_m, 1), *_outcome(choice.result)]


@collection_paused()
def select(arguments: Namespace) -> int:
    from design.selection import choices_json, select_profiles

    order = order_of(arguments)
    with at(str(arguments.order)):
        choices = select_profiles(order.members, order.basis, special_heights=arguments.special_heights)
    summary = choices_json(choices, order.basis)
    if arguments.json:
        print_json(summary)
    else:
        headings = tr("Mark"), tr("Profile"), tr("Mass, kg/m"), *_outcome_headings()
        rows = map(_choice_row, choices)
        print_table(headings, rows, title=f"{order.number} · {order.basis.title}", numeric=(2, 3, 5))
        _print_remarks(choice.result for choice in choices if choice.result)
        if summary["saved_kg"]:
            print(tr("Steel saved against the given profiles: %(mass)s kg.", mass=round(summary["saved_kg"])))
    return 0 if summary["passed"] else 1
