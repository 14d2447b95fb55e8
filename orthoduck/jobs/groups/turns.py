"""Let the threads of a Dask worker run tasks side by side, and one alone when it needs all their memory."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TypeVar

Result = TypeVar("Result")


class Turns:
    def __init__(self) -> None:
        self._entrance = threading.Lock()  # a task that runs alone keeps it shut
        self._left = threading.Condition()
        self._running = 0

    def run(self, task: Callable[[], Result], fits_beside_others: bool) -> Result:
        if fits_beside_others:
            with suppress(MemoryError), self._beside_others():
                return task()
        with self._entrance:
            with self._left:
                self._left.wait_for(lambda: self._running == 0)
            return task()

    @contextmanager
    def _beside_others(self) -> Iterator[None]:
        with self._entrance, self._left:
            self._running += 1
        try:
            yield
        finally:
            with self._left:
                self._running -= 1
                self._left.notify_all()
