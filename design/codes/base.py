"""What every code works on: a `Case` of sizes, strengths and forces, each a number or an array."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, Literal, NamedTuple

import numpy as np

from catalog.codes import Basis
from catalog.geometry import EqualFlanges, Geometry, PlateGirder
from catalog.profiles import WebShape
from design.checks import Ratio
from gofro.core.formula import Floats, constant, let, value_of
from gofro.core.i18n import Text
from orders.kinds import Role

Loading = Literal["unknown", "uniform", "point", "mixed"]
"""`point` is one load alone, at midspan or at a cantilever's tip."""

FAR = 1e9
_LOW_AXIAL_SHARE = 0.1

TITLES = {
    "strength": Text("Strength"),
    "yasinsky": Text("Compression with bending (Yasinsky)"),
    "in_plane": Text("Stability in the plane of the web"),
    "out_of_plane": Text("Stability out of the plane of the web"),
    "other_flange": Text("Stability of the less braced flange"),
    "ltb": Text("Lateral-torsional buckling"),
    "shear": Text("Shear"),
    "shear_ks": Text("Shear, allowing for a slender web"),
    "shear_buckling": Text("Shear buckling of the web"),
    "web_buckling_local": Text("Local buckling of the web"),
    "web_buckling_global": Text("Global buckling of the web"),
    "flange_outstand": Text("Flange outstand"),
    "critical_load": Text("Elastic critical load, out of the web's plane"),
    "flange_critical": Text("Elastic buckling of the flange"),
    "web_critical": Text("Elastic buckling of the web"),
    "web_buckling": Text("Shear buckling of the web"),
    "end_load": Text("Web under a point load near a free end"),
    "flange_splice": Text("Butt weld at a change of flange"),
    "slenderness": Text("Slenderness"),
    "local_load": Text("Web under a point load"),
    "deflection": Text("Deflection"),
    "section_class": Text("Class of the section"),
    "reduced_stress": Text("Reduced stress in the web"),
    "web_panel": Text("Buckling of a web panel"),
    "web_slenderness": Text("Slenderness of the web"),
    "stiffener_spacing": Text("Spacing of stiffeners"),
    "stiffener_size": Text("Size of stiffeners"),
    "end_rib_bearing": Text("End rib in bearing"),
    "end_rib": Text("End rib as a strut"),
    "flange_weld": Text("Flange welds"),
}


class Kind(NamedTuple):
    """What decides which formulas apply. Rows of one kind are checked together, as arrays.

    With a `diagram`, lateral buckling is computed. A `framed` member takes its lx from αcr.
    """

    role: Role
    web: WebShape = "sinusoidal"
    symmetric: bool = True
    uniform: bool = True
    covered: bool = False
    cantilever: bool = False
    loading: Loading = "unknown"
    diagram: bool = False
    framed: bool = False


class Rule(NamedTuple):
    """A check, and the rows that it applies to: flags, or a function that finds them when asked.

    `reason` explains a failure that has no number. A `guard` is reported only where it is stricter than the
    member's other checks, and they pass.
    """

    id: str
    evaluate: Callable[[], Ratio]
    when: Floats = True
    reason: Text | None = None
    guard: bool = False


class Remark(NamedTuple):
    """A warning, an assumption or a gap, which is reported if it holds for any row."""

    kind: Literal["warning", "assumption", "gap", "assumed gap"]
    text: Text
    when: Floats = True


class Case:
    """Forces are magnitudes, with their signs in the flags. Units are N, mm and MPa."""

    ELASTIC_MODULUS: ClassVar[float] = 206_000.0
    CLAUSES: ClassVar[Mapping[str, Text | str]]
    SYMBOLS: ClassVar[Mapping[str, str]] = {}

    hw: Floats
    tw: Floats
    wave: Floats
    depth: Floats
    flat: Floats
    developed: Floats
    cover: Floats
    ry_top: Floats
    ry_bottom: Floats
    ry_web: Floats
    gamma_c: Floats
    length: Floats
    lx: Floats
    ly_top: Floats
    ly_bottom: Floats
    kc: Floats
    n: Floats
    mx: Floats
    my: Floats
    q: Floats
    local: Floats
    bearing: Floats
    reaction: Floats
    compressed: Floats
    sagging: Floats
    hogging: Floats
    loaded_locally: Floats
    untested_splice: Floats
    edge: Floats = FAR
    """From a point load to a free end."""
    bottom_open: Floats = 0.0
    """Whether nothing is said of the bottom flange's braces."""
    swing: Floats = 0.0
    """With no diagram, from the beam's least moment to its greatest, if they differ in sign."""
    # With a diagram only.
    lateral_factor: Floats
    bending_factor: Floats
    peak_moment: Floats
    alpha_cr: Floats
    strut: Floats
    psi_row: Floats

    def __init__(self, kind: Kind, basis: Basis, values: Mapping[str, Floats]) -> None:
        self.kind, self.basis, self.values = kind, basis, values
        self.__dict__.update(values)
        self.e = constant("E", self.ELASTIC_MODULUS, self.hw, "MPa")

    def rules(self) -> Iterator[Rule]:
        yield from ()

    def remarks(self) -> Iterator[Remark]:
        yield from ()

    def quick_rules(self) -> Iterator[Rule]:
        """The rules that cost little, with which selection first thins out the catalogue."""
        return (rule for rule in self.rules() if rule.id in ("strength", "shear", "slenderness"))

    def flange_class(self) -> Floats:
        return 0

    def _geometry(self, prefix: str, tick: str) -> Geometry:
        hw, bf, tf = (self.values[prefix + name] for name in ("hw", "bf", "tf"))
        if self.kind.symmetric:
            return (PlateGirder if self.kind.web == "flat" else EqualFlanges)(hw, self.tw, bf, tf, tick)
        return Geometry(hw, self.tw, (bf, tf), (self.values[prefix + "bf2"], self.values[prefix + "tf2"]), tick)

    @cached_property
    def section(self) -> Geometry:
        """The section where the forces act."""
        return self._geometry("", "")

    @cached_property
    def buckling_section(self) -> Geometry:
        """A member that varies is taken to buckle as if it were made of each of its sections in turn."""
        return self.section if self.kind.uniform else self._geometry("whole_", "′")

    @cached_property
    def ry(self) -> Floats:
        if self.kind.symmetric:
            return self.ry_top
        return let(self.SYMBOLS.get("ry_top", "R_y"), np.minimum(self.ry_top, self.ry_bottom), "MPa")

    @cached_property
    def compresses_bottom(self) -> Floats:
        if not np.any(self.compressed):
            return self.hogging
        section = self.section
        over_the_moment = value_of(self.n / section.area > self.mx / section.wx_at(False))
        return self.hogging | (self.compressed & over_the_moment)

    @cached_property
    def bottom_bay(self) -> Floats:
        """A bottom flange of which nothing is said is unbraced wherever it is compressed."""
        if not np.any(self.bottom_open):
            return self.ly_bottom
        is_idle = (self.bottom_open > 0) & ~self.compresses_bottom
        return np.where(is_idle, np.minimum(self.ly_top, self.ly_bottom), self.ly_bottom)

    @cached_property
    def ly(self) -> Floats:
        longer = np.maximum(self.ly_top, self.bottom_bay)
        if self.kind.role == "beam":
            longer = np.where(self.sagging, self.ly_top, np.where(self.hogging, self.ly_bottom, longer))
        return let("l_y", longer, "mm", Text("Effective length out of the web's plane"))

    @cached_property
    def ly_other(self) -> Floats:
        """Between the braces of the flange that Mx does not compress."""
        shorter = np.minimum(self.ly_top, self.bottom_bay)
        return np.where(self.sagging, self.bottom_bay, np.where(self.hogging, self.ly_top, shorter))

    @property
    def unbraced(self) -> Floats:
        """With no diagram, such a beam is taken as loaded on its compressed flange."""
        return self.ly > self.length / 2

    @cached_property
    def radius_x(self) -> Floats:
        return (self.section if self.kind.framed else self.buckling_section).radius_x

    @cached_property
    def effective_lx(self) -> Floats:
        """In a frame, the length at which this section would buckle under αcr·N, and no less than `lx`."""
        if not self.kind.framed:
            return self.lx
        pi = constant("π", np.pi, self.hw)
        from_frame = np.maximum(pi * np.sqrt(self.e * self.section.ix / (self.alpha_cr * self.n)), self.lx)
        return let(
            "l_ef", np.where(self.compressed, from_frame, self.lx), "mm", Text("Effective length in the web's plane")
        )

    @cached_property
    def limited_lx(self) -> Floats:
        """For the limits on range and slenderness: the effective length grows without bound as N falls."""
        if not self.kind.framed:
            return self.lx
        return np.where(self.n / (self.section.area * self.ry) < _LOW_AXIAL_SHARE, self.lx, self.effective_lx)

    @cached_property
    def critical_moment(self) -> Floats:
        title = Text("Elastic critical moment, computed for this combination's diagram, loads and braces")
        return let("M_cr", self.lateral_factor * self.peak_moment, "N·mm", title)

    @cached_property
    def critical_moment_alone(self) -> Floats:
        """For the formulas that add N's own buckling to it."""
        return let("M_cr,0", self.bending_factor * self.peak_moment, "N·mm", Text("Elastic critical moment with no N"))

    def bracing_remarks(self) -> Iterator[Remark]:
        yield Remark(
            "assumption",
            Text("No bracing of the bottom flange is given, so it is unbraced wherever it is compressed."),
            np.any(self.bottom_open) and (self.bottom_open > 0) & self.compresses_bottom,
        )
        if self.kind.role == "beam" and not self.kind.diagram:
            text = Text("With no moment diagram, an unbraced beam is taken as loaded on its compressed flange.")
            yield Remark("assumption", text, self.bent & self.unbraced)

    @property
    def bent(self) -> Floats:
        return self.sagging | self.hogging

    @property
    def folded(self) -> bool:
        return self.kind.web in ("triangular", "trapezoidal")

    @cached_property
    def shear_thickness(self) -> Floats:
        if not self.kind.covered:
            return self.tw
        return let("t_ws", self.tw + 2 * self.cover, "mm", Text("The web with its cover plates"))

    def spread_over(self, flange: Floats) -> Floats:
        """The length of web that a point load presses on. It cannot spread past a free end."""
        beyond = np.clip(self.edge - self.bearing / 2, 0, flange)
        is_cut_short = value_of(beyond) < value_of(flange)
        return np.where(is_cut_short, self.bearing + flange + beyond, self.bearing + 2 * flange)

    def outstand(self, width: Floats) -> Floats:
        if self.kind.web == "flat":
            return (width - self.tw) / 2
        return (width + self.depth) / 2 if self.folded else width / 2 - 11


@dataclass(frozen=True)
class Code:
    """`flat` is None where the code's rules for a flat web are not implemented."""

    edition: Text
    corrugated: type[Case]
    flat: type[Case] | None = None

    def case_type(self, web: WebShape) -> type[Case] | None:
        return self.flat if web == "flat" else self.corrugated
