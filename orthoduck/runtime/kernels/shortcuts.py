"""The one place that reaches into numba's internals, to spare it work. Only workers import this.

If numba changes so that a shortcut is gone, the work is done after all. If it changes so that a worker
fails, the job runs the kernel in plain numba.
"""

from functools import cache
from typing import Any

from numba import extending
from numba.core import codegen, errors, imputils, types

from orthoduck.runtime.kernels.functions import Kernel
from orthoduck.runtime.kernels.to_numba import dispatcher

_OPERATOR_MODULES = ("_operator", "builtins")


class _Callee(types.Dispatcher):
    """numba would compile a function anew for each constant that it is called with."""

    def get_call_type(self, context: Any, arguments: Any, named: Any) -> Any:
        try:
            return super().get_call_type(context, tuple(map(types.unliteral, arguments)), named)
        except errors.NumbaError:  # an intrinsic within may need the constant
            return super().get_call_type(context, arguments, named)


@cache
def take_shortcuts() -> None:
    extending.register_model(_Callee)(extending.models.OpaqueModel)
    imputils.lower_constant(_Callee)(lambda context, *_: context.get_dummy_value())
    extending.typeof_impl.register(Kernel)(lambda kernel, _: _Callee(dispatcher(kernel)))
    # numba optimises each function and makes machine code of it, and again within each caller.
    # Nothing runs in a worker, and the whole kernel is optimised once at the end.
    _skip("JITCPUCodegen", "_add_module", "set_env", "_scan_and_fix_unresolved_refs")
    _skip("JITCodeLibrary", "_optimize_functions", "_optimize_final_module")
    _remember_operators()


def _remember_operators() -> None:
    """numba tries all the templates of `+` or `min` anew at each use, and in each round of typing."""
    resolve, known = types.Function.get_call_type, dict[Any, Any]()

    def get_call_type(self: Any, context: Any, arguments: Any, named: Any) -> Any:
        if named or getattr(getattr(self, "typing_key", None), "__module__", None) not in _OPERATOR_MODULES:
            return resolve(self, context, arguments, named)
        if (key := (self, context, *arguments)) not in known:
            known[key] = resolve(self, context, arguments, named)
        return known[key]

    types.Function.get_call_type = get_call_type


def _skip(class_name: str, *methods: str) -> None:
    owner = getattr(codegen, class_name, None)
    if all(hasattr(owner, method) for method in methods):
        for method in methods:
            setattr(owner, method, lambda *_: None)
