"""`gofro select` on 2,000 members with 20 combinations each: python -m benchmarks.select_speed

Times are CPU times. With an argument N, the plain loop takes every Nth member, and its time is scaled.
"""

import gc
import json
import sys
import tempfile
import time
from pathlib import Path

from benchmarks import scalar_snip
from benchmarks.measure import run_python
from benchmarks.orders import loaded_members
from catalog.codes import Basis
from catalog.steels import SteelBook
from design.selection import select_profiles
from gofro.core.memory import collection_paused
from orders.resolve import resolve_member
from orders.schema import MemberSpec


def engine_seconds(count: int) -> float:
    steels = SteelBook()
    members = [resolve_member(MemberSpec.model_validate(m), "snip", steels) for m in loaded_members(count)]
    gc.collect()
    with collection_paused():  # as the command does
        start = time.process_time()
        select_profiles(members, Basis())
        return time.process_time() - start


def main(every: int = 1) -> None:
    members, ordered = loaded_members(2000), scalar_snip.sections()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "order.json"
        path.write_text(json.dumps({"members": members}))
        command = run_python("-m", "gofro", "select", str(path), "--json", repeat=5)
    print(f"gofro select: {command.cpu_seconds:.2f} s, {command.megabytes:.0f} MB", flush=True)
    chosen = [member["profile"] for member in json.loads(command.output)["members"]]
    for name, step in (("plain scalar loop", every), ("scalar loop that stops at the first failure", 0)):
        start = time.process_time()
        expected = [scalar_snip.lightest(member, ordered, stop_early=not step) for member in members[:: step or 1]]
        seconds = (time.process_time() - start) * len(members) / len(expected)
        assert expected == chosen[:: step or 1]
        print(f"{name}: {seconds:.1f} s, {seconds / command.cpu_seconds:.0f} times as long, same profiles", flush=True)
    small, large = min(engine_seconds(2000) for _ in range(3)), min(engine_seconds(20_000) for _ in range(2))
    print(f"engine: 2,000 members {small:.2f} s, 20,000 members {large:.2f} s, {large / small:.1f} times")
    sample = str(scalar_snip.ROOT / "tests/data/warehouse.json")
    check, bare = (run_python("-m", "gofro", "check", sample, repeat=5), run_python("-c", "import numpy", repeat=5))
    ratio = check.cpu_seconds / bare.cpu_seconds
    print(f"gofro check on the sample: {check.cpu_seconds:.2f} s, {ratio:.1f} times importing NumPy")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
