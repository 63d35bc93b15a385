"""What every code works on: a `Case` of sizes, strengths and forces, each a number or an array."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, Literal, NamedTuple

import numpy as np

from catalog.codes import Basis
from catalog.geometry import EqualFlanges, Geometry, PlateGirder
from catalog.profiles import WebShape
from design.results import Ratio
from gofro.core.formula import Floats, constant, let
from gofro.core.i18n import Text
from orders.kinds import Role

Loading = Literal["unknown", "uniform", "point", "mixed"]
"""`point` is one load alone, at midspan or at a cantilever's tip."""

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
    """What decides which formulas apply. Rows of one kind are checked together, as arrays."""

    role: Role
    web: WebShape = "sinusoidal"
    symmetric: bool = True
    uniform: bool = True
    covered: bool = False
    cantilever: bool = False
    loading: Loading = "unknown"


class Rule(NamedTuple):
    """A check, and the rows that it applies to: flags, or a function that finds them when asked.

    `reason` explains a failure that has no number.
    """

    id: str
    evaluate: Callable[[], Ratio]
    when: Floats = True
    reason: Text | None = None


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
    def ly(self) -> Floats:
        longer = np.maximum(self.ly_top, self.ly_bottom)
        if self.kind.role == "beam":
            longer = np.where(self.sagging, self.ly_top, np.where(self.hogging, self.ly_bottom, longer))
        return let("l_y", longer, "mm", Text("Effective length out of the web's plane"))

    @cached_property
    def ly_other(self) -> Floats:
        """Between the braces of the flange that Mx does not compress."""
        shorter = np.minimum(self.ly_top, self.ly_bottom)
        return np.where(self.sagging, self.ly_bottom, np.where(self.hogging, self.ly_top, shorter))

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
