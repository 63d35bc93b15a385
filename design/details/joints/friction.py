"""A friction joint: the class of its faces, what a bolt holds, and its preload."""

from dataclasses import dataclass, replace
from typing import Self

from catalog.bolts import BOLT_SIZES, ultimate_strength
from design.details.builder import Builder
from design.details.joints.side import JointSide
from design.details.pieces.bolts import Bolts
from gofro.core.formula import Floats
from gofro.core.i18n import Text
from orders.combinations import is_eurocode
from orders.joint_schema import MaySlip

# By class: the faces; μ of EN 1993-1-8, table 3.7; and μ and γh of СП 16.13330, table 42, for static loads.
_CLASSES = {
    "A": (Text("shot-blasted"), 0.5, 0.58, 1.12),
    "B": (Text("blasted and zinc-silicate painted under EN 1993, else flame-cleaned"), 0.4, 0.42, 1.12),
    "C": (Text("wire-brushed"), 0.3, 0.35, 1.17),
    "D": (Text("untreated"), 0.2, 0.25, 1.3),
}


@dataclass(frozen=True)
class Friction:
    side: JointSide
    grade: str

    @classmethod
    def of(cls, side: JointSide) -> Self | None:
        """If any joint that shares these parts is a friction joint."""
        specs = [site.joint.spec for site in side.site.family.sites if isinstance(site.joint.spec, MaySlip)]
        if not any(spec.slip for spec in specs):
            return None
        return cls(side, next((spec.friction_class for spec in specs if spec.friction_class), "C"))

    @property
    def note(self) -> Text:
        return Text(
            "The faces of the friction joint are of class %(grade)s: %(faces)s.",
            grade=self.grade,
            faces=_CLASSES[self.grade][0],
        )

    def resistance(self, bolts: Bolts) -> Floats:
        """Of one bolt in one plane. Class 5.8 is never in tension, and so cannot be preloaded."""

        def factor(grade: str) -> float:
            _, in_en, in_sp16, safety = _CLASSES[grade]
            return in_en if is_eurocode(self.side.site.basis) else in_sp16 / safety

        of_class = self.side.given("k_μ", factor(self.grade) / factor("C"), "")
        return of_class * self.side.code.bolt_slip(bolts.diameter, bolts.grade) * (bolts.grade != "5.8")

    def preload(self, builder: Builder, bolts: Bolts) -> None:
        """Every bolt that the builder has so far."""
        builder.note(self.note)
        size, in_en = BOLT_SIZES[bolts.diameter], 0.7 * ultimate_strength(bolts.grade)
        stress = in_en if is_eurocode(self.side.site.basis) else min(in_en, size.preload_strength)
        builder.fitting.bolts[:] = [replace(bolt, preload=size.stress_area * stress) for bolt in builder.fitting.bolts]
