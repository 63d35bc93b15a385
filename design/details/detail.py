"""What every kind of opening and node has: sizes to choose from, rules that they must meet, and parts."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, Self

import numpy as np

from design.analysis.loaded import RIB_REACH
from design.checks import Gap, Ratio
from design.codes.welding import maximum_leg, minimum_leg
from design.details.resistances import Material, Topic, resistances_for
from design.details.site import Loads, Site
from gofro.core.formula import Floats, given, let
from gofro.core.i18n import Text
from orders.kinds import CLEATS, SITE_SPLICES
from orders.schema import DetailSpec, ForcesSpec, NodeSpec, OpeningSpec

if TYPE_CHECKING:
    from design.details.builder import Builder

PLATES = (4, 5, 6, 8, 10, 12, 14, 16, 20, 25, 30, 36, 40, 50, 60)
LEGS = (4, 5, 6, 7, 8, 10, 12, 14, 16)
WELDS = tuple(f"{weld}_weld_mm" for weld in ("flange", "cover", "rib", "plate", "angle", "seat", "key"))
BOLTS = (16, 20, 24, 27, 30, 36)

_JUST_UNDER = 1 - 1e-9
_ROOM_FOR_A_WELD = 20
_MOST_OFFSET = 1 / 8  # of the web's height: about as far as Bryantsev's thesis moved a hole

FOR_Q_ALONE = Text("N and moments on this node, which is designed for Q alone.")
NO_LOAD_ABOVE = Text("No load stands on the flange over the opening.")

Options = dict[str, Sequence[Any]]


class Demand(NamedTuple):
    """One rule. `grow` names the sizes that help it, best first; `advice` is for when none can."""

    id: str
    ratio: Ratio
    topic: Topic
    grow: tuple[str, ...] = ()
    advice: Text | None = None


class Detail(ABC):
    """One opening or node at given sizes. With `traced`, only that combination is taken, as `Term`s."""

    INPUTS: ClassVar[tuple[str, ...]] = ()
    """Fields of the order that describe the surroundings, and are not sized."""
    BUILDS: ClassVar[tuple[str, ...]] = ()
    """Sizes that change how it is built. Their values are tried in turn, and the first that passes is kept."""

    def __init__(self, site: Site, sizes: Mapping[str, Any], traced: int | None = None) -> None:
        self.site, self.sizes, self._traced = site, sizes, traced
        self.profile, self.web = site.profile, site.profile.web
        self.code = resistances_for(site.basis, site.member.gamma_c, self.given)
        self.legs: dict[str, float] = {}
        """The named welds that have been asked for, each at its greatest leg."""

    @classmethod
    def variant(cls, spec: DetailSpec) -> "type[Detail]":
        """For a kind that can be built in several ways, the one that the order asks for."""
        return cls

    @abstractmethod
    def options(self) -> Options:
        """Each size's values, least first. They may not depend on the other sizes."""

    @abstractmethod
    def demands(self) -> Iterator[Demand]: ...

    @abstractmethod
    def build(self, builder: "Builder") -> None: ...

    @property
    @abstractmethod
    def loads(self) -> Loads: ...

    def assumptions(self) -> Iterator[Text]:
        yield from ()

    def warnings(self) -> Iterator[Text]:
        yield from ()

    def notes(self) -> Iterator[Text]:
        """For its drawing, besides those that `build` gives."""
        yield from ()

    def unused_sizes(self) -> set[str]:
        """Those of `options` that belong to parts which it does not have."""
        return set()

    @property
    def slip_angle(self) -> float:
        """By how much it kinks the member when its bolts slip in their holes."""
        return 0

    def gaps(self) -> Iterator[Gap]:
        yield from ()

    def given(self, symbol: str, value: Floats, unit: str = "mm") -> Floats:
        """An input of the working. An array has a value per combination."""
        if self._traced is None:
            return value
        return given(symbol, value[self._traced] if isinstance(value, np.ndarray) else value, unit)

    @property
    def untraced(self) -> Self:
        """For what the geometry takes from every combination, even while one is traced."""
        return self if self._traced is None else type(self)(self.site, self.sizes)

    def size(self, name: str, symbol: str) -> Floats:
        return self.given(symbol, self.sizes[name])

    def steel(self, name: str) -> Material:
        return self.site.fitting_material(self.sizes[name])

    def plates(self, least: float, most: float = math.inf) -> list[int]:
        available = [t for t in PLATES if least <= t <= most and self.site.has_plate(t)]
        return available or [next(t for t in PLATES if t >= min(least, PLATES[-1]))]

    @cached_property
    def hw(self) -> Floats:
        return self.given("h_w", self.web.height)

    @cached_property
    def tw(self) -> Floats:
        return self.given("t_w", self.web.thickness)

    @cached_property
    def q(self) -> Floats:
        return self.given("Q", abs(self.loads.q), "N")

    @cached_property
    def flange_steel(self) -> Material:
        return self.site.flange_material(max(self.profile.top.thickness, self.profile.bottom.thickness))

    @cached_property
    def narrowest(self) -> float:
        return min(self.profile.top.width, self.profile.bottom.width)

    def flange_force(self, top: bool, loads: Loads | None = None) -> Floats:
        """Positive in tension. N is shared by area."""
        loads, (own, other) = (loads or self.loads, (self.profile.top, self.profile.bottom)[:: 1 if top else -1])
        axial = self.given("N", loads.n, "N") * self.given("k_A", own.area / (own.area + other.area), "")
        bending = self.given("M_x", loads.mx, "N·mm") / self.given("z", self.profile.geometry.z)
        return let("N_f", axial - bending if top else axial + bending, "N", Text("Force in the flange"))

    def flange_share(self, top: bool, loads: Loads | None = None) -> Floats:
        """The flange's force where the web's joint takes `web_share`. A corrugated web takes none."""
        if self.web.shape != "flat":
            return self.flange_force(top, loads)
        loads, geometry = loads or self.loads, self.profile.geometry
        area = self.given("A_f", self.profile.top.area, "mm²")
        axial = self.given("N", loads.n, "N") * area / self.given("A", geometry.area, "mm²")
        _, on_web = self.web_share(loads)
        bending = (self.given("M_x", loads.mx, "N·mm") - on_web) / self.given("z", geometry.z)
        return let("N_f", axial - bending if top else axial + bending, "N", Text("Force in the flange"))

    def web_share(self, loads: Loads | None = None) -> tuple[Floats, Floats]:
        """N and Mx in a flat web, which shares them with the flanges by area and by stiffness."""
        loads, geometry = loads or self.loads, self.profile.geometry
        area = self.web.height * self.web.thickness * (self.web.shape == "flat")
        axial = self.given("N", loads.n, "N") * self.given("A_w", area, "mm²") / self.given("A", geometry.area, "mm²")
        stiffness = self.given("I_w", area * self.web.height**2 / 12, "mm⁴") / self.given("I_x", geometry.ix, "mm⁴")
        moment = self.given("M_x", loads.mx, "N·mm") * stiffness
        return let("N_web", axial, "N"), let("M_web", moment, "N·mm", Text("The web's share of the moment"))

    def sideways_force(self, top: bool, loads: Loads | None = None) -> Floats:
        """The axial force that stresses a flange's edge as much as its half of My does."""
        flange = self.profile.top if top else self.profile.bottom
        return 3 * self.given("M_y", abs((loads or self.loads).my), "N·mm") / self.given("b_f", flange.width)

    def bar_strut(self, steel: Material, length: Floats, thickness: Floats) -> Floats:
        """The stress that a rectangular bar may take when it buckles across its `thickness`."""
        return self.code.strut(steel, length * np.sqrt(self.given("12", 12.0, "")) / thickness)

    def leg(self, first: float, second: float, weld: str | None = None) -> float:
        """A fillet between two parts: no less than the least, and never over 1.2 times the thinner.

        `weld` is one of `WELDS`. It then has a leg of its own, and must be named alike in its check and on its drawing.
        A weld that has no check is `least`.
        """
        if weld == "least":
            return min(max(self.site.spec.weld_mm or 0, minimum_leg(first, second)), maximum_leg(first, second))
        size = self.sizes.get(weld or "weld_mm", self.sizes.get("weld_mm", 0))
        leg = min(max(size, minimum_leg(first, second)), maximum_leg(first, second))
        if weld:
            self.legs[weld] = max(leg, self.legs.get(weld, 0))
        return leg


class Node(Detail):
    @property
    def spec(self) -> NodeSpec:
        assert isinstance(self.site.spec, NodeSpec)
        return self.site.spec

    @property
    def forces_are_local(self) -> bool:
        """Whether they are this place's own, with Q positive downwards, and not the member's from anywhere."""
        return bool(self.spec.forces or self.site.analysed)

    @cached_property
    def loads(self) -> Loads:
        return self.full_resistance() if self.takes_full_resistance else self.site.node_loads()

    @property
    def takes_full_resistance(self) -> bool:
        return self.spec.type in SITE_SPLICES | {"shop_splice"} and self.site.node_loads().are_zero

    def full_resistance(self) -> Loads:
        """Of the section as the splice leaves it: each moment with the whole shear, and tension alone."""
        code = resistances_for(self.site.basis, self.site.member.gamma_c, lambda symbol, value, unit="": value)
        is_drilled = self.spec.type == "cover_splice" and "bolt_mm" in self.sizes
        stresses = []
        for flange in (self.profile.top, self.profile.bottom):
            steel = self.site.flange_material(flange.thickness)
            net_share = 1 - 2 * code.hole(self.sizes["bolt_mm"]) / flange.width if is_drilled else 1
            stresses.append(code.net_section(steel) * net_share if is_drilled else code.normal(steel))
        stress, geometry = _JUST_UNDER * min(stresses), self.profile.geometry
        moment = min(self.profile.top.area, self.profile.bottom.area) * geometry.z * stress
        tension = geometry.area * stress
        if self.web.shape == "flat" and is_drilled:
            tension = 2 * self.profile.top.area * stress
        elif self.web.shape == "flat":
            moment = 2 * geometry.ix / self.profile.height * stress
        shear = _JUST_UNDER * self.web.height * self.web.thickness * code.shear(self.site.web_material)
        n, mx, q = np.array([(0, moment, shear), (0, -moment, shear), (tension, 0, 0)], dtype=float).T
        return Loads([Text("Full resistance of the section")] * 3, n, mx, 0 * n, q)

    def notes(self) -> Iterator[Text]:
        if self.takes_full_resistance:
            yield Text(
                "No forces are given, so the splice is sized for the section's full resistance: "
                "Mx = ±%(mx)s kN·m with Q = %(q)s kN, or N = %(n)s kN.",
                mx=round(self.loads.mx.max() / 1e6),
                q=round(self.loads.q.max() / 1e3),
                n=round(self.loads.n.max() / 1e3),
            )

    @property
    def slip_angle(self) -> float:
        """The end plates bear at the compressed edge, and the other flange slips on both sides of the joint."""
        if self.spec.type != "cover_splice" or self.spec.slip or "bolt_mm" not in self.sizes:
            return 0
        clearance: float = self.code.hole(self.sizes["bolt_mm"]) - self.sizes["bolt_mm"]
        return 2 * clearance / self.profile.geometry.z

    def pinned(self, advice: Text) -> Iterator[Demand]:
        """Any moment fails a node that is a hinge."""
        if np.any(self.loads.mx) or np.any(self.loads.my):
            moment = Ratio(self.given("M", np.hypot(self.loads.mx, self.loads.my), "N·mm"), 1.0, "N·mm")
            yield Demand("node_moment", moment, "statics", (), advice)


class LoadingNode(Node):
    """A node that brings a load in."""

    @cached_property
    def loads(self) -> Loads:
        return Loads.of(self.spec.own_forces or [ForcesSpec()])

    @cached_property
    def brought_in(self) -> Floats:
        return abs(self.loads.q)

    @cached_property
    def load_on_ribs(self) -> Floats:
        """With any point load of the beam that stands on the same ribs."""
        others = 0.0
        for loaded in self.site.analysed:
            here = [p for p in loaded.points if p.on_ribs and not p.from_node and abs(p.x - self.site.x) <= RIB_REACH]
            others = max(others, float(np.max(sum(abs(point.design) for point in here))))
        # A frame's cases hold the node's own load already.
        own = self.brought_in
        if not self.site.member.frames:
            cleats = (node for node in self.site.member.spec.nodes if node.type in CLEATS)
            above = (node for node in cleats if abs(node.x_mm - self.site.x) <= RIB_REACH)
            own = own + 1e3 * sum(max(map(abs, node.brought_kn), default=0) for node in above)
        return self.given("F", np.maximum(own, others) if self.site.member.frames else own + others, "N")

    def gaps(self) -> Iterator[Gap]:
        if any(np.any(forces) for forces in (self.loads.n, self.loads.mx, self.loads.my)):
            yield Gap(FOR_Q_ALONE)


class Opening(Detail):
    @property
    def spec(self) -> OpeningSpec:
        assert isinstance(self.site.spec, OpeningSpec)
        return self.site.spec

    @property
    def width(self) -> float:
        return self.spec.diameter_mm or self.spec.width_mm or 0

    @property
    def centre(self) -> float:
        return self.spec.offset_mm - self.web.height / 2

    @property
    def load_above(self) -> Floats:
        """The uniform load on the top flange, where the beam's loads tell it."""
        return self.given("q", self.site.spread_load(self.width / 2), "")

    @cached_property
    def loads(self) -> Loads:
        loads = self.site.opening_loads(self.width / 2)
        shear = abs(loads.q)
        if self.spec.q_kn is not None:
            # It stands in only for rows that have no place.
            known = loads.here if self.site.analysed or not self.site.given.borrows else True
            shear = np.maximum(abs(self.spec.q_kn) * 1e3, shear * known)
        return replace(loads, q=shear + abs(loads.mx * self.site.member.taper) / self.profile.geometry.z)

    def demands(self) -> Iterator[Demand]:
        """The member's check under a point load counts on whole web beneath it."""
        tf = max(self.profile.top.thickness, self.profile.bottom.thickness)
        for x, bearing in self.site.bare_loads:
            clear, apart = (self.width + bearing) / 2 + tf, 0 if x is None else abs(x - self.site.x)
            if apart < clear:
                ratio = Ratio(self.given("a_min", clear), self.given("a", apart), "mm")
                advice = Text("Give the load's place.") if x is None else Text("Move the opening from under it.")
                yield Demand("opening_load", ratio, "statics", (), advice)
        yield from self._round_limits() if self.spec.diameter_mm else self._panel_limits()

    def _round_limits(self) -> Iterator[Demand]:
        if self.spec.reinforcement == "flat_insert":
            return
        offset, advice = self.given("e", abs(self.spec.offset_mm)), Text("Move the hole towards mid-height.")
        # On a tapered web, the lower edge of the hole comes nearer to the flange.
        radius = (self.width / 2 + self.sizes.get("rim_mm", 0)) * math.hypot(1, self.site.member.taper)
        taken = self.given("r", radius) + offset + self.given("a", _ROOM_FOR_A_WELD)
        yield Demand("opening_room", Ratio(taken, self.hw / 2, "mm"), "statics", (), advice)
        if self.web.shape != "flat":
            yield Demand("opening_offset", Ratio(offset, _MOST_OFFSET * self.hw, "mm"), "statics", (), advice)

    def _panel_limits(self) -> Iterator[Demand]:
        """An open panel is as high as the web."""
        height = self.given("h", self.spec.height_mm or 0) if self.spec.reinforcement == "frame" else self.hw
        long = Ratio(self.given("w", self.width), 2 * height, "mm")
        yield Demand("opening_length", long, "statics", (), Text("Make the opening shorter, or make two of it."))
        for change in self.site.member.spec.flange_changes:
            if (apart := abs(change.x_mm - self.site.x)) < self.width / 2:
                ratio = Ratio(self.given("a_min", self.width / 2), self.given("a", apart), "mm")
                yield Demand("node_fit", ratio, "statics", (), Text("Move the opening clear of the change of flange."))

    def warnings(self) -> Iterator[Text]:
        length = self.site.member.length
        if not length / 3 <= self.site.x <= 2 * length / 3:
            yield Text("It is outside the middle third of the span.")
        if self.spec.offset_mm:
            yield Text("It is off mid-height; towards the tension flange is the better way.")
