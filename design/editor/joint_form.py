"""A joint's form. Its inputs follow the classes of `orders.joint_schema`, and are named by their paths."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, get_args

from catalog.steels import SteelBook, grade_label
from design.editor.fields import TITLES, leaves_of
from design.editor.values import number, shown
from gofro.core.errors import InputError, Problem, Problems
from gofro.core.i18n import Text, tr
from orders.joint_schema import JointSideSpec, JointSpec
from orders.joints.joint import ON_COLUMNS, SPLICES, joint_place
from orders.kinds import FLANGES, JOINT_TYPES
from orders.schema_base import ForcesSpec, Spec
from orders.validation import JOINT_SPECS, validated, validated_joint

_TITLES = {
    **TITLES,
    "name": Text("Name of the joint"),
    "count": Text("How many in the order"),
    "face": Text("Flange that the beam meets"),
    "covers": Text("On cover plates"),
    "rigid": Text("Rigid joint"),
    "both_sides": Text("From both sides of the main beam"),
    "friction_class": Text("Class of the friction faces"),
}
_CHOICE_TITLES: Mapping[Any, Any] = {**JOINT_TYPES, **FLANGES}
_SIDE_TITLES = (
    (SPLICES, Text("First member"), Text("Second member")),
    (ON_COLUMNS, Text("Column"), Text("Beam")),
    ({"secondary_beam"}, Text("Main beam"), Text("Secondary beam")),
)
_WITH_A_FACE = ("knee", "beam_to_column")
_HEADING = ("type", "name", "slope_deg", "count")
_OWN = tuple(dict.fromkeys(name for spec in get_args(JointSpec) for name in spec.model_fields))
_SIZES = tuple(name for name in _OWN if name not in (*_HEADING, "sides", "forces"))
_FORCE_INPUT = re.compile(r"forces\.(\d{1,6})\.")


@dataclass(frozen=True)
class _Field:
    """`kinds` are the types of joint that have it; none means all."""

    key: str
    allowed: tuple[Any, ...]
    default: Any
    kinds: tuple[str, ...] = ()

    @classmethod
    def of(cls, key: str, *specs: type[Spec], kinds: Sequence[str] = ()) -> "_Field":
        infos = [spec.model_fields[key] for spec in specs]
        allowed = dict.fromkeys(leaf for info in infos for leaf in leaves_of(info.annotation))
        return cls(key, tuple(leaf for leaf in allowed if leaf is not type(None)), infos[0].default, tuple(kinds))

    def read(self, text: str) -> Any:
        if bool in self.allowed:
            return {"true": True, "false": False}.get(text, text)
        return number(text) if any(one in (int, float) or type(one) is int for one in self.allowed) else text

    def choices(self, value: str, steels: SteelBook) -> list[tuple[str, str]]:
        choices = [(str(one), str(_CHOICE_TITLES.get(one, one))) for one in self.allowed if not isinstance(one, type)]
        if bool in self.allowed:
            choices = [("true", tr("yes")), ("false", tr("no"))]
        if self.key == "steel":
            choices = [(one, grade_label(one)) for one in dict.fromkeys((*steels.grades("flange"), value)) if one]
        left_out = tr("Bottom, by default") if self.key == "face" else tr("auto")
        return [("", left_out), *choices] if choices and self.default is None else choices


def _own_field(key: str) -> _Field:
    kinds = [kind for kind, spec in JOINT_SPECS.items() if key in spec.model_fields]
    return _Field.of(key, *(JOINT_SPECS[kind] for kind in kinds), kinds=kinds if kinds != list(JOINT_SPECS) else ())


_FIELDS = {key: _own_field(key) for key in (*_HEADING, *_SIZES)}
_SIDES = [
    {
        f"sides.{index}.{key}": _Field.of(key, JointSideSpec, kinds=_WITH_A_FACE if key == "face" else ())
        for key in JointSideSpec.model_fields
        if not (index and key == "face")
    }
    for index in (0, 1)
]
_FORCES = {key: _Field.of(key, ForcesSpec) for key in ForcesSpec.model_fields}


class JointForm:
    """Holds text as it was typed, so that a form with errors comes back whole."""

    def __init__(self, typed: Mapping[str, Any]) -> None:
        every = (*_FIELDS, *_SIDES[0], *_SIDES[1])
        self.typed = {name: str(typed.get(name, "")).strip() for name in every}
        numbers = dict.fromkeys(found[1] for name in typed if (found := _FORCE_INPUT.match(name)))
        rows = ({key: str(typed.get(f"forces.{row}.{key}", "")).strip() for key in _FORCES} for row in numbers)
        self.forces = [row for row in rows if any(row.values())]

    @classmethod
    def of(cls, stored: Mapping[str, Any]) -> "JointForm":
        typed = {key: shown(stored.get(key)) for key in _FIELDS}
        for index, side in enumerate(stored.get("sides", ())):
            typed |= {f"sides.{index}.{key}": shown(value) for key, value in side.items()}
        if stored.get("type") not in _WITH_A_FACE:
            typed.pop("sides.0.face", None)
        forces = stored.get("forces", [])
        for index, row in enumerate([forces] if isinstance(forces, dict) else forces):
            # Forces that are all zero are stored as nothing, and a blank row is no combination.
            typed |= {f"forces.{index}.{key}": shown(value) for key, value in (row or {"q_kn": 0}).items()}
        return cls(typed)

    def spec(self) -> JointSpec:
        problems = Problems()

        def read(fields: Mapping[str, _Field], typed: Mapping[str, str], prefix: str = "") -> dict[str, Any]:
            values = {}
            for name, field in fields.items():
                with problems.at(prefix + field.key):
                    if typed[name] and (value := field.read(typed[name])) != field.default:
                        values[field.key] = value
            return values

        data = read(_FIELDS, self.typed)
        data["sides"] = [read(side, self.typed, f"sides[{index}].") for index, side in enumerate(_SIDES)]
        rows = [read(_FORCES, row, f"forces[{index}].") for index, row in enumerate(self.forces)]
        for index, row in enumerate(rows):
            try:
                validated(ForcesSpec, row)
            except InputError as error:
                for problem in error.problems:
                    problems.add(problem.cause, f"forces[{index}].{problem.where}")
        problems.raise_if_any()
        return validated_joint(data | ({"forces": rows} if rows else {}))

    def context(self, problems: Sequence[Problem], steels: SteelBook) -> dict[str, Any]:
        """Each problem stands at its input or its side; the rest go on top."""
        placed: dict[str, list[Problem]] = defaultdict(list)
        known = {*self.typed, "sides", "sides.0", "sides.1"}
        for problem in problems:
            steps = [str(step) for step in problem.place if str(step) != str(joint_place(self.typed["name"]))]
            path = re.sub(r"\[(\d+)]", r".\1", steps[0]) if len(steps) == 1 else ""
            if (found := _FORCE_INPUT.match(path)) and (key := path[found.end() :]) in _FORCES:
                placed[f"forces.{found[1]}"].append(Problem(problem.cause, (TITLES[key],)))
                placed[path].append(problem)
            elif path in known:
                placed[path].append(Problem(problem.cause))
            else:
                placed[""].append(problem)

        def inputs(fields: Mapping[str, _Field]) -> list[dict[str, Any]]:
            return [self._input(name, field, placed[name], steels) for name, field in fields.items()]

        def row(index: object, typed: Mapping[str, str]) -> dict[str, Any]:
            names = {key: f"forces.{index}.{key}" for key in _FORCES}
            cells = [
                {"name": name, "value": typed.get(key, ""), "column": _column(key), "wrong": bool(placed[name])}
                for key, name in names.items()
            ]
            return {"cells": cells, "problems": placed[f"forces.{index}"]}

        about = tr("Optional. They are checked besides the members' own, and are in the axes of the second member.")
        return {
            "heading": inputs({key: _FIELDS[key] for key in _HEADING}),
            "sides": [
                {
                    "titles": [(" ".join(sorted(kinds)), titles[index]) for kinds, *titles in _SIDE_TITLES],
                    "inputs": inputs(side),
                    "problems": placed[f"sides.{index}"],
                }
                for index, side in enumerate(_SIDES)
            ],
            "side_problems": placed["sides"],
            "sizes": inputs({key: _FIELDS[key] for key in _SIZES}),
            "forces": {
                "name": "forces",
                "table": {
                    "title": tr("Further combinations"),
                    "about": about,
                    "add": TITLES["name"],
                    "columns": list(map(_column, _FORCES)),
                },
                "rows": [row(index, typed) for index, typed in enumerate(self.forces)],
                "blank": row("ROW", {}),
            },
            "problems": placed[""],
            "has_placed_problems": len(problems) > len(placed[""]),
        }

    def _input(self, name: str, field: _Field, problems: list[Problem], steels: SteelBook) -> dict[str, Any]:
        choices = field.choices(self.typed[name], steels)
        return {
            "name": name,
            "title": _TITLES.get(field.key, field.key),
            "value": self.typed[name] or (shown(field.default) if choices else ""),
            "choices": choices,
            "placeholder": tr("auto") if field.default is None else shown(field.default),
            "kinds": " ".join(field.kinds),
            "is_wide": field.key in ("type", "name"),
            "suggests": "members" if field.key == "mark" else "",
            "problems": problems,
        }


def _column(key: str) -> dict[str, Any]:
    return {"title": TITLES[key], "width": 8}
