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
    description = _Description()
    description.add((kernel, kinds), ())
    text = "\n".join(description.lines)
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


class _Description:
    def __init__(self) -> None:
        self.lines: list[str] = []
        self._seen: set[Any] = set()

    def add(self, value: Any, names: tuple[str, ...]) -> None:
        """`names` are those that the function at hand uses, and so may look up in a module."""
        note = self.lines.append
        if value is None or isinstance(value, (int, float, str, bytes, np.generic, range)):
            note(repr(value))
        elif isinstance(value, (tuple, list, dict)):
            note(f"{len(value)} {getattr(value, '_fields', '')}")
            for item in value.items() if isinstance(value, dict) else value:
                self.add(item, names)
        elif isinstance(value, CodeType):
            note(
                f"{value.co_code.hex()} {value.co_exceptiontable.hex()} {value.co_names} {value.co_varnames}"
            )
            self.add(value.co_consts, names)
        elif isinstance(value, np.dtype):
            note(value.str)
        elif isinstance(value, np.ndarray):
            note(f"{value.dtype.str} {value.shape} {hashlib.sha256(value.tobytes()).hexdigest()}")
        elif isinstance(value, (set, frozenset)):
            self.lines += sorted(map(repr, value))
        elif isinstance(value, ModuleType):
            note(value.__name__)
            if value.__name__.partition(".")[0] not in _LIBRARIES and (value, names) not in self._seen:
                self._seen.add((value, names))
                self._look_up(vars(value), names)
        elif callable(value):
            note(f"{type(value).__name__} {getattr(value, '__name__', '')} {getattr(value, 'is_inline', '')}")
            self._add_definition(value)
        else:
            note(type(value).__name__)

    def _add_definition(self, value: Any) -> None:
        if (
            id(value) in self._seen
            or str(getattr(value, "__module__", "numpy")).partition(".")[0] in _LIBRARIES
        ):
            return
        self._seen.add(id(value))
        if isinstance(value, FunctionType):
            names = tuple(dict.fromkeys(_names(value.__code__)))
            cells = [cell.cell_contents for cell in value.__closure__ or ()]
            self.add((value.__code__, value.__defaults__, value.__kwdefaults__, cells), names)
            self._look_up(value.__globals__, names)
        elif isinstance(value, type) and issubclass(value, tuple):
            self.lines.append(repr((getattr(value, "_fields", ()), getattr(value, "_field_defaults", {}))))
        elif isinstance(value, type):
            self.add([part for part in vars(value).values() if callable(part)], ())
        else:
            self.add(getattr(value, "__wrapped__", None), ())

    def _look_up(self, space: dict[str, Any], names: tuple[str, ...]) -> None:
        for name in names:
            if name in space:
                self.add(space[name], names)


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)
