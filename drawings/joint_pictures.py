"""An assembled joint's views, each by itself, for a page."""

from collections.abc import Mapping

from drawings.output.svg import items_svg
from drawings.sheets.joint_view import JointDetail
from orders.parts.assembled import AssembledJoint

_ROOM = (110, 110)  # mm of paper; small, so that the lettering is legible on a screen
_MARGIN = 2


def joint_pictures(joint: AssembledJoint, numbers: Mapping[str, int]) -> list[tuple[str, float]]:
    """The elevation, the section and the plan as SVG, each with its width. `numbers` are the loose parts', by key."""
    pictures = []
    for figure in JointDetail(joint, numbers, _ROOM).figures():
        left, bottom, right, top = figure.box
        box = left - _MARGIN, bottom - _MARGIN, right + _MARGIN, top + _MARGIN
        pictures.append((items_svg(figure.items, box), box[2] - box[0]))
    return pictures
