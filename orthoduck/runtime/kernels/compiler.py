"""A worker process: numba translates a kernel, and LLVM makes of it an object file that needs no numba."""

import ctypes
import pkgutil
import re
from typing import Any

from llvmlite import binding

from orthoduck.runtime.kernels import machine
from orthoduck.runtime.kernels.cache import Compiled
from orthoduck.runtime.kernels.entry import entry_module
from orthoduck.runtime.kernels.shortcuts import take_shortcuts
from orthoduck.runtime.kernels.signatures import parse


def compile_kernel(line: str) -> Compiled:
    take_shortcuts()
    name, _, signature = line.partition(" ")
    kernel, kinds = pkgutil.resolve_name(name), parse(signature)
    text, result = entry_module(kernel, kinds)
    module, target = binding.parse_assembly(_tuned(text)), machine.target_machine()
    _name_the_entry(module)
    # LLVM would merge an internal kernel into its only caller, which slows its loops.
    _link_all_but_the_entry(module, "linkonce_odr")
    _optimise(module, target)
    _link_all_but_the_entry(module, "internal")
    _drop_unused_arguments(module, target)
    _require_independence(module)
    return Compiled(target.emit_object(module), result)


def _tuned(text: str) -> str:
    """Arrange the code for this model of processor. It stays valid for all others of its level."""
    tuning = f'"tune-cpu"="{binding.get_host_cpu_name()}"'
    return re.sub(r"(?m)^(define .*\)(?: #\d+)?) \{$", rf"\1 {tuning} {{", text)


def _link_all_but_the_entry(module: Any, linkage: str) -> None:
    for value in (*module.functions, *module.global_variables):
        if not value.is_declaration and not value.name.startswith(("llvm.", machine.ENTRY)):
            value.linkage = linkage


def _name_the_entry(module: Any) -> None:
    (entry,) = (f for f in module.functions if machine.ENTRY in f.name and not f.is_declaration)
    if len(list(entry.arguments)) != 3:
        raise TypeError("numba's calling convention has changed")
    entry.name, entry.linkage = machine.ENTRY, "external"


def _optimise(module: Any, target: Any) -> None:
    tuning = binding.create_pipeline_tuning_options(speed_level=3)
    tuning.loop_vectorization, tuning.slp_vectorization = True, False
    builder = binding.create_pass_builder(target, tuning)
    builder.getModulePassManager().run(module, builder)


def _drop_unused_arguments(module: Any, target: Any) -> None:
    """numba passes seven words for each array, also within a tuple, and a kernel reads few of them."""
    passes = binding.create_new_module_pass_manager()
    passes.add_dead_arg_elimination_pass()
    passes.add_dead_code_elimination_pass()
    passes.run(module, binding.create_pass_builder(target, binding.create_pipeline_tuning_options()))


def _require_independence(module: Any) -> None:
    """The code may call the C library, and must hold no address of this process."""
    c_library = ctypes.CDLL(None)
    for value in (*module.functions, *module.global_variables):
        is_foreign = value.is_declaration and not value.name.startswith("llvm.")
        if is_foreign and (value.name.startswith(("Py", "_Py")) or not hasattr(c_library, value.name)):
            raise ValueError(f"it needs {value.name}")
        if value.name.startswith("numba.dynamic.globals"):
            raise ValueError("it reads a constant array that is too large or not contiguous")
