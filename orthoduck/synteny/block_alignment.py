"""Turn the nems of a synteny block into an alignment: ungapped pieces that rise in both genomes."""

from typing import NamedTuple

import numpy as np

from orthoduck.database.genomes import StoredGenomes
from orthoduck.database.letters import reverse_complement
from orthoduck.runtime.jit import kernel

# Unrelated letters differ at 15 of 20 places, so a shifted or inverted stretch soon breaks this bound.
WINDOW, MOST_MISMATCHES = 20, 10
UNRELATED = -1
_N = ord("N")


class Block(NamedTuple):
    block_id: int
    nems: int
    strand: str
    target_id: int
    target: str
    target_length: int
    query_id: int
    query: str
    query_length: int


class Pieces(NamedTuple):
    target_start: np.ndarray
    query_start: np.ndarray  # on the reverse strand, counted along the reverse complement
    length: np.ndarray

    def gaps(self) -> tuple[np.ndarray, np.ndarray]:
        """The bases after each piece but the last, in the target and in the query."""
        return np.diff(self.target_start) - self.length[:-1], np.diff(self.query_start) - self.length[:-1]


def align(genomes: StoredGenomes, block: Block, nems: Pieces) -> tuple[Pieces, int]:
    """The pieces, and their equal bases. `nems` are in the target's order, in forward coordinates.

    Nems on one diagonal are joined if the bases between them are alike, so that substituted sites lift.
    """
    if block.strand == "-":
        nems = nems._replace(query_start=block.query_length - nems.query_start - nems.length)
    overlap = np.append(0, np.maximum(0, -np.minimum(*nems.gaps())))
    trimmed = Pieces(nems.target_start + overlap, nems.query_start + overlap, nems.length - overlap)
    equal = _equal_between(genomes, block, trimmed)
    first, last = np.append(True, equal == UNRELATED), np.append(equal == UNRELATED, True)
    ends = (trimmed.target_start + trimmed.length)[last]
    pieces = Pieces(
        trimmed.target_start[first], trimmed.query_start[first], ends - trimmed.target_start[first]
    )
    return pieces, int(trimmed.length.sum() + equal[equal != UNRELATED].sum())


def _equal_between(genomes: StoredGenomes, block: Block, pieces: Pieces) -> np.ndarray:
    """The equal bases in each gap, or UNRELATED if it cannot be bridged."""
    target_gap, query_gap = pieces.gaps()
    (level,) = np.nonzero(target_gap == query_gap)
    sizes, target_end, query_end = (
        target_gap[level],
        pieces.target_start[level + 1],
        pieces.query_start[level + 1],
    )
    target = genomes.gather(np.full(len(level), block.target_id), target_end - sizes, target_end)
    query_ids = np.full(len(level), block.query_id)
    if block.strand == "+":
        query = genomes.gather(query_ids, query_end - sizes, query_end)
    else:
        start = block.query_length - query_end
        forward = genomes.gather(query_ids, start[::-1], (start + sizes)[::-1])
        query = np.frombuffer(reverse_complement(forward.tobytes()), np.uint8)
    equal, counts = np.full(len(target_gap), UNRELATED), np.empty(len(level), np.int64)
    count_equal((target != query) | (target == _N), sizes, counts)
    equal[level] = counts
    return equal


@kernel
def count_equal(differs: np.ndarray, sizes: np.ndarray, counts: np.ndarray) -> None:
    """For gaps laid end to end: the equal bases of each, or UNRELATED if a window has too many others."""
    start = 0
    for gap in range(len(sizes)):
        counts[gap], in_window = sizes[gap], 0
        for at in range(start, start + sizes[gap]):
            counts[gap] -= differs[at]
            in_window += differs[at]
            if at - WINDOW >= start:
                in_window -= differs[at - WINDOW]
            if in_window > MOST_MISMATCHES:
                counts[gap] = UNRELATED
                break
        start += sizes[gap]
