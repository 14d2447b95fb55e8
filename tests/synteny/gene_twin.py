"""The slow, obvious twin of the blocks of genes, as docs/blocks-method.md states their rules."""

import itertools
import math
from collections import Counter, defaultdict
from typing import NamedTuple

MAX_COPIES, MAX_SKIPPED, MIN_ANCHORS, MAX_EVALUE, MIN_SEQUENCE_LOCI = 16, 20, 3, 0.1, 100


class Gene(NamedTuple):
    key: int
    chrom: str
    start: int
    strand: str | None
    family: int | None
    called_with: int | None = None


class Locus(NamedTuple):
    rank: int
    chrom: str
    family: int
    strand: str | None
    genes: tuple


def loci(genes, other):
    """`genes` are in the order of their genome."""
    shared = {gene.family for gene in other} - {None}
    paired = [gene for gene in genes if gene.family in shared]
    found = []
    for (chrom, family), run in itertools.groupby(paired, key=lambda gene: (gene.chrom, gene.family)):
        array = tuple(run)
        strands = {gene.strand for gene in array} - {None}
        found.append(Locus(len(found), chrom, family, strands.pop() if len(strands) == 1 else None, array))
    return found


def calls(one, two):
    return [(a, b) for a in one.genes for b in two.genes if a.called_with == b.key]


def anchors(loci1, loci2):
    copies = Counter(locus.family for locus in loci1) | Counter(locus.family for locus in loci2)
    return [
        (one, two)
        for one in loci1
        for two in loci2
        if one.family == two.family and (copies[one.family] <= MAX_COPIES or calls(one, two))
    ]


def agrees(anchor, direction):
    """Whether the strands of an anchor suit a chain's direction; None if one is unknown."""
    one, two = anchor
    return None if None in (one.strand, two.strand) else (one.strand == two.strand) == (direction == 1)


def step(anchor, other):
    return max(abs(one.rank - two.rank) for one, two in zip(anchor, other, strict=True))


def points(anchor, direction):
    return 200 if agrees(anchor, direction) is False else 1000


def chain_score(chain, direction):
    gaps = [1000 * step(a, b) - points(a, direction) for a, b in itertools.pairwise(chain)]
    return sum(points(anchor, direction) for anchor in chain) - sum(gap // 25 for gap in gaps)


def chains(anchors, direction):
    def may_follow(earlier, later):
        return (
            (earlier[0].chrom, earlier[1].chrom) == (later[0].chrom, later[1].chrom)
            and later[0].rank > earlier[0].rank
            and direction * later[1].rank > direction * earlier[1].rank
            and step(earlier, later) - 1 <= MAX_SKIPPED
        )

    def score(chain):
        return chain_score(chain, direction)

    best = []
    for anchor in anchors:
        longer = [[*chain, anchor] for chain in best if may_follow(chain[-1], anchor)]
        best.append(max([[anchor], *longer], key=score))
    taken = set()
    for chain in sorted(best, key=score, reverse=True):
        tails = [chain[-count:] for count in range(1, len(chain) + 1) if taken.isdisjoint(chain[-count:])]
        if tails:
            tail = max(tails, key=score)
            taken.update(tail)
            if len(tail) >= MIN_ANCHORS:
                yield tail


def settled(directed_chains):
    """Each anchor stays in one chain, and a chain is cut where that leaves too long a gap."""
    claims = defaultdict(list)
    for direction, chain in directed_chains:
        for at, anchor in enumerate(chain):
            nearest = min(step(anchor, other) for other in chain[max(at - 1, 0) : at + 2] if other != anchor)
            claims[anchor].append((nearest, agrees(anchor, direction) is False, -direction))
    for direction, chain in directed_chains:
        piece = []
        for anchor in chain:
            if min(claims[anchor])[2] != -direction:
                continue
            if piece and step(piece[-1], anchor) - 1 > MAX_SKIPPED:
                yield direction, piece
                piece = []
            piece.append(anchor)
        yield direction, piece


def evalue(chain, direction, anchors, loci1, loci2):
    chroms = [locus.chrom for locus in chain[0]]
    sizes = [
        max(MIN_SEQUENCE_LOCI, sum(locus.chrom == chrom for locus in side))
        for side, chrom in zip((loci1, loci2), chroms, strict=True)
    ]
    local = sum([one.chrom, two.chrom] == chroms for one, two in anchors) / math.prod(sizes)
    density = max(local, len(anchors) / (len(loci1) * len(loci2)))
    expected = len(anchors)
    for earlier, later in itertools.pairwise(chain):
        size = step(earlier, later)
        by_chance = density * (size**2 - (size - 1) ** 2) / 2
        by_descent = (1 / size - 1 / (size + 1)) * {True: 0.9, False: 0.1, None: 0.5}[
            agrees(later, direction)
        ]
        expected *= by_chance / by_descent
    return expected


def gene_pairs(one, two):
    pairs = set(calls(one, two))
    called = {gene for pair in pairs for gene in pair}
    for place, gene in enumerate(one.genes):
        if gene not in called:
            pairs.add((gene, two.genes[: place + 1][-1]))
    for place, gene in enumerate(two.genes):
        if gene not in called:
            pairs.add((one.genes[: place + 1][-1], gene))
    return pairs


def blocks(genes1, genes2):
    """The strand and the sorted pairs of keys of each block, along genome 1."""
    loci1, loci2 = loci(genes1, genes2), loci(genes2, genes1)
    every = anchors(loci1, loci2)
    found = []
    for direction, chain in settled([(way, chain) for way in (1, -1) for chain in chains(every, way)]):
        if len(chain) >= MIN_ANCHORS and evalue(chain, direction, every, loci1, loci2) <= MAX_EVALUE:
            pairs = sorted((a.key, b.key) for anchor in chain for a, b in gene_pairs(*anchor))
            found.append(("+" if direction == 1 else "-", pairs))
    return sorted(found, key=lambda block: block[1])
