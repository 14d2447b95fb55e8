"""The slow, obvious twin of the gene steps: walk along every match, one base at a time."""

from collections import Counter, defaultdict
from typing import NamedTuple

CATEGORIES = {"mum": {1}, "nem": {1, 2, 3, 4}, "em": {5, 6}, "nem+em": {1, 2, 3, 4, 5, 6}}


class Gene(NamedTuple):
    gene_id: str
    chrom: str
    start: int
    end: int  # beyond the sequence's length if it crosses the origin


def genes_by_site(genes, genome):
    found = defaultdict(list)
    for gene in genes:
        for position in range(gene.start, gene.end):
            found[gene.chrom, position % len(genome[gene.chrom])].append(gene.gene_id)
    return found


def matched_bases(case, kind="nem", min_length=0):
    """Yield (gene1, gene2, position1, position2) for each base of each matched region."""
    at1, at2 = map(genes_by_site, case.genes, case.genomes)
    for chrom1, start1, chrom2, start2, length, strand, category in case.matches:
        if category in CATEGORIES[kind] and length >= min_length:
            for offset in range(length):
                position1 = start1 + offset
                position2 = start2 + (offset if strand == "+" else length - 1 - offset)
                for gene1 in at1[chrom1, position1]:
                    for gene2 in at2[chrom2, position2]:
                        yield gene1, gene2, position1, position2


def hit_scores(case, kind="nem", min_length=0):
    return Counter(base[:2] for base in matched_bases(case, kind, min_length))


def rivals(scores, pair):
    """The top score of each gene of the pair with any other gene."""
    return tuple(
        max(
            (score for other, score in scores.items() if other != pair and other[side] == pair[side]),
            default=0,
        )
        for side in (0, 1)
    )


def reciprocal_best_hits(scores):
    """(score, runner-up 1, runner-up 2, tied) by pair."""
    ranked = {pair: (score, *rivals(scores, pair)) for pair, score in scores.items()}
    return {
        pair: (score, *rest, score in rest) for pair, (score, *rest) in ranked.items() if score >= max(rest)
    }


def covered_bases(case):
    """By pair, the bases of gene 1 and of gene 2 that lie in any of their matched regions."""
    covered = defaultdict(lambda: (set(), set()))
    for gene1, gene2, position1, position2 in matched_bases(case):
        covered[gene1, gene2][0].add(position1)
        covered[gene1, gene2][1].add(position2)
    return {pair: (len(one), len(two)) for pair, (one, two) in covered.items()}
