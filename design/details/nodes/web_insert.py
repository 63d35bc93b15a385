"""A flat insert between two diaphragms. With forces of its own, it has a pair of ribs under them."""

from collections.abc import Iterator

import numpy as np

from design.details.builder import Builder
from design.details.detail import LEGS, Demand, LoadingNode, Options
from design.details.pieces.panels import build_diaphragm, build_insert
from design.details.pieces.ribs import RibPair
from design.details.pieces.web_inserts import FOR_SHEAR_ALONE, insert_options, on_the_insert, stretch_demands
from gofro.core.i18n import Text
from orders.schema import insert_stretch


class WebInsert(LoadingNode):
    INPUTS = ("insert_length_mm",)

    def options(self) -> Options:
        return {**insert_options(self), "weld_mm": LEGS}

    def assumptions(self) -> Iterator[Text]:
        yield FOR_SHEAR_ALONE

    @property
    def _stretch(self) -> tuple[float, float]:
        stretch = insert_stretch(self.spec, self.site.member.length)
        assert stretch
        return stretch

    def demands(self) -> Iterator[Demand]:
        half_the_load = float(np.max(abs(self.loads.q))) / 2
        yield from stretch_demands(self, *self._stretch, half_the_load, has_ribs=self.spec.has_ribs)
        if self.spec.has_ribs:
            yield from RibPair(on_the_insert(self), self.site.x).demands(self.load_on_ribs)

    def build(self, builder: Builder) -> None:
        half = self._stretch[1] - self.site.x
        build_insert(self, builder, builder.panel(-half, half))
        for sense in (1, -1):
            build_diaphragm(self, builder, sense * half, sense)
        if self.spec.has_ribs:
            RibPair(on_the_insert(self), self.site.x).build(builder)


KIND = WebInsert
