"""Checks members under a code."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from catalog.codes import Basis
from catalog.supply import LINE_MAX_LENGTH
from design.beams.analysis import analyse
from design.checks import Check, Gap, worst_of_each
from design.codes import code_named
from design.codes.base import Kind
from design.engine.batch import Batch
from design.engine.diagram_rows import diagram_rows
from design.engine.given_rows import given_rows
from design.engine.lone_pairs import warn_of_lone_pairs
from design.engine.node_rows import node_rows
from design.engine.remarks import add_remarks
from design.engine.rows import Rows, rows_of
from design.results import MemberResult
from gofro.core.errors import Problems
from gofro.core.i18n import Text
from orders.member import Member
from orders.validation import member_place

if TYPE_CHECKING:
    from orders.parts.assembly import ShippingMark

_ROWS_AT_A_TIME = 100_000


def check_members(members: Sequence[Member], basis: Basis) -> list[MemberResult]:
    """A result per member, in order, with its openings and nodes sized and checked."""
    code = code_named(basis.code)
    results = [MemberResult(member, basis) for member in members]
    by_kind: dict[Kind, list[tuple[MemberResult, Rows]]] = defaultdict(list)
    problems = Problems()
    for result in results:
        if result.member.profile is None:
            problems.add(Text("No profile is given."), member_place(result.member.mark), "profile")
    problems.raise_if_any()
    whole_checks = []
    for result in results:
        member = result.member
        if not code.case_type(member.section.web.shape):
            result.not_checked.append(Gap(Text("The member: a flat web is checked under sp16 and en1993 only.")))
        elif member.loaded:
            with problems.at(member_place(member.mark)):
                every_rows, checks = _analysed(result, code.corrugated.ELASTIC_MODULUS)
                if member.joints:
                    # Imported late, as the details are below.
                    from design.engine.joint_rows import with_joints

                    every_rows, checks = with_joints(result, every_rows, checks)
                whole_checks.append((result, checks))
                for rows in (*every_rows, *node_rows(result, basis.code)):
                    by_kind[rows.kind].append((result, rows))
    problems.raise_if_any()
    for kind, pairs in by_kind.items():
        case_type = code.case_type(kind.web)
        assert case_type
        for part in _in_batches(pairs):
            Batch(case_type, kind, basis, [rows for _, rows in part]).fill([result for result, _ in part])
    for result, checks in whole_checks:
        result.checks += checks
    for result in results:
        add_remarks(result)
        if result.loaded or result.member.spec.nodes or result.member.joints:
            _keep_the_worst(result)
        spec = result.member.spec
        if (
            spec.openings
            or spec.nodes
            or result.member.frames
            or result.member.joints
            or result.member.length > LINE_MAX_LENGTH
        ):
            # Imported late: an order of plain members need not wait for the geometry library.
            from design.details.member_details import add_details

            with problems.at(member_place(result.member.mark)):
                add_details(result)
    problems.raise_if_any()
    warn_of_lone_pairs([result for result in results if result.details])
    return results


def _analysed(result: MemberResult, elastic_modulus: float) -> tuple[list[Rows], list[Check]]:
    """The member's rows, and the checks that come from its analysis as a whole."""
    member, basis = result.member, result.basis
    lone, checks = [], []
    if member.spec.beam:
        result.beam = analyse(member, elastic_modulus, basis)
        result.loaded = [result.beam.loaded]
        checks = [result.beam.deflection_check()]
    elif member.frames:
        # Imported late: an order with no frames need not wait for SciPy.
        from design.engine.framed import add_frames

        checks = add_frames(result)
    elif any(row.x_mm is not None for row in member.spec.forces):
        given = given_rows(member, basis.code, elastic_modulus)
        lone, result.loaded = [given.lone] if given.lone else [], given.loaded
        result.warnings += given.warnings
        result.assumptions += given.assumptions
        result.not_checked += given.gaps
    else:
        lone = [rows_of(member, basis.code, None)]
    return [*lone, *(diagram_rows(member, basis.code, loaded) for loaded in result.loaded)], checks


def _in_batches(pairs: list[tuple[MemberResult, Rows]]) -> Iterator[list[tuple[MemberResult, Rows]]]:
    start = count = 0
    for end, (_, rows) in enumerate(pairs, start=1):
        count += len(rows.loads)
        if count >= _ROWS_AT_A_TIME or end == len(pairs):
            yield pairs[start:end]
            start, count = end, 0


def _keep_the_worst(result: MemberResult) -> None:
    """A member that stands in several places, or has several diagrams, gives each check and each remark once."""
    result.checks = worst_of_each(result.checks)
    result.warnings = list(dict.fromkeys(result.warnings))
    result.assumptions = list(dict.fromkeys(result.assumptions))
    result.not_checked = list(dict.fromkeys(result.not_checked))


def check_member(member: Member, basis: Basis) -> MemberResult:
    return check_members([member], basis)[0]


def checked_marks(member: Member, basis: Basis) -> "list[ShippingMark]":
    """The member's parts, with its openings and nodes sized under the code."""
    from design.details.member_details import shipping_marks

    return shipping_marks(check_member(member, basis))
