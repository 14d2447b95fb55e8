"""The process pool, for calls that hold the GIL or numba's compiler lock.

multiprocessing would run the caller's script anew in each process, or fork a process that has threads.
"""

import logging
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import IO, Any, TypeVar

from orthoduck.errors import OrthoduckError
from orthoduck.runtime.progress import stage

Result = TypeVar("Result")
_START = (
    "import gc, pickle, sys; gc.set_threshold(100_000); sys.path[:] = pickle.load(sys.stdin.buffer);"
    "from orthoduck.runtime.processes import serve; serve()"
)
_BROKEN_CONNECTION = (EOFError, BrokenPipeError, pickle.UnpicklingError)
_logger = logging.getLogger("orthoduck")


class Helpers:
    """Each thread that calls gets a helper process of its own. Results, errors and messages come back.

    Args:
        are_wanted: if not, each thread does the work itself.
        warm_up: the first call runs here and alone, lest every helper compile the same missing kernels.
        environment: the helpers' variables, in place of those of this process.
        silent: drop what the helpers print.
    """

    def __init__(
        self,
        are_wanted: bool = True,
        *,
        warm_up: bool = True,
        environment: Mapping[str, str] = os.environ,
        silent: bool = False,
    ) -> None:
        self._are_wanted = are_wanted
        self._is_cold = warm_up
        self._warming = threading.Lock()
        self._environment = {**environment, "OPENBLAS_NUM_THREADS": "1"}
        self._silent = silent
        self._processes: dict[int, subprocess.Popen[bytes]] = {}  # by thread

    def __enter__(self) -> "Helpers":
        return self

    def __exit__(self, *_: object) -> None:
        for thread in list(self._processes):
            self._stop(thread)

    def call(self, function: Callable[..., Result], *arguments: Any) -> Result:
        if not self._are_wanted:
            return function(*arguments)
        if self._warming.locked() and threading.get_ident() not in self._processes:
            self._exchange(_import, function)  # this thread's helper can start up meanwhile
        with self._warming:
            if self._is_cold:
                self._is_cold = False
                return function(*arguments)
        return self._exchange(function, *arguments)

    def _exchange(self, function: Callable[..., Result], *arguments: Any) -> Result:
        try:
            process = self._processes.get(threading.get_ident()) or self._start()
            assert process.stdout
            _send(process.stdin, (function, arguments))
            result, error, messages = pickle.load(process.stdout)
        except _BROKEN_CONNECTION:
            self.release()
            raise OrthoduckError(
                "A helper process was killed, perhaps for lack of memory. Set --memory to what is free."
            ) from None
        for level, message in messages:
            _logger.log(level, message)
        if error:
            raise error
        return result

    def release(self) -> None:
        """End the helper of this thread. Its next call starts another."""
        self._stop(threading.get_ident())

    def kill(self) -> None:
        """End all helpers, even in the middle of a call, which then fails."""
        for process in list(self._processes.values()):
            process.kill()
            process.wait()

    def _start(self) -> subprocess.Popen[bytes]:
        optimisation = ["-O"] * sys.flags.optimize  # a kernel is known by its bytecode
        process = self._processes[threading.get_ident()] = subprocess.Popen(
            [sys.executable, *optimisation, "-P", "-c", _START],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL if self._silent else None,
            env=self._environment,
            start_new_session=True,  # Ctrl-C is for the job to hear
        )
        _send(process.stdin, sys.path)
        return process

    def _stop(self, thread: int) -> None:
        if process := self._processes.pop(thread, None):
            with suppress(OSError), process:
                process.kill()


def _import(function: Callable[..., Any]) -> None:
    """Receiving the function has imported its module."""


def _send(pipe: IO[bytes] | None, message: object) -> None:
    assert pipe
    pipe.write(pickle.dumps(message))
    pipe.flush()


def serve() -> None:
    """Answer calls until the job has gone."""
    messages: list[tuple[int, str]] = []

    class Keeper(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            messages.append((record.levelno, record.getMessage()))

    _logger.addHandler(Keeper())
    _logger.setLevel(logging.DEBUG)
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # a stray print must not spoil an answer
    # The stages of a call are logged as lying within one, as they do in the job.
    with suppress(*_BROKEN_CONNECTION), answers, stage("Helping"):
        while True:
            function, arguments = pickle.load(sys.stdin.buffer)
            try:
                answer: tuple[Any, Exception | None] = (function(*arguments), None)
            except Exception as error:
                answer = (None, error)
            _send(answers, (*answer, messages))
            messages.clear()
