"""Draws what an order lacks, as drafts or for issue, and binds its set."""

import secrets
import tempfile
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import count
from pathlib import Path
from typing import Any

from django.db import transaction
from django.db.models import Max

from design.models import Approval
from design.results import MemberResult
from design.services import results_of, unapproved
from drawings.drafting import Commission, DrawnSheet, design_remarks, draw_all, marks_to_draw
from drawings.drawing_set import PDF_NAME, ZIP_NAME, SetWriter
from drawings.history import earlier_issues, mark_changes, printed_date, set_changes, signature
from drawings.joint_drafting import JointDrafter
from drawings.models import Drawing, Drawings, DrawingSet, JointSheet, JointSheets, Position, Sheet
from drawings.outdated import coating_of, discard_drafts
from drawings.paper.frame import TitleBlock
from drawings.sheets.general_sheet import MarkSummary
from drawings.sheets.joint_sheet import JointSummary
from gofro.accounts.models import User
from gofro.accounts.roles import Permission
from gofro.audit.log import record
from gofro.core.errors import RefusedError
from gofro.core.i18n import Text
from gofro.web.discarding import discard, remove_discarded
from gofro.web.downloads import read_stored, store
from gofro.web.models import Company
from orders.models import APPROVED, IN_PRODUCTION, Order, Revision
from orders.parts.assembly import add_positions
from orders.services.life import CONFLICT, locked, require_open, require_status
from orders.services.members import state_of
from orders.validation import member_place

Progress = Callable[[Iterable[Any], int], Iterable[Any]]


def visible_drawings(user: User) -> Drawings:
    drawings = Drawing.objects.select_related("revision__member", "order")
    return drawings if user.can(Permission.SEE_DRAFTS) else drawings.in_force()


def current_drawings(order: Order, user: User) -> Drawings:
    return visible_drawings(user).filter(order=order).of_current_members()


def visible_joint_sheets(user: User) -> JointSheets:
    sides = ("first__revision__member", "second__revision__member", "first__order", "second__order")
    sheets = JointSheet.objects.select_related("order", *sides).defer("first__parts", "second__parts")
    return sheets if user.can(Permission.SEE_DRAFTS) else sheets.in_force()


def current_set(order: Order, drawings: Iterable[Drawing]) -> DrawingSet | None:
    """The set that holds just these drawings."""
    latest = order.drawing_sets.all()[:5]
    wanted = sorted(drawing.pk for drawing in drawings)
    return next((one for one in latest if wanted and one.drawings == wanted), None)


def require_issuable(order: Order) -> None:
    require_status(order, APPROVED, IN_PRODUCTION)
    if problems := unapproved(order):
        raise RefusedError(problems)


def _title_block(order: Order, user: User) -> TitleBlock:
    date = printed_date()
    customer = ". ".join(filter(None, (order.customer_name, order.site)))
    return TitleBlock(
        order.number, customer, Company.get().name, order.language, drawn_by=user.last_name or user.username, date=date
    )


def _remarks(result: MemberResult, approval: Approval | None) -> tuple[Text, ...]:
    if approval is None:
        return design_remarks(result)
    approved = approval.check_record.result["en"]
    sizes = [[detail["sizes"] for detail in one.get("details", ())] for one in (approved, result.as_json())]
    if approved["status"] != result.status or sizes[0] != sizes[1]:
        cause = Text(
            "This version of Gofro does not give the result that was approved. "
            "Save, check and approve the member again."
        )
        raise RefusedError(cause, member_place(result.member.mark))
    return (Text("Made to the customer's own design."),) * approval.customers_design


class _Drafter:
    """Draws outside any transaction; `save` then stores all of it or none."""

    def __init__(self, user: User, order: Order, site_url: str, issue: bool) -> None:
        self.user, self.order, self.site_url, self.issue = user, order, site_url, issue
        self.state, self.block = state_of(order), _title_block(order, user)
        self.positions = dict(order.positions.values_list("key", "number"))
        self._known_positions, self._last_drawing = len(self.positions), self._newest()
        earlier = (
            order.drawings.values_list("revision__member", "index").annotate(Max("number"), Max("issue")).order_by()
        )
        self._earlier = {(member, index): (number, issue) for member, index, number, issue in earlier}
        used = [*(number for number, _ in self._earlier.values()), *order.joint_sheets.values_list("number", flat=True)]
        self._numbers = count(max(used, default=1) + 1)
        self._coating = coating_of(order)
        self._joined: dict[Revision, MemberResult] = {}
        self._joints = JointDrafter(
            user, order, site_url, self.block, self.positions, self._numbers.__next__, self._remarks_on
        )
        self._pending: dict[str, Drawing] = {}
        self.drawn: list[tuple[Drawing, list[Sheet]]] = []

    def _newest(self) -> int | None:
        newest: int | None = self.order.drawings.aggregate(newest=Max("pk"))["newest"]
        return newest

    def _remarks_on(self, revision: Revision, result: MemberResult) -> tuple[Text, ...]:
        return _remarks(result, revision.approval if self.issue else None)

    def _signed(self, block: TitleBlock, drawing: Drawing, approval: Approval) -> TitleBlock:
        """Gives the drawing its revision's number too."""
        drawing.revision.approval = approval
        earlier = earlier_issues(drawing) if drawing.issue > 1 else []
        drawing.summary["revision"] = earlier[-1].revision_number + 1 if earlier else 0
        changes = mark_changes([*earlier, drawing])
        return replace(block, approved_by=signature(drawing), revision=drawing.issue, changes=changes)

    def _commissions(self, revisions: list[Revision]) -> Iterator[Commission]:
        approvals = {
            a.revision_id: a
            for a in Approval.objects.filter(revision__in=revisions).select_related("created_by", "check_record")
        }
        for revision, result in results_of(revisions):
            approval = approvals[revision.pk] if self.issue else None
            if result.member.joints:
                self._joined[revision] = result
            for mark in marks_to_draw(result):
                number, last_issue = self._earlier.get((revision.member_id, mark.index)) or (next(self._numbers), 0)
                own, token = add_positions(self.positions, mark), secrets.token_hex(6)
                drawing = self._pending[f"{self.site_url}/d/{token}/"] = Drawing(
                    order=self.order,
                    revision=revision,
                    index=mark.index,
                    mark=mark.mark,
                    number=number,
                    issue=last_issue + 1 if approval else 0,
                    token=token,
                    shape=mark.shape,
                    summary=MarkSummary.of(mark, str(number), self._coating).as_json(),
                    parts=[
                        {**part.as_json(), "position": own[part.key], "quantity": quantity}
                        for part, quantity in mark.parts.items()
                    ],
                    made_of=mark.made_of(),
                    created_by=self.user,
                )
                block = replace(self.block, sheet=str(number), link=f"{self.site_url}/d/{token}/")
                block = self._signed(block, drawing, approval) if approval else block
                yield Commission(mark, own, block, _remarks(result, approval), self._coating)

    def draw(self, revisions: list[Revision], progress: Progress) -> None:
        for commission, drawn in progress(draw_all(self._commissions(revisions), len(revisions)), len(revisions)):
            drawing = self._pending.pop(commission.block.link)
            sheets = [
                Sheet(is_issued=self.issue, page=page, format=one.format) for page, one in enumerate(drawn, start=1)
            ]
            self.drawn.append((drawing, sheets))
            for sheet, one in zip(sheets, drawn, strict=True):
                sheet.dxf_sha256 = store(sheet.dxf, f"{drawing.token}-{sheet.page}.dxf", one.dxf)
                sheet.svg_sha256 = store(sheet.svg, f"{drawing.token}-{sheet.page}.svg", one.svg.encode())
        self._joints.draw(self._joined, [drawing for drawing, _ in self.drawn])

    @transaction.atomic
    def save(self) -> None:
        order = locked(self.order)
        (require_issuable if self.issue else require_open)(order)
        if (state_of(order), self._newest()) != (self.state, self._last_drawing):
            raise RefusedError(CONFLICT)
        new_positions = list(self.positions.items())[self._known_positions :]
        Position.objects.bulk_create(
            [Position(order=order, key=key, number=number) for key, number in new_positions], batch_size=500
        )
        redrawn = {drawing.revision.member_id for drawing, _ in self.drawn}
        discard_drafts(order.drawings.filter(issue=0, revision__member__in=redrawn))
        for drawing, sheets in self.drawn:
            drawing.save()
            drawing.sheets.add(*sheets, bulk=False)
        for joint in self._joints.drawn:
            joint.save()
        action = (
            Text("Drawings issued: %(count)s", count=len(self.drawn))
            if self.issue
            else Text("Drafts drawn: %(count)s", count=len(self.drawn))
        )
        hashes = {
            drawing.mark: {"issue": drawing.issue, "sha256": [s.dxf_sha256 for s in sheets]}
            for drawing, sheets in self.drawn
        }
        for joint in self._joints.drawn:
            hashes[f"joint {joint.name}"] = {"issue": joint.issue, "sha256": [joint.dxf_sha256]}
        record(self.user, action, order_id=order.pk, after=hashes)

    def delete_files(self) -> None:
        stored: list[Sheet | JointSheet] = [
            *(sheet for _, sheets in self.drawn for sheet in sheets),
            *self._joints.drawn,
        ]
        for file in (file for sheet in stored for file in (sheet.dxf, sheet.svg)):
            file.delete(save=False)


def draw_order(
    user: User, order: Order, site_url: str, *, issue: bool, progress: Progress = lambda items, total: items
) -> int:
    """Gives how many shipping marks were drawn. A member that has its drawing is not drawn again."""
    (require_issuable if issue else require_open)(order)
    drafter = _Drafter(user, order, site_url, issue)
    have = order.drawings.filter(issue__gte=int(issue)).values("revision")
    if lacking := list(order.current_revisions().exclude(pk__in=have)):
        try:
            drafter.draw(lacking, progress)
            drafter.save()
        except Exception:
            drafter.delete_files()
            raise
    _bind_set(user, order)
    _discard_outdated_draft_sets(order)
    remove_discarded()
    return len(drafter.drawn)


@transaction.atomic
def _discard_outdated_draft_sets(order: Order) -> None:
    current = sorted(locked(order).drawings.of_current_members().values_list("pk", flat=True))
    for bound in order.drawing_sets.filter(is_issued=False):
        if bound.drawings != current:
            discard((bound.pdf, bound.zip))
            bound.delete()


def _as_stored(sheet: Sheet | JointSheet) -> DrawnSheet:
    dxf, svg = read_stored(sheet.dxf, sheet.dxf_sha256), read_stored(sheet.svg, sheet.svg_sha256)
    return DrawnSheet(sheet.format, dxf, svg.decode())


def _bind_set(user: User, order: Order) -> None:
    drawings = list(
        order.drawings.of_current_members().select_related("revision__approval__created_by").prefetch_related("sheets")
    )
    if not drawings:
        raise RefusedError(Text("The order has no members."))
    if current_set(order, drawings):
        return
    bound = DrawingSet(order=order, is_issued=all(d.issue for d in drawings), drawings=sorted(d.pk for d in drawings))
    block = _title_block(order, user)
    if bound.is_issued:
        changes = set_changes(order, bound.drawings)
        block = replace(block, approved_by=signature(*drawings), revision=len(changes) + 1, changes=changes)
    with tempfile.TemporaryDirectory() as scratch:
        writer = SetWriter(Path(scratch), order.number)
        for drawing in drawings:
            sheets = [_as_stored(sheet) for sheet in drawing.sheets.all()]
            writer.add_mark(MarkSummary(**drawing.summary), drawing.counted_parts, sheets, issue=drawing.issue)
        for joint in order.joint_sheets.filter(first__in=bound.drawings, second__in=bound.drawings):
            writer.add_joint(JointSummary(**joint.summary), _as_stored(joint), issue=joint.issue)
        writer.finish(block, order.basis.title)
        stem = f"{order.pk}-{secrets.token_hex(6)}"
        bound.pdf_sha256 = store(bound.pdf, f"{stem}.pdf", (Path(scratch) / PDF_NAME).read_bytes())
        bound.zip_sha256 = store(bound.zip, f"{stem}.zip", (Path(scratch) / ZIP_NAME).read_bytes())
    bound.save()
