"""The fields of a joint between two members. Each type declares its own; a size that is left out is designed."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from orders.schema_base import ForcesSpec, Label, Mark, Position, Size, Spec, Thickness, WeldLeg, whole

MAX_JOINTS = 1000

BoltSize = Annotated[Literal[16, 20, 24, 27, 30, 36], BeforeValidator(whole)]
BoltRows = Annotated[int, Field(ge=2, le=30), BeforeValidator(whole)]
BoltsInRow = Annotated[Literal[2, 4], BeforeValidator(whole)]
OptionalPlate = Annotated[float, Field(ge=0, le=100)]


class JointSideSpec(Spec):
    """`face` is the flange of a column that the beam meets: the bottom one unless given."""

    mark: Mark
    x_mm: Position
    face: Literal["top", "bottom"] | None = None


class BaseJointSpec(Spec):
    """`forces` are further combinations, in the axes of the second side. `slope_deg` is the rafter's pitch.

    `count` is how many the order has; left out, the joints that use one end of a mark share its quantity.
    """

    name: Mark
    sides: Annotated[list[JointSideSpec], Field(min_length=2, max_length=2)]
    count: Annotated[int, Field(ge=1, le=10_000), BeforeValidator(whole)] | None = None
    slope_deg: Annotated[float, Field(ge=-30, le=30)] = 0
    forces: ForcesSpec | Annotated[list[ForcesSpec], Field(max_length=500)] | None = None
    steel: Label | None = None
    plate_mm: Thickness | None = None
    cover_mm: Thickness | None = None
    weld_mm: WeldLeg | None = None


class BoltedJointSpec(BaseJointSpec):
    bolt_mm: BoltSize | None = None
    bolt_class: Literal["5.8", "8.8", "10.9"] | None = None


class EndPlateJointSpec(BoltedJointSpec):
    type: Literal["end_plate"]
    bolts_in_row: BoltsInRow | None = None
    butt_weld: bool | None = None


class MaySlip(BoltedJointSpec):
    """With `slip`, it is a friction joint."""

    slip: bool | None = None
    friction_class: Literal["A", "B", "C", "D"] | None = None


class CoverSpliceJointSpec(MaySlip):
    type: Literal["cover_splice"]
    flange_plate_mm: Thickness | None = None
    bolt_rows: BoltRows | None = None
    bolts_in_row: BoltsInRow | None = None
    planes: Annotated[Literal[1, 2], BeforeValidator(whole)] | None = None
    web_lines: Annotated[int, Field(ge=2, le=6), BeforeValidator(whole)] | None = None


class WeldedSpliceJointSpec(BoltedJointSpec):
    """With `covers`, `flange_plate_mm` is the top plate. The bolts are those of corrugated webs' end plates."""

    type: Literal["welded_splice"]
    covers: bool = False
    flange_plate_mm: Thickness | None = None
    plate_bottom_mm: Thickness | None = None
    lap_mm: Size | None = None


class KneeJointSpec(MaySlip):
    """`flange_plate_mm` replaces the column's flange behind the rafter; 0 keeps the flange.

    With `covers`, plates of `splice_plate_mm` from the column's head lap the rafter's flanges.
    """

    type: Literal["knee"]
    covers: bool = False
    splice_plate_mm: Thickness | None = None
    bolt_rows: BoltRows | None = None
    bolts_in_row: BoltsInRow | None = None
    butt_weld: bool | None = None
    flange_plate_mm: OptionalPlate | None = None
    insert_mm: Thickness | None = None
    rib_mm: Thickness | None = None


class BeamOnColumnJointSpec(BoltedJointSpec):
    type: Literal["beam_on_column"]
    rib_mm: Thickness | None = None
    cap_mm: Thickness | None = None
    insert_mm: Thickness | None = None
    depth_mm: Size | None = None
    foot_mm: Thickness | None = None
    stool_mm: Size | None = None


class BeamToColumnJointSpec(BoltedJointSpec):
    """With `rigid`, it is built as a knee is."""

    type: Literal["beam_to_column"]
    rigid: bool = False
    seat: bool | None = None
    bolt_rows: BoltRows | None = None
    bolts_in_row: BoltsInRow | None = None
    butt_weld: bool | None = None
    flange_plate_mm: OptionalPlate | None = None
    insert_mm: Thickness | None = None
    rib_mm: Thickness | None = None


class SecondaryBeamJointSpec(BoltedJointSpec):
    """The main beam is the first side. With `both_sides`, the same secondary mark comes to it from left and right."""

    type: Literal["secondary_beam"]
    both_sides: bool = False
    insert_mm: Thickness | None = None
    rib_mm: Thickness | None = None
    bolt_rows: BoltRows | None = None


JointSpec = (
    EndPlateJointSpec
    | CoverSpliceJointSpec
    | WeldedSpliceJointSpec
    | KneeJointSpec
    | BeamOnColumnJointSpec
    | BeamToColumnJointSpec
    | SecondaryBeamJointSpec
)
Joints = Annotated[list[Annotated[JointSpec, Field(discriminator="type")]], Field(max_length=MAX_JOINTS)]
