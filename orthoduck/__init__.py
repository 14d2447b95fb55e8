"""Orthologs between two genomes from the context of their exact matches.

The names in `__all__` are the public API. Every submodule is internal.
"""

import importlib
from typing import TYPE_CHECKING, Any

from orthoduck.errors import InputError, OrthoduckError
from orthoduck.version import __version__

if TYPE_CHECKING:
    from orthoduck.api.compare import compare
    from orthoduck.api.comparison import Comparison, open
    from orthoduck.api.groups import groups
    from orthoduck.api.lift import lift
    from orthoduck.api.simulate import Simulation, simulate

__all__ = [
    "Comparison",
    "InputError",
    "OrthoduckError",
    "Simulation",
    "__version__",
    "compare",
    "groups",
    "lift",
    "open",
    "simulate",
]

# Loaded on first use, so that importing the package, and `--help`, take no time.
_HOMES = {
    "simulate": "simulate",
    "Simulation": "simulate",
    "compare": "compare",
    "groups": "groups",
    "lift": "lift",
    "Comparison": "comparison",
    "open": "comparison",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'orthoduck' has no attribute {name!r}")
    return getattr(importlib.import_module(f"orthoduck.api.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
