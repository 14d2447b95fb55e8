"""Present kernels and intrinsics to numba. Only a process that compiles imports this."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numba
import numpy as np
from numba import extending
from numba.core import errors, imputils, types
from numba.core.registry import cpu_target

OPTIONS = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}


class _Callee(types.Dispatcher):
    """numba would compile a function anew for each constant that it is called with."""

    def get_call_type(self, context: Any, arguments: Any, named: Any) -> Any:
        try:
            return super().get_call_type(context, tuple(map(types.unliteral, arguments)), named)
        except errors.NumbaError:  # an intrinsic within may need the constant
            return super().get_call_type(context, arguments, named)


extending.register_model(_Callee)(extending.models.OpaqueModel)
imputils.lower_constant(_Callee)(lambda context, *_: context.get_dummy_value())


@cache
def _dispatcher(function: Callable[..., Any], is_inline: bool) -> Any:
    return numba.njit(no_cpython_wrapper=True, forceinline=is_inline, **OPTIONS)(function)


def function_type(function: Callable[..., Any], is_inline: bool) -> Any:
    return _Callee(_dispatcher(function, is_inline))


@cache
def intrinsic_type(definition: Callable[..., Any]) -> Any:
    made = extending.intrinsic(definition)
    _intrinsics.append(made)  # numba holds it only weakly
    cpu_target.typing_context.refresh()
    return cpu_target.typing_context.resolve_value_type(made)


_intrinsics: list[Any] = []


@cache
def callable_from_python(function: Callable[..., Any]) -> Any:
    return numba.njit(nogil=True, **OPTIONS)(function)


def widened(value: Any) -> Any:
    """The value as a worker's code would see it."""
    if isinstance(value, tuple):
        return getattr(value, "_make", tuple)(map(widened, value))
    return value.item() if isinstance(value, np.generic) else value
