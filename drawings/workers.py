"""Processes that draw, and that end with the process that started them, however it ends."""

import multiprocessing
import os
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager, suppress
from typing import Any, TypeVar

Given = TypeVar("Given")
Made = TypeVar("Made")


def _end_with_parent(lifeline: Any) -> None:
    """Nothing is ever sent down the `lifeline`. The system closes it when the parent is gone, even if killed."""

    def watch() -> None:
        with suppress(EOFError, OSError):
            lifeline.recv_bytes()
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def pool_of(work: Callable[[Given], Made], workers: int) -> Iterator[Callable[[Given], Callable[[], Made]]]:
    """Gives a function that starts one piece of work, and gives in turn a function that waits for it."""
    nested = multiprocessing.current_process().daemon
    if nested:
        # Inside a Celery worker, only Celery's own fork of multiprocessing may start processes.
        import billiard

        context = billiard.get_context("spawn")
    else:
        context = multiprocessing.get_context("spawn")
    lifeline, held = context.Pipe(duplex=False)
    with lifeline, held:
        if nested:
            with context.Pool(workers, _end_with_parent, (lifeline,)) as pool:
                yield lambda given: pool.apply_async(work, (given,)).get
        else:
            with ProcessPoolExecutor(workers, context, _end_with_parent, (lifeline,)) as executor:
                yield lambda given: executor.submit(work, given).result
