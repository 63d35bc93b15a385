"""Turns checked members into drawn sheets, on every core where there are many."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from design.details.member_details import first_clash, shipping_marks
from design.results import MemberResult
from drawings.output.dxf import sheet_dxf
from drawings.output.svg import sheet_svg
from drawings.paper.figure import Sheet
from drawings.paper.frame import TitleBlock
from drawings.sheets.coating import Coating
from drawings.sheets.mark_sheets import mark_sheets
from drawings.workers import pool_of
from gofro.core.errors import InputError
from gofro.core.i18n import Joined, Text
from orders.parts.assembled import AssembledJoint
from orders.parts.assembly import ShippingMark
from orders.validation import member_place

_WORTH_A_POOL = 16  # marks; starting the workers takes about as long as drawing that many
_MOST_WORKERS = 4


@dataclass(frozen=True)
class Commission:
    """One shipping mark to draw."""

    mark: ShippingMark
    positions: Mapping[str, int]
    block: TitleBlock
    remarks: tuple[Text, ...] = ()
    coating: Coating | None = None


@dataclass(frozen=True)
class DrawnSheet:
    format: str
    dxf: bytes
    svg: str

    @classmethod
    def of(cls, sheet: Sheet) -> "DrawnSheet":
        return cls(sheet.format, sheet_dxf(sheet), sheet_svg(sheet))


_Wait = Callable[[], list[DrawnSheet]]


def marks_to_draw(result: MemberResult) -> list[ShippingMark]:
    """Parts that collide cannot be made, so they are not drawn."""
    passed_over = bool(result.details) and not result.checks_passed
    if passed_over and (clash := first_clash(result)):
        raise InputError(clash, member_place(result.member.mark))
    return shipping_marks(result)


def design_remarks(result: MemberResult) -> tuple[Text, ...]:
    """What a sheet must say of a member that has not passed its check."""
    if result.status == "failed" and result.governing:
        return (Text("THE MEMBER FAILS ITS CHECK: %(check)s.", check=result.governing.full_title),)
    return tuple(Text("Not checked: %(what)s", what=gap.text) for gap in result.not_checked if not gap.assumed)


def joint_remarks(joint: AssembledJoint, of_members: Mapping[str, Sequence[Text]]) -> list[Text]:
    """`of_members` are the remarks on each member's own sheets, by its key."""
    return [Joined(": ", mark.mark, remark) for mark in joint.marks for remark in of_members[mark.member.key]]


def draw(commission: Commission) -> list[DrawnSheet]:
    sheets = mark_sheets(
        commission.mark, commission.positions, commission.block, commission.remarks, commission.coating
    )
    return [DrawnSheet.of(sheet) for sheet in sheets]


def draw_all(commissions: Iterable[Commission], about: int) -> Iterator[tuple[Commission, list[DrawnSheet]]]:
    """In order, with only a few marks in memory at a time. `about` is roughly how many there are."""
    workers = min(os.cpu_count() or 1, _MOST_WORKERS)
    if about < _WORTH_A_POOL or workers < 2:
        yield from ((commission, draw(commission)) for commission in commissions)
        return
    with pool_of(draw, workers) as start:
        pending: deque[tuple[Commission, _Wait]] = deque()
        for commission in commissions:
            pending.append((commission, start(commission)))
            if len(pending) > 2 * workers:
                oldest, wait = pending.popleft()
                yield oldest, wait()
        yield from ((commission, wait()) for commission, wait in pending)
