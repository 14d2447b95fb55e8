"""Time the stages of a job, and tell a listener how far each has come."""

import logging
import resource
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from orthoduck.runtime.resources import format_size

Listener = Callable[[str, float | None], None]
Advance = Callable[[int], None]


@contextmanager
def stage(name: str, listener: Listener | None = None, total: int | None = None) -> Iterator[Advance]:
    """Yield a function by which any thread reports work done. The listener hears the share that is."""
    done, lock, started = 0, threading.Lock(), time.perf_counter()

    def advance(amount: int) -> None:
        nonlocal done
        if listener:
            with lock:
                done += amount
                listener(name, min(1.0, done / total) if total else None)

    advance(0)
    yield advance
    seconds = time.perf_counter() - started
    logging.getLogger("orthoduck").debug(
        f"{name}: {seconds:.2f} s, peak memory {format_size(_peak_memory())}"
    )


def _peak_memory() -> int:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
