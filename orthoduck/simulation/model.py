"""The parameters of a simulation, and how many events take two lineages to a given distance."""

import math
from dataclasses import dataclass

from orthoduck.errors import OrthoduckError

ANCESTRAL_RATIO = 0.01
_LONGEST = 2**31 - 1  # ancestry is held in 32 bits a site
_MOST_OVERWRITES = 1000  # the repeats settle within five
_HALVINGS = 100


@dataclass(frozen=True)
class Model:
    length: int
    duplication_length: int
    overwrites: float
    min_length: int
    seed: int
    ratios: tuple[float, ...]  # duplications per substitution, m/n
    distances: tuple[float, ...]

    def __post_init__(self) -> None:
        if self.duplication_length < 1:
            raise OrthoduckError(
                f"A duplication must be at least 1 base long, not {self.duplication_length}."
            )
        if not 2 * self.duplication_length <= self.length <= _LONGEST:
            raise OrthoduckError(
                f"The length must lie between two duplications ({2 * self.duplication_length:,} bases) "
                f"and {_LONGEST:,}, not {self.length:,}."
            )
        # Where chance alone matches every site many times, the matches grow with the square of the length.
        shortest = math.ceil(math.log(self.length, 4))
        if not shortest <= self.min_length <= self.length:
            raise OrthoduckError(
                f"In genomes of {self.length:,} bases the minimum length must lie between {shortest}, "
                f"below which chance matches every site, and their length, not {self.min_length}."
            )
        if not 0 <= self.overwrites <= _MOST_OVERWRITES:
            raise OrthoduckError(
                f"The overwrites a site must lie between 0 and {_MOST_OVERWRITES:,}, not {self.overwrites}."
            )
        if self.seed < 0:
            raise OrthoduckError(f"The seed must be 0 or more, not {self.seed}.")
        if not self.ratios or not self.distances:
            raise OrthoduckError("A simulation needs at least one ratio and one distance.")
        for ratio in self.ratios:
            if not ratio >= 0:
                raise OrthoduckError(f"A ratio m/n must be 0 or more, or inf for n = 0, not {ratio}.")
        for distance in self.distances:
            if not 0 <= distance < 1:
                raise OrthoduckError(
                    f"A distance is a share of the genome, from 0 to below 1, not {distance}."
                )

    def events_to_overwrite(self, overwrites: float) -> int:
        """The events after which the ancestor's sites have been overwritten so often on average."""
        return round(overwrites * self.length / self.duplication_length / duplication_share(ANCESTRAL_RATIO))

    def events_to_reach(self, distance: float, ratio: float) -> int:
        """The events in each lineage after which lineal orthologs should leave `distance` uncovered."""
        low, high = 0.0, 50.0 * self.length
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            low, high = (middle, high) if self._coverage(middle, ratio) > 1 - distance else (low, middle)
        return round(low)

    def _coverage(self, events: float, ratio: float) -> float:
        """The chance that a site was never overwritten, and lies in a long enough run without a mismatch."""
        share, per_site = duplication_share(ratio), 2 * events / self.length
        untouched = math.exp(-per_site * share * self.duplication_length)
        same = 1 / 4 + 3 / 4 * math.exp(-4 / 3 * per_site * (1 - share))
        return untouched * same**self.min_length * (1 + (self.min_length - 1) * (1 - same))


def duplication_share(ratio: float) -> float:
    """The share of all events that are duplications."""
    return 1.0 if math.isinf(ratio) else ratio / (1 + ratio)


def regime_name(ratio: float) -> str:
    return {0: "m=0", math.inf: "n=0"}.get(ratio, f"m/n={ratio}")
