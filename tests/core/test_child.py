import sys
import time

import billiard
import pytest

from gofro.core.child import in_child
from gofro.core.errors import InputError

LIMITS = {"memory_bytes": 300 * 2**20, "seconds": 20}


def hoard(content):
    return len(bytearray(2**31))


def dawdle(content):
    time.sleep(60)


def _from_a_daemon(queue):
    queue.put(in_child(len, b"four", **LIMITS))


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux limits memory")
def test_memory_is_limited():
    with pytest.raises(InputError, match="300 MB"):
        in_child(hoard, b"", **LIMITS)


@pytest.mark.slow
def test_time_is_limited():
    with pytest.raises(InputError, match="more than 2 seconds"):
        in_child(dawdle, b"", memory_bytes=2**30, seconds=2)


def test_it_runs_inside_a_daemon_such_as_a_celery_worker():
    queue = billiard.Queue()
    worker = billiard.Process(target=_from_a_daemon, args=(queue,), daemon=True)
    worker.start()
    assert queue.get(timeout=30) == 4
    worker.join()
