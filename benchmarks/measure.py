"""Times a command in a process of its own."""

import os
import subprocess
import sys
import tempfile
import time
from typing import NamedTuple


class Run(NamedTuple):
    seconds: float
    megabytes: float
    output: str


def run_python(*arguments: str, repeat: int = 1) -> Run:
    """The quickest of `repeat` runs. Memory is the peak of the largest process; it needs Linux."""
    runs = []
    for _ in range(repeat):
        with tempfile.TemporaryFile("w+", encoding="utf-8") as output:
            start = time.perf_counter()
            process = subprocess.Popen([sys.executable, *arguments], stdout=output)
            _, status, usage = os.wait4(process.pid, 0)
            seconds = time.perf_counter() - start
            process.returncode = os.waitstatus_to_exitcode(status)
            if process.returncode not in (0, 1):
                raise SystemExit(f"{arguments} ended with {process.returncode}")
            output.seek(0)
            runs.append(Run(seconds, usage.ru_maxrss / 1024, output.read()))
    return min(runs)
