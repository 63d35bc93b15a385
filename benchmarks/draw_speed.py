"""DXF sheets for 200 different marks: python -m benchmarks.draw_speed"""

import io
import json
import tempfile
import time
from pathlib import Path

import ezdxf

from benchmarks.measure import run_python
from benchmarks.orders import detailed_members
from catalog.steels import SteelBook
from design.checking import check_member
from drawings.drafting import marks_to_draw
from drawings.output.dxf import sheet_dxf
from drawings.paper.figure import Circle, Dimension, Fill, Label, Line, Sheet
from drawings.paper.frame import TitleBlock
from drawings.sheets.mark_sheets import mark_sheets
from orders.order_file import order_from_data
from orders.parts.assembly import add_positions


def bare_ezdxf(sheet: Sheet) -> None:
    """The same entities from ready coordinates, with no styles, geometry or layout."""
    document = ezdxf.new("R2010")  # type: ignore[attr-defined]
    space = document.modelspace()
    for item in sheet.items:
        match item:
            case Line(points=(start, end)):
                space.add_line(start, end)
            case Line():
                space.add_lwpolyline(item.points)
            case Circle():
                space.add_circle(item.centre, item.radius)
            case Fill():
                hatch = space.add_hatch()
                for contour in item.contours:
                    hatch.paths.add_polyline_path(contour)
            case Label():
                space.add_text(item.text, height=item.height).set_placement(item.at)
            case Dimension():
                space.add_linear_dim(
                    item.ends[0], item.first, item.second, angle=90 * item.vertical, dimstyle="Standard"
                ).render()
    document.write(io.StringIO())


def main() -> None:
    order = order_from_data({"members": detailed_members(200)}, SteelBook())
    ours = bare = 0.0
    positions: dict[str, int] = {}
    for member in order.members:
        start = time.process_time()
        (mark,) = marks_to_draw(check_member(member, order.basis))
        sheets = mark_sheets(mark, add_positions(positions, mark), TitleBlock(link="https://gofro.example/d/1/"))
        for sheet in sheets:
            sheet_dxf(sheet)
        middle = time.process_time()
        for sheet in sheets:
            bare_ezdxf(sheet)
        ours, bare = ours + middle - start, bare + time.process_time() - middle
    print(f"CPU time, from member to DXF: {ours:.1f} s; bare ezdxf: {bare:.1f} s; ratio {ours / bare:.2f}")
    for count in (50, 200):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "order.json"
            path.write_text(json.dumps({"members": detailed_members(count)}))
            run = run_python("-m", "gofro", "draw", str(path), "--out", f"{folder}/set")
        print(f"gofro draw, {count} marks, with NC files, PDF and ZIP: {run.seconds:.1f} s, {run.megabytes:.0f} MB")


if __name__ == "__main__":
    main()
