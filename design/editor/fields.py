"""The editor's inputs, named by their paths in the order file (`nodes.0.forces.q_kn`), and the way back."""

import types
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Annotated, Any, Literal, Union, get_args, get_origin

import numpy as np

from catalog.codes import Basis
from catalog.marking import parse_mark
from catalog.profiles import WEB_SHAPES
from catalog.steels import SteelBook, grade_label
from design.details.member_details import kind_of
from design.details.site import Site
from design.details.titles import FIELD_TITLES
from design.details.typical import typical_member
from design.editor.values import number, numbers, shown
from gofro.core.errors import Problems
from gofro.core.i18n import Text, tr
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
    "braces_mm": Text("Or braces of the top flange at x, mm"),
    "braces_bottom_mm": Text("Or braces of the bottom flange at x, mm"),
    "count": Text("Repeat: how many in all"),
    "step_mm": Text("Repeat: step, mm"),
    "camber_mm": Text("Camber, mm"),
    "supports_mm": Text("Or pinned supports at x, mm"),
    "end_moments_knm": Text("Design Mx at the ends, kN·m"),
    "room_height_m": Text("Height of the room, m"),
    "en_combination": Text("Combinations, for EN 1993"),
}
COMBINATION_RULES = {"6.10": "6.10", "6.10ab": "6.10a, 6.10b"}
_TITLES_BY_PATH = {
    "beam.loads.name": Text("Name of the case"),
    "beam.n_kn": Text("Design N, kN"),
    "forces.bearing_mm": Text("F over, mm"),
    "forces.envelope": Text("Env."),
}
# No figures, which could be taken for defaults.
_HINTS = {**dict.fromkeys(("braces_mm", "braces_bottom_mm", "supports_mm"), "x1; x2; …"), "end_moments_knm": "M1; M2"}
_WIDE = ("profile", "supports", "type", "reinforcement", "at", "case", "camber_mm", *_HINTS)
_CHOICE_TITLES = {
    **kinds.ROLES,
    **kinds.SUPPORTS,
    **WEB_SHAPES,
    **kinds.NODE_TYPES,
    **kinds.REINFORCEMENTS,
    **kinds.CASE_KINDS,
    **COMBINATION_RULES,
    "uniform": Text("Uniform load"),
    "point": Text("Point load"),
    "both": Text("Both flanges"),
    "top": Text("Top flange"),
    "bottom": Text("Bottom flange"),
}
_CHOICES_BY_KEY = {"at": kinds.LOAD_LEVELS, "side": kinds.SIDES}
_INNER = {"forces": ("forces.name",), "repeat": ("repeat.count", "repeat.step_mm")}
_ROWS: dict[str, tuple[type[schema.Spec], ...]] = {
    "forces": (schema.CombinationSpec,),
    "beam.loads": (schema.UniformLoadSpec, schema.PointLoadSpec),
    "openings": (schema.OpeningSpec,),
    "nodes": (schema.NodeSpec, *dict.fromkeys(schema.NODE_SPECS.values())),
    "flange_changes": (schema.FlangeChangeSpec,),
    "web_covers": (schema.WebCoverSpec,),
}
_OBJECTS: dict[str, tuple[type[schema.Spec], ...]] = {
    "": (schema.MemberSpec,),
    "beam": (schema.BeamSpec,),
    "section": (schema.SectionSpec,),
    "nodes.forces": (schema.ForcesSpec,),
    "nodes.repeat": (schema.RepeatSpec,),
    "openings.repeat": (schema.RepeatSpec,),
    **_ROWS,
}
# The field that gives a row's kind, the kinds, and the one that is meant if none is given.
_FAMILIES: dict[str, tuple[str, Collection[str], str]] = {
    "beam.loads": ("type", ("uniform", "point"), ""),
    "nodes": ("type", kinds.NODE_TYPES, ""),
    "openings": ("reinforcement", kinds.REINFORCEMENTS, "rim_ribs"),
    "section": ("web", WEB_SHAPES, "sinusoidal"),
}
_FORCES = ("n_kn", "mx_knm", "my_knm", "q_kn")
_FIRST = {
    "forces": ("name", *_FORCES, "x_mm", "local_kn", "bearing_mm", "envelope"),
    "beam.loads": ("type", "case", "kn_m", "kn", "x_mm", "gamma_f"),
    "openings": ("reinforcement", "x_mm", "diameter_mm", "width_mm", "height_mm"),
    "nodes": ("type", "x_mm", *(f"forces.{name}" for name in ("q_kn", "n_kn", "mx_knm", "my_knm"))),
}
_REST = {"beam.loads": ("from_mm", "to_mm", "kn_m_end", "bearing_mm", "psi_0", "at", "name", "group")}
_MAIN = ("mark", "role", "quantity", "length_mm", "profile", "flange_steel", "lx_mm", "gamma_c", "camber_mm")
_BRACING = ("ly_mm", "braces_mm", "ly_bottom_mm", "braces_bottom_mm")
_BEAM = ("supports", "self_weight", "supports_mm", "deflection_limit", "room_height_m")
_BEAM_MORE = ("n_kn", "end_moments_knm", "en_combination")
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

    @property
    def is_wide(self) -> bool:
        return self.name.rpartition(".")[2] in _WIDE


def leaves_of(annotation: Any) -> list[Any]:
    origin = get_origin(annotation)
    if origin is Annotated:
        return leaves_of(get_args(annotation)[0])
    if origin in (Union, types.UnionType):
        return [leaf for part in get_args(annotation) for leaf in leaves_of(part)]
    if origin is list:
        return [list]
    return list(get_args(annotation)) if origin is Literal else [annotation]


@cache
def _describe(path: str) -> tuple[list[Any], Any] | None:
    """A field's types or its allowed values, and its default. `path` has no row numbers."""
    owner, _, name = path.rpartition(".")
    found = [spec.model_fields[name] for spec in _OBJECTS.get(owner, ()) if name in spec.model_fields]
    if not found or path in _OBJECTS:
        return None
    leaves = (leaf for one in found for leaf in leaves_of(one.annotation) if leaf is not type(None))
    return list(dict.fromkeys(leaves)), found[0].default


@cache
def _fields_by_kind() -> dict[str, set[str]]:
    profile, by_kind = parse_mark("WTB 1000-300x16"), {}
    for name in (*kinds.NODE_TYPES, *kinds.REINFORCEMENTS):
        member = typical_member(profile, name, SteelBook())
        feature = member.spec.nodes[0] if member.spec.nodes else member.spec.openings[0]
        kind = kind_of(feature)
        site = Site(member, Basis(), None, feature, (0, member.length))
        options = kind(site, {}).options()
        largest = kind(site, {field: values[-1] for field, values in options.items()})
        with np.errstate(all="ignore"):
            list(largest.demands())
        sizes = {*options, *largest.legs}
        shape = ("width_mm", "height_mm") if name in kinds.RECTANGULAR_OPENINGS else ("diameter_mm",)
        by_kind[name] = {*sizes, *kind.INPUTS, *shape, *(["gamma_f"] if name in kinds.LOADING_NODES else [])}
    by_kind["support"] |= {"rib_mm", "insert_mm", "rib_weld_mm", "plate_weld_mm", "flange_weld_mm"}
    by_kind["column_base"].add("flange_weld_mm")
    by_kind["secondary_beam"] |= {"angle", "insert_mm", "cover_mm", "angle_weld_mm", "plate_weld_mm", "cover_weld_mm"}
    girder = {"stiffener_spacing_mm", "stiffener_width_mm", "stiffener_mm", "end_rib_width_mm", "end_rib_mm", "weld_mm"}
    wave = {"wave_mm", "depth_mm"}
    webs = {"sinusoidal": wave, "triangular": wave, "trapezoidal": {*wave, "flat_mm"}, "flat": girder}
    loads = {"uniform": {"kn_m", "kn_m_end", "from_mm", "to_mm"}, "point": {"kn", "x_mm", "bearing_mm"}}
    return {**by_kind, **webs, **loads}


def _choices(key: str, allowed: list[Any], default: Any, value: Any, steels: SteelBook) -> list[tuple[str, str]]:
    titles: Mapping[Any, Any] = _CHOICES_BY_KEY.get(key, _CHOICE_TITLES)
    choices = [(str(one), str(titles.get(one, one))) for one in allowed if not isinstance(one, type)]
    if bool in allowed:
        choices = [("true", tr("yes")), ("false", tr("no"))]
    if key.endswith("steel"):
        grades = steels.grades("web" if key == "web_steel" else "flange")
        # A stored spelling may say more than the grade does, as in С345-3.
        choices = [(grade, grade_label(grade)) for grade in dict.fromkeys((*grades, value)) if grade]
    if choices and default is None:
        choices.insert(0, ("", tr("not given") if key == "case" else tr("auto")))
    return choices


def _kinds_with(owner: str, name: str, data: Any) -> list[str]:
    """A field that holds a value applies to its row's kind too, or saving would drop it."""
    if owner not in _FAMILIES:
        return []
    key, family, default = _FAMILIES[owner]
    users = [kind for kind in family if name in _fields_by_kind()[kind]]
    own = data.get(key, default) if isinstance(data, dict) and name in data else ""
    return [*users, own] if users and own in family and own not in users else users


def _input(owner: str, prefix: str, name: str, data: Any, steels: SteelBook) -> Input:
    path = _without_numbers(f"{owner}.{name}".lstrip("."))
    described = _describe(path)
    assert described
    (allowed, default), value, key = described, data, name.rpartition(".")[2]
    for step in name.split("."):
        value = value.get(step) if isinstance(value, dict) else None
    choices, users = _choices(key, allowed, default, value, steels), _kinds_with(owner, name, data)
    is_designed = key in ("lx_mm", "ly_mm", "ly_bottom_mm", "deflection_limit") or (users and key in FIELD_TITLES)
    placeholder = tr("auto") if default is None and is_designed else _HINTS.get(key) or shown(default)
    return Input(
        name=prefix + name,
        title=_numbered(_TITLES_BY_PATH.get(path) or TITLES[key], name),
        value=shown(default if value is None and choices else value),
        choices=choices,
        is_number=float in allowed or int in allowed,
        placeholder=placeholder,
        kinds=" ".join(users),
    )


def _without_numbers(path: str) -> str:
    return ".".join(step for step in path.split(".") if not step.isdigit())


def _numbered(title: Text, name: str) -> Text:
    """A node's further combinations, such as `forces.1.q_kn`, carry their number."""
    numbers = [int(step) + 1 for step in name.split(".") if step.isdigit()]
    return Text("%(title)s (%(number)s)", title=title, number=numbers[0]) if numbers else title


def _forces_spread(node: Any) -> tuple[Any, list[str]]:
    """A node with its first combination as `forces` and the rest numbered inside that; and their inputs, one spare."""
    forces = node.get("forces")
    first, *further = forces if isinstance(forces, list) and forces else [forces]
    names = [f"forces.{number}.{name}" for number in range(1, len(further) + 2) for name in ("name", *_FORCES)]
    if not isinstance(first, dict):
        return node, names
    numbered = {str(number): one or {"q_kn": 0} for number, one in enumerate(further, start=1)}
    return {**node, "forces": {**(first or {"q_kn": 0}), **numbered}}, names


def _forces_gathered(forces: dict[str, Any]) -> Any:
    first = {name: value for name, value in forces.items() if not name.isdigit()}
    further = [value for name, value in forces.items() if name.isdigit()]
    return [*([first] if first else []), *further] if further else first


def _with_zeros_shown(owner: str, row: Any) -> Any:
    """Forces that are all zero are stored as nothing, and blank inputs would read back as no forces at all."""
    if owner == "forces" and row is not None and row.keys() <= {"envelope"}:
        return {**row, "q_kn": 0}
    return row


def editor_fields(data: Mapping[str, Any], steels: SteelBook, hints: Mapping[str, Any] | None = None) -> dict[str, Any]:
    """For the template: groups of inputs, and each list's rows with a blank one to copy.

    A row of None is blank. `hints` stand in the main inputs while they are empty.
    """

    def group(owner: str, prefix: str, names: Any, values: Any) -> list[Input]:
        return [_input(owner, prefix, name, values, steels) for name in names]

    def rows(owner: str, listed: Any) -> dict[str, Any]:
        every = [inner for spec in _ROWS[owner] for name in spec.model_fields for inner in _INNER.get(name, (name,))]
        first = _FIRST.get(owner, tuple(every))
        rest = [name for name in dict.fromkeys((*_REST.get(owner, ()), *every)) if name not in first]

        def row(index: Any, values: Any) -> dict[str, Any]:
            prefix, values = f"{owner}.{index}.", _with_zeros_shown(owner, values)
            values, further = _forces_spread(values) if owner == "nodes" else (values, [])
            return {
                "first": group(owner, prefix, first, values),
                "rest": group(owner, prefix, [*rest, *further], values),
                "name": prefix,
                "is_open": owner in _REST and any(values.get(name, "top") != "top" for name in rest),
            }

        blank = {"beam.loads": {"gamma_f": 1.2}, "forces": None}.get(owner, {})
        return {
            "path": owner,
            "rows": [row(index, values) for index, values in enumerate(listed or ())],
            "blank": row(ROW, blank),
        }

    beam, hints = data.get("beam") or {}, hints or {}
    main = group("", "", _MAIN, data)
    return {
        "main": [replace(one, placeholder=shown(hints[one.name])) if one.name in hints else one for one in main],
        "bracing": group("", "", _BRACING, data),
        "more": group("", "", _MORE, data),
        "section": group("section", "section.", schema.SectionSpec.model_fields, data.get("section")),
        "beam": group("beam", "beam.", _BEAM, beam),
        "beam_more": group("beam", "beam.", _BEAM_MORE, beam),
        "has_beam_more": any(beam.get(name, "6.10") != "6.10" for name in _BEAM_MORE),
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
        described = _describe(_without_numbers(name)[:80])
        if not described or not str(typed).strip():
            continue
        holder, value = data, typed
        for step in steps[:-1]:
            holder = holder.setdefault(step, {})
        if bool in described[0]:
            value = typed == "true"
        elif any(one in (float, int, list) or type(one) is int for one in described[0]):
            with problems.at(field_path(tuple(int(step) if step.isdigit() else step for step in steps))):
                value = numbers(typed) if list in described[0] else number(typed)
        holder[steps[-1]] = value
    for path in _ROWS:
        owner, _, key = path.rpartition(".")
        holder = data.get(owner, {}) if owner else data
        if key in holder:
            holder[key] = list(holder[key].values())
    for node in data.get("nodes", ()):
        if isinstance(node, dict) and "forces" in node:
            node["forces"] = _forces_gathered(node["forces"])
    if "forces" in data:
        # A row in which nothing is typed is no combination of zero forces.
        data["forces"] = [row for row in data["forces"] if row.keys() - {"envelope"}]
    return data


def without_blanks(stored: Any) -> Any:
    """A file may give a profile or a steel as empty text, which a form cannot tell from one that is left out."""
    if isinstance(stored, dict):
        return {key: without_blanks(value) for key, value in stored.items() if value != ""}
    return [without_blanks(value) for value in stored] if isinstance(stored, list) else stored
