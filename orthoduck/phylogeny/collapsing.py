"""Let one protein represent all that are nearly identical to it, in time linear in their number.

As in Linclust (Steinegger and Söding 2018), a protein is aligned only with the longest protein that shares a
k-mer of its MinHash sketch.
"""

import numpy as np

from orthoduck.alignment.hashing import HASH_MULTIPLIER
from orthoduck.alignment.protein_set import ProteinSet
from orthoduck.parameters.phylogeny import COLLAPSING
from orthoduck.phylogeny.aligning import align_pairs, unseeded
from orthoduck.phylogeny.tasks import Runner, Stage
from orthoduck.runtime.jit import kernel, shift_right, widen

_BITS_PER_RESIDUE = 5
_KMER_MASK = (1 << (_BITS_PER_RESIDUE * COLLAPSING.kmer_length)) - 1
_NO_HASH = (1 << 63) - 1


def find_representatives(
    proteins: ProteinSet, members: np.ndarray, min_identity: float, runner: Runner, stage: str
) -> np.ndarray:
    """For each protein, the number of its representative; only `members` get another than themselves.

    The proteins must be ordered from the longest."""
    sketches = np.full((len(proteins), COLLAPSING.sketch_size), _NO_HASH, np.int64)
    _fill_sketches(proteins.residues, proteins.starts, sketches)
    representative = np.arange(len(proteins))
    undecided = members
    for step in range(COLLAPSING.max_passes):
        centres = undecided[_likeliest_centres(sketches[undecided], proteins.lengths[undecided])]
        is_centre = centres == undecided
        joining, centres = undecided[~is_centre], centres[~is_centre]
        by_centre = np.argsort(centres, kind="stable")
        joining, centres = joining[by_centre], centres[by_centre]
        alignments = align_pairs(
            proteins, unseeded(centres, joining), runner, Stage(stage, step, COLLAPSING.max_passes)
        )
        is_close = alignments.identical >= min_identity * proteins.lengths[centres]
        representative[joining[is_close]] = centres[is_close]
        undecided = np.sort(joining[~is_close])
    return representative


def _likeliest_centres(sketches: np.ndarray, lengths: np.ndarray) -> np.ndarray:
    """For each row, the first that shares a hash with it and is itself a centre; or else the row itself."""
    centres = np.arange(len(sketches))
    table_size = 2 << int(sketches.size).bit_length()
    _choose_centres(sketches, lengths, np.full(table_size, -1, np.int32), centres)
    return centres


@kernel
def _fill_sketches(residues: np.ndarray, starts: np.ndarray, sketches: np.ndarray) -> None:
    """Each row gets the lowest distinct hashes of its protein's k-mers, in rising order."""
    last = COLLAPSING.sketch_size - 1
    for protein in range(len(sketches)):
        sketch = sketches[protein]
        kmer = 0
        for position in range(starts[protein], starts[protein + 1] - 1):
            kmer = ((kmer << _BITS_PER_RESIDUE) | widen(residues[position])) & _KMER_MASK
            hashed = shift_right((kmer ^ shift_right(kmer, 29)) * HASH_MULTIPLIER, 1)
            if position - starts[protein] + 1 < COLLAPSING.kmer_length or hashed >= sketch[last]:
                continue
            slot = 0
            while sketch[slot] < hashed:
                slot += 1
            if sketch[slot] != hashed:
                for later in range(last, slot, -1):
                    sketch[later] = sketch[later - 1]
                sketch[slot] = hashed


@kernel
def _choose_centres(
    sketches: np.ndarray, lengths: np.ndarray, table: np.ndarray, centres: np.ndarray
) -> None:
    """`table` holds, by hash, the latest centre that has it: the nearest in length.

    A row goes with the centre that most of its hashes lead to. Without any, it becomes a centre.
    """
    mask = len(table) - 1
    for row in range(len(sketches)):
        most_shared = 0
        for hashed in sketches[row]:
            centre = widen(table[hashed & mask])
            if centre < 0 or lengths[row] < COLLAPSING.min_identity * lengths[centre]:
                continue
            shared = 0
            for own in sketches[row]:
                for other in sketches[centre]:
                    shared += (own == other) & (own != _NO_HASH)
            if shared > most_shared:
                most_shared, centres[row] = shared, centre
        if most_shared == 0:
            for hashed in sketches[row]:
                table[hashed & mask] = row
