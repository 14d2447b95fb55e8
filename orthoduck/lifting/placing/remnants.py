"""What is left of a broken gene scores less than a whole paralog does, but is more alike where both align."""

import numpy as np

from orthoduck.lifting.cds_alignment import matches_of
from orthoduck.lifting.codons import CODON_TABLES, codons_of
from orthoduck.lifting.inputs import LiftInputs
from orthoduck.lifting.placing.loci import Locus
from orthoduck.parameters.lifting import LIFT_CHOICE


def is_remnant(inputs: LiftInputs, locus: Locus, placed: Locus) -> bool:
    """Whether `locus` is the gene, and `placed` a paralog. They are compared on the same residues."""
    if locus.protein_alignment is None or placed.protein_alignment is None:
        return False
    own, other = _identical(inputs, locus), _identical(inputs, placed)
    shared = ~np.isnan(own + other)
    if shared.mean() < LIFT_CHOICE.min_coverage or shared.sum() < 2:
        return False
    advantage = own[shared] - other[shared]
    # A sign test, over the residues that only one of the two has kept.
    is_significant = advantage.sum() >= LIFT_CHOICE.closer_deviations * np.sqrt(np.count_nonzero(advantage))
    # A paralog differs all along. The gene itself, with one exon misaligned, does not.
    least = min(half.mean() for half in np.array_split(advantage, 2))
    return bool(is_significant and least >= LIFT_CHOICE.closer_identity)


def _identical(inputs: LiftInputs, locus: Locus) -> np.ndarray:
    """By residue of the longest protein: 1 if it is identical, 0 if not, and NaN if unaligned."""
    assert locus.protein_alignment
    cds = inputs.source.genes[locus.gene].longest_cds
    protein, table = inputs.source.protein(cds), CODON_TABLES[inputs.source.genetic_code(cds)]
    identical = np.full(len(protein), np.nan)
    for match in matches_of(locus.protein_alignment.cigar()):
        wanted = protein[match.residue : match.end_residue]
        found = table[codons_of(inputs.target.read(locus.strand_id, match.start, match.end))]
        identical[match.residue : match.end_residue] = found[: len(wanted)] == wanted
    return identical
