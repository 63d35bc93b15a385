"""A 200,000-row force table against python-calamine's bare read: python -m benchmarks.import_speed"""

import random
import sys
import tempfile
import time
from pathlib import Path

import xlsxwriter
from python_calamine import CalamineWorkbook

from benchmarks.measure import run_python
from catalog.steels import SteelBook
from orders.force_tables import read_force_table, with_forces
from orders.order_file import order_from_data

ROWS, MARKS = 200_000, 2000
HEADER = ("№ элем", "№ сечен", "N\n(т)", "Mk\n(т*м)", "My\n(т*м)", "Qz\n(т)", "Mz\n(т*м)", "Qy\n(т)", "№№ загруж")


def write_table(path: Path) -> None:
    chance = random.Random(1)
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        sheet.write_row(2, 0, HEADER)
        for row in range(ROWS):
            n, m, q = (round(chance.uniform(-50, 50), 2) for _ in range(3))
            sheet.write_row(row + 3, 0, (row % MARKS + 1, row // MARKS % 5 + 1, n, 0, m, q, 0, 0, "1 2 3"))


def timed_read(how: str, path: Path) -> None:
    members = [{"mark": f"B{number}", "role": "beam", "length_mm": 9000} for number in range(1, MARKS + 1)]
    order, marks = order_from_data({"members": members}, SteelBook()), {str(n): f"B{n}" for n in range(1, MARKS + 1)}
    start = time.perf_counter()
    if how == "bare":
        count = len(CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python()) - 1
    else:
        count = sum(len(m.spec.forces) for m in with_forces(order, *read_force_table(path.read_bytes()), marks).members)
    print(time.perf_counter() - start)
    assert count == ROWS


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        write_table(path := Path(folder) / "forces.xlsx")
        runs = [
            [run_python("-m", "benchmarks.import_speed", how, str(path)) for how in ("bare", "gofro")] for _ in range(3)
        ]
    bare, ours = (min(float(pair[side].output) for pair in runs) for side in (0, 1))
    print(f"bare {bare:.2f} s; read and validated {ours:.2f} s, {ours / bare:.1f} times, {runs[0][1].megabytes:.0f} MB")


if __name__ == "__main__":
    timed_read(sys.argv[1], Path(sys.argv[2])) if sys.argv[1:] else main()
