"""The types of a call as text, and its values as 64-bit words.

A signature reads `int64[1], float32[2, strided], int, (bool, float), package.module.Record(int, int)`,
where an array has its number of dimensions in brackets. Every integer is widened to `int`.
"""

import ast
import pkgutil
import struct
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

RESULT_WORDS = 16
_WORD, _FLOAT = struct.Struct("q"), struct.Struct("d")


def flatten(values: Iterable[Any], words: list[int]) -> tuple[Any, ...]:
    """Append a word for each value, and return their kinds. An array's word is the address of its object."""
    kinds: list[Any] = []
    for value in values:
        if isinstance(value, np.ndarray):
            words.append(id(value))
            kinds.append((value.dtype, value.ndim, value.flags.c_contiguous))
        elif isinstance(value, tuple):
            kinds.append((type(value), flatten(value, words)))
        elif isinstance(value, (bool, np.bool_)):
            words.append(int(value))
            kinds.append("bool")
        elif isinstance(value, (int, np.integer)):
            words.append(int(value))
            kinds.append("int")
        elif isinstance(value, (float, np.floating)):
            words.append(_WORD.unpack(_FLOAT.pack(value))[0])
            kinds.append("float")
        else:
            raise TypeError(f"A kernel takes arrays, numbers and tuples, not {type(value).__name__}.")
    return tuple(kinds)


def signature_of(kinds: tuple[Any, ...]) -> str:
    return ", ".join(map(_name, kinds))


def _name(kind: Any) -> str:
    match kind:
        case (dtype, dimensions, is_contiguous):
            if dtype.kind not in "biuf" or not dtype.isnative:
                raise TypeError(f"A kernel takes arrays of plain numbers, not of {dtype}.")
            return f"{dtype.name}[{dimensions}{'' if is_contiguous else ', strided'}]"
        case (record, fields) if record is tuple:
            return f"({signature_of(fields)}{',' if len(fields) == 1 else ''})"
        case (record, fields):
            return f"{record.__module__}.{record.__qualname__}({signature_of(fields)})"
    return str(kind)


def parse(signature: str) -> tuple[Any, ...]:
    """The inverse of `signature_of`. It imports the modules of the named tuples."""
    return _kind(ast.parse(f"({signature}{',' if signature else ''})", mode="eval").body)[1]


def _kind(node: ast.expr) -> Any:
    match node:
        case ast.Subscript(ast.Name(dtype), ast.Constant(dimensions)):
            return np.dtype(dtype), dimensions, True
        case ast.Subscript(ast.Name(dtype), ast.Tuple([ast.Constant(dimensions), _])):
            return np.dtype(dtype), dimensions, False
        case ast.Tuple(fields):
            return tuple, tuple(map(_kind, fields))
        case ast.Call(record, fields):
            return pkgutil.resolve_name(ast.unparse(record)), tuple(map(_kind, fields))
    return ast.unparse(node)


def read_result(shape: Any, words: Iterator[int]) -> Any:
    """`shape` is None, "int", "unsigned", "float", "bool", or a list of shapes."""
    match shape:
        case None:
            return None
        case "int":
            return next(words)
        case "unsigned":
            return next(words) % (1 << 64)
        case "bool":
            return next(words) != 0
        case "float":
            return _FLOAT.unpack(_WORD.pack(next(words)))[0]
    return tuple(read_result(part, words) for part in shape)
