"""Vectors of 16 integers for kernels. LLVM maps them to whatever registers the processor has."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from orthoduck.runtime.jit import cgutils, checked_address, intrinsic, ir, types

LANES = 16
_CACHE_LINE = 64  # bytes
_HALF = LANES // 2


def aligned_empty(size: int, dtype: type[np.integer]) -> np.ndarray:
    """It starts on a cache line, so that no vector at a multiple of LANES lies across two."""
    item_bytes = np.dtype(dtype).itemsize
    room = np.empty(size + _CACHE_LINE // item_bytes, dtype)
    first = -room.ctypes.data % _CACHE_LINE // item_bytes
    return room[first : first + size]


@cache
def _vector_class() -> Any:
    from numba.extending import models, register_model

    class Vector(types.Type):
        def __init__(self, dtype: Any) -> None:
            self.dtype = dtype
            super().__init__(f"Vector({dtype})")

    @register_model(Vector)
    class Model(models.PrimitiveModel):
        def __init__(self, manager: Any, vector: Vector) -> None:
            super().__init__(manager, vector, ir.VectorType(ir.IntType(vector.dtype.bitwidth), LANES))

    return Vector


def _pointer(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    vector = ir.VectorType(ir.IntType(signature.args[0].dtype.bitwidth), LANES)
    return builder.bitcast(checked_address(context, builder, signature, args, LANES), vector.as_pointer())


def _shuffle(builder: Any, one: Any, two: Any, lanes: list[int]) -> Any:
    """Lanes from 16 on are those of `two`, or zeros if it is None."""

    mask = ir.Constant(ir.VectorType(ir.IntType(32), LANES), lanes)
    return builder.shuffle_vector(one, ir.Constant(one.type, None) if two is None else two, mask)


def _larger(builder: Any, one: Any, two: Any) -> Any:
    return builder.select(builder.icmp_signed(">", one, two), one, two)


def _of_two(vector: Any, operation: Callable[[Any, Any, Any], Any]) -> Any:
    return vector(vector, vector), lambda _, builder, __, args: operation(builder, *args)


@intrinsic
def load(typing_context: Any, array: Any, index: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.load(_pointer(context, builder, signature, args), align=1)

    return _vector_class()(array.dtype)(array, types.int64), generate


@intrinsic
def store(typing_context: Any, array: Any, index: Any, vector: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        builder.store(args[2], _pointer(context, builder, signature, args), align=1)

    return types.void(array, types.int64, _vector_class()(array.dtype)), generate


@intrinsic
def ramp(typing_context: Any, like: Any, first: Any, step: Any) -> Any:
    """`first`, `first + step` and so on, in the integer type of the array or vector `like`."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        kind = context.get_value_type(signature.return_type)
        first, step = (
            _shuffle(builder, builder.insert_element(kind(None), value, ir.IntType(32)(0)), None, [0] * LANES)
            for value in args[1:]
        )
        return builder.add(first, builder.mul(step, ir.Constant(kind, list(range(LANES)))))

    return _vector_class()(like.dtype)(like, like.dtype, like.dtype), generate


@intrinsic
def add(typing_context: Any, one: Any, two: Any) -> Any:
    return _of_two(one, lambda builder, *both: builder.add(*both))


@intrinsic
def subtract(typing_context: Any, one: Any, two: Any) -> Any:
    return _of_two(one, lambda builder, *both: builder.sub(*both))


@intrinsic
def multiply(typing_context: Any, one: Any, two: Any) -> Any:
    return _of_two(one, lambda builder, *both: builder.mul(*both))


@intrinsic
def maximum(typing_context: Any, one: Any, two: Any) -> Any:
    return _of_two(one, _larger)


@intrinsic
def minimum(typing_context: Any, one: Any, two: Any) -> Any:
    return _of_two(one, lambda builder, a, b: builder.select(builder.icmp_signed("<", a, b), a, b))


@intrinsic
def bitwise_and(typing_context: Any, one: Any, two: Any) -> Any:
    return _of_two(one, lambda builder, *both: builder.and_(*both))


@intrinsic
def bitwise_or(typing_context: Any, one: Any, two: Any) -> Any:
    return _of_two(one, lambda builder, *both: builder.or_(*both))


@intrinsic
def bitwise_xor(typing_context: Any, one: Any, two: Any) -> Any:
    return _of_two(one, lambda builder, *both: builder.xor(*both))


@intrinsic
def exceeds(typing_context: Any, one: Any, two: Any) -> Any:
    """-1 in each lane where `one` is the larger, and 0 elsewhere."""
    return _of_two(one, lambda builder, a, b: builder.sext(builder.icmp_signed(">", a, b), a.type))


@intrinsic
def shift_in(typing_context: Any, before: Any, vector: Any) -> Any:
    """`vector` moved up one lane, behind the last lane of `before`."""
    return _of_two(vector, lambda builder, a, b: _shuffle(builder, a, b, [*range(LANES - 1, 2 * LANES - 1)]))


@intrinsic
def spread_last(typing_context: Any, vector: Any) -> Any:
    return vector(vector), lambda _, builder, __, args: _shuffle(builder, args[0], None, [LANES - 1] * LANES)


@intrinsic
def running_maximum(typing_context: Any, vector: Any) -> Any:
    """In each lane the largest value up to it. None may be negative."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        result = args[0]
        # Within each half first, since moves between the halves of a register are slow.
        moves = [[lane - by if lane % _HALF >= by else LANES for lane in range(LANES)] for by in (1, 2, 4)]
        for lanes in [*moves, [LANES] * _HALF + [_HALF - 1] * _HALF]:
            result = _larger(builder, result, _shuffle(builder, result, None, lanes))
        return result

    return vector(vector), generate


@intrinsic
def largest(typing_context: Any, vector: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        kind = args[0].type
        name = f"llvm.vector.reduce.smax.v{LANES}{kind.element}"
        function = cgutils.get_or_insert_function(builder.module, ir.FunctionType(kind.element, [kind]), name)
        return context.cast(builder, builder.call(function, args), vector.dtype, types.int64)

    return types.int64(vector), generate


@intrinsic
def count_ones(typing_context: Any, word: Any) -> Any:
    return types.int64(types.int64), lambda _, builder, __, args: builder.ctpop(args[0])
