"""Keep runs of genes on one haplotype, by a Viterbi path through their near-equal loci."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from operator import attrgetter
from typing import NamedTuple

from orthoduck.parameters.lifting import LIFT_CHOICE


class Option(NamedTuple):
    """A locus that a gene may take."""

    locus: int
    gene: int
    source_sequence: int
    source_start: int
    source_end: int
    sequence: int
    middle: int
    cost: float  # 0 for the locus that the gene has


def choose_runs(options: Sequence[Option]) -> Iterator[Option]:
    """One for each gene. The options come in the order of the source."""
    for _, of_sequence in groupby(options, attrgetter("source_sequence")):
        yield from cheapest_path([list(of_gene) for _, of_gene in groupby(of_sequence, attrgetter("gene"))])


def cheapest_path(genes: Sequence[Sequence[Option]]) -> list[Option]:
    costs = [option.cost for option in genes[0]]
    origins = []  # for each option of each further gene, the option before it on the cheapest way there
    for earlier, later in pairwise(genes):
        arrivals = [
            min((costs[index] + step_cost(before, option), index) for index, before in enumerate(earlier))
            for option in later
        ]
        origins.append([index for _, index in arrivals])
        costs = [cost + option.cost for (cost, _), option in zip(arrivals, later, strict=True)]
    path = [costs.index(min(costs))]
    for origin in reversed(origins):
        path.append(origin[path[-1]])
    return [options[index] for options, index in zip(genes, reversed(path), strict=True)]


def step_cost(earlier: Option, later: Option) -> float:
    """Nothing, if the two loci lie as near as neighbours do."""
    if earlier.sequence != later.sequence:
        return LIFT_CHOICE.switch_cost
    source_distance = max(earlier.source_end, later.source_end) - earlier.source_start
    reach = LIFT_CHOICE.neighbour_growth * source_distance + LIFT_CHOICE.neighbour_reach
    return 0 if abs(later.middle - earlier.middle) <= reach else LIFT_CHOICE.jump_cost
