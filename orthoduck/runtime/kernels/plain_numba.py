"""Run a kernel as numba itself would: with bounds checks, or when the fast loader has failed."""

import logging
from collections.abc import Callable
from functools import cache
from types import FunctionType
from typing import Any

import numba
import numpy as np
from numba.core.errors import NumbaError

from orthoduck.runtime.kernels.functions import Kernel
from orthoduck.runtime.kernels.to_numba import OPTIONS


def compiled(kernel: Kernel, arguments: tuple[Any, ...], digest: str | None) -> Callable[..., Any]:
    """The kernel for arguments like these. With its fingerprint `digest`, numba caches it on disk."""
    types = tuple(map(numba.typeof, _widened(arguments)))
    dispatcher = _cached(kernel, types, digest) if digest else None
    if dispatcher is None:
        dispatcher = _uncached(kernel)

    def call(*arguments: Any) -> Any:
        try:
            return dispatcher(*_widened(arguments))
        except IndexError as error:
            raise IndexError(f"In the kernel {kernel.name}: {error}") from None

    return call


@cache
def _uncached(kernel: Kernel) -> Any:
    return numba.njit(nogil=True, **OPTIONS)(kernel.function)


def _cached(kernel: Kernel, types: tuple[Any, ...], digest: str) -> Any:
    """numba misses a change in a callee or a constant, so the fingerprint goes into its files' names."""
    original = kernel.function
    function = FunctionType(original.__code__, original.__globals__, closure=original.__closure__)
    is_checked = OPTIONS["boundscheck"] if numba.config.BOUNDSCHECK is None else numba.config.BOUNDSCHECK
    function.__qualname__ = f"{original.__qualname__}_{digest}{'_checked' if is_checked else ''}"
    try:
        dispatcher = numba.njit(cache=True, nogil=True, **OPTIONS)(function)
        dispatcher.compile(types)
    except NumbaError:  # the kernel itself is at fault
        raise
    except Exception as error:  # no folder can be written, or a file is damaged
        logging.getLogger("orthoduck").debug(f"numba's cache cannot serve {kernel.name}: {error!r}")
        return None
    return dispatcher


def _widened(value: Any) -> Any:
    """The value as a worker's code would see it."""
    if isinstance(value, tuple):
        return getattr(value, "_make", tuple)(map(_widened, value))
    return value.item() if isinstance(value, np.generic) else value
