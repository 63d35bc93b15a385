"""Reads a sheet back from its DXF, by ezdxf's own measurement of text."""

import io

import ezdxf
import shapely
from ezdxf import bbox
from ezdxf.tools.text_size import text_size
from shapely.affinity import rotate

from drawings.paper.frame import FORMATS


def open_dxf(content):
    return ezdxf.read(io.StringIO(content.decode()))


def dimension_text(dimension):
    return dimension.get_geometry_block().query("MTEXT").first


def dimension_values(document):
    """What each dimension prints, having made sure that it is what the dimension measures."""
    values = []
    for dimension in document.modelspace().query("DIMENSION"):
        printed = float(dimension_text(dimension).text.replace(",", "."))
        # LibreCAD ignores DIMLFAC, and must still show the true size.
        shown = dimension.get_measurement() if dimension.dxf.text == "<>" else dimension.dxf.text.replace(",", ".")
        assert abs(float(shown) - printed) < 0.051
        assert abs(dimension.get_measurement() * dimension.override().get("dimlfac") - printed) < 0.051
        values.append(printed)
    return values


def texts(document):
    return [entity.dxf.text for entity in document.modelspace().query("TEXT")]


def _text_boxes(document):
    space = document.modelspace()
    for text in space.query("TEXT"):
        size, (_, anchor, _) = text_size(text), text.get_placement()
        left = -size.width * text.dxf.halign / 2
        box = shapely.box(anchor.x + left, anchor.y, anchor.x + left + size.width, anchor.y + size.cap_height)
        yield text.dxf.text, rotate(box, text.dxf.rotation, (anchor.x, anchor.y))
    for text in map(dimension_text, space.query("DIMENSION")):
        box = bbox.extents([text])
        yield text.text, shapely.box(*box.extmin.vec2, *box.extmax.vec2)


def faults(document):
    """Audit errors, texts that overlap, and anything outside the frame."""
    auditor, space = document.audit(), document.modelspace()
    found = [problem.message for problem in (*auditor.errors, *auditor.fixes)]
    scale, boxes = document.header["$LTSCALE"], list(_text_boxes(document))
    shapes = [box for _, box in boxes]
    pairs = [(boxes[i], boxes[j]) for i, j in shapely.STRtree(shapes).query(shapes).T if i < j]
    found += [f"{a} over {b}" for (a, first), (b, second) in pairs if (first & second).area > 0.05 * scale**2]
    width, height = (side / scale for side in document.header["$EXTMAX"][:2])
    assert (width, height) in FORMATS.values()
    frame = shapely.box(20 * scale, 5 * scale, (width - 5) * scale, (height - 5) * scale).buffer(0.01 * scale)
    found += [
        f"{text} is outside"
        for text, box in boxes
        if not frame.contains(box) and not text.startswith(("Format", "Формат"))
    ]
    border = space.query("LWPOLYLINE")[0]
    extent = bbox.extents((e for e in space.query("LINE LWPOLYLINE CIRCLE HATCH") if e is not border), fast=True)
    return found + ["lines are outside"] * (not frame.contains(shapely.box(*extent.extmin.vec2, *extent.extmax.vec2)))
