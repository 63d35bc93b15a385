"""Turns the schema's errors into messages that name the member, the field and the cause."""

from collections.abc import Callable
from typing import Any, TypeVar, get_args

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from gofro.core.errors import InputError, Problems, quoted
from gofro.core.i18n import Joined, Text
from gofro.core.spelling import nearest
from orders.frames.scheme import frame_place
from orders.joint_schema import JointSpec
from orders.joints.joint import joint_place
from orders.kinds import JOINT_TYPES
from orders.schema import NODE_SPECS, CombinationSpec, NodeSpec, OpeningSpec, PointLoadSpec, Spec, UniformLoadSpec

Path = tuple[int | str, ...]
Place = tuple[Text | str, ...]
SpecType = TypeVar("SpecType", bound=Spec)

_SPECS: tuple[Any, ...] = (
    *Spec.__subclasses__(),
    *get_args(JointSpec),
    *NODE_SPECS.values(),
    CombinationSpec,
    NodeSpec,
    OpeningSpec,
    UniformLoadSpec,
    PointLoadSpec,
)
JOINT_SPECS: dict[str, type[JointSpec]] = {
    get_args(spec.model_fields["type"].annotation)[0]: spec for spec in get_args(JointSpec)
}
_NO_JOINT_TYPE = Text("A joint needs a type, one of: %(known)s.", known=", ".join(JOINT_TYPES))
_TAGS = {"uniform", "point", *JOINT_TYPES}
_PLAIN_CAUSES = {
    "missing": Text("A value is required."),
    "blank": Text("A value is required."),
    "finite_number": Text("NaN and infinity are not allowed."),
    "control_character": Text("The text holds a control character."),
    "string_unicode": Text("The text holds a control character."),
    "union_tag_not_found": Text("A load needs a type: uniform or point."),
    "union_tag_invalid": Text("A load needs a type: uniform or point."),
}
_EXPECTED = {
    "float_type": Text("a number"),
    "int_type": Text("a whole number"),
    "bool_type": Text("true or false"),
    "string_type": Text("text"),
    "list_type": Text("a list"),
    "dict_type": Text("an object"),
    "model_type": Text("an object"),
    "model_attributes_type": Text("an object"),
}


def validated(spec: type[SpecType], data: Any, place_of: Callable[[Path], Place] | None = None) -> SpecType:
    try:
        return spec.model_validate(data)
    except ValidationError as error:
        problems = Problems()
        for details in error.errors(include_url=False):
            path = tuple(step for step in details["loc"] if step not in _TAGS)
            problems.add(_cause(details), *(place_of(path) if place_of else json_place(data, path)))
        raise InputError(problems.found) from None


def validated_joint(data: Any) -> JointSpec:
    kind = data.get("type") if isinstance(data, dict) else None
    if not (isinstance(kind, str) and kind in JOINT_SPECS):
        raise InputError(_NO_JOINT_TYPE, "type")
    return validated(JOINT_SPECS[kind], data)


def member_place(mark: object) -> Text:
    return Text("member %(mark)s", mark=quoted(mark))


def field_path(path: Path) -> str:
    return "".join(f"[{step}]" if isinstance(step, int) else f".{step[:60]}" for step in path).lstrip(".")


def json_place(data: Any, path: Path) -> Place:
    if len(path) > 2 and path[0] == "members" and (mark := data["members"][path[1]].get("mark")):
        return member_place(mark), field_path(path[2:])
    if len(path) > 2 and path[0] == "joints" and (name := data["joints"][path[1]].get("name")):
        return joint_place(name), field_path(path[2:])
    if len(path) > 2 and path[0] == "frames" and (name := data["frames"][path[1]].get("name")):
        return frame_place(name), field_path(path[2:])
    return (field_path(path),) if path else ()


def _cause(details: ErrorDetails) -> Text:
    kind, limits, value = details["type"], details.get("ctx", {}), details["input"]
    if kind.startswith("union_tag") and details["loc"][0] == "joints":
        return _NO_JOINT_TYPE
    if kind in _PLAIN_CAUSES:
        return _PLAIN_CAUSES[kind]
    if kind in _EXPECTED:
        return Text("Expected %(kind)s, got %(value)s.", kind=_EXPECTED[kind], value=quoted(value))
    if kind == "extra_forbidden":
        fields = {name for spec in _SPECS for name in spec.model_fields} - {details["loc"][-1]}
        guess = nearest(str(details["loc"][-1]), sorted(fields))
        unknown = Text("Unknown key.")
        return Joined(" ", unknown, Text("Did you mean %(name)s?", name=quoted(guess))) if guess else unknown
    if kind == "greater_than_equal":
        cause = Text("Must be at least %(limit)s, got %(value)s.", limit=float(limits["ge"]), value=value)
        if value > 0 and limits["ge"] == 100 and str(details["loc"][-1]).endswith("_mm"):
            return Joined(" ", cause, Text("Lengths are in millimetres."))
        return cause
    if kind == "less_than_equal":
        return Text("Must be at most %(limit)s, got %(value)s.", limit=float(limits["le"]), value=value)
    if kind == "literal_error":
        known = limits["expected"].replace(" or ", ", ").replace("'", "")
        return Text("%(value)s is not one of: %(known)s.", value=quoted(value), known=known)
    if kind == "too_short":
        return Text("Too short: at least %(limit)s are needed.", limit=limits["min_length"])
    if kind in ("string_too_long", "too_long"):
        return Text("Too long: the limit is %(limit)s.", limit=limits["max_length"])
    return Text("The value %(value)s is not valid.", value=quoted(value))
