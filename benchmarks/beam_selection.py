"""Selecting 200 beams from loads, against release 0.1.0, which took φb from tables: python -m benchmarks.beam_selection

It takes that release from the repository's history. Times are CPU times.
"""

import io
import json
import os
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

from benchmarks.orders import loaded_beams

ROOT = Path(__file__).parent.parent
RELEASE = "e263cff"

_TIMED = """
import json, sys, time
from catalog.steels import SteelBook
from design.selection import select_profiles
from orders.order_file import order_from_data

order = order_from_data({"members": json.load(sys.stdin)}, SteelBook())
start = time.process_time()
choices = select_profiles(order.members, order.basis)
assert all(choice.profile for choice in choices)
print(time.process_time() - start)
"""


def seconds_in(folder: Path, beams: str) -> float:
    environment = {**os.environ, "PYTHONPATH": str(folder), "OPENBLAS_NUM_THREADS": "1"}
    command = [sys.executable, "-c", _TIMED]
    return float(subprocess.check_output(command, input=beams, text=True, cwd=folder, env=environment))


def main() -> None:
    beams = json.dumps(loaded_beams(200))
    with tempfile.TemporaryDirectory() as folder:
        with tarfile.open(
            fileobj=io.BytesIO(subprocess.check_output(["git", "archive", RELEASE], cwd=ROOT))
        ) as archive:
            archive.extractall(folder, filter="data")
        rounds = [(seconds_in(ROOT, beams), seconds_in(Path(folder), beams)) for _ in range(2)]
    now, released = map(min, zip(*rounds, strict=True))
    print(f"200 beams: {now:.1f} s; release 0.1.0: {released:.1f} s; {now / released:.1f} times as long")


if __name__ == "__main__":
    main()
