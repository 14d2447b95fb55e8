"""The function by which Python enters a kernel: it unpacks words into arguments, and results into words."""

from collections.abc import Iterator
from itertools import count
from typing import Any

import numba
from llvmlite import ir
from numba.core import cgutils, types
from numba.extending import intrinsic

from orthoduck.runtime.kernels.signatures import RESULT_WORDS
from orthoduck.runtime.kernels.to_numba import OPTIONS

_WORD = ir.IntType(64)
_SCALARS = {"int": types.int64, "unsigned": types.uint64, "float": types.float64, "bool": types.boolean}
# The words of an array object, as numpy's C interface fixes them.
_DATA, _, _SHAPE, _STRIDES = range(object.__basicsize__ // 8, object.__basicsize__ // 8 + 4)


def entry_module(kernel: Any, kinds: tuple[Any, ...]) -> tuple[str, Any]:
    """LLVM's text of the entry with all that it calls, and the shape of its result."""
    argument_types, shapes = tuple(map(_numba_type, kinds)), []

    @intrinsic
    def call_kernel(typing_context: Any, address: Any) -> Any:
        callee = numba.typeof(kernel)
        call = callee.get_call_type(typing_context, argument_types, {})
        shapes.append(_shape(call.return_type))
        result_type = types.UniTuple(types.int64, RESULT_WORDS)

        def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
            words = (_word_at(builder, args[0], index) for index in count())
            arguments = [_argument(context, builder, kind, words) for kind in argument_types]
            result = context.get_function(callee, call)(builder, arguments)
            results = list(_result_words(context, builder, call.return_type, result))
            if len(results) > RESULT_WORDS:
                raise TypeError(f"A kernel returns at most {RESULT_WORDS} numbers.")
            padding = [_WORD(0)] * (RESULT_WORDS - len(results))
            return context.make_tuple(builder, result_type, results + padding)

        return result_type(types.int64), generate

    @numba.njit((types.int64,), no_cpython_wrapper=True, **OPTIONS)
    def orthoduck_entry(address: int) -> Any:
        return call_kernel(address)

    return orthoduck_entry.inspect_llvm((types.int64,)), shapes[-1]


def _numba_type(kind: Any) -> Any:
    match kind:
        case (dtype, dimensions, is_contiguous):
            return types.Array(numba.from_dtype(dtype), dimensions, "C" if is_contiguous else "A")
        case (record, fields):
            return types.BaseTuple.from_types(list(map(_numba_type, fields)), record)
    return _SCALARS[kind]


def _word_at(builder: Any, address: Any, index: int) -> Any:
    return builder.load(builder.gep(builder.inttoptr(address, _WORD.as_pointer()), [_WORD(index)]))


def _argument(context: Any, builder: Any, kind: Any, words: Iterator[Any]) -> Any:
    if isinstance(kind, types.BaseTuple):
        return context.make_tuple(builder, kind, [_argument(context, builder, part, words) for part in kind])
    word = next(words)
    if kind == types.float64:
        return builder.bitcast(word, ir.DoubleType())
    if not isinstance(kind, types.Array):
        return context.cast(builder, word, types.int64, kind)
    array = context.make_array(kind)(context, builder)
    item_size = _WORD(context.get_abi_sizeof(context.get_data_type(kind.dtype)))
    shape, strides = (
        [_word_at(builder, _word_at(builder, word, field), axis) for axis in range(kind.ndim)]
        for field in (_SHAPE, _STRIDES)
    )
    if kind.layout == "C":  # the optimiser gains from knowing them
        stride = item_size
        for axis in reversed(range(kind.ndim)):
            strides[axis], stride = stride, builder.mul(stride, shape[axis])
    data = builder.inttoptr(_word_at(builder, word, _DATA), array.data.type)
    context.populate_array(array, data=data, shape=shape, strides=strides, itemsize=item_size, meminfo=None)
    return array._getvalue()


def _shape(kind: Any) -> Any:
    match types.unliteral(kind):
        case types.NoneType():
            return None
        case types.Boolean():
            return "bool"
        case types.Integer(signed=signed):
            return "int" if signed else "unsigned"
        case types.Float():
            return "float"
        case types.Tuple() | types.UniTuple():
            return list(map(_shape, kind))
    raise TypeError(f"A kernel returns numbers or a plain tuple of them to Python, not {kind}.")


def _result_words(context: Any, builder: Any, kind: Any, value: Any) -> Iterator[Any]:
    shape = _shape(kind)
    if isinstance(shape, list):
        for part, item in zip(kind, cgutils.unpack_tuple(builder, value, len(kind)), strict=True):
            yield from _result_words(context, builder, part, item)
    elif shape == "float":
        yield builder.bitcast(context.cast(builder, value, kind, types.float64), _WORD)
    elif shape:
        yield context.cast(builder, value, kind, types.int64)
