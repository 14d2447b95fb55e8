"""Align intervals of many genes to intervals of the target, a batch in each call of the DNA aligner."""

from typing import NamedTuple

import numpy as np

from orthoduck.alignment.dna.pairwise import DnaBuffers, align_pair
from orthoduck.alignment.runs import Runs
from orthoduck.lifting.bases import CodedSequences, read_strand
from orthoduck.lifting.inputs import LiftInputs
from orthoduck.lifting.source import GeneColumns
from orthoduck.readers.annotations.packed import bounds_of
from orthoduck.runtime.jit import kernel
from orthoduck.runtime.threads import map_threads

_BASES_PER_BATCH = 1 << 18


class DnaPairs(NamedTuple):
    gene: np.ndarray
    gene_start: np.ndarray
    gene_end: np.ndarray
    strand_id: np.ndarray
    start: np.ndarray  # on that strand of the target
    end: np.ndarray


class DnaAlignments(NamedTuple):
    """Pair n has the runs from bounds[n] to bounds[n + 1]. They lead from the gene to the strand."""

    runs: Runs
    bounds: np.ndarray

    def each(self) -> list[Runs]:
        bounds = self.bounds.tolist()
        return list(map(self.runs.select, map(slice, bounds, bounds[1:])))


def align_pairs(
    inputs: LiftInputs, pairs: DnaPairs, *, from_start: bool = False, to_end: bool = False
) -> DnaAlignments:
    """What lies beyond a strand's ends is left out."""
    first, stop = inputs.target.readable_columns(pairs.strand_id)
    pairs = pairs._replace(start=np.maximum(pairs.start, first), end=np.minimum(pairs.end, stop))
    lengths = np.maximum([pairs.gene_end - pairs.gene_start, pairs.end - pairs.start], 0)
    counts = np.zeros(len(pairs.gene), np.int64)

    def align_batch(own: slice) -> Runs:
        side = int(lengths[:, own].max(initial=0))
        runs, windows = Runs.allocate(int(lengths[:, own].min(axis=0).sum())), np.empty((2, side), np.uint8)
        genomes = inputs.source.genome.sequences, inputs.source.columns, inputs.target.sequences
        batch = DnaPairs(*(np.ascontiguousarray(column[own]) for column in pairs))
        buffers = DnaBuffers.room_for(side)
        count = _align_batch(*genomes, batch, from_start, to_end, windows, buffers, runs, counts[own])
        return runs.select(slice(count)).copy()

    cuts = (np.flatnonzero(np.diff(lengths[0].cumsum() // _BASES_PER_BATCH)) + 1).tolist()
    batches = list(map(slice, [0, *cuts], [*cuts, None]))
    if len(batches) == 1 or inputs.threads == 1:  # a new thread would need buffers of its own
        return DnaAlignments(Runs.concatenate(map(align_batch, batches)), bounds_of(counts))
    return DnaAlignments(
        Runs.concatenate(map_threads(align_batch, batches, inputs.threads)), bounds_of(counts)
    )


@kernel
def _align_batch(
    source: CodedSequences,
    genes: GeneColumns,
    target: CodedSequences,
    pairs: DnaPairs,
    from_start: bool,
    to_end: bool,
    windows: np.ndarray,
    buffers: DnaBuffers,
    runs: Runs,
    counts: np.ndarray,
) -> int:
    """Returns the number of runs."""
    written = 0
    for pair in range(len(counts)):
        gene, gene_start, start = pairs.gene[pair], pairs.gene_start[pair], pairs.start[pair]
        if gene_start >= pairs.gene_end[pair] or start >= pairs.end[pair]:
            continue
        one, two = windows[0][: pairs.gene_end[pair] - gene_start], windows[1][: pairs.end[pair] - start]
        read_strand(source, genes.strand_id[gene], genes.start[gene] + gene_start, one)
        read_strand(target, pairs.strand_id[pair], start, two)
        stop = align_pair(one, two, from_start, to_end, buffers, runs, written)
        for run in range(written, stop):
            runs.start1[run] += gene_start
            runs.start2[run] += start
        counts[pair], written = stop - written, stop
    return written
