"""What there is to tell of each genome. It is kept with its genes, so a later run tells it again."""

import json
import logging
import os
import re
import threading
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np

from orthoduck.database.text import as_text
from orthoduck.readers.annotations.records import counted, examples
from orthoduck.readers.folders.pairing import GenomeFiles

# Two warnings are of one kind if they differ only in their examples, numbers and plurals.
_PARTICULARS = re.compile(r"\([^()]*\)|\d[\d,]*|s\b|(?<= is used:).*")
_MOST_OF_ONE_KIND = 2  # that are all shown
_logger = logging.getLogger("orthoduck")


class Notes(NamedTuple):
    genetic_codes: list[int]  # the most used first; none for given proteins
    warnings: list[str]  # with placeholders for the paths, since the files may be renamed

    def as_array(self) -> np.ndarray:
        return np.frombuffer(json.dumps(self).encode(), np.uint8)

    @staticmethod
    def of_array(array: np.ndarray) -> "Notes":
        return Notes(*json.loads(array.tobytes()))


class _Holder(logging.Filter):
    """Keeps back what a thread that is reading a genome says of its files."""

    def __init__(self) -> None:
        super().__init__()
        self.reading = threading.local()

    def filter(self, record: logging.LogRecord) -> bool:
        placeholders = getattr(self.reading, "placeholders", None)
        if not placeholders or record.levelno < logging.INFO:
            return True
        message = record.getMessage()
        if not message.startswith(tuple(placeholders.values())):
            return True
        if record.levelno < logging.WARNING:
            _logger.debug(message)
            return False
        for placeholder, path in sorted(placeholders.items(), key=lambda item: -len(item[1])):
            message = message.replace(path, placeholder)
        self.reading.warnings.append(message)
        return False


_HOLDER = _Holder()


def _placeholders(files: GenomeFiles) -> dict[str, str]:
    """No path holds a NUL."""
    return {
        "\0genes\0": os.fspath(files.genes or files.sequences),
        "\0sequences\0": os.fspath(files.sequences),
    }


@contextmanager
def held_warnings(files: GenomeFiles) -> Iterator[list[str]]:
    """Collect the warnings about these files. If the reading fails they are shown, as they may tell why."""
    warnings: list[str] = []
    _logger.addFilter(_HOLDER)
    _HOLDER.reading.placeholders, _HOLDER.reading.warnings = _placeholders(files), warnings
    try:
        yield warnings
    except Exception:
        _HOLDER.reading.placeholders = None
        for warning in warnings:
            _logger.warning(_with_paths(warning, files))
        raise
    finally:
        _HOLDER.reading.placeholders = None


def _with_paths(warning: str, files: GenomeFiles) -> str:
    for placeholder, path in _placeholders(files).items():
        warning = warning.replace(placeholder, as_text(path))
    return warning


def show_warnings(genomes: Sequence[GenomeFiles], notes: Mapping[str, Notes]) -> None:
    """Of a kind that many genomes have, show the first, and name the other genomes."""
    by_kind: dict[str, list[tuple[str, str]]] = defaultdict(list)
    for files in genomes:
        for warning in notes[files.name].warnings if files.name in notes else ():
            by_kind[_PARTICULARS.sub("", warning)].append((files.name, _with_paths(warning, files)))
    for found in by_kind.values():
        shown = found if len(found) <= _MOST_OF_ONE_KIND else found[:1]
        others = list(dict.fromkeys(name for name, _ in found[len(shown) :]))
        likewise = (
            f" Similar warnings for {counted(len(others), 'genome')}: {examples(others, 8)}" if others else ""
        )
        for _, warning in shown:
            _logger.warning(warning + likewise)
        for _, warning in found[len(shown) :]:
            _logger.debug(warning)
