"""A rafter on a column's flange, with the panel in the column. Inside the column, a rigid beam."""

import math

from design.details.joints.beam_plate import BeamPlate
from design.details.joints.column_panel import ColumnPanel, face_thickness, face_tilt
from design.details.joints.covered_knee import CoveredHead, LappedRafter
from design.details.joints.plates import end_at, inwards
from design.details.joints.side import JointKind, JointSide, Place, Sizes
from gofro.core.i18n import Text
from orders.joints.joint import Joint
from orders.member import Member

_STEEPEST = 32  # degrees between a beam and the square to its plate


class RigidToAColumn(JointKind):
    def sides(self, joint: Joint) -> tuple[type[JointSide], type[JointSide]]:
        return (CoveredHead, LappedRafter) if joint.is_lapped_knee else (ColumnPanel, BeamPlate)

    def places(self, joint: Joint, members: tuple[Member, Member], sizes: Sizes) -> tuple[Place, Place]:
        (column, beam), (on_column, on_beam) = members, joint.sides
        slope = math.radians(joint.spec.slope_deg)
        profile = column.section_at(on_column.x)
        tilt = face_tilt(column, on_column, in_a_frame=joint.in_a_frame)
        # The web's height is square to the top flange, so a sloping bottom flange is nearer than half of it.
        opening = 0 if on_column.top_face else math.atan(column.taper)
        thickness = face_thickness(profile, on_column, sizes)
        setback = (profile.web.height / 2 * math.cos(opening) + thickness) / math.cos(slope + tilt)
        end = end_at(beam, on_beam.x, slope + tilt, setback, in_a_frame=joint.in_a_frame)
        if not joint.in_a_frame:
            return Place(on_column.x), end
        # x runs along the top flange, which leans by `tilt` from the axis, and is measured from the column's foot.
        outwards = setback * math.cos(slope) * (1 if on_column.top_face else -1)
        above_the_foot = on_column.x if on_column.upward > 0 else column.length - on_column.x
        level = (above_the_foot + setback * math.sin(slope)) * math.cos(tilt) + outwards * math.sin(tilt)
        level += thickness * math.sin(opening * on_column.upward) - above_the_foot
        if joint.spec.type == "knee":
            rafter = beam.section_at(on_beam.x + inwards(beam, on_beam.x) * setback)
            head: float = (CoveredHead if joint.is_lapped_knee else ColumnPanel).HEAD
            head += (rafter.web.height / 2 + rafter.top.thickness) / math.cos(math.radians(end.slope_deg))
            level += head * math.cos(opening)
        return Place(float(round(on_column.x + on_column.upward * level))), end

    def obstacle(self, joint: Joint, members: tuple[Member, Member]) -> Text | None:
        if abs(self.places(joint, members, {})[1].slope_deg) > _STEEPEST:
            return Text("With the column's taper, the beam meets its flange at more than 32° from square.")
        if joint.spec.type != "knee" and joint.sides[0].x in (0, members[0].length):
            return Text("At a column's end, a rigid joint is a knee.")
        return None


KIND = RigidToAColumn()
