"""The deflection that an opening adds. It lives in `design.analysis.sections`."""

from design.analysis.sections import equivalent_length

__all__ = ["equivalent_length"]
