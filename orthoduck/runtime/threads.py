"""Run kernels on threads."""

import threading
from collections.abc import Callable, Iterable
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from typing import TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")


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
    pool = ThreadPoolExecutor(threads, thread_name_prefix="orthoduck")
    try:
        futures = [pool.submit(function, item) for item in items]
        meanwhile()
        done, _ = wait(futures, return_when=FIRST_EXCEPTION)
        return [future.result() for future in futures if future in done]
    except BaseException:
        if stop:
            stop.set()
        raise
    finally:
        pool.shutdown(cancel_futures=True)
