"""A beam's end plate on a column's flange."""

from functools import cached_property

import numpy as np

from design.details.joints.column_panel import face_thickness
from design.details.joints.plates import JointPlate
from design.details.site import Loads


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
