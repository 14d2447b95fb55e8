"""What a riparian plot shows: the blocks between neighbouring genomes, and the order of their sequences."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from orthoduck.database.steps import Database
from orthoduck.synteny.gene_blocks import stage_gene_blocks

NO_SOURCE = -1
MOST_RIBBONS = 10_000  # more would be too heavy for a drawing program
_LEAST_RUN = 5  # genes in a row from one reference sequence that give a part of a block its own colour
_MOST_CHROMOSOMES = 50  # a genome with more sequences is a draft, whose names tell no order
_LARGE_SHARE = 0.01  # of a genome's genes
_ROMAN = {"I": 1, "V": 5, "X": 10}


@dataclass(eq=False)
class Chromosome:
    """Or any other sequence. Positions along it are the ranks of its genes."""

    row: int
    name: str
    genes: int
    is_flipped: bool = False


class Span(NamedTuple):
    chromosome: Chromosome
    start: int
    end: int

    def drawn_ends(self) -> tuple[int, int]:
        """From the chromosome's left end, as it is drawn."""
        genes = self.chromosome.genes
        return (
            (genes - self.end, genes - self.start) if self.chromosome.is_flipped else (self.start, self.end)
        )


class Ribbon(NamedTuple):
    """A block, or the part of one whose genes lie on one sequence of the reference: its `source`."""

    above: Span
    below: Span
    is_reverse: bool
    genes: int
    source: Chromosome | None

    def is_twisted(self) -> bool:
        return self.is_reverse ^ self.above.chromosome.is_flipped ^ self.below.chromosome.is_flipped


class Riparian(NamedTuple):
    genomes: Sequence[str]
    reference: int  # its row
    rows: list[list[Chromosome]]  # from left to right
    ribbons: list[Ribbon]  # the largest first
    ribbons_left_out: int
    sequences_left_out: int


def load_riparian(database: Database, genomes: Sequence[str], reference: int | None = None) -> Riparian:
    """The reference gives the colours and the order. By default it is the genome in the fewest pieces."""
    chromosomes = [
        Chromosome(*row) for row in database.rows("report/groups/stage_gene_order", genomes=genomes)
    ]
    rows: list[list[Chromosome]] = [[] for _ in genomes]
    for chromosome in chromosomes:
        rows[chromosome.row].append(chromosome)
    if reference is None:
        reference = min(range(len(rows)), key=lambda row: _l90(rows[row]))
    stage_gene_blocks(database, list(pairwise(genomes)))
    pairs = database.execute("report/groups/block_pairs", reference=reference).fetchnumpy()
    ribbons = sorted(_ribbons(pairs, chromosomes), key=lambda ribbon: -ribbon.genes)
    drawn = ribbons[:MOST_RIBBONS]

    joined = {span.chromosome for ribbon in drawn for span in (ribbon.above, ribbon.below)}
    rows = [_worth_drawing(row, joined) for row in rows]
    rows[reference] = _in_own_order(rows[reference])
    for row in range(reference + 1, len(rows)):
        rows[row] = _following(rows[row], rows[row - 1], drawn)
    for row in reversed(range(reference)):
        rows[row] = _following(rows[row], rows[row + 1], drawn)
    sequences_left_out = len(chromosomes) - sum(map(len, rows))
    return Riparian(genomes, reference, rows, drawn, len(ribbons) - len(drawn), sequences_left_out)


def _ribbons(pairs: dict[str, np.ndarray], chromosomes: list[Chromosome]) -> list[Ribbon]:
    def span(side: int, first: int, end: int) -> Span:
        ranks = pairs[f"rank{side}"][first:end]
        return Span(chromosomes[pairs[f"sequence{side}"][first]], int(ranks.min()), int(ranks.max()) + 1)

    ribbons = []
    block_starts = np.flatnonzero(np.diff(pairs["block"], prepend=-1)).tolist()
    for block_start, block_end in pairwise([*block_starts, len(pairs["block"])]):
        parts = colour_parts(pairs["source"][block_start:block_end])
        bounds = [block_start + offset for offset, _ in parts] + [block_end]
        for (first, end), (_, source) in zip(pairwise(bounds), parts, strict=True):
            is_reverse = bool(pairs["is_reverse"][first])
            origin = None if source == NO_SOURCE else chromosomes[source]
            ribbons.append(Ribbon(span(1, first, end), span(2, first, end), is_reverse, end - first, origin))
    return ribbons


def colour_parts(sources: np.ndarray) -> list[tuple[int, int]]:
    """Where each part of a block begins, and its source. A few genes that moved do not part it."""
    known = np.flatnonzero(sources != NO_SOURCE)
    if not len(known):
        return [(0, NO_SOURCE)]
    run_starts = np.flatnonzero(np.diff(sources[known], prepend=NO_SOURCE))
    is_long = np.diff(run_starts, append=len(known)) >= _LEAST_RUN
    parts: list[tuple[int, int]] = []
    for start in known[run_starts[is_long]].tolist():
        if not parts or sources[start] != parts[-1][1]:
            parts.append((start if parts else 0, int(sources[start])))
    return parts or [(0, Counter(sources[known].tolist()).most_common(1)[0][0])]


def _worth_drawing(row: list[Chromosome], joined: set[Chromosome]) -> list[Chromosome]:
    """A large sequence stays even without a ribbon, since that shows how little synteny there is."""
    least_genes = _LARGE_SHARE * sum(own.genes for own in row)
    kept = [own for own in row if own in joined or own.genes >= least_genes]
    return kept or _longest(row)[:_MOST_CHROMOSOMES]


def _following(row: list[Chromosome], settled: list[Chromosome], ribbons: list[Ribbon]) -> list[Chromosome]:
    """Flip and order the sequences of a row so that their ribbons to a settled row run straight."""
    offset, offsets = 0, {}
    for chromosome in settled:
        offsets[chromosome] = offset
        offset += chromosome.genes
    partners: dict[Chromosome, list[tuple[float, int]]] = defaultdict(list)
    twisted_surplus: Counter[Chromosome] = Counter()
    for ribbon in ribbons:
        for own, other in ((ribbon.above, ribbon.below), (ribbon.below, ribbon.above)):
            if own.chromosome.row == row[0].row and other.chromosome in offsets:
                middle = offsets[other.chromosome] + sum(other.drawn_ends()) / 2
                partners[own.chromosome].append((middle, ribbon.genes))
                twisted_surplus[own.chromosome] += ribbon.genes if ribbon.is_twisted() else -ribbon.genes
    for chromosome in row:
        chromosome.is_flipped = twisted_surplus[chromosome] > 0
    return sorted(_longest(row), key=lambda own: _weighted_median(partners[own]) if partners[own] else offset)


def _weighted_median(values_and_weights: list[tuple[float, int]]) -> float:
    values, weights = zip(*sorted(values_and_weights), strict=True)
    return values[int(np.searchsorted(np.cumsum(weights), sum(weights) / 2))]


def _longest(row: list[Chromosome]) -> list[Chromosome]:
    return sorted(row, key=lambda chromosome: -chromosome.genes)


def _l90(row: list[Chromosome]) -> int:
    """The fewest sequences that hold 90% of the genes."""
    running_sum = np.cumsum([chromosome.genes for chromosome in _longest(row)])
    return int(np.searchsorted(running_sum, 0.9 * running_sum[-1])) + 1


def _in_own_order(row: list[Chromosome]) -> list[Chromosome]:
    """chr2 comes before chr10, and chrV before chrIX."""
    if len(row) > _MOST_CHROMOSOMES:
        return _longest(row)
    numerals = {own: re.search(r"(?<![A-Z])[IVX]+$", own.name) for own in row}
    if sum(map(bool, numerals.values())) > len(row) / 2:
        return sorted(row, key=lambda own: _roman(found[0]) if (found := numerals[own]) else np.inf)
    return sorted(row, key=lambda own: re.sub(r"\d+", lambda digits: digits[0].zfill(20), own.name))


def _roman(numeral: str) -> int:
    values = [_ROMAN[letter] for letter in numeral]
    return sum(-value if value < after else value for value, after in pairwise([*values, 0]))
