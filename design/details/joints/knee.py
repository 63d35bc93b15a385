"""A rafter's end plate on a column's flange, with the panel in the column. Inside the column, a rigid beam."""

import math
from functools import cached_property

import numpy as np

from design.details.joints.column_panel import HEAD, ColumnPanel, face_thickness, face_tilt
from design.details.joints.plates import JointPlate, end_at, inwards
from design.details.joints.side import JointKind, JointSide, Place, Sizes
from design.details.site import Loads
from gofro.core.i18n import Text
from orders.joints.joint import Joint
from orders.member import Member

_STEEPEST = 32  # degrees between a beam and the square to its plate


class BeamPlate(JointPlate):
    @cached_property
    def loads(self) -> Loads:
        """At a knee the column's forces pass through the joint too, and given ones need not agree with the rafter's."""
        site, column = self.site, self.site.other
        if site.joint.in_a_frame or site.joint.spec.type != "knee" or not column.member.loaded:
            return site.node_loads()
        loads = column.member_loads()
        moment = -loads.mx if column.side.top_face else loads.mx
        # A column's shear is the rafter's thrust, which pulls where the knee opens.
        turned = Loads(loads.names, np.sign(moment) * abs(loads.q), moment, loads.my, abs(loads.n))
        return Loads.joined(site.node_loads(), turned)

    @property
    def other_ply(self) -> float:
        return face_thickness(self.site.other.profile, self.site.other.side, self.sizes)


class RigidToAColumn(JointKind):
    def sides(self, joint: Joint) -> tuple[type[JointSide], type[JointSide]]:
        return ColumnPanel, BeamPlate

    def places(self, joint: Joint, members: tuple[Member, Member], sizes: Sizes) -> tuple[Place, Place]:
        (column, beam), (on_column, on_beam) = members, joint.sides
        slope = math.radians(joint.spec.slope_deg)
        profile = column.section_at(on_column.x)
        tilt = face_tilt(column, on_column, in_a_frame=joint.in_a_frame)
        reach = (profile.web.height / 2 + face_thickness(profile, on_column, sizes)) * math.cos(tilt)
        setback = reach / math.cos(slope + tilt)
        end = end_at(beam, on_beam.x, slope + tilt, setback, in_a_frame=joint.in_a_frame)
        if not joint.in_a_frame:
            return Place(on_column.x), end
        level = setback * math.sin(slope)
        if joint.spec.type == "knee":
            rafter = beam.section_at(on_beam.x + inwards(beam, on_beam.x) * setback)
            level += HEAD + (rafter.web.height / 2 + rafter.top.thickness) / math.cos(math.radians(end.slope_deg))
        return Place(float(round(on_column.x + on_column.upward * level))), end

    def obstacle(self, joint: Joint, members: tuple[Member, Member]) -> Text | None:
        if abs(self.places(joint, members, {})[1].slope_deg) > _STEEPEST:
            return Text("With the column's taper, the beam meets its flange at more than 32° from square.")
        if joint.spec.type != "knee" and joint.sides[0].x in (0, members[0].length):
            return Text("At a column's end, a rigid joint is a knee.")
        return None


KIND = RigidToAColumn()
