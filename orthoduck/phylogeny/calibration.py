"""Learn from all families how far a copy may lie from its family, and still be younger than the root.

A copy that is missing on one side of the root is either young and fast, or old and lost there. Which is the
likelier differs from one set of genomes to the next. Old copies that nobody lost are *decoys*: they show how
far the old ones lie. The distant candidates show how many were lost.
"""

from collections import defaultdict

import numpy as np

from orthoduck.parameters.phylogeny import DATING, GENE_ORDER
from orthoduck.phylogeny.dating import Case, Kind, Standards, Trial

_LIMITS_TRIED = 101  # steps of a hundredth of the range, which is finer than the ratios are known


def learn_from_orthologs(trials: list[Trial]) -> Standards:
    rates = [trial.value for trial in trials if trial.kind is Kind.RATE]
    if not rates:
        return Standards()
    syntenic_share = np.mean([trial.value for trial in trials if trial.kind is Kind.SYNTENY])
    is_order_conserved = bool(syntenic_share >= GENE_ORDER.conserved_share)
    return Standards(float(np.median(rates)), is_order_conserved, is_learnt=True)


def calibrate(trials: list[Trial], earlier: Standards) -> Standards:
    """The trials were made by the `earlier` standards."""
    candidates: dict[Case, list[float]] = defaultdict(list)
    decoys: dict[int, list[float]] = defaultdict(list)
    for kind, case, ratio in trials:
        if case and kind is Kind.CANDIDATE:
            candidates[case].append(ratio)
        elif case:
            decoys[case.side].append(ratio)
    limits = {
        case: age_limit(np.array(ratios), np.array(decoys[case.side]))
        for case, ratios in candidates.items()
        if min(len(ratios), len(decoys[case.side])) >= DATING.min_trials
    }
    return earlier._replace(limits=limits)


def age_limit(candidates: np.ndarray, decoys: np.ndarray) -> float:
    """The age ratio up to which the young candidates outweigh the old ones the most."""
    # Beyond the decoys' median nearly all candidates are old, and half of the old ones lie there.
    median = float(np.median(decoys))
    old_per_decoy = (np.count_nonzero(candidates > median) + 1) / (len(decoys) / 2)
    limits = np.linspace(DATING.min_age_limit, max(median, DATING.min_age_limit), _LIMITS_TRIED)
    accepted = np.searchsorted(np.sort(candidates), limits, "right")
    old = old_per_decoy * np.searchsorted(np.sort(decoys), limits, "right")
    young = accepted - old
    return float(limits[np.argmax(young - DATING.false_join_cost * old)])
