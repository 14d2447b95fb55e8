"""The slow, obvious twin of chaining: every earlier nem is tried, on true coordinates."""

from typing import NamedTuple

LEAST_SCORE = 60


class Nem(NamedTuple):
    chrom1: str
    start1: int
    chrom2: str
    start2: int
    length: int
    strand: str

    def intervals(self):
        """In both genomes, read in the direction of the match."""
        first2 = self.start2 if self.strand == "+" else -(self.start2 + self.length)
        return (self.start1, self.start1 + self.length), (first2, first2 + self.length)


def gain(earlier, later, max_gap):
    """What `later` adds to a chain that ends in `earlier`; None if it cannot follow."""
    if (earlier.chrom1, earlier.chrom2, earlier.strand) != (later.chrom1, later.chrom2, later.strand):
        return None
    sides = list(zip(earlier.intervals(), later.intervals(), strict=True))
    gaps = [second[0] - first[1] for first, second in sides]
    if max(gaps) > max_gap or any(second[0] <= first[0] or second[1] <= first[1] for first, second in sides):
        return None
    overlap, drift = max(0, -min(gaps)), max(gaps) - min(gaps)
    drift_cost = 2 * drift.bit_length() + drift * min(max(later.length, 25), 200) // 5000
    return later.length - overlap - drift_cost - max(0, *gaps) // 2000


def best_chains(nems, max_gap):
    """The (score, chain) of the best chain that ends in each nem."""
    best = []
    for nem in sorted(nems):
        gains = [(score, chain, gain(chain[-1], nem, max_gap)) for score, chain in best]
        longer = [(score + added, [*chain, nem]) for score, chain, added in gains if added is not None]
        best.append(max([(nem.length, [nem]), *longer], key=lambda scored: scored[0]))
    return best


def chain_score(chain, max_gap):
    return chain[0].length + sum(gain(chain[at - 1], chain[at], max_gap) for at in range(1, len(chain)))


def blocks(nems, min_span, max_gap):
    """Sorted lists of nems."""
    taken, found = set(), []
    for _, chain in sorted(best_chains(nems, max_gap), key=lambda scored: -scored[0]):
        tails = [chain[-count:] for count in range(1, len(chain) + 1) if taken.isdisjoint(chain[-count:])]
        if not tails:
            continue
        tail = max(tails, key=lambda tail: chain_score(tail, max_gap))
        taken.update(tail)
        spans = [
            last[1] - first[0] for first, last in zip(tail[0].intervals(), tail[-1].intervals(), strict=True)
        ]
        if chain_score(tail, max_gap) >= LEAST_SCORE and min(spans) >= min_span:
            found.append(tail)
    return sorted(found)
