"""Run kernels on threads."""

import threading
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import FIRST_EXCEPTION, CancelledError, ThreadPoolExecutor, wait
from contextlib import contextmanager
from typing import TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")
Meanwhile = Callable[[threading.Event], None]  # the event is set when the other work has ended
_own = threading.local()  # `failures` holds an event for each map that this thread works within


def map_threads(
    function: Callable[[Item], Result],
    items: Iterable[Item],
    threads: int,
    stop: threading.Event | None = None,
    meanwhile: Callable[[], None] = lambda: None,
) -> list[Result]:
    """Map in order. After a failure or Ctrl-C no item starts, and `stop` is set for those that run.

    Even one thread is not the caller's, which must stay free to hear Ctrl-C. It runs `meanwhile`.
    """
    failed = threading.Event()
    failures = (*getattr(_own, "failures", ()), failed)
    pool = ThreadPoolExecutor(threads, "orthoduck", lambda: setattr(_own, "failures", failures))

    def run(item: Item) -> Result:
        if is_abandoned():
            raise CancelledError
        return function(item)

    try:
        futures = [pool.submit(run, item) for item in items]
        meanwhile()
        done, _ = wait(futures, return_when=FIRST_EXCEPTION)
        return [future.result() for future in futures if future in done]
    except BaseException:
        failed.set()
        if stop:
            stop.set()
        raise
    finally:
        pool.shutdown(cancel_futures=True)


def run_beside(work: Callable[[threading.Event], Result], meanwhile: Meanwhile) -> Result:
    """Do `work` on another thread. Both get an event that is set when it has ended, or should end."""
    ended = threading.Event()

    def run(_: None) -> Result:
        try:
            return work(ended)
        finally:
            ended.set()

    return map_threads(run, [None], 1, ended, lambda: meanwhile(ended))[0]


@contextmanager
def in_background(work: Callable[[], None], threads: int) -> Iterator[Callable[[], None]]:
    """Start `work`, and yield a function that waits for it. With one thread it is done at once."""
    with ThreadPoolExecutor(1, "orthoduck") as pool:
        if threads == 1:
            work()
            yield lambda: None
        else:
            yield pool.submit(work).result


def idle(ended: threading.Event) -> None:
    """A `Meanwhile` with nothing to do."""


def one_ahead(items: Iterator[Item]) -> Generator[Item, None, None]:
    """Make each item on another thread while the last is used. Closing this waits for that thread."""
    with ThreadPoolExecutor(1, "orthoduck") as pool:
        coming = pool.submit(next, items, None)
        while (item := coming.result()) is not None:
            coming = pool.submit(next, items, None)
            yield item


def is_abandoned() -> bool:
    """Whether nobody wants this thread's result any more, after a failure or Ctrl-C."""
    return any(failed.is_set() for failed in getattr(_own, "failures", ()))
