"""The length distributions of nems and ems, and the laws fitted to them by maximum likelihood."""

import logging
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from orthoduck.database.steps import Database
from orthoduck.errors import OrthoduckError
from orthoduck.runtime.limits import MAX_BASES

EXPONENTIAL, POWER_LAW = "exponential", "power law"
LAW_OF_CLASS = {"nem": EXPONENTIAL, "em": POWER_LAW}  # what Gao and Miller find
_STEEPEST = 1e6
_SUMMED_TERMS = 64


@dataclass(frozen=True)
class Fit:
    """From `min_length` on, the matches of length L go as exp(parameter * L), or as L ** parameter."""

    law: str
    min_length: int
    parameter: float

    def share_from(self, lengths: ArrayLike) -> np.ndarray:
        """The expected share of the matches that are at least so long."""
        lengths = np.asarray(lengths, dtype=float)
        if self.law == EXPONENTIAL:
            return np.exp(self.parameter * (lengths - self.min_length))
        tails = _scaled_zeta(-self.parameter, lengths) / _scaled_zeta(-self.parameter, self.min_length)
        return (lengths / self.min_length) ** self.parameter * tails


@dataclass(frozen=True)
class Distribution:
    """`matches[i]` matches have the length `lengths[i]`. Lengths rise, from `min_length` or more."""

    min_length: int
    lengths: np.ndarray
    matches: np.ndarray

    def fit(self, law: str) -> Fit | None:
        """None if all matches have one length, which shows no law."""
        if len(self.lengths) < 2:
            return None
        if law == EXPONENTIAL:
            excess = np.average(self.lengths - self.min_length, weights=self.matches.astype(float))
            return Fit(law, self.min_length, -float(np.log1p(1 / excess)))
        mean_log = np.average(np.log(self.lengths / self.min_length), weights=self.matches)
        return Fit(law, self.min_length, -_likeliest_steepness(float(mean_log), self.min_length))

    def distance(self, fit: Fit) -> float:
        """Kolmogorov and Smirnov's: the greatest gap between the seen and the fitted cumulative shares."""
        share = self.matches / self.matches.sum()
        longer = 1 - np.cumsum(share)
        gaps = [longer - fit.share_from(self.lengths + 1), longer + share - fit.share_from(self.lengths)]
        return float(np.abs(gaps).max())


def _scaled_zeta(steepness: float, first: ArrayLike) -> np.ndarray:
    """The sum of (L / first) ** -steepness over L = first, first + 1, ..., by Euler and Maclaurin."""
    first = np.asarray(first, dtype=float)
    head = sum((1 + step / first) ** -steepness for step in range(_SUMMED_TERMS))
    rest = first + _SUMMED_TERMS
    return head + (rest / first) ** -steepness * (rest / (steepness - 1) + 0.5 + steepness / (12 * rest))


def _likeliest_steepness(mean_log: float, min_length: int) -> float:
    """The likelihood has one peak, so a ternary search finds it."""

    def cost(steepness: float) -> float:
        return steepness * mean_log + float(np.log(_scaled_zeta(steepness, min_length)))

    low, high = 1.0, _STEEPEST
    while high - low > 1e-7 * low:
        left, right = (2 * low + high) / 3, (low + 2 * high) / 3
        low, high = (low, right) if cost(left) <= cost(right) else (left, high)
    return low


def choose_distributions(database: Database, matches: str | None, min_length: int) -> dict[str, Distribution]:
    """Of the class asked for, or else of all that were kept."""
    kept = ["nem", "em"] if database.value("database/keep") == "all" else ["nem"]
    distributions = load_distributions(database, [matches] if matches else kept, min(min_length, MAX_BASES))
    if min_length and not any(len(seen.lengths) for seen in distributions.values()):
        raise OrthoduckError(f"No {matches or 'match'} has {min_length:,} bases or more. Lower --min-length.")
    if matches is None and "em" not in kept:
        logging.getLogger("orthoduck").info("These are the nems. For ems too, compare again with --keep all.")
    return distributions


def load_distributions(
    database: Database, classes: Iterable[str], min_length: int
) -> dict[str, Distribution]:
    min_length = max(min_length, database.value("database/min_length"))
    counts = {name: database.frame(f"report/lengths/{name}s", min_length=min_length) for name in classes}
    return {
        name: Distribution(min_length, frame["length"].to_numpy(), frame["matches"].to_numpy())
        for name, frame in counts.items()
    }


def count_table(distributions: dict[str, Distribution]) -> pd.DataFrame:
    tables = []
    for name, seen in distributions.items():
        fit = seen.fit(LAW_OF_CLASS[name])
        share = fit.share_from(seen.lengths) - fit.share_from(seen.lengths + 1) if fit else np.nan
        columns = {"length": seen.lengths, "matches": seen.matches, "fitted": share * seen.matches.sum()}
        tables.append(pd.DataFrame({"class": name, **columns}))
    return pd.concat(tables, ignore_index=True).round({"fitted": 4})


def fit_table(distributions: dict[str, Distribution]) -> pd.DataFrame:
    rows = []
    for name, seen in distributions.items():
        for law in (EXPONENTIAL, POWER_LAW):
            fit = seen.fit(law)
            found = (float(f"{fit.parameter:.6g}"), round(seen.distance(fit), 4)) if fit else (np.nan, np.nan)
            rows.append((name, law, seen.min_length, int(seen.matches.sum()), *found))
    return pd.DataFrame(rows, columns=["class", "law", "min_length", "matches", "parameter", "ks_distance"])
