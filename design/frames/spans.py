"""The spans of a frame's rafters and columns, as sets of the model's intervals."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from design.analysis.structure import Indexes
from design.frames.model import FrameModel
from orders.frames.lines import Line, Stop


@dataclass(frozen=True)
class Span:
    line: Line
    start: Stop
    end: Stop
    intervals: Indexes
    bars: tuple[int, ...]

    @property
    def overhangs(self) -> bool:
        return not (self.start.bears and self.end.bears)

    @property
    def free_nodes(self) -> list[int]:
        """Those that only this span carries."""
        return [s.node for s in self.line.stops if self.start.place <= s.place <= self.end.place and not s.bears]


def spans_of(model: FrameModel) -> Iterator[Span]:
    for line in model.frame.lines:
        for start, end in line.spans:
            found = {}
            for step in line.steps:
                cut = model.bars[step.bar]
                middles = (cut.stations[:-1] + cut.stations[1:]) / 2 * cut.scale
                places = step.start + (cut.bar.length - middles if step.backwards else middles)
                inside = np.flatnonzero((places > start.place) & (places < end.place))
                if inside.size:
                    found[step.bar] = cut.intervals.start + inside
            yield Span(line, start, end, np.concatenate(list(found.values())), tuple(found))
