"""Run kernels on threads."""

import threading
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from typing import TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")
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
    try:
        futures = [pool.submit(function, item) for item in items]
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
