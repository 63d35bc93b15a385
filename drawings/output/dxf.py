"""Sheets and contours as DXF. A sheet is in model space, enlarged so that its main view is at full size."""

import io

import ezdxf
from ezdxf.document import Drawing
from ezdxf.layouts import Modelspace

from drawings.output.dxf_entities import TEXT_STYLE as TEXT_STYLE
from drawings.output.dxf_entities import EntityWriter
from drawings.output.dxf_entities import inert as inert
from drawings.paper.figure import (
    AXIS_DASHES,
    EXTENSION_BEYOND,
    EXTENSION_GAP,
    LINE_WEIGHTS,
    TICK,
    Dimension,
    Point,
    Sheet,
)
from drawings.paper.lettering import SMALL
from gofro.core.fonts import FONT_FILE, font_dir
from gofro.core.i18n import use_language
from orders.parts.part import Part

STYLE = "GOFRO"
_COLOURS = {"AXIS": 1, "DIMENSIONS": 7, "THIN": 8, "STAMP": 1}
_ENTITIES = "  0\nSECTION\n  2\nENTITIES\n"


def _new_document() -> Drawing:
    document = ezdxf.new("R2010", units=ezdxf.units.MM)
    document.header["$MEASUREMENT"] = 1
    document.header["$LWDISPLAY"] = 1
    return document


def _know_the_font() -> None:
    """ezdxf measures dimension text as it renders it, and must find the font even where it is not installed."""
    from ezdxf.fonts import fonts

    if not fonts.font_manager.has_font(FONT_FILE):
        fonts.font_manager.scan_folder(font_dir())


def _define_styles(document: Drawing, sheet: Sheet) -> None:
    dash, gap, dot, _ = AXIS_DASHES
    document.linetypes.add("AXIS", [sum(AXIS_DASHES), dash, -gap, dot, -gap], description="____ _ ____")
    document.header["$LTSCALE"] = sheet.scale
    for name, weight in LINE_WEIGHTS.items():
        linetype = "AXIS" if name == "AXIS" else "Continuous"
        document.layers.add(name, color=_COLOURS.get(name, 7), linetype=linetype, lineweight=round(weight * 100))
    document.styles.add(TEXT_STYLE, font=FONT_FILE).set_extended_font_data("Open Sans")
    variables = {
        "dimscale": sheet.scale,
        "dimtxsty": TEXT_STYLE,
        "dimtxt": SMALL,
        "dimtsz": TICK * 0.7,
        "dimexe": EXTENSION_BEYOND,
        "dimexo": EXTENSION_GAP,
        "dimgap": 0.8,
        "dimtad": 1,
        "dimtih": 0,
        "dimtoh": 0,
        "dimtmove": 2,
        "dimdec": 1,
        "dimzin": 8,
        "dimdsep": ord("," if sheet.language == "ru" else "."),
        "dimlfac": 1,
    }
    document.dimstyles.new(STYLE, dxfattribs=variables).copy_to_header(document)


def _bytes(document: Drawing, extent: Point, records: str = "") -> bytes:
    """`records` are further entities of the model space."""
    document.modelspace().reset_extents((0, 0, 0), (*extent, 0))
    document.header["$EXTMIN"], document.header["$EXTMAX"] = (0, 0, 0), (*extent, 0)
    stream = io.StringIO()
    document.write(stream)
    before, after = stream.getvalue().split(_ENTITIES)
    return document.encode(before + _ENTITIES + records + after)


def sheet_dxf(sheet: Sheet) -> bytes:
    _know_the_font()
    document = _new_document()
    _define_styles(document, sheet)
    space, scale = document.modelspace(), sheet.scale
    writer = EntityWriter(space.layout_key, document.entitydb.next_handle, scale)
    records = []
    with use_language(sheet.language):
        for item in sheet.items:
            if isinstance(item, Dimension):
                _add_dimension(space, item, scale)
            else:
                records.append(writer.record(item))
    width, height = (side * scale for side in sheet.size)
    space.reset_limits((0, 0), (width, height))
    document.set_modelspace_vport(height * 1.05, (width / 2, height / 2))
    return _bytes(document, (width, height), "".join(records))


def _add_dimension(space: Modelspace, dimension: Dimension, scale: float) -> None:
    """DIMLFAC makes up for a view's own scale and for breaks. LibreCAD ignores it, so there the size is also text."""
    first, second, base, centre = (
        (x * scale, y * scale) for x, y in (dimension.first, dimension.second, dimension.ends[0], dimension.text_centre)
    )
    factor = dimension.value / (dimension.drawn_length * scale)
    is_to_scale = abs(factor - 1) < 1e-9
    space.add_linear_dim(
        base,
        first,
        second,
        location=centre,
        text="<>" if is_to_scale else dimension.label.text,
        angle=90 * dimension.vertical,
        text_rotation=90 * dimension.text_upright,
        dimstyle=STYLE,
        override={"dimtad": 0} if is_to_scale else {"dimtad": 0, "dimlfac": factor},
        dxfattribs={"layer": "DIMENSIONS"},
    ).render()


def contour_dxf(part: Part) -> bytes:
    """At 1:1 and with nothing but what is cut."""
    document = _new_document()
    document.layers.add("CUT")
    space = document.modelspace()
    space.add_lwpolyline(part.outline, "xy", close=True, dxfattribs={"layer": "CUT"})
    for hole in part.holes:
        space.add_circle(hole[:2], hole.diameter / 2, dxfattribs={"layer": "CUT"})
    return _bytes(document, (part.length, part.width))
