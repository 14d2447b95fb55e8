"""List the parameters of all stages, for the hash of the method, the databases and the manual."""

import importlib
import pkgutil
from collections.abc import Iterator
from types import ModuleType
from typing import Any, NamedTuple, get_type_hints

from orthoduck import parameters


class Parameter(NamedTuple):
    stage: str
    name: str
    value: Any
    unit: str
    reason: str


def parameter_sets() -> Iterator[tuple[str, Any]]:
    """Each set under the name of its stage, such as `calls` for `CALLS`."""
    for found in pkgutil.iter_modules(parameters.__path__):
        yield from _sets_of(importlib.import_module(f"{parameters.__name__}.{found.name}"))


def bindings(module: ModuleType) -> dict[str, Any]:
    """The values of all the sets of one module, for its SQL. No name may recur among them."""
    values: dict[str, Any] = {}
    for _, own in _sets_of(module):
        assert not values.keys() & own._fields, f"a name recurs in {module.__name__}"
        values |= own._asdict()
    return values


def _sets_of(module: ModuleType) -> Iterator[tuple[str, Any]]:
    for name, value in vars(module).items():
        if isinstance(value, tuple) and type(value).__module__ == module.__name__:
            yield name.lower(), value


def list_parameters() -> list[Parameter]:
    listed = []
    for stage, values in parameter_sets():
        hints = get_type_hints(type(values), include_extras=True)
        for name, value in values._asdict().items():
            unit, reason = hints[name].__metadata__
            listed.append(Parameter(stage, name, value, unit, reason))
    return listed
