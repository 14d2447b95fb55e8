"""A genome under overwriting duplications and point substitutions, with the ancestry of each site."""

from typing import NamedTuple

import numpy as np

from orthoduck.runtime.jit import kernel
from orthoduck.simulation.model import Model, duplication_share

SUBSTITUTION = -1
_BLOCK = 1 << 16
_FIRST_SEQUENCE = 3  # random streams 0 to 2 are the ancestor's and the lineages'


class Events(NamedTuple):
    target: np.ndarray
    source: np.ndarray  # where a duplication copies from, or SUBSTITUTION
    shift: np.ndarray  # a substitution adds 1, 2 or 3 to the base, modulo 4


def random_bases(model: Model) -> np.ndarray:
    return np.random.default_rng([model.seed, _FIRST_SEQUENCE]).integers(4, size=model.length, dtype=np.uint8)


def draw_events(model: Model, ratio: float, stream: int, block: int) -> Events:
    """A block of a lineage's history. Each has its own seed, so pauses do not change the history."""
    generator = np.random.default_rng([model.seed, stream, block])
    so_far = np.floor(np.arange(block * _BLOCK, (block + 1) * _BLOCK + 1) * duplication_share(ratio))
    duplications = np.flatnonzero(np.diff(so_far))
    target, source = generator.integers(model.length, size=_BLOCK), np.full(_BLOCK, SUBSTITUTION)
    places = model.length - model.duplication_length + 1
    source[duplications] = generator.integers(places, size=len(duplications))
    target[duplications] = (source[duplications] + generator.integers(1, places, len(duplications))) % places
    return Events(target, source, generator.integers(1, 4, _BLOCK, dtype=np.uint8))


class Lineage:
    """`origin` is a site's own position while it is untouched. Once it is overwritten, it is `~p`,
    where p is the ancestor's site from which it descends. Stream 0, the ancestor, tracks none."""

    def __init__(self, model: Model, bases: np.ndarray, ratio: float, stream: int) -> None:
        self.bases = bases.copy()
        self.origin = np.arange(len(bases) if stream else 0, dtype=np.int32)
        self.events = 0
        self._model, self._ratio, self._stream = model, ratio, stream
        self._duplications = [np.empty((0, 2), np.int64)]

    def advance_to(self, total: int) -> None:
        while self.events < total:
            block, first = divmod(self.events, _BLOCK)
            drawn = draw_events(self._model, self._ratio, self._stream, block)
            events = Events(*(column[first : total - block * _BLOCK] for column in drawn))
            apply_events(events, self._model.duplication_length, self.bases, self.origin)
            copied = events.source != SUBSTITUTION
            self._duplications.append(np.column_stack([events.source[copied], events.target[copied]]))
            self.events += len(events.target)

    def duplications(self) -> np.ndarray:
        """The source and the target of each, oldest first."""
        return np.concatenate(self._duplications)


@kernel
def apply_events(events: Events, length: int, bases: np.ndarray, origin: np.ndarray) -> None:
    for event in range(len(events.target)):
        source, target = events.source[event], events.target[event]
        if source == SUBSTITUTION:
            bases[target] = (bases[target] + events.shift[event]) & 3
            continue
        _copy(bases, source, target, length)
        if len(origin):
            _copy(origin, source, target, length)
            for site in range(target, target + length):
                origin[site] = min(origin[site], ~origin[site])


@kernel
def _copy(values: np.ndarray, source: int, target: int, length: int) -> None:
    """The target gets what the source held before, even where the two overlap."""
    for step in range(length):
        offset = step if target < source else length - 1 - step
        values[target + offset] = values[source + offset]
