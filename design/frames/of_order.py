"""The analyses of all of an order's frames."""

from design.frames.analysis import FrameAnalysis
from gofro.core.errors import InputError
from gofro.core.i18n import Text
from orders.member import Order


def analyses_of(order: Order) -> list[FrameAnalysis]:
    if not order.frames:
        raise InputError(Text("The order has no frames to analyse. Lone beams and columns are simply checked."))
    return [FrameAnalysis(frame, order.basis) for frame in order.frames]
