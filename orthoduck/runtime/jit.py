"""The decorators of compiled functions, and the few machine operations that numba does not offer.

Importing this loads neither numba nor LLVM. docs/kernels.md tells what a kernel may do.
"""

import importlib
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numpy as np

from orthoduck.runtime.kernels.functions import Intrinsic, Kernel
from orthoduck.runtime.kernels.machine import has_feature as has_feature

Function = TypeVar("Function", bound=Callable[..., Any])
# In a kernel, int() would leave a small or unsigned integer as it is.
widen = cast(Callable[[Any], int], np.int64)


def kernel(function: Function) -> Function:
    """Compile `function`, cached on disk and free of the GIL. It cannot allocate: callers pass buffers.

    Without allocation there are no reference counts, which threads would fight over.
    """
    return cast(Function, Kernel(function, is_inline=False))


def inline(function: Function) -> Function:
    """A function that is compiled into the kernels that call it, and is cached only as part of them."""
    return cast(Function, Kernel(function, is_inline=True))


def intrinsic(definition: Callable[..., Any]) -> Any:
    """`numba.extending.intrinsic`, put off until a kernel that uses it is compiled."""
    return Intrinsic(definition)


class _LazyModule:
    def __init__(self, name: str) -> None:
        self._name = name

    def __getattr__(self, attribute: str) -> Any:
        if attribute.startswith("_"):  # tools that inspect a module must not set off the import
            raise AttributeError(attribute)
        return getattr(importlib.import_module(self._name), attribute)


# For use within intrinsics.
ir: Any = _LazyModule("llvmlite.ir")
types: Any = _LazyModule("numba.core.types")
cgutils: Any = _LazyModule("numba.core.cgutils")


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
def choose(typing_context: Any, condition: Any, if_true: Any, if_false: Any) -> Any:
    """`if_true if condition else if_false`, without a branch: for a condition that cannot be predicted."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        chosen = builder.select(*args)
        chosen.set_metadata("unpredictable", builder.module.add_metadata([]))
        return chosen

    return types.int64(types.boolean, types.int64, types.int64), generate


@intrinsic
def get(typing_context: Any, array: Any, index: Any) -> Any:
    """`array[index]` for a contiguous array, without the test for a negative index."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.load(checked_address(context, builder, signature, args, 1))

    return array.dtype(array, types.int64), generate


@intrinsic
def get_eight(typing_context: Any, array: Any, index: Any) -> Any:
    """Eight bytes of an array of bytes from `index` on, as one word with the first in the highest bits."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        address = checked_address(context, builder, signature, args, 8)
        return builder.bswap(builder.load(builder.bitcast(address, ir.IntType(64).as_pointer()), align=1))

    return types.int64(array, types.int64), generate


@intrinsic
def put(typing_context: Any, array: Any, index: Any, value: Any) -> Any:
    """`array[index] = value`, likewise."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        builder.store(args[2], checked_address(context, builder, signature, args, 1))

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


def checked_address(context: Any, builder: Any, signature: Any, args: Any, width: int) -> Any:
    """Within an intrinsic `f(array, index, ...)`: the address of `width` items from `index` on.

    The check is made only in the mode with bounds checks, and otherwise costs nothing.
    """
    if context.enable_boundscheck:
        size, index = context.make_array(signature.args[0])(context, builder, args[0]).nitems, args[1]
        is_before = builder.icmp_signed("<", index, index.type(0))
        is_beyond = builder.icmp_signed(">", index, builder.sub(size, index.type(width)))
        for is_outside, side in ((is_before, "before the start"), (is_beyond, "past the end")):
            with cgutils.if_unlikely(builder, is_outside):
                problem = f"{context.fndesc.qualname} reaches {side} of an array"
                context.call_conv.return_user_exc(builder, IndexError, (problem,))
    return _address(context, builder, signature, args)


def _address(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    array = context.make_array(signature.args[0])(context, builder, args[0])
    return builder.gep(array.data, [args[1]])
