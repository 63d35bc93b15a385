"""A beam's end on a column's flange."""

from design.details.joints.knee import RigidToAColumn
from gofro.core.i18n import Text
from orders.joints.joint import Joint
from orders.member import Member


class BeamToColumn(RigidToAColumn):
    def obstacle(self, joint: Joint, members: tuple[Member, Member]) -> Text | None:
        return super().obstacle(joint, members) if joint.is_rigid else Text("Gofro does not build this type of joint.")


KIND = BeamToColumn()
