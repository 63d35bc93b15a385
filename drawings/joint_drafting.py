"""Draws the sheets of the joints whose marks have just been drawn."""

import secrets
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from design.joined import assembled_joints
from design.results import MemberResult
from design.services import results_of
from drawings.drafting import DrawnSheet, joint_remarks
from drawings.history import joint_changes, signature
from drawings.models import Drawing, JointSheet
from drawings.paper.frame import TitleBlock
from drawings.sheets.joint_sheet import JointSummary, joint_sheet
from gofro.accounts.models import User
from gofro.core.i18n import Text
from gofro.web.downloads import store
from orders.models import Order, Revision
from orders.parts.assembled import AssembledJoint
from orders.parts.assembly import add_positions


@dataclass
class JointDrafter:
    """`next_number` gives a sheet's number that the order has never used. `drawn` are not saved yet."""

    user: User
    order: Order
    site_url: str
    block: TitleBlock
    positions: dict[str, int]
    next_number: Callable[[], int]
    remarks_on: Callable[[Revision, MemberResult], Sequence[Text]]
    drawn: list[JointSheet] = field(default_factory=list)

    def draw(self, joined: Mapping[Revision, MemberResult], drawings: Sequence[Drawing]) -> None:
        """`joined` are the members with joints among those that `drawings` show."""
        redrawn = {result.member.key for result in joined.values()}
        mates = self._mates(joined, redrawn)
        results = {**joined, **dict(results_of(mates))}
        keys = {revision.pk: result.member.key for revision, result in results.items()}
        remarks = {result.member.key: self.remarks_on(revision, result) for revision, result in results.items()}
        shown = (*self.order.drawings.filter(revision__in=mates), *drawings)
        by_mark = {(keys[one.revision_id], one.index): one for one in shown if one.revision_id in keys}
        for joint in assembled_joints(list(results.values())):
            if any(mark.member.key in redrawn for mark in joint.marks):
                first, second = (by_mark[mark.member.key, mark.index] for mark in joint.marks)
                self._draw(joint, first, second, joint_remarks(joint, remarks))

    def _mates(self, joined: Mapping[Revision, MemberResult], redrawn: set[str]) -> list[Revision]:
        """Members that keep their drawings, and meet one that does not."""
        joints = (joint for result in joined.values() for group in result.member.joints for joint in group.joints)
        pairs = ({side.key for side in joint.sides} for joint in joints)
        keys = {key for pair in pairs if pair & redrawn for key in pair - redrawn}
        return list(self.order.current_revisions().filter(member__key__in=keys))

    def _draw(self, joint: AssembledJoint, first: Drawing, second: Drawing, remarks: Sequence[Text]) -> None:
        earlier = list(self.order.joint_sheets.filter(name=joint.name).order_by("issue"))
        issues = [sheet for sheet in earlier if sheet.issue]
        number = earlier[0].number if earlier else self.next_number()
        for mark in joint.marks:
            add_positions(self.positions, mark)
        sheet = JointSheet(
            order=self.order,
            name=joint.name,
            first=first,
            second=second,
            number=number,
            issue=len(issues) + 1 if first.issue and second.issue else 0,
            token=secrets.token_hex(6),
            summary=JointSummary.of(joint, self.positions, str(number)).as_json(),
            created_by=self.user,
        )
        block = replace(self.block, sheet=str(number), link=f"{self.site_url}/d/{sheet.token}/")
        if sheet.issue:
            changes = joint_changes([*issues, sheet])
            block = replace(block, approved_by=signature(first, second), revision=sheet.issue, changes=changes)
        drawn = DrawnSheet.of(
            joint_sheet(joint, self.positions, block, [str(first.number), str(second.number)], remarks)
        )
        self.drawn.append(sheet)
        sheet.format = drawn.format
        sheet.dxf_sha256 = store(sheet.dxf, f"{sheet.token}.dxf", drawn.dxf)
        sheet.svg_sha256 = store(sheet.svg, f"{sheet.token}.svg", drawn.svg.encode())
