"""The rules of SP 16.13330 for a member as a whole, whatever its web."""

from collections.abc import Iterator

import numpy as np

from design.checks import Ratio
from design.codes.base import Remark
from design.codes.snip import BEAM_OUTSTAND, LaterSnip
from design.codes.snip_formulas import MAX_SLENDERNESS
from gofro.core.formula import Floats, let
from gofro.core.i18n import Text

# Table 7: α, β, and the slenderness above which φ is at most 7.6/λ̄².
CURVES = {"a": (0.03, 0.06, 3.8), "b": (0.04, 0.09, 4.4), "c": (0.04, 0.14, 5.8)}


def unverified(clauses: str) -> Text:
    """Clause numbers that no source at hand confirms."""
    return Text("СП 16.13330, %(clauses)s (number not verified)", clauses=clauses)


def buckling_factor(slenderness: Floats, curve: str) -> Floats:
    """φ for axial compression. SP 16.13330, 7.1.3."""
    alpha, beta, capped_from = CURVES[curve]
    delta = let(f"δ_{curve}", 9.87 * (1 - alpha + beta * slenderness) + slenderness**2)
    phi = 0.5 * (delta - np.sqrt(delta**2 - 39.48 * slenderness**2)) / slenderness**2
    phi = np.minimum(phi, np.where(slenderness > capped_from, 7.6 / slenderness**2, 1))
    return np.where(slenderness > MAX_SLENDERNESS, np.nan, phi)


class Sp16(LaterSnip):
    CLAUSES = {
        **LaterSnip.CLAUSES,
        "strength": unverified("8.2.1, 9.1.1"),
        "in_plane": unverified("9.2.2"),
        "out_of_plane": unverified("9.2.4, 9.2.5"),
        "ltb": "СП 16.13330, 8.4.1",
        "shear": "СП 16.13330, 8.2.1",
        "flange_outstand": unverified("7.3.8, 8.5.18"),
    }

    def phi(self, slenderness: Floats, axis: str) -> Floats:
        return buckling_factor(slenderness, "b" if axis == "x" else "c")

    def strength(self) -> Ratio:
        return Ratio(self.sigma_n + self.sigma_x + self.sigma_y, self.resistance, "MPa")

    def column_outstand_limit(self) -> Floats:
        """Table 23: it falls with the eccentricity up to m = 5, and then runs to the beam's limit at m = 20."""
        centric = let("λ̄_uf,c", super().column_outstand_limit())
        if not np.any(self.bent):
            return centric
        fall = let("k_m", 0.01 * (1.5 + 0.7 * np.clip(self.limited_reduced_x, 0.8, 4)))
        at_five = centric - 5 * fall
        to_a_beam = at_five + (BEAM_OUTSTAND - at_five) * np.minimum((self.m - 5) / 15, 1)
        eccentric = np.where(self.m <= 5, centric - fall * self.m, to_a_beam)
        return np.where(self.bent, np.where(self.compressed, eccentric, BEAM_OUTSTAND), centric)

    def member_remarks(self) -> Iterator[Remark]:
        yield from super().member_remarks()
        if self.kind.role == "column":
            text = Text("The flange's limit under N and M is that of СП 16.13330, table 23, from one transcription.")
            yield Remark("assumption", text, self.compressed & self.bent)
