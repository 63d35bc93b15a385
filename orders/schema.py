"""The order file's fields, in the file's own units. Stored members and the API use the same shape."""

from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, PrivateAttr, WrapSerializer, WrapValidator
from pydantic_core import PydanticCustomError

from catalog.codes import DEFAULT_CODE, NationalSet
from catalog.profiles import WebShape
from catalog.steels import DEFAULT_FLANGE_STEEL, STANDARD_WEB_STEEL
from orders.joint_schema import Joints
from orders.kinds import (
    CLEATS,
    LOADING_NODES,
    CaseKind,
    CombinationRule,
    LoadLevel,
    NodeType,
    Reinforcement,
    Role,
    Supports,
)
from orders.schema_base import (
    Bearing,
    CombinationShare,
    Coordinate,
    Force,
    ForcesSpec,
    Label,
    Length,
    LoadFactor,
    Mark,
    OwnForces,
    Position,
    RoomHeight,
    Size,
    SpanRatio,
    Spec,
    StrengthOverride,
    Thickness,
    WeldLeg,
    line_of_text,
    not_blank,
    whole,
)

MAX_QUANTITY = 10_000
MAX_SUPPORTS = 12
MAX_BRACES = 200
MAX_FRAMES = 50
MAX_FRAME_NODES = 100
MAX_FRAME_SEGMENTS = 150
MAX_CASES = 50
MAX_REPEATED = 200
MAX_GIVEN_COMBINATIONS = 500


Braces = Annotated[list[Position], Field(max_length=MAX_BRACES)]
InsertLength = Annotated[float, Field(ge=300, le=6000)]
_USUAL_INSERT = 1000
_RIBBED_NODES = (LOADING_NODES | {"support"}) - CLEATS - {"crane_bracket"}


class CombinationSpec(ForcesSpec):
    """A member's forces: at `x_mm`, or anywhere along it. `local_kn` bears on the flange with no ribs under it.

    Rows of one `name` with `x_mm` are a diagram, unless they come from an `envelope`.
    """

    x_mm: Position | None = None
    local_kn: Force = 0
    bearing_mm: Bearing = 0
    envelope: bool = False


class LoadSpec(Spec):
    """Loads of one `case` and `name` act together. Cases of one `group` exclude each other."""

    case: CaseKind | None = None
    name: Label = ""
    group: Label = ""
    psi_0: CombinationShare | None = None
    at: LoadLevel = "top"


class UniformLoadSpec(LoadSpec):
    """From `kn_m` at `from_mm` to `kn_m_end` at `to_mm`."""

    type: Literal["uniform"]
    kn_m: Force
    gamma_f: LoadFactor
    from_mm: Position | None = None
    to_mm: Position | None = None
    kn_m_end: Force | None = None


class PointLoadSpec(LoadSpec):
    type: Literal["point"]
    kn: Force
    x_mm: Position
    bearing_mm: Bearing = 0
    gamma_f: LoadFactor


class BeamSpec(Spec):
    """Supports and service loads, in place of forces. Loads are positive downwards.

    `n_kn` and `end_moments_knm` are design values, with the signs of `forces`, and act in every combination.
    """

    supports: Supports = "simple"
    self_weight: bool = True
    deflection_limit: SpanRatio | None = None
    supports_mm: Annotated[list[Position], Field(max_length=MAX_SUPPORTS)] | None = None
    n_kn: Force = 0
    end_moments_knm: Annotated[list[Force], Field(min_length=2, max_length=2)] | None = None
    room_height_m: RoomHeight | None = None
    en_combination: CombinationRule = "6.10"
    loads: Annotated[
        list[Annotated[UniformLoadSpec | PointLoadSpec, Field(discriminator="type")]], Field(max_length=200)
    ] = []


class SectionSpec(Spec):
    """A section by its dimensions, in place of a profile's mark."""

    web: WebShape = "sinusoidal"
    hw_mm: Annotated[float, Field(ge=100, le=5000)]
    tw_mm: Thickness
    bf_mm: Annotated[float, Field(ge=50, le=2000)]
    tf_mm: Annotated[float, Field(ge=3, le=100)]
    wave_mm: Size | None = None
    depth_mm: Size | None = None
    flat_mm: Size | None = None
    stiffener_spacing_mm: Length | None = None
    stiffener_width_mm: Size | None = None
    stiffener_mm: Thickness | None = None
    end_rib_width_mm: Size | None = None
    end_rib_mm: Thickness | None = None
    weld_mm: WeldLeg | None = None


class FlangeChangeSpec(Spec):
    """From `x_mm` on, a flange has this size. `tested`: its butt weld is tested, and so is of full strength."""

    x_mm: Position
    flange: Literal["both", "top", "bottom"] = "both"
    bf_mm: Annotated[float, Field(ge=50, le=2000)]
    tf_mm: Annotated[float, Field(ge=3, le=100)]
    tested: bool = False


class WebCoverSpec(Spec):
    """A plate on each side of the web, from flange to flange."""

    from_mm: Position
    to_mm: Position
    thickness_mm: Annotated[float, Field(ge=3, le=12)]


class RepeatSpec(Spec):
    """`count` in all, the first included."""

    count: Annotated[int, Field(ge=1, le=MAX_REPEATED), BeforeValidator(whole)]
    step_mm: Length


class DetailSpec(Spec):
    """Sizes that openings and nodes share. A size that is left out is designed.

    `weld_mm` is the least leg of every weld that is not given its own.
    """

    _is_a_repeat: bool = PrivateAttr(default=False)

    x_mm: Position
    repeat: RepeatSpec | None = None
    steel: Label | None = None
    plate_mm: Thickness | None = None
    rib_mm: Thickness | None = None
    cover_mm: Thickness | None = None
    insert_mm: Thickness | None = None
    flange_plate_mm: Annotated[float, Field(ge=0, le=100)] | None = None
    weld_mm: WeldLeg | None = None
    flange_weld_mm: WeldLeg | None = None
    cover_weld_mm: WeldLeg | None = None
    rib_weld_mm: WeldLeg | None = None
    plate_weld_mm: WeldLeg | None = None
    angle_weld_mm: WeldLeg | None = None
    seat_weld_mm: WeldLeg | None = None
    angle: Annotated[str, Field(pattern=r"^[1-9][0-9]{1,2}x[1-9][0-9]?$")] | None = None

    @property
    def is_a_repeat(self) -> bool:
        """Whether another's `repeat` made it, so that it is not stored."""
        return self._is_a_repeat

    def repeats(self) -> list[Self]:
        if not self.repeat:
            return []
        places = (self.x_mm + self.repeat.step_mm * number for number in range(1, self.repeat.count))
        copies = [self.model_copy(update={"x_mm": round(x, 6), "repeat": None}) for x in places]
        for copy in copies:
            copy._is_a_repeat = True
        return copies


class OpeningSpec(DetailSpec):
    """`offset_mm` raises its centre above the middle of the web."""

    diameter_mm: Size | None = None
    width_mm: Size | None = None
    height_mm: Size | None = None
    reinforcement: Reinforcement = "rim_ribs"
    offset_mm: Annotated[float, Field(ge=-2000, le=2000)] = 0
    q_kn: Force | None = None
    rim_mm: Thickness | None = None
    rim_width_mm: Size | None = None
    lap_mm: Annotated[float, Field(ge=50, le=5000)] | None = None


class NodeSpec(DetailSpec):
    """`slope_deg` is positive where the member rises towards its far end."""

    type: NodeType
    forces: OwnForces | None = None
    gamma_f: LoadFactor | None = None
    slope_deg: Annotated[float, Field(ge=-30, le=30)] | None = None
    plate_width_mm: Size | None = None
    depth_mm: Size | None = None
    bolt_mm: Annotated[Literal[16, 20, 24, 27, 30, 36, 42, 48], BeforeValidator(whole)] | None = None
    bolt_class: Literal["5.8", "8.8", "10.9"] | None = None
    # One row is a hinge, and both nodes that have rows count on them for a moment.
    bolt_rows: Annotated[int, Field(ge=2, le=30), BeforeValidator(whole)] | None = None
    bolts_in_row: Annotated[Literal[2, 4], BeforeValidator(whole)] | None = None
    butt_weld: bool | None = None
    tested: bool | None = None
    slip: bool | None = None
    seat: bool | None = None
    fixed: bool | None = None
    on_angles: bool | None = None
    column_depth_mm: Size | None = None
    beam_web_mm: Thickness | None = None
    purlin_depth_mm: Size | None = None
    runway: Literal["24М", "30М", "36М", "45М"] | None = None
    reach_mm: Size | None = None
    bearing_mm: Size | None = None
    floor_mm: Bearing | None = None
    concrete_mpa: Annotated[float, Field(ge=3, le=60)] | None = None
    anchor_mpa: Annotated[float, Field(ge=100, le=500)] | None = None

    @classmethod
    def of(cls, node: "NodeSpec") -> Self:
        """The same node, with its kind's own fields."""
        return node if isinstance(node, cls) else cls.model_construct(**dict(node))

    @property
    def has_ribs(self) -> bool:
        """Whether a load on the flange here bears on a pair of them."""
        if self.type == "web_insert":
            return self.forces is not None
        return self.type in _RIBBED_NODES and not self.on_angles

    @property
    def own_forces(self) -> list[ForcesSpec]:
        """Each is a combination by itself."""
        if self.forces is None:
            return []
        return self.forces if isinstance(self.forces, list) else [self.forces]

    @property
    def brought_kn(self) -> list[float]:
        """The greatest Q downwards and the greatest upwards, of those that it has."""
        shears = [forces.q_kn for forces in self.own_forces]
        extremes = [max(shears, default=0), min(shears, default=0)]
        return [q for q, sign in zip(extremes, (1, -1), strict=True) if q * sign > 0] or shears[:1]


class SupportSpec(NodeSpec):
    """With `insert_length_mm`, the web is flat over that length: from the end, or about an inner support."""

    type: Literal["support"]
    extra_ribs: bool | None = None
    insert_length_mm: InsertLength | None = None


class WebInsertSpec(NodeSpec):
    """`x_mm` is its middle."""

    type: Literal["web_insert"]
    insert_length_mm: InsertLength | None = None


class ColumnBaseSpec(NodeSpec):
    type: Literal["column_base"]
    gussets: bool | None = None
    gusset_mm: Thickness | None = None
    gusset_height_mm: Annotated[float, Field(ge=100, le=2000)] | None = None
    chair_mm: Thickness | None = None
    shear_key: bool | None = None
    key_mm: Thickness | None = None
    key_depth_mm: Annotated[float, Field(ge=100, le=1000)] | None = None
    key_weld_mm: WeldLeg | None = None


class SecondaryBeamSpec(NodeSpec):
    """`side` is as one looks along the member's x, with its top flange up."""

    type: Literal["secondary_beam"]
    side: Literal["left", "right"] | None = None


class BraceSpec(NodeSpec):
    """N is the brace's own. `angle_deg` is from the flange for a fly brace, and from the member's x for a gusset."""

    type: Literal["brace_cleat", "gusset"]
    side: Literal["left", "right", "both"] | None = None
    flange: Literal["top", "bottom"] | None = None
    angle_deg: Annotated[float, Field(ge=20, le=160)] | None = None

    @property
    def degrees(self) -> float:
        return self.angle_deg or (45 if self.type == "brace_cleat" else 90)

    @property
    def sides(self) -> tuple[int, ...]:
        """Signs of z."""
        return {"left": (-1,), "right": (1,), "both": (1, -1)}[self.side or "right"]


NODE_SPECS: dict[str, type[NodeSpec]] = {
    "support": SupportSpec,
    "web_insert": WebInsertSpec,
    "column_base": ColumnBaseSpec,
    "secondary_beam": SecondaryBeamSpec,
    "brace_cleat": BraceSpec,
    "gusset": BraceSpec,
}
"""The kinds that have fields of their own."""


def insert_stretch(node: NodeSpec, length: float) -> tuple[float, float] | None:
    """From and to along a member of this length, where the node makes its web flat."""
    size = getattr(node, "insert_length_mm", None) or (_USUAL_INSERT if node.type == "web_insert" else 0)
    if not size:
        return None
    start = node.x_mm - (0 if node.x_mm == 0 else size if node.x_mm == length else size / 2)
    return start, start + size


def _of_its_kind(value: Any, _: Any) -> NodeSpec:
    """Chosen here, so that an error names the field and not a branch of the union."""
    if isinstance(value, NodeSpec):
        return value
    kind = value.get("type") if isinstance(value, dict) else None
    return (NODE_SPECS.get(kind, NodeSpec) if isinstance(kind, str) else NodeSpec).model_validate(value)


def _with_repeats(details: list[DetailSpec]) -> list[DetailSpec]:
    """The repeats follow all that were given, which so keep their numbers."""
    given = [detail for detail in details if not detail.is_a_repeat]
    if sum(detail.repeat.count if detail.repeat else 1 for detail in given) > MAX_REPEATED:
        raise PydanticCustomError("too_long", "too many", {"max_length": MAX_REPEATED})
    return [*given, *(copy for detail in given for copy in detail.repeats())]


AnyNode = Annotated[
    NodeSpec | SupportSpec | WebInsertSpec | ColumnBaseSpec | SecondaryBeamSpec | BraceSpec, WrapValidator(_of_its_kind)
]
_Repeating = (
    Field(max_length=MAX_REPEATED),
    AfterValidator(_with_repeats),
    WrapSerializer(lambda details, write: write([detail for detail in details if not detail.is_a_repeat])),
)


class MemberSpec(Spec):
    """A line of an order. One in a frame takes its length, its quantity and its forces from there.

    `openings` and `nodes` hold every repeat as well, though only what was given is written out.
    """

    mark: Mark
    role: Role
    length_mm: Length | None = None
    profile: Annotated[str, *line_of_text(120)] | None = None
    web_mm: float | None = None
    section: SectionSpec | None = None
    quantity: Annotated[int, Field(ge=1, le=MAX_QUANTITY), BeforeValidator(whole)] = 1
    lx_mm: Length | None = None
    ly_mm: Length | None = None
    ly_bottom_mm: Length | None = None
    braces_mm: Braces | None = None
    braces_bottom_mm: Braces | None = None
    camber_mm: Annotated[float, Field(ge=0, le=1000)] = 0
    flange_steel: Label = DEFAULT_FLANGE_STEEL
    web_steel: Label = STANDARD_WEB_STEEL
    flange_strength_mpa: StrengthOverride | None = None
    web_strength_mpa: StrengthOverride | None = None
    gamma_c: Annotated[float, Field(ge=0.5, le=1.2)] = 1
    max_height_mm: Length | None = None
    group: Label = ""
    kc: Annotated[float, Field(ge=0.6, le=1)] | None = None
    hw_end_mm: Annotated[float, Field(ge=100, le=5000)] | None = None
    flange_changes: Annotated[list[FlangeChangeSpec], Field(max_length=8)] = []
    web_covers: Annotated[list[WebCoverSpec], Field(max_length=8)] = []
    forces: list[CombinationSpec] = []
    beam: BeamSpec | None = None
    openings: Annotated[list[OpeningSpec], *_Repeating] = []
    nodes: Annotated[list[AnyNode], *_Repeating] = []

    @property
    def length(self) -> float:
        """Of a member that has one: see `Member.placed_spec`."""
        assert self.length_mm
        return self.length_mm


class FrameNodeSpec(Spec):
    """x is to the right and y is up. A roller runs along x."""

    id: Mark
    x_mm: Coordinate
    y_mm: Coordinate
    support: Literal["pinned", "fixed", "roller"] | None = None


class BarSpec(Spec):
    """Its member's top flange is on the left as one walks along `nodes`, or on the right if `mirrored`."""

    id: Mark
    mark: Mark
    nodes: Annotated[list[Mark], Field(min_length=2, max_length=MAX_FRAME_NODES)]
    hinges: Annotated[list[Literal["start", "end"]], Field(max_length=2)] = []
    mirrored: bool = False


class BarLoadSpec(Spec):
    """`kn_m` along the bar or a part of it, or `kn` at `x_mm`. `normal` presses on the bar's left side."""

    bar: Mark
    direction: Literal["down", "down_on_plan", "right", "normal"]
    kn_m: Force | None = None
    kn_m_end: Force | None = None
    from_mm: Position | None = None
    to_mm: Position | None = None
    kn: Force | None = None
    x_mm: Position | None = None
    bearing_mm: Bearing = 0


class NodeLoadSpec(Spec):
    node: Mark
    right_kn: Force = 0
    down_kn: Force = 0


class CaseSpec(Spec):
    """Service loads that act together."""

    name: Mark
    kind: CaseKind
    gamma_f: LoadFactor
    group: Label = ""
    psi_0: CombinationShare | None = None
    self_weight: bool = False
    bar_loads: Annotated[list[BarLoadSpec], Field(max_length=300)] = []
    node_loads: Annotated[list[NodeLoadSpec], Field(max_length=300)] = []


class FrameCombinationSpec(Spec):
    """`factors` are by the case's name, and include its γf."""

    name: Annotated[Label, AfterValidator(not_blank)]
    factors: Annotated[dict[Mark, Annotated[float, Field(ge=-5, le=5)]], Field(max_length=MAX_CASES)]


class FrameSpec(Spec):
    """A plane frame. With no `combinations`, the code's are formed."""

    name: Mark
    quantity: Annotated[int, Field(ge=1, le=MAX_QUANTITY), BeforeValidator(whole)] = 1
    nodes: Annotated[list[FrameNodeSpec], Field(min_length=2, max_length=MAX_FRAME_NODES)]
    bars: Annotated[list[BarSpec], Field(min_length=1, max_length=MAX_FRAME_SEGMENTS)]
    cases: Annotated[list[CaseSpec], Field(min_length=1, max_length=MAX_CASES)]
    combinations: Annotated[list[FrameCombinationSpec], Field(max_length=MAX_GIVEN_COMBINATIONS)] = []
    en_combination: CombinationRule = "6.10"
    room_height_m: RoomHeight | None = None
    deflection_limit: SpanRatio | None = None
    sway_limit: SpanRatio | None = None


class OrderSpec(Spec):
    """An order file."""

    order: Annotated[str, *line_of_text(40)] = ""
    customer: Annotated[str, *line_of_text(200)] = ""
    code: str = DEFAULT_CODE
    national_set: NationalSet = "default"
    language: Literal["ru", "en"] = "ru"
    members: list[MemberSpec]
    frames: Annotated[list[FrameSpec], Field(max_length=MAX_FRAMES)] = []
    joints: Joints = []
