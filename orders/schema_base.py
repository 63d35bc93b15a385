"""What the parts of the order file share: the kinds of value, and a combination of forces."""

from functools import cache
from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, TypeAdapter, WrapValidator
from pydantic_core import PydanticCustomError

from gofro.core.spelling import tidy


def _digits_as_text(value: Any) -> Any:
    return str(value) if type(value) is int else value


def whole(value: Any) -> Any:
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _one_line(text: str) -> str:
    text = tidy(text)
    if not text.isprintable():
        raise PydanticCustomError("control_character", "control character")
    return text


def not_blank(text: str) -> str:
    if not text:
        raise PydanticCustomError("blank", "blank")
    return text


def line_of_text(longest: int) -> tuple[Any, ...]:
    return Field(max_length=longest), BeforeValidator(_digits_as_text), AfterValidator(_one_line)


Label = Annotated[str, *line_of_text(80)]
Mark = Annotated[str, *line_of_text(40), AfterValidator(not_blank)]
# A length under 100 mm is nearly always metres typed for millimetres, which would make a member look safe.
Length = Annotated[float, Field(ge=100, le=200_000)]
Position = Annotated[float, Field(ge=0, le=200_000)]
Coordinate = Annotated[float, Field(ge=-1e6, le=1e6)]
Thickness = Annotated[float, Field(ge=1, le=100)]
Size = Annotated[float, Field(ge=10, le=5000)]
Force = Annotated[float, Field(ge=-1e6, le=1e6)]
Bearing = Annotated[float, Field(ge=0, le=2000)]
WeldLeg = Annotated[float, Field(ge=3, le=20)]
LoadFactor = Annotated[float, Field(ge=0.5, le=3)]
CombinationShare = Annotated[float, Field(ge=0, le=1)]
SpanRatio = Annotated[float, Field(ge=50, le=2000)]
RoomHeight = Annotated[float, Field(ge=1, le=100)]
StrengthOverride = Annotated[float, Field(ge=100, le=700)]


class Spec(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False, frozen=True, defer_build=True)

    def stored(self) -> dict[str, Any]:
        """As JSON, without the fields that are at their defaults."""
        return self.model_dump(mode="json", exclude_defaults=True)


class ForcesSpec(Spec):
    """One combination of design forces. N is negative in compression; Mx > 0 compresses the top flange."""

    name: Label = ""
    n_kn: Force = 0
    mx_knm: Force = 0
    my_knm: Force = 0
    q_kn: Force = 0


_ForcesList = Annotated[list[ForcesSpec], Field(min_length=1, max_length=500)]


@cache
def _forces_list() -> TypeAdapter[list[ForcesSpec]]:
    return TypeAdapter(_ForcesList)


def _one_or_several(value: Any, _: Any) -> Any:
    """Chosen here, so that an error names the field and not a branch of the union."""
    return _forces_list().validate_python(value) if isinstance(value, list) else ForcesSpec.model_validate(value)


OwnForces = Annotated[ForcesSpec | _ForcesList, WrapValidator(_one_or_several)]
