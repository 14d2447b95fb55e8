"""How kernels are compiled, and the few machine operations that numba does not offer."""

import inspect
import logging
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from llvmlite import ir
from numba.core import event, types
from numba.extending import intrinsic

Function = TypeVar("Function", bound=Callable[..., Any])
_PACKAGE = Path(__file__).parent.parent
# In a kernel, int() would leave a small or unsigned integer as it is.
widen = cast(Callable[[Any], int], np.int64)


def kernel(function: Function) -> Function:
    """Compile `function`, cached on disk and free of the GIL. It cannot allocate: callers pass buffers.

    Without allocation there are no reference counts, which threads would fight over.
    """
    return _compile(function, _nrt=False)


def inline(function: Function) -> Function:
    """A function that is compiled into the kernels that call it, and is cached only as part of them."""
    options = {"forceinline": True, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return cast(Function, numba.njit(error_model="numpy", _nrt=False, **options)(function))


def allocating_kernel(function: Function) -> Function:
    """A kernel that may create arrays."""
    return _compile(function)


def _compile(function: Function, **options: bool) -> Function:
    dispatcher = numba.njit(nogil=True, error_model="numpy", **options)(function)
    try:
        dispatcher.enable_caching()
    except RuntimeError:  # no writable cache folder: compile on every run
        return cast(Function, dispatcher)
    # numba watches only the kernel's own file, and would miss a change in one that it calls.
    dispatcher._cache._cache_file._source_stamp = _source_stamp(Path(inspect.getfile(function)).parent)
    return cast(Function, dispatcher)


@cache
def _source_stamp(folder: Path) -> tuple[tuple[int, int], ...]:
    files = sorted({Path(__file__), *folder.glob("*.py"), *(_PACKAGE / "core").rglob("*.py")})
    return tuple((status.st_mtime_ns, status.st_size) for status in map(Path.stat, files))


class _CompilationNotice(event.Listener):
    said = False

    def on_start(self, compilation: Any) -> None:
        if not self.said and compilation.data["dispatcher"].py_func.__module__.startswith("orthoduck"):
            self.said = True
            logging.getLogger("orthoduck").info("Compiling kernels for this machine; later runs reuse them.")

    def on_end(self, compilation: Any) -> None:
        """Only the start is of interest."""


event.register("numba:compile", _CompilationNotice())


@intrinsic
def shift_right(typing_context: Any, word: Any, bits: Any) -> Any:
    """`word >> bits` with zeros shifted in; kernels keep every word as a signed integer."""
    return types.int64(types.int64, types.int64), lambda _, builder, __, args: builder.lshr(*args)


@intrinsic
def leading_zeros(typing_context: Any, word: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.ctlz(args[0], ir.Constant(ir.IntType(1), 0))

    return types.int64(types.int64), generate


@intrinsic
def trailing_zeros(typing_context: Any, word: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.cttz(args[0], ir.Constant(ir.IntType(1), 0))

    return types.int64(types.int64), generate


@intrinsic
def swap_bytes(typing_context: Any, word: Any) -> Any:
    return types.int64(types.int64), lambda _, builder, __, args: builder.bswap(args[0])


@intrinsic
def get(typing_context: Any, array: Any, index: Any) -> Any:
    """`array[index]` for a contiguous array, without the test for a negative index."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.load(_address(context, builder, signature, args))

    return array.dtype(array, types.int64), generate


@intrinsic
def put(typing_context: Any, array: Any, index: Any, value: Any) -> Any:
    """`array[index] = value`, likewise."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        builder.store(args[2], _address(context, builder, signature, args))

    return types.void(array, types.int64, array.dtype), generate


@intrinsic
def prefetch(typing_context: Any, array: Any, index: Any) -> Any:
    """Start to load `array[index]` into the cache. An index out of range is harmless."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        pointer, number = ir.IntType(8).as_pointer(), ir.IntType(32)
        function_type = ir.FunctionType(ir.VoidType(), [pointer, number, number, number])
        function = builder.module.declare_intrinsic("llvm.prefetch", [pointer], function_type)
        address = builder.bitcast(_address(context, builder, signature, args), pointer)
        builder.call(function, [address, number(0), number(3), number(1)])

    return types.void(array, types.int64), generate


@intrinsic
def call_back(typing_context: Any, address: Any) -> Any:
    """Call the C function `void f(void)` at `address`."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        builder.call(builder.inttoptr(args[0], ir.FunctionType(ir.VoidType(), []).as_pointer()), [])

    return types.void(types.int64), generate


def _address(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    array = context.make_array(signature.args[0])(context, builder, args[0])
    return builder.gep(array.data, [args[1]])
