"""A digest of all that decides a kernel's machine code.

It follows the names in the kernel's bytecode to the functions and constants behind them. So paths, dates,
comments and the rest of a module do not count, and a constant computed elsewhere does.
"""

import hashlib
import importlib.util
import platform
import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import llvmlite
import numpy as np

_TOOLS = ("compiler.py", "entry.py", "machine.py", "shortcuts.py", "signatures.py", "to_numba.py")
_LIBRARIES = {"numpy", "numba", "llvmlite", *sys.stdlib_module_names}


def fingerprint(kernel: Any, kinds: tuple[Any, ...]) -> tuple[str, int]:
    """The digest, and the length of what it covers, which foretells the time to compile."""
    text = "\n".join(_describe((kernel, kinds), (), set()))
    return hashlib.sha256(_toolchain() + text.encode()).hexdigest()[:32], len(text)


@cache
def _toolchain() -> bytes:
    numba = importlib.util.find_spec("numba")  # its version, without the time that an import takes
    files = [Path(__file__).with_name(name) for name in _TOOLS]
    files += Path(numba.origin).parent.glob("_version.py") if numba and numba.origin else []
    versions = (sys.implementation.cache_tag, sys.platform, platform.machine(), object.__basicsize__)
    digest = hashlib.sha256(repr((versions, llvmlite.__version__, np.__version__.split(".")[0])).encode())
    for file in files:
        digest.update(file.read_bytes())
    return digest.digest()


def _describe(value: Any, names: tuple[str, ...], seen: set[Any]) -> Iterator[str]:
    """`names` are those that the function at hand uses, and so may look up in a module."""
    if value is None or isinstance(value, (int, float, str, bytes, np.generic, range)):
        yield repr(value)
    elif isinstance(value, np.dtype):
        yield value.str
    elif isinstance(value, np.ndarray):
        yield f"{value.dtype.str} {value.shape} {hashlib.sha256(value.tobytes()).hexdigest()}"
    elif isinstance(value, (tuple, list, dict)):
        yield f"{len(value)} {getattr(value, '_fields', '')}"
        for item in value.items() if isinstance(value, dict) else value:
            yield from _describe(item, names, seen)
    elif isinstance(value, (set, frozenset)):
        yield from sorted(map(repr, value))
    elif isinstance(value, CodeType):
        yield f"{value.co_code.hex()} {value.co_exceptiontable.hex()} {value.co_names} {value.co_varnames}"
        yield from _describe(value.co_consts, names, seen)
    elif isinstance(value, ModuleType):
        yield value.__name__
        if value.__name__.partition(".")[0] not in _LIBRARIES and (value, names) not in seen:
            seen.add((value, names))
            yield from _look_up(vars(value), names, seen)
    elif callable(value):
        yield from _describe_callable(value, seen)
    else:
        yield type(value).__name__


def _describe_callable(value: Any, seen: set[Any]) -> Iterator[str]:
    yield f"{type(value).__name__} {getattr(value, '__name__', '')} {getattr(value, 'is_inline', '')}"
    if id(value) in seen or str(getattr(value, "__module__", "numpy")).partition(".")[0] in _LIBRARIES:
        return
    seen.add(id(value))
    if isinstance(value, FunctionType):
        names = tuple(dict.fromkeys(_names(value.__code__)))
        cells = [cell.cell_contents for cell in value.__closure__ or ()]
        yield from _describe((value.__code__, value.__defaults__, value.__kwdefaults__, cells), names, seen)
        yield from _look_up(value.__globals__, names, seen)
    elif isinstance(value, type) and issubclass(value, tuple):
        yield repr((getattr(value, "_fields", ()), getattr(value, "_field_defaults", {})))
    elif isinstance(value, type):
        yield from _describe([part for part in vars(value).values() if callable(part)], (), seen)
    else:
        yield from _describe(getattr(value, "__wrapped__", None), (), seen)


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)


def _look_up(space: dict[str, Any], names: tuple[str, ...], seen: set[Any]) -> Iterator[str]:
    for name in names:
        if name in space:
            yield from _describe(space[name], names, seen)
