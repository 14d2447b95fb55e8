"""Read gene annotations, whatever their format, and fit them to a genome."""

import importlib
from typing import TYPE_CHECKING, Any

from orthoduck.readers.annotations.records import Annotation

if TYPE_CHECKING:
    from orthoduck.readers.annotations.fitting import fit_annotation
    from orthoduck.readers.annotations.reading import read_annotation

__all__ = ["Annotation", "fit_annotation", "read_annotation"]
_HOMES = {"fit_annotation": "fitting", "read_annotation": "reading"}


def __getattr__(name: str) -> Any:
    """Loaded on first use: a job without genes needs only the records."""
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)
