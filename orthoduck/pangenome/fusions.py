"""Tell a fused gene from a whole one whose relatives are split.

Both join two genes that most genomes have apart. A fusion lacks the DNA between those two, or splices it
out. A whole gene reads through it: a stop codon or a frameshift has split the others, and kept their length.
"""

import numpy as np

from orthoduck.pangenome.members import Members
from orthoduck.parameters.pangenome import PRESENCE_VERDICTS


def find_whole_genes(members: Members) -> np.ndarray:
    """Of the genes that seem fused, those that span two adjacent genes in most genomes of their group."""
    seemingly_fused = np.flatnonzero(members.is_fused & members.has_locus)
    is_whole = []
    for gene in seemingly_fused.tolist():
        parts = members.longest_genes(members.group[gene])
        parts = parts[
            members.has_locus[parts]
            & ~members.is_fused[parts]
            & (members.length[parts] < members.length[gene])
        ]
        is_split = _spans_both(members, gene, parts - 1, parts) | _spans_both(members, gene, parts, parts + 1)
        is_whole.append(2 * np.count_nonzero(is_split) > len(parts))
    return seemingly_fused[np.array(is_whole, bool)]


def _spans_both(members: Members, gene: int, first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """By pair of adjacent genes: whether they and the DNA between them are as long as the gene's CDS."""
    first, second = np.maximum(first, 0), np.minimum(second, len(members.group) - 1)
    are_adjacent = first != second
    for column in (members.genome, members.sequence, members.strand):
        are_adjacent &= column[first] == column[second]
    between = members.start[second] - members.end[first]
    codons = members.length[first] + members.length[second] + 1 - members.length[gene]  # one more stop codon
    return are_adjacent & (np.abs(3 * codons + between) <= PRESENCE_VERDICTS.max_splitting_indel)
