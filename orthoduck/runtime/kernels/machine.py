"""Which instructions kernels may use, and how their machine code enters this process.

Code is made for a level of the instruction set, not for one model, so that machines can share it.
"""

import ctypes
import os
import platform
import threading
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

from orthoduck.errors import OrthoduckError

ENTRY = "orthoduck_entry"
_V1 = ("sse", "sse2")
_V2 = (*_V1, "cx16", "popcnt", "sahf", "sse3", "sse4.1", "sse4.2", "ssse3")
_V3 = (*_V2, "avx", "avx2", "bmi", "bmi2", "f16c", "fma", "lzcnt", "movbe", "xsave")
_V4 = (*_V3, "avx512bw", "avx512cd", "avx512dq", "avx512f", "avx512vl")
_X86_LEVELS = {"x86-64-v4": _V4, "x86-64-v3": _V3, "x86-64": _V1}
_OTHER_LEVELS = {"generic": ("neon",) if platform.machine() in ("arm64", "aarch64") else ()}
# LLVM's name of each level, the best first, with its features.
LEVELS: Mapping[str, tuple[str, ...]] = _X86_LEVELS if platform.machine() == "x86_64" else _OTHER_LEVELS

# numba's convention: a status, from places for the result and for an exception, and the one argument.
_ENTRY_TYPE = ctypes.CFUNCTYPE(ctypes.c_int32, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_char_p)
_engines: list[Any] = []  # each owns the memory of its code
_loading = threading.Lock()


@cache
def level() -> str:
    """The best level of this processor. As in numba, NUMBA_CPU_NAME overrides it."""
    if named := os.environ.get("NUMBA_CPU_NAME"):
        return named if named in LEVELS else list(LEVELS)[-1]
    return _runnable_levels()[0]


def require_level() -> None:
    """Code for a level that the processor lacks can be built, but would end the process with SIGILL."""
    if os.environ.get("NUMBA_CPU_NAME") and level() not in (runnable := _runnable_levels()):
        raise OrthoduckError(
            f"NUMBA_CPU_NAME asks for {level()}, whose instructions this processor lacks. "
            f"Unset it, or set it to {' or '.join(runnable)}."
        )


def _runnable_levels() -> list[str]:
    """The best first."""
    if len(LEVELS) == 1:
        return list(LEVELS)
    from llvmlite import binding

    present = binding.get_host_cpu_features()
    return [name for name, features in LEVELS.items() if all(map(present.get, features))]


def has_feature(name: str) -> bool:
    """Within an intrinsic: whether the code being made may use a feature of LLVM's, such as "avx2"."""
    return name in LEVELS[level()]


def target_machine() -> Any:
    from llvmlite import binding

    binding.initialize_native_target()
    binding.initialize_native_asmprinter()
    return binding.Target.from_triple(binding.get_process_triple()).create_target_machine(
        cpu=level(),
        opt=3,
        reloc="static" if LEVELS is _X86_LEVELS else "default",
        codemodel="jitdefault",
        jit=True,
    )


def load(code: bytes) -> Callable[..., int]:
    """Link an object file into this process. Calls of its entry release the GIL."""
    from llvmlite import binding

    with _loading:
        engine = binding.create_mcjit_compiler(binding.parse_assembly(""), target_machine())
        engine.add_object_file(binding.ObjectFileRef.from_data(code))
        engine.finalize_object()
        _engines.append(engine)
        return _ENTRY_TYPE(engine.get_function_address(ENTRY))
