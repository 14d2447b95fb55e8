"""The light objects that the decorators give."""

import ctypes
import inspect
import logging
import struct
from collections.abc import Callable
from functools import update_wrapper
from typing import Any

from orthoduck.runtime.kernels import cache, machine, workers
from orthoduck.runtime.kernels.request import Request
from orthoduck.runtime.kernels.signatures import RESULT_WORDS, flatten, read_result

_Results = ctypes.c_int64 * RESULT_WORDS
Call = Callable[[tuple[Any, ...], list[int]], Any]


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

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        if named or len(arguments) != self.function.__code__.co_argcount:
            bound = inspect.signature(self.function).bind(*arguments, **named)
            bound.apply_defaults()
            arguments = bound.args
        return self.call(arguments)

    def call(self, arguments: tuple[Any, ...]) -> Any:
        words: list[int] = []
        kinds = flatten(arguments, words)
        call = self._calls.get(kinds) or self._calls.setdefault(kinds, self._prepare(kinds, len(words)))
        return call(arguments, words)

    def __reduce__(self) -> str:
        return self.function.__qualname__

    def _prepare(self, kinds: tuple[Any, ...], word_count: int) -> Call:
        request = Request.of(self, kinds)
        try:
            compiled = cache.find(request.key) or workers.compile_now(request)
        except workers.NotCompiledError as reason:
            return self._plain_numba(reason)
        entry, pack = machine.load(compiled.code), struct.Struct(f"{word_count}q").pack

        def call(arguments: tuple[Any, ...], words: list[int]) -> Any:
            results = _Results()  # numba puts the address of an exception there too
            if entry(results, results, pack(*words)):
                raise RuntimeError(f"The kernel {self.name} raised an exception.")
            return compiled.result and read_result(compiled.result, iter(results))

        return call

    def _plain_numba(self, reason: Exception) -> Call:
        """Slow to start and never cached. If the kernel itself is at fault, numba says how."""
        from orthoduck.runtime.kernels import to_numba

        logging.getLogger("orthoduck").debug(f"Plain numba runs {self.name}: {reason}")
        dispatcher = to_numba.callable_from_python(self)
        return lambda arguments, _: dispatcher(*to_numba.widened(arguments))
