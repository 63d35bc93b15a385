"""What is measured on a piece, the limits that it must meet, and the verdict."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, Literal

from catalog.profiles import Profile
from gofro.core.errors import InputError, quoted
from gofro.core.i18n import Text

Verdict = Literal["accepted", "rejected", "incomplete"]
VERDICTS = {"accepted": Text("Accepted"), "rejected": Text("Rejected"), "incomplete": Text("Incomplete")}

PARAMETERS = {
    "length": Text("Length"),
    "height": Text("Height"),
    "flange_width": Text("Flange width"),
    "web_offset": Text("Web offset"),
    "flange_tilt": Text("Flange tilt"),
    "wave_length": Text("Wave length"),
    "wave_height": Text("Wave height"),
    "twist": Text("Straightness and twist"),
    "hole_diameter": Text("Hole diameter"),
    "hole_offset": Text("Hole offset"),
    "camber": Text("Camber"),
}
SHARES = {"length": Text("share of the length"), "flange_width": Text("share of the flange's width")}
_DEVIATIONS = {"web_offset", "flange_tilt", "twist", "hole_offset", "camber"}


@dataclass(frozen=True)
class Tolerance:
    """Allowed deviations in mm, or as shares of the piece's `length` or `flange_width`.

    A reading on the limit passes, unless the tolerance is `strict`.
    """

    lower: Decimal
    upper: Decimal
    share_of: str = ""
    strict: bool = False


ToleranceTable = Mapping[str, Tolerance]


def _either_way(limit: str, share_of: str = "", *, strict: bool = False) -> Tolerance:
    return Tolerance(-Decimal(limit), Decimal(limit), share_of, strict)


FACTORY_TOLERANCES: ToleranceTable = {
    "length": _either_way("5"),
    "height": _either_way("3"),
    "flange_width": _either_way("5"),
    "web_offset": _either_way("5"),
    "flange_tilt": _either_way("0.01", "flange_width", strict=True),
    "wave_length": Tolerance(Decimal(0), Decimal(2)),
    "wave_height": _either_way("2"),
    "twist": _either_way("0.001", "length"),
    "hole_diameter": _either_way("0.6"),
    "hole_offset": _either_way("0.6"),
    "camber": _either_way("5"),
}
ASSUMED = ("camber",)
"""The factory's table has no limit for these. Camber takes that of the length and of the web's offset."""


def assumed_limits(table: ToleranceTable) -> list[str]:
    """The parameters whose limits are still our assumption."""
    return [parameter for parameter in ASSUMED if table[parameter] == FACTORY_TOLERANCES[parameter]]


def table_as_json(table: ToleranceTable) -> dict[str, Any]:
    return {name: {**vars(rule), "lower": str(rule.lower), "upper": str(rule.upper)} for name, rule in table.items()}


def table_from_json(stored: Mapping[str, Any]) -> ToleranceTable:
    """A parameter that is newer than the stored table keeps the factory's limits."""
    rules = ((name, stored[name]) for name in PARAMETERS if name in stored)
    own = {name: Tolerance(Decimal(r["lower"]), Decimal(r["upper"]), r["share_of"], r["strict"]) for name, r in rules}
    return {**FACTORY_TOLERANCES, **own}


def exact(size: float) -> Decimal:
    return Decimal(f"{round(size, 2):.10g}")


@dataclass(frozen=True)
class Nominals:
    """A piece's sizes. Tapered webs, unequal flanges and several sizes of hole have several each."""

    length: Decimal
    heights: tuple[Decimal, ...]
    flange_widths: tuple[Decimal, ...]
    wave: tuple[Decimal, ...]
    holes: tuple[Decimal, ...] = ()
    camber: Decimal = Decimal(0)

    @classmethod
    def of(cls, sections: Sequence[Profile], length: float, holes: Iterable[float] = ()) -> "Nominals":
        web = sections[0].web
        widths = {exact(flange.width) for section in sections for flange in (section.top, section.bottom)}
        heights = {exact(section.height) for section in sections}
        wave = () if web.shape == "flat" else (exact(web.wave), exact(web.depth))
        return cls(
            exact(length), tuple(sorted(heights)), tuple(sorted(widths)), wave, tuple(sorted(map(exact, set(holes))))
        )

    @classmethod
    def of_drawing(cls, made_of: Mapping[str, Any]) -> "Nominals":
        several = (tuple(map(exact, made_of[name])) for name in ("heights", "flange_widths", "wave", "holes"))
        heights, flange_widths, wave, holes = several
        return cls(exact(made_of["length"]), heights, flange_widths, wave, holes, exact(made_of.get("camber", 0)))


@dataclass(frozen=True)
class Target:
    """One thing to measure. `lower` and `upper` are deviations from `nominal`, in mm."""

    parameter: str
    nominal: Decimal
    lower: Decimal
    upper: Decimal
    strict: bool = False

    @property
    def key(self) -> tuple[str, Decimal]:
        return self.parameter, self.nominal

    def passes(self, value: Decimal) -> bool:
        deviation = value - self.nominal
        return self.lower < deviation < self.upper if self.strict else self.lower <= deviation <= self.upper


def targets(nominals: Nominals, table: ToleranceTable = FACTORY_TOLERANCES) -> list[Target]:
    zero = (Decimal(0),)
    sizes = {
        "length": (nominals.length,),
        "height": nominals.heights,
        "flange_width": nominals.flange_widths,
        "web_offset": zero,
        "flange_tilt": zero,
        "wave_length": nominals.wave[:1],
        "wave_height": nominals.wave[1:],
        "twist": zero,
        "hole_diameter": nominals.holes,
        "hole_offset": zero if nominals.holes else (),
        "camber": (nominals.camber,) if nominals.camber else (),
    }
    return [target(parameter, size, nominals, table) for parameter, several in sizes.items() for size in several]


def target(parameter: str, nominal: Decimal, nominals: Nominals, table: ToleranceTable) -> Target:
    rule = table[parameter]
    unit = {"length": nominals.length, "flange_width": min(nominals.flange_widths)}.get(rule.share_of, Decimal(1))
    return Target(parameter, nominal, rule.lower * unit, rule.upper * unit, rule.strict)


def find_target(wanted: Sequence[Target], parameter: str, nominal: Decimal | None) -> Target:
    """`nominal` is needed only where the piece has several for one parameter."""
    candidates = [one for one in wanted if one.parameter == parameter]
    if not candidates:
        raise InputError(
            Text("The piece's drawing has nothing to measure as %(parameter)s.", parameter=quoted(parameter))
        )
    # Tables often repeat a hole's diameter on the row of its offset.
    matching = [one for one in candidates if nominal in (None, one.nominal) or parameter == "hole_offset"]
    if len(matching) != 1:
        sizes = "; ".join(str(one.nominal) for one in candidates)
        raise InputError(Text("Give the nominal as on the drawing: %(sizes)s.", sizes=sizes))
    return matching[0]


def check_value(parameter: str, value: Decimal) -> None:
    if value < 0 and parameter not in _DEVIATIONS:
        raise InputError(Text("A size cannot be negative. Give the measured size, not its deviation."))


def is_improbable(judged_by: Target, value: Decimal) -> bool:
    """So far out that a slip is likelier than the piece: a deviation typed for a size, or metres for millimetres."""
    widest_limit = max(-judged_by.lower, judged_by.upper)
    credible = abs(judged_by.nominal) / 4 if judged_by.nominal else 10 * widest_limit
    return not judged_by.passes(value) and abs(value - judged_by.nominal) > credible


def verdict(
    wanted: Sequence[Target], judged: Iterable[tuple[tuple[str, Decimal], bool]]
) -> tuple[Verdict, list[Target]]:
    """From each reading's target and whether it passed: the piece's verdict, and what is still to be measured."""
    readings = list(judged)
    measured = {key for key, _ in readings}
    missing = [one for one in wanted if one.key not in measured]
    if not all(passed for _, passed in readings):
        return "rejected", missing
    return "incomplete" if missing or not readings else "accepted", missing
