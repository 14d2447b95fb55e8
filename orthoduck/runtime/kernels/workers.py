"""Compile in worker processes, side by side. numba holds a lock while it compiles, so threads would queue."""

import atexit
import gc
import logging
import os
import threading
from collections.abc import Iterable, Iterator
from concurrent.futures import CancelledError, Future, wait
from contextlib import contextmanager, suppress

from orthoduck.runtime.kernels import cache, checking, machine
from orthoduck.runtime.kernels.request import Request, usual_lines
from orthoduck.runtime.processes import Helpers
from orthoduck.runtime.progress import interlude
from orthoduck.runtime.resources import Resources
from orthoduck.runtime.threads import is_abandoned

STAGE = "Compiling kernels"
_WORKER_BYTES = 400 << 20
_IDLE_SECONDS = 3  # a worker takes a second to start, and holds memory that the job may need


class NotCompiledError(Exception):
    """No worker could turn a kernel into code that stands alone."""

    def __init__(self, reason: str, is_lasting: bool = False) -> None:
        super().__init__(reason)
        self.is_lasting = is_lasting  # another try with the same code and tools would end alike


class CompileQueue:
    """Kernels to compile for one level of processor. Workers start when there is work, and leave after."""

    def __init__(self, level: str, resources: Resources | None = None, keep: bool = True) -> None:
        self.level, self.keep = level, keep
        self.most_workers = _worker_count(resources or Resources.choose())
        self.futures: dict[str, Future[cache.Compiled]] = {}
        self._waiting: list[Request] = []
        self._urgent: set[Request | None] = set()
        self._helpers = Helpers(warm_up=False, environment=_environment(level), silent=True)
        self._workers = 0
        self._changed = threading.Condition()
        self._owner, self._closed = os.getpid(), False
        atexit.register(self.close)

    def __enter__(self) -> "CompileQueue":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def submit(self, requests: Iterable[Request], urgent: Request | None = None) -> None:
        """What a job waits for goes first; then the largest, so that no worker ends alone."""
        with self._changed:
            for request in requests:
                if request.key not in self.futures:
                    self.futures[request.key] = Future()
                    self._waiting.append(request)
            self._urgent.add(urgent)
            self._waiting.sort(key=lambda request: (request in self._urgent, request.size))
            unfinished = sum(not future.done() for future in self.futures.values())
            while self._workers < min(self.most_workers, unfinished):
                self._workers += 1
                threading.Thread(target=self._work, name="orthoduck-compiler", daemon=True).start()
            self._changed.notify_all()

    def share_done(self) -> float:
        with self._changed:
            return sum(future.done() for future in self.futures.values()) / len(self.futures)

    def close(self) -> None:
        if os.getpid() == self._owner:
            self._closed = True
            self._helpers.kill()

    def _next(self) -> Request | None:
        with self._changed:
            if self._changed.wait_for(lambda: self._waiting, _IDLE_SECONDS) and not self._closed:
                return self._waiting.pop()
            self._workers -= 1
            return None

    def _work(self) -> None:
        while request := self._next():
            future = self.futures[request.key]
            try:
                compiled = cache.find(request.key) or self._helpers.call(_compile, request)
            except NotCompiledError as error:
                if self.keep and error.is_lasting:
                    cache.keep_refusal(request.key, str(error))
                future.set_exception(error)
            except Exception as error:  # whoever waits must hear of it
                self._helpers.release()
                future.set_exception(NotCompiledError(f"its worker failed ({error!r})"))
            else:
                if self.keep:
                    cache.keep(request.key, compiled)
                future.set_result(compiled)
        self._helpers.release()


def _environment(level: str) -> dict[str, str]:
    """Without the user's settings of numba and of bounds checks, which would change the code unseen."""
    inherited = {
        name: value
        for name, value in os.environ.items()
        if not name.startswith("NUMBA_") and name != checking.VARIABLE
    }
    features = ",".join(f"+{name}" for name in machine.LEVELS[level])
    return inherited | {"NUMBA_OPT": "0", "NUMBA_CPU_NAME": level, "NUMBA_CPU_FEATURES": features}


def _compile(request: Request) -> cache.Compiled:
    """Runs in a worker, so that the job itself need not import numba."""
    gc.set_threshold(500_000)
    from orthoduck.runtime.kernels import compiler

    try:
        own = Request.from_line(request.line)
    except (ImportError, AttributeError) as error:
        raise NotCompiledError(f"a worker cannot import it ({error})") from None
    if own.digest != request.digest:
        raise NotCompiledError("its source or its constants differ from those of the running program")
    try:
        return compiler.compile_kernel(request.line)
    except Exception as error:
        is_lasting = not isinstance(error, (MemoryError, OSError))
        raise NotCompiledError(f"{type(error).__name__}: {error}", is_lasting) from None


def _worker_count(resources: Resources) -> int:
    return max(1, min(resources.threads, resources.memory // _WORKER_BYTES))


_queues: dict[int, CompileQueue] = {}  # by process, since a fork inherits no threads
_expected: list[tuple[tuple[str, ...], int]] = []
_starting = threading.Lock()


@contextmanager
def expecting_kernels(packages: Iterable[str], resources: Resources) -> Iterator[None]:
    """Name the packages whose kernels a job will call. If one is missing, all compile at once.

    This costs nothing when none is missing.
    """
    expectation = (tuple(packages), _worker_count(resources))
    _expected.append(expectation)
    try:
        yield
    finally:
        _expected.remove(expectation)


def compile_now(request: Request) -> cache.Compiled:
    if reason := cache.find_refusal(request.key):
        raise NotCompiledError(reason, is_lasting=True)
    with _starting:
        if os.getpid() not in _queues:
            logging.getLogger("orthoduck").info("Compiling kernels for this machine; later runs reuse them.")
            _queues[os.getpid()] = CompileQueue(machine.level())
    queue = _queues[os.getpid()]
    packages, queue.most_workers = _expected[-1] if _expected else ((), queue.most_workers)
    queue.submit([request, *_missing(packages)], urgent=request)
    future = queue.futures[request.key]
    with interlude(STAGE) as show:
        while not wait([future], timeout=0.1).done:
            if is_abandoned():
                raise CancelledError
            show(queue.share_done())
    return future.result()


def _missing(packages: tuple[str, ...]) -> Iterator[Request]:
    for line in usual_lines(packages):
        with suppress(ImportError, AttributeError, ValueError):  # a line may outlive its kernel
            request = Request.from_line(line)
            if not cache.find(request.key) and not cache.find_refusal(request.key):
                yield request
