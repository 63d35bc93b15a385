"""Times a command in a process of its own, or a function in this one."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from typing import NamedTuple


class Run(NamedTuple):
    seconds: float
    megabytes: float
    output: str
    cpu_seconds: float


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
            runs.append(Run(seconds, usage.ru_maxrss / 1024, output.read(), usage.ru_utime + usage.ru_stime))
    return min(runs)._replace(cpu_seconds=min(run.cpu_seconds for run in runs))


def cpu_seconds(work: Callable[[], object], repeat: int) -> float:
    """The least of `repeat` runs in this process. Other programs disturb it less than they do the clock."""
    times = []
    for _ in range(repeat):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)
