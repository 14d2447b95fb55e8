"""The light objects that the decorators give."""

import ctypes
import inspect
import logging
import struct
import threading
from collections.abc import Callable
from functools import update_wrapper
from itertools import count
from typing import Any

from orthoduck.runtime.kernels import cache, machine, workers
from orthoduck.runtime.kernels.checking import CHECKS_BOUNDS
from orthoduck.runtime.kernels.request import Request
from orthoduck.runtime.kernels.signatures import RESULT_WORDS, flatten, read_result

_Results = ctypes.c_int64 * RESULT_WORDS
Call = Callable[[tuple[Any, ...], list[int]], Any]
_LONGEST_LOAD_SECONDS = 0.2
_fall_backs = count()


class Intrinsic:
    def __init__(self, definition: Callable[..., Any]) -> None:
        self.definition = definition
        update_wrapper(self, definition)

    def __call__(self, *arguments: Any) -> Any:
        raise TypeError(f"{self.definition.__name__} can be called only by a kernel.")


class Kernel:
    def __init__(self, function: Callable[..., Any], is_inline: bool) -> None:
        update_wrapper(self, function)
        self.function, self.is_inline = function, is_inline
        self.name = f"{function.__module__}:{function.__qualname__}"
        self._calls: dict[tuple[Any, ...], Call] = {}  # by the kinds of the arguments
        self._preparing = threading.Lock()

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        if named or len(arguments) != self.function.__code__.co_argcount:
            bound = inspect.signature(self.function).bind(*arguments, **named)
            bound.apply_defaults()
            arguments = bound.args
        return self.call(arguments)

    def call(self, arguments: tuple[Any, ...]) -> Any:
        words: list[int] = []
        kinds = flatten(arguments, words)
        if kinds not in self._calls:
            # Threads meet a kernel together. One loads it and the others wait, but not for a compilation.
            is_held = self._preparing.acquire(timeout=_LONGEST_LOAD_SECONDS)
            try:
                if kinds not in self._calls:
                    self._calls.setdefault(kinds, self._prepare(arguments, kinds, len(words)))
            finally:
                if is_held:
                    self._preparing.release()
        return self._calls[kinds](arguments, words)

    def __reduce__(self) -> str:
        return self.function.__qualname__

    def _prepare(self, arguments: tuple[Any, ...], kinds: tuple[Any, ...], word_count: int) -> Call:
        machine.require_level()
        request = Request.of(self, kinds)
        if CHECKS_BOUNDS:
            return self._plain_numba(arguments, request.digest)
        try:
            compiled = cache.find(request.key) or workers.compile_now(request)
        except workers.NotCompiledError as reason:
            _report_fall_back(self.name, reason)
            return self._plain_numba(arguments, request.digest if reason.is_lasting else None)
        entry, pack = machine.load(compiled.code), struct.Struct(f"{word_count}q").pack

        def call(arguments: tuple[Any, ...], words: list[int]) -> Any:
            results = _Results()  # numba puts the address of an exception there too
            if entry(results, results, pack(*words)):
                raise RuntimeError(f"The kernel {self.name} raised an exception.")
            return compiled.result and read_result(compiled.result, iter(results))

        return call

    def _plain_numba(self, arguments: tuple[Any, ...], digest: str | None) -> Call:
        """Slower to start. If the kernel itself is at fault, numba says how."""
        from orthoduck.runtime.kernels import plain_numba

        function = plain_numba.compiled(self, arguments, digest)
        return lambda arguments, _: function(*arguments)


def _report_fall_back(name: str, reason: Exception) -> None:
    """One warning a run: a change within numba would strike every kernel."""
    logger = logging.getLogger("orthoduck")
    if next(_fall_backs) == 0:
        logger.warning(
            f"The fast loader cannot build the kernel {name}, so plain numba runs it. "
            "The results are the same, but the start is slower. --verbose tells why."
        )
    logger.debug(f"Plain numba runs {name}: {reason}")
