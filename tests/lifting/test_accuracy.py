"""The errors of a whole lift, on an evolved genome whose truth is known."""

from collections import Counter

from tests.lifting.evolution import Evolution
from tests.lifting.genomes import laid_out, lift


def lies_within(lifted, true):
    """Whether half of its exons' bases do."""
    (chrom, strand, _, exons), (true_chrom, true_strand, _, true_exons) = lifted, true
    first, last = true_exons[0][0], true_exons[-1][1]
    shared = sum(max(0, min(end, last) - max(start, first) + 1) for start, end in exons)
    is_half = 2 * shared >= sum(end - start + 1 for start, end in exons)
    return (chrom, strand) == (true_chrom, true_strand) and is_half


def count_outcomes(folder):
    evolution = Evolution(genes=900, seed=1)
    fates, lifted = lift(folder, evolution.one, evolution.two)
    truth = laid_out(evolution.two)[1]
    counts = Counter()
    for name, right_statuses in evolution.right_statuses.items():
        if name not in lifted:
            counts["missed" if name in truth else "rightly absent"] += 1
        elif name in truth and lies_within(lifted[name], truth[name]):
            counts["placed"] += 1
            counts["exact CDS"] += lifted[name][2] == truth[name][2] != []
            counts["exact exons"] += lifted[name] == truth[name]
        else:
            counts["misplaced"] += 1
        if (status := fates.loc[name, "status"]) not in right_statuses:
            counts[f"wrongly {status}"] += 1
    return dict(counts)


def test_the_counts_of_right_and_wrong_genes_hold(tmp_path):
    """They are held exactly, since a mistuned threshold often trades one kind of error for another.

    A change that is meant to move them should lower the errors, and then brings the new counts with it.
    """
    assert count_outcomes(tmp_path) == {
        "placed": 708,
        "exact CDS": 563,
        "exact exons": 636,
        "misplaced": 12,
        "missed": 85,
        "rightly absent": 95,
        "wrongly intact": 3,
        "wrongly changed": 4,
        "wrongly partial": 4,
        "wrongly lost": 59,
        "wrongly not found": 25,
    }
