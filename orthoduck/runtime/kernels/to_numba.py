"""Present kernels and intrinsics to numba. Only a process that compiles imports this."""

from functools import cache
from typing import Any

import numba
from numba import extending
from numba.core.registry import cpu_target

from orthoduck.runtime.kernels.checking import CHECKS_BOUNDS
from orthoduck.runtime.kernels.functions import Intrinsic, Kernel

OPTIONS = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True, "boundscheck": CHECKS_BOUNDS}


@cache
def dispatcher(kernel: Kernel) -> Any:
    """The kernel as other kernels call it."""
    return numba.njit(no_cpython_wrapper=True, forceinline=kernel.is_inline, **OPTIONS)(kernel.function)


@cache
def _defined(intrinsic: Intrinsic) -> Any:
    made = extending.intrinsic(intrinsic.definition)
    cpu_target.typing_context.refresh()
    return made


extending.typeof_impl.register(Kernel)(lambda kernel, _: numba.typeof(dispatcher(kernel)))
extending.typeof_impl.register(Intrinsic)(
    lambda intrinsic, _: cpu_target.typing_context.resolve_value_type(_defined(intrinsic))
)
