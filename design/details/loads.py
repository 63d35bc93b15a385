"""The combinations of forces that an opening or a node takes."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from design.analysis.structure import Array
from gofro.core.i18n import Text
from orders.schema import ForcesSpec

UNITS = (1e3, 1e6, 1e6, 1e3)


@dataclass(frozen=True)
class Loads:
    """Combinations, in N and N·mm, with the signs of the order file.

    `elsewhere` marks those that were not given for this place, so that their moments may belong to another.
    """

    names: list[Text | str]
    n: Array
    mx: Array
    my: Array
    q: Array
    elsewhere: NDArray[np.bool_] | None = None

    @classmethod
    def of(cls, combinations: Sequence[ForcesSpec]) -> "Loads":
        values = np.array([(f.n_kn, f.mx_knm, f.my_knm, f.q_kn) for f in combinations]) * UNITS
        return cls([f.name or str(number) for number, f in enumerate(combinations, start=1)], *values.T)

    @classmethod
    def joined(cls, *several: "Loads") -> "Loads":
        n, mx, my, q = (np.concatenate([getattr(loads, key) for loads in several]) for key in ("n", "mx", "my", "q"))
        elsewhere = np.concatenate([~loads.here for loads in several])
        return cls([name for loads in several for name in loads.names], n, mx, my, q, elsewhere)

    @property
    def here(self) -> NDArray[np.bool_]:
        """Which of them are known to act at this very place."""
        return np.ones(len(self.names), dtype=bool) if self.elsewhere is None else ~self.elsewhere

    @property
    def are_zero(self) -> bool:
        return not any(forces.any() for forces in (self.n, self.mx, self.my, self.q))
