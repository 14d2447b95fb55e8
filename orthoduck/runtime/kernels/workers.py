"""Compile in worker processes, side by side. numba holds a lock while it compiles, so threads would queue."""

import atexit
import logging
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Iterable, Iterator
from concurrent.futures import CancelledError, Future, wait
from contextlib import contextmanager, suppress

from orthoduck.runtime.kernels import cache, machine
from orthoduck.runtime.kernels.request import Request, usual_lines
from orthoduck.runtime.progress import interlude
from orthoduck.runtime.resources import Resources
from orthoduck.runtime.threads import is_abandoned

STAGE = "Compiling kernels"
_WORKER_BYTES = 400 << 20
_IDLE_SECONDS = 3  # a worker takes a second to start, and holds memory that the job may need
_START = (
    "import gc, pickle, sys; gc.set_threshold(500_000); sys.path[:] = pickle.load(sys.stdin.buffer);"
    "from orthoduck.runtime.kernels.compiler import serve; serve()"
)


class NotCompiledError(Exception):
    """No worker could turn a kernel into code that stands alone."""


class Pool:
    """Workers for one level of processor. They start when there is work, and leave when there is none."""

    def __init__(self, level: str, resources: Resources | None = None, keep: bool = True) -> None:
        self.level, self.keep = level, keep
        self.most_workers = _worker_count(resources or Resources.choose())
        self.futures: dict[str, Future[cache.Compiled]] = {}
        self._waiting: list[Request] = []
        self._urgent: set[Request | None] = set()
        self._processes: set[subprocess.Popen[bytes]] = set()
        self._workers = 0
        self._changed = threading.Condition()
        self._owner, self._closed = os.getpid(), False
        atexit.register(self.close)

    def __enter__(self) -> "Pool":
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
            for process in list(self._processes):
                process.kill()
                process.wait()

    def _next(self) -> Request | None:
        with self._changed:
            if self._changed.wait_for(lambda: self._waiting, _IDLE_SECONDS) and not self._closed:
                return self._waiting.pop()
            self._workers -= 1
            return None

    def _work(self) -> None:
        process = None
        while request := self._next():
            try:
                process = process or self._start()
                answer = cache.find(request.key) or _ask(process, request.line, request.digest)
            except Exception as error:  # whoever waits must hear of it
                self._stop(process)
                process, answer = None, f"its worker failed ({error!r})"
            if isinstance(answer, str):
                self.futures[request.key].set_exception(NotCompiledError(answer))
                continue
            if self.keep:
                cache.keep(request.key, answer)
            self.futures[request.key].set_result(answer)
        self._stop(process)

    def _start(self) -> subprocess.Popen[bytes]:
        # The user's settings of numba would change the code unseen.
        environment = {name: value for name, value in os.environ.items() if not name.startswith("NUMBA_")}
        environment |= {"NUMBA_OPT": "0", "NUMBA_CPU_NAME": self.level, "OPENBLAS_NUM_THREADS": "1"}
        environment["NUMBA_CPU_FEATURES"] = ",".join(f"+{name}" for name in machine.LEVELS[self.level])
        process = subprocess.Popen(
            [sys.executable, *["-O"] * sys.flags.optimize, "-P", "-c", _START],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=environment,
            start_new_session=True,  # Ctrl-C is for the job to hear
        )
        self._processes.add(process)
        _send(process, sys.path)
        return process

    def _stop(self, process: subprocess.Popen[bytes] | None) -> None:
        if process:
            with suppress(OSError), process:
                process.kill()
            self._processes.discard(process)


def _send(process: subprocess.Popen[bytes], message: object) -> None:
    assert process.stdin
    process.stdin.write(pickle.dumps(message))
    process.stdin.flush()


def _ask(process: subprocess.Popen[bytes], line: str, digest: str) -> cache.Compiled | str:
    _send(process, (line, digest))
    assert process.stdout
    return pickle.load(process.stdout)


def _worker_count(resources: Resources) -> int:
    return max(1, min(resources.threads, resources.memory // _WORKER_BYTES))


_pools: dict[int, Pool] = {}  # by process, since a fork inherits no threads
_expected: list[tuple[tuple[str, ...], int]] = []
_starting = threading.Lock()


@contextmanager
def expecting_kernels(packages: Iterable[str], resources: Resources) -> Iterator[None]:
    """Name the packages whose kernels a job will call. If one is missing, all compile at once.

    This costs nothing when none is missing.
    """
    _expected.append(wish := (tuple(packages), _worker_count(resources)))
    try:
        yield
    finally:
        _expected.remove(wish)


def compile_now(request: Request) -> cache.Compiled:
    with _starting:
        if os.getpid() not in _pools:
            logging.getLogger("orthoduck").info("Compiling kernels for this machine; later runs reuse them.")
            _pools[os.getpid()] = Pool(machine.level())
    pool = _pools[os.getpid()]
    packages, pool.most_workers = _expected[-1] if _expected else ((), pool.most_workers)
    pool.submit([request, *_missing(packages)], urgent=request)
    future = pool.futures[request.key]
    with interlude(STAGE) as show:
        while not wait([future], timeout=0.1).done:
            if is_abandoned():
                raise CancelledError
            show(pool.share_done())
    return future.result()


def _missing(packages: tuple[str, ...]) -> Iterator[Request]:
    for line in usual_lines(packages):
        with suppress(ImportError, AttributeError, ValueError):  # a line may outlive its kernel
            request = Request.from_line(line)
            if not cache.find(request.key):
                yield request
