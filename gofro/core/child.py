"""Runs a function in a process of its own, so that no file can exhaust or abort the caller."""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

from gofro.core.errors import InputError, RefusedError
from gofro.core.i18n import Text

Result = TypeVar("Result")

# Each child may take all of its memory, so only this many run at once in one process.
_TURNS = threading.BoundedSemaphore(2)
_LARGEST_ANSWER = 256 * 2**20
_STARTED = b"!"


def in_child(function: Callable[[bytes], Result], content: bytes, *, memory_bytes: int, seconds: int) -> Result:
    """`function(content)`, or an input error if that takes too much memory or time.

    A plain subprocess, because a Celery worker may not use `multiprocessing` and a threaded server may not fork.
    Where the system cannot limit memory (Windows, macOS), time is still limited and a crash is still the child's.
    """
    if not _TURNS.acquire(timeout=seconds):
        raise RefusedError(Text("Other large files are being read. Try again in a minute."))
    try:
        done = subprocess.run(
            [sys.executable, "-P", "-m", __name__, str(memory_bytes), str(seconds)],
            input=pickle.dumps((function, content)),
            capture_output=True,
            timeout=seconds,
            env={**os.environ, "PYTHONPATH": _import_path()},
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except subprocess.TimeoutExpired:
        cause = Text("The file takes more than %(limit)s seconds to read. Save only the table itself.", limit=seconds)
        raise InputError(cause) from None
    finally:
        _TURNS.release()
    if not done.stdout.startswith(_STARTED):
        raise RuntimeError(f"The reading process did not start: {done.stderr.decode(errors='replace')[-2000:]}")
    if done.returncode:
        raise InputError(
            Text(
                "The file is damaged, or takes more than %(limit)s MB of memory to read. Save only the table itself.",
                limit=memory_bytes // 2**20,
            )
        )
    result, problems = pickle.loads(memoryview(done.stdout)[len(_STARTED) :])
    if problems:
        raise InputError(problems)
    return result


def _import_path() -> str:
    return os.pathsep.join([str(Path(__file__).parents[2]), *filter(None, sys.path)])


def _limit(memory_bytes: int, seconds: int) -> None:
    if sys.platform == "win32":
        return
    import resource

    # The limit on processor time ends a child whose parent was killed.
    limits = {resource.RLIMIT_AS: memory_bytes, resource.RLIMIT_CPU: seconds + 1, resource.RLIMIT_CORE: 0}
    for kind, most in limits.items():
        with suppress(ValueError, OSError):
            resource.setrlimit(kind, (most, most))


def _serve() -> None:
    import gc

    gc.disable()
    function, content = pickle.load(sys.stdin.buffer)
    output, sys.stdout = sys.stdout.buffer, sys.stderr
    output.write(_STARTED)
    output.flush()
    _limit(int(sys.argv[1]), int(sys.argv[2]))
    answer: tuple[Any, Any]
    try:
        answer = function(content), None
    except InputError as error:
        answer = None, error.problems
    packed = pickle.dumps(answer, pickle.HIGHEST_PROTOCOL)
    if len(packed) > _LARGEST_ANSWER:
        raise MemoryError
    output.write(packed)
    output.flush()
    os._exit(0)  # Freeing millions of cells one by one would only keep the parent waiting.


if __name__ == "__main__":
    _serve()
