"""Run calls that hold the GIL in helper processes.

multiprocessing would run the caller's script anew in each, or fork a process that has threads.
"""

import logging
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import IO, Any, TypeVar

from orthoduck.errors import OrthoduckError

Result = TypeVar("Result")
_START = (
    "import gc, pickle, sys; gc.set_threshold(100_000); sys.path[:] = pickle.load(sys.stdin.buffer);"
    "from orthoduck.runtime.processes import serve; serve()"
)
_logger = logging.getLogger("orthoduck")


class Helpers:
    """Each thread that calls gets a process of its own, or does the work itself if none `are_wanted`."""

    def __init__(self, are_wanted: bool) -> None:
        self._are_wanted, self._is_warm, self._warming = are_wanted, False, threading.Lock()
        self._processes: dict[int, subprocess.Popen[bytes]] = {}

    def __enter__(self) -> "Helpers":
        return self

    def __exit__(self, *_: object) -> None:
        for process in self._processes.values():
            with suppress(OSError), process:
                process.kill()

    def call(self, function: Callable[..., Result], *arguments: Any) -> Result:
        """The first call runs here and alone, lest every helper compile the same missing kernels."""
        if not self._are_wanted:
            return function(*arguments)
        with self._warming:
            if not self._is_warm:
                self._is_warm = True
                return function(*arguments)
        process = self._processes.get(threading.get_ident()) or self._start()
        assert process.stdout
        try:
            _send(process.stdin, (function, arguments))
            result, error, messages = pickle.load(process.stdout)
        except (EOFError, BrokenPipeError, pickle.UnpicklingError):
            raise OrthoduckError(
                "A helper process was killed, perhaps for lack of memory. Set --memory to what is free."
            ) from None
        for level, message in messages:
            _logger.log(level, message)
        if error:
            raise error
        return result

    def _start(self) -> subprocess.Popen[bytes]:
        process = self._processes[threading.get_ident()] = subprocess.Popen(
            [sys.executable, "-P", "-c", _START],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
            start_new_session=True,  # Ctrl-C is for the job to hear
        )
        _send(process.stdin, sys.path)
        return process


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
    with suppress(EOFError, BrokenPipeError, pickle.UnpicklingError), answers:
        while True:
            function, arguments = pickle.load(sys.stdin.buffer)
            try:
                answer: tuple[Any, Exception | None] = (function(*arguments), None)
            except Exception as error:
                answer = (None, error)
            _send(answers, (*answer, messages))
            messages.clear()
