"""What the alignments of some genes' DNA hold of their exons."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from orthoduck.alignment.runs import Runs
from orthoduck.lifting.inputs import LiftInputs
from orthoduck.readers.annotations.packed import bounds_of, groups_of, rows_of
from orthoduck.readers.annotations.records import Span


class ExonicDna(NamedTuple):
    aligned: int  # bases
    matches: int
    gaps: int
    gene_start: int  # of what is aligned
    gene_end: int
    block_starts: np.ndarray  # on the strand
    block_ends: np.ndarray


def compare_exons(
    inputs: LiftInputs,
    loci: Sequence[tuple[int, int]],
    alignments: Sequence[Runs],
    exons: Mapping[int, list[Span]],
) -> list[ExonicDna | None]:
    """Each locus is a gene and a strand, and `exons` are by gene. None where no exon aligns."""
    genes, strand_ids = np.array(loci, np.int64).T
    runs, locus_of_run = Runs.concatenate(alignments), groups_of(bounds_of([own.size for own in alignments]))
    spans = [exons[gene] for gene, _ in loci]
    exon_starts, exon_ends = np.array([span for own in spans for span in own], np.int64).T

    # The blocks are what each run shares with each exon of its gene.
    exon, pair_bounds = rows_of(bounds_of(list(map(len, spans))), locus_of_run)
    run = groups_of(pair_bounds)
    starts, ends = (
        np.maximum(runs.start1[run], exon_starts[exon]),
        np.minimum(runs.end1[run], exon_ends[exon]),
    )
    is_block = starts < ends
    run, starts, lengths = run[is_block], starts[is_block], (ends - starts)[is_block]
    locus, block_starts = locus_of_run[run], starts + (runs.start2 - runs.start1)[run]

    own_genes = (
        inputs.source.columns.strand_id[genes[locus]],
        inputs.source.columns.start[genes[locus]] + starts,
    )
    in_gene = inputs.source.genome.read_intervals(*own_genes, lengths)
    mismatches = np.flatnonzero(
        in_gene != inputs.target.read_intervals(strand_ids[locus], block_starts, lengths)
    )
    bounds = bounds_of(np.bincount(locus, minlength=len(loci)))
    base_bounds = bounds_of(lengths)[bounds]
    aligned = np.diff(base_bounds)
    matches = aligned - np.diff(mismatches.searchsorted(base_bounds))
    gaps = np.bincount(locus_of_run[np.unique(run)], minlength=len(loci)) - 1

    gene_starts, gene_ends, block_ends = starts.tolist(), (starts + lengths).tolist(), block_starts + lengths
    columns = (column.tolist() for column in (bounds[:-1], bounds[1:], aligned, matches, gaps))
    return [
        ExonicDna(
            own_aligned,
            own_matches,
            own_gaps,
            gene_starts[first],
            gene_ends[stop - 1],
            block_starts[first:stop],
            block_ends[first:stop],
        )
        if first < stop
        else None
        for first, stop, own_aligned, own_matches, own_gaps in zip(*columns, strict=True)
    ]
