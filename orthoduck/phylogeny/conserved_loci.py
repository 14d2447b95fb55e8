"""Part old paralogs whose sequences hide their age, as after gene conversion, by their neighbours.

If two copies on one side of the root each keep the neighbours of a different copy on the other side, then
both loci were there before the root.
"""

from orthoduck.parameters.orthology import LINEAL_COPY
from orthoduck.parameters.phylogeny import DATING
from orthoduck.phylogeny.clades import ROOT
from orthoduck.phylogeny.lineages import FamilyGenes, Lineage


def split_conserved_loci(orthogroup: Lineage, genes: FamilyGenes) -> list[Lineage]:
    """Gives the orthogroup itself, unless it holds two such loci or more."""
    sides = genes.clades.children[ROOT]
    births = [born for born, _ in orthogroup.copies]
    if not all(0 < births.count(side) <= DATING.max_rivals for side in sides):
        return [orthogroup]
    left, right = (_copies_of_side(orthogroup, side, genes) for side in sides)
    shared = [
        [genes.shared_neighbours(genes.sample(one), genes.sample(other)) for other in right] for one in left
    ]
    loci = [
        (row, column)
        for row in range(len(left))
        for column in range(len(right))
        if _stands_out(shared, row, column)
    ]
    if len(loci) < 2:
        return [orthogroup]

    for side, copies, kept in zip(sides, (left, right), zip(*loci, strict=True), strict=True):
        parents = [copies[at] for at in kept]
        for copy in copies:
            if copy not in parents:
                sample = genes.sample(copy)
                min(parents, key=lambda parent: genes.distance(sample, genes.sample(parent))).add_copy(
                    side, copy
                )
    for row, column in loci:
        left[row].absorb(right[column])
    return [left[row] for row, _ in loci]


def _copies_of_side(orthogroup: Lineage, side: int, genes: FamilyGenes) -> list[Lineage]:
    """Those that arose on the branch to a child of the root, and their parent. None, if that has no gene."""
    inside = genes.clades.mask(side)
    own = [gene for rank, gene in orthogroup.genes.items() if inside >> rank & 1]
    if not own:
        return []
    parent = genes.lineage_of(own)
    for born, copy in orthogroup.copies:
        if born != side and genes.clades.holds(side, born):
            parent.add_copy(born, copy)
    return [parent, *(copy for born, copy in orthogroup.copies if born == side)]


def _stands_out(shared: list[list[int]], row: int, column: int) -> bool:
    """Whether two copies share clearly more neighbours with each other than either does with any other."""
    in_row = [count for at, count in enumerate(shared[row]) if at != column]
    in_column = [counts[column] for at, counts in enumerate(shared) if at != row]
    return (
        shared[row][column]
        >= LINEAL_COPY.neighbour_ratio * max(in_row + in_column) + LINEAL_COPY.neighbour_margin
    )
