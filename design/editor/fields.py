"""The editor's inputs, named by their paths in the order file (`nodes.0.forces.q_kn`), and the way back."""

import types
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from catalog.codes import Basis
from catalog.marking import parse_mark
from catalog.profiles import WEB_SHAPES
from catalog.steels import SteelBook, grade_label
from design.details.member_details import kind_of
from design.details.site import Site
from design.details.titles import FIELD_TITLES
from design.details.typical import typical_member
from gofro.core.errors import Problems
from gofro.core.i18n import Text, local_number, tr
from gofro.core.numbers import parse_number
from orders import kinds, schema
from orders.validation import field_path

TITLES = {
    **FIELD_TITLES,
    "mark": Text("Mark"),
    "role": Text("Role"),
    "profile": Text("Profile"),
    "quantity": Text("Qty"),
    "length_mm": Text("Length, mm"),
    "lx_mm": Text("lx, mm"),
    "ly_mm": Text("ly of the top flange, mm"),
    "ly_bottom_mm": Text("ly of the bottom flange, mm"),
    "flange_steel": Text("Flange steel"),
    "web_steel": Text("Web steel"),
    "gamma_c": Text("Service factor γc"),
    "web_mm": Text("Web of a WTS, mm"),
    "flange_strength_mpa": Text("Override of the flanges' Ry, MPa"),
    "web_strength_mpa": Text("Override of the web's Ry, MPa"),
    "max_height_mm": Text("Greatest depth, mm"),
    "group": Text("Group"),
    "kc": Text("kc, for EN 1993"),
    "hw_end_mm": Text("Web height at the far end, mm"),
    "name": Text("Combination"),
    "n_kn": Text("N, kN"),
    "mx_knm": Text("Mx, kN·m"),
    "my_knm": Text("My, kN·m"),
    "q_kn": Text("Q, kN"),
    "x_mm": Text("x, mm"),
    "local_kn": Text("F, kN"),
    "supports": Text("Supports"),
    "self_weight": Text("Add self-weight"),
    "deflection_limit": Text("Deflection limit, L/…"),
    "type": Text("Kind"),
    "reinforcement": Text("Kind"),
    "kn_m": Text("Load, kN/m"),
    "kn": Text("Load, kN"),
    "diameter_mm": Text("Diameter, mm"),
    "width_mm": Text("Width, mm"),
    "height_mm": Text("Height, mm"),
    "web": Text("Shape of the web"),
    "hw_mm": Text("Web height"),
    "tw_mm": Text("Web thickness"),
    "bf_mm": Text("Flange width"),
    "tf_mm": Text("Flange thickness"),
    "wave_mm": Text("Wave length"),
    "flat_mm": Text("Flat of a trapezoid, mm"),
    "stiffener_spacing_mm": Text("Spacing of stiffeners"),
    "stiffener_width_mm": Text("Stiffener width, mm"),
    "stiffener_mm": Text("Stiffener, mm"),
    "end_rib_width_mm": Text("End rib width, mm"),
    "end_rib_mm": Text("End rib, mm"),
    "flange": Text("Flange"),
    "from_mm": Text("From, mm"),
    "to_mm": Text("To, mm"),
    "thickness_mm": Text("Thickness, mm"),
    "envelope": Text("From an envelope"),
    "case": Text("Load case"),
    "psi_0": Text("ψ0, for EN 1993"),
    "at": Text("Height of the load"),
    "kn_m_end": Text("Load at its end, kN/m"),
}
_CHOICE_TITLES = {
    **kinds.ROLES,
    **kinds.SUPPORTS,
    **WEB_SHAPES,
    **kinds.NODE_TYPES,
    **kinds.REINFORCEMENTS,
    "uniform": Text("Uniform load"),
    "point": Text("Point load"),
    "both": Text("Both flanges"),
    "top": Text("Top flange"),
    "bottom": Text("Bottom flange"),
}
_ROWS: dict[str, tuple[type[schema.Spec], ...]] = {
    "forces": (schema.CombinationSpec,),
    "beam.loads": (schema.UniformLoadSpec, schema.PointLoadSpec),
    "openings": (schema.OpeningSpec,),
    "nodes": (schema.NodeSpec,),
    "flange_changes": (schema.FlangeChangeSpec,),
    "web_covers": (schema.WebCoverSpec,),
}
_OBJECTS: dict[str, tuple[type[schema.Spec], ...]] = {
    "": (schema.MemberSpec,),
    "beam": (schema.BeamSpec,),
    "section": (schema.SectionSpec,),
    "nodes.forces": (schema.ForcesSpec,),
    **_ROWS,
}
_FORCES = ("n_kn", "mx_knm", "my_knm", "q_kn")
_FIRST = {
    "forces": ("name", *_FORCES, "x_mm", "local_kn", "bearing_mm"),
    "beam.loads": ("type", "kn_m", "kn", "x_mm", "bearing_mm", "gamma_f"),
    "openings": ("reinforcement", "x_mm", "diameter_mm", "width_mm", "height_mm"),
    "nodes": ("type", "x_mm", *(f"forces.{name}" for name in ("q_kn", "n_kn", "mx_knm", "my_knm"))),
}
_MAIN = (
    "mark",
    "role",
    "quantity",
    "length_mm",
    "profile",
    "flange_steel",
    "ly_mm",
    "ly_bottom_mm",
    "lx_mm",
    "gamma_c",
)
_MORE = ("web_steel", "flange_strength_mpa", "web_strength_mpa", "web_mm", "hw_end_mm", "max_height_mm", "kc", "group")
ROW = "ROW"


@dataclass(frozen=True)
class Input:
    """`kinds` are the kinds of row that it belongs to; none means all."""

    name: str
    title: Text
    value: str
    choices: list[tuple[str, str]] = field(default_factory=list)
    is_number: bool = False
    placeholder: str = ""
    kinds: str = ""


def _flat(annotation: Any) -> list[Any]:
    origin = get_origin(annotation)
    if origin is Annotated:
        return _flat(get_args(annotation)[0])
    if origin in (Union, types.UnionType):
        return [leaf for part in get_args(annotation) for leaf in _flat(part)]
    return list(get_args(annotation)) if origin is Literal else [annotation]


@cache
def _describe(path: str) -> tuple[list[Any], Any] | None:
    """A field's types or its allowed values, and its default. `path` has no row numbers."""
    owner, _, name = path.rpartition(".")
    found = [spec.model_fields[name] for spec in _OBJECTS.get(owner, ()) if name in spec.model_fields]
    if not found or path in _OBJECTS:
        return None
    return [leaf for one in found for leaf in _flat(one.annotation) if leaf is not type(None)], found[0].default


@cache
def _fields_by_kind() -> dict[str, set[str]]:
    profile, by_kind = parse_mark("WTB 1000-300x16"), {}
    for name in (*kinds.NODE_TYPES, *kinds.REINFORCEMENTS):
        member = typical_member(profile, name, SteelBook())
        feature = member.spec.nodes[0] if member.spec.nodes else member.spec.openings[0]
        kind = kind_of(feature)
        sizes = kind(Site(member, Basis(), None, feature, (0, member.length)), {}).options()
        shape = ("width_mm", "height_mm") if name in kinds.RECTANGULAR_OPENINGS else ("diameter_mm",)
        by_kind[name] = {*sizes, *kind.INPUTS, *shape, *(["gamma_f"] if name in kinds.LOADING_NODES else [])}
    by_kind["support"].add("rib_mm")
    by_kind["secondary_beam"] |= {"angle", "insert_mm", "cover_mm"}
    girder = {"stiffener_spacing_mm", "stiffener_width_mm", "stiffener_mm", "end_rib_width_mm", "end_rib_mm", "weld_mm"}
    wave = {"wave_mm", "depth_mm"}
    webs = {"sinusoidal": wave, "triangular": wave, "trapezoidal": {*wave, "flat_mm"}, "flat": girder}
    return {**by_kind, **webs, "uniform": {"kn_m"}, "point": {"kn", "x_mm", "bearing_mm"}}


def _shown(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        # Every digit, so that saving an untouched form changes nothing.
        return repr(value).removesuffix(".0").replace(".", local_number(0.5)[1])
    return value if isinstance(value, str) else ""


def _input(owner: str, prefix: str, name: str, data: Any, steels: SteelBook) -> Input:
    described = _describe(f"{owner}.{name}".lstrip("."))
    assert described
    (allowed, default), value, key = described, data, name.rpartition(".")[2]
    for step in name.split("."):
        value = value.get(step) if isinstance(value, dict) else None
    choices = [(str(one), str(_CHOICE_TITLES.get(one, one))) for one in allowed if not isinstance(one, type)]
    if bool in allowed:
        choices = [("true", tr("yes")), ("false", tr("no"))]
    if key.endswith("steel"):
        use: Any = "web" if key == "web_steel" else "flange"
        choices = [(grade, grade_label(grade)) for grade in steels.grades(use)]
        value = steels.grade(value, use) if value and steels.knows(value) else value
    if choices and default is None:
        choices.insert(0, ("", tr("auto")))
    family = {
        "beam.loads": ("uniform", "point"),
        "nodes": kinds.NODE_TYPES,
        "openings": kinds.REINFORCEMENTS,
        "section": WEB_SHAPES,
    }
    users = [kind for kind in family.get(owner, ()) if name in _fields_by_kind()[kind]]
    placeholder = (
        tr("auto")
        if default is None
        and (users or key.startswith(("lx", "ly", "deflection")))
        and key in (*FIELD_TITLES, "lx_mm", "ly_mm", "ly_bottom_mm", "deflection_limit")
        else _shown(default)
    )
    shown = _shown(default if value is None and choices else value)
    return Input(
        prefix + name, TITLES[key], shown, choices, float in allowed or int in allowed, placeholder, " ".join(users)
    )


def editor_fields(data: Mapping[str, Any], steels: SteelBook) -> dict[str, Any]:
    """For the template: groups of inputs, and each list's rows with a blank one to copy."""

    def group(owner: str, prefix: str, names: Any, values: Any) -> list[Input]:
        return [_input(owner, prefix, name, values, steels) for name in names]

    def rows(owner: str, listed: Any) -> dict[str, Any]:
        every = [name for spec in _ROWS[owner] for name in spec.model_fields if name != "forces"]
        first = _FIRST.get(owner, tuple(every))
        rest = [name for name in dict.fromkeys(every) if name not in first]

        def row(index: Any, values: Any) -> dict[str, Any]:
            prefix = f"{owner}.{index}."
            return {
                "first": group(owner, prefix, first, values),
                "rest": group(owner, prefix, rest, values),
                "name": prefix,
            }

        blank = {"gamma_f": 1.2} if owner == "beam.loads" else {}
        return {
            "path": owner,
            "rows": [row(index, values) for index, values in enumerate(listed or ())],
            "blank": row(ROW, blank),
        }

    beam = data.get("beam") or {}
    return {
        "main": group("", "", _MAIN, data),
        "more": group("", "", _MORE, data),
        "section": group("section", "section.", schema.SectionSpec.model_fields, data.get("section")),
        "beam": group("beam", "beam.", ("supports", "self_weight", "deflection_limit"), beam),
        "has_beam": "beam" in data,
        "has_section": "section" in data,
        "loads": rows("beam.loads", beam.get("loads")),
        **{name: rows(name, data.get(name)) for name in _ROWS if "." not in name},
    }


def posted_member(posted: Mapping[str, Any], problems: Problems) -> dict[str, Any]:
    """The member's fields. What is not a number is kept as typed, so that the form can show it again."""
    data: dict[str, Any] = {}
    for name, typed in posted.items():
        steps = name.split(".")
        described = _describe(".".join(step for step in steps if not step.isdigit())[:80])
        if not described or not str(typed).strip():
            continue
        holder, value = data, typed
        for step in steps[:-1]:
            holder = holder.setdefault(step, {})
        if bool in described[0]:
            value = typed == "true"
        elif any(one in (float, int) or type(one) is int for one in described[0]):
            with problems.at(field_path(tuple(int(step) if step.isdigit() else step for step in steps))):
                value = float(parse_number(typed))
        holder[steps[-1]] = value
    for path in _ROWS:
        owner, _, key = path.rpartition(".")
        holder = data.get(owner, {}) if owner else data
        if key in holder:
            holder[key] = list(holder[key].values())
    return data
