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
_open_stages: list[tuple[Listener | None, Advance]] = []
_TELLING = threading.RLock()  # stages overlap, and a listener hears one at a time


class _Stopwatch:
    def __init__(self) -> None:
        self.laps: list[tuple[float, float]] | None = None  # wall and processor seconds; kept only in a run
        self.since = _now()

    def resume(self) -> None:
        self.since = _now()

    def pause(self) -> None:
        if self.laps is not None:
            self.laps.append(_elapsed(self.since))
            if len(self.laps) == 1:
                _log("Starting", *self.laps[0])


def _now() -> tuple[float, float]:
    return time.perf_counter(), time.process_time()


def _elapsed(since: tuple[float, float]) -> tuple[float, float]:
    return time.perf_counter() - since[0], time.process_time() - since[1]


_unaccounted = _Stopwatch()  # it runs while no stage is open


@contextmanager
def stage(name: str, listener: Listener | None = None, total: int | None = None) -> Iterator[Advance]:
    """Yield a function by which any thread reports work done. The listener hears the share that is."""
    done, started = 0, _now()

    def advance(amount: int) -> None:
        nonlocal done
        if listener:
            with _TELLING:
                done += amount
                listener(name, min(1.0, done / total) if total else None)

    advance(0)
    with _TELLING:
        is_within_another = bool(_open_stages)
        if not is_within_another:
            _unaccounted.pause()
        _open_stages.append((listener, advance))
    try:
        yield advance
    finally:
        with _TELLING:
            _open_stages.remove((listener, advance))
            if not _open_stages:
                _unaccounted.resume()
    _log(f"  {name}" if is_within_another else name, *_elapsed(started))


@contextmanager
def whole_run() -> Iterator[None]:
    """Log what a command's stages leave out, so that the lines without an indent add up to the last."""
    # Up to here one thread has run, and it has hardly waited.
    started = time.perf_counter() - time.process_time(), 0.0
    laps: list[tuple[float, float]] = []
    _unaccounted.since, _unaccounted.laps = started, laps
    try:
        yield
    finally:
        _unaccounted.laps = None
    if laps:
        between = [*laps[1:], _elapsed(_unaccounted.since)]
        _log("Between the stages", *map(sum, zip(*between, strict=True)))
    _log("In all", *_elapsed(started))


def _log(name: str, seconds: float, spent: float) -> None:
    logging.getLogger("orthoduck").debug(
        f"{name}: {seconds:.2f} s, processor {spent:.2f} s, peak memory {format_size(_peak_memory())}"
    )


@contextmanager
def interlude(name: str) -> Iterator[Callable[[float], None]]:
    """Yield a function that shows the share of some other work, in place of the stage that waits for it."""
    listener, advance = next((pair for pair in _open_stages[::-1] if pair[0]), (None, None))

    def show(share: float) -> None:
        if listener:
            with _TELLING:
                listener(name, share)

    yield show
    if (listener, advance) in _open_stages and advance:
        advance(0)


def _peak_memory() -> int:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
