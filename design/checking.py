"""Checks members under a code."""

from collections import defaultdict
from collections.abc import Sequence
from typing import TYPE_CHECKING

from catalog.codes import Basis
from catalog.supply import LINE_MAX_LENGTH
from design.beams.analysis import analyse
from design.codes import code_named
from design.codes.base import Kind
from design.engine.batch import Batch
from design.engine.remarks import add_remarks
from design.engine.rows import Rows, rows_of
from design.results import Gap, MemberResult
from gofro.core.errors import Problems
from gofro.core.i18n import Text
from orders.member import Member
from orders.validation import member_place

if TYPE_CHECKING:
    from orders.parts.assembly import ShippingMark


def check_members(members: Sequence[Member], basis: Basis) -> list[MemberResult]:
    """A result per member, in order, with its openings and nodes sized and checked."""
    code = code_named(basis.code)
    results = [MemberResult(member, basis) for member in members]
    by_kind: dict[Kind, list[tuple[MemberResult, Rows]]] = defaultdict(list)
    problems = Problems()
    for result in results:
        member = result.member
        if member.profile is None:
            problems.add(Text("No profile is given."), member_place(member.mark), "profile")
        elif not code.case_type(member.profile.web.shape):
            result.not_checked.append(Gap(Text("The member: a flat web is checked under sp16 and en1993 only.")))
        elif member.loaded:
            with problems.at(member_place(member.mark)):
                result.beam = analyse(member, code.corrugated.ELASTIC_MODULUS) if member.spec.beam else None
                rows = rows_of(member, basis.code, result.beam)
                by_kind[rows.kind].append((result, rows))
    problems.raise_if_any()
    for kind, pairs in by_kind.items():
        case_type = code.case_type(kind.web)
        assert case_type
        Batch(case_type, kind, basis, [rows for _, rows in pairs]).fill([result for result, _ in pairs])
    for result in results:
        if result.beam:
            result.checks.append(result.beam.deflection_check())
        add_remarks(result)
        spec = result.member.spec
        if spec.openings or spec.nodes or spec.length_mm > LINE_MAX_LENGTH:
            # Imported late: an order of plain members need not wait for the geometry library.
            from design.details.member_details import add_details

            with problems.at(member_place(result.member.mark)):
                add_details(result)
    problems.raise_if_any()
    return results


def check_member(member: Member, basis: Basis) -> MemberResult:
    return check_members([member], basis)[0]


def checked_marks(member: Member, basis: Basis) -> "list[ShippingMark]":
    """The member's parts, with its openings and nodes sized under the code."""
    from design.details.member_details import shipping_marks

    return shipping_marks(check_member(member, basis))
