"""The best hits of each window, against a sort of all hits."""

from types import SimpleNamespace
from unittest.mock import patch

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from orthoduck.lifting.placing import culling, six_frames
from orthoduck.lifting.placing.culling import BestHits, ProteinHits
from orthoduck.lifting.placing.six_frames import search_six_frames
from orthoduck.parameters.lifting import LIFT_ANCHORS
from tests.lifting.genomes import evolved, make_gene
from tests.lifting.stages import inputs_of

HIT = st.tuples(*(st.integers(0, most) for most in (1, 100, 20, 1, 5, 3)))


@given(st.lists(st.lists(HIT, max_size=12), max_size=6))
def test_each_window_keeps_its_best_hits_in_whatever_batches_they_come(batches):
    best = BestHits(SimpleNamespace(bounds=np.array([0, 120, 240])), hits_per_window=2)
    with patch.object(culling, "_MIN_WAITING", 0):
        for batch in batches:
            best.add(ProteinHits(*np.array(batch, np.int64).reshape(-1, 6).T))
    by_window = {}
    for hit in (hit for batch in batches for hit in batch):
        cds, first, codons, strand_id, start, score = hit
        window = cds, (first + codons // 2) // LIFT_ANCHORS.culling_window
        by_window.setdefault(window, []).append(((-score, strand_id, start, first, codons), hit))
    expected = [hit for ranked in by_window.values() for _, hit in sorted(ranked)[:2]]
    assert sorted(zip(*best.hits(), strict=True)) == sorted(expected)


def test_a_family_with_more_hits_than_a_buffer_holds_leaves_each_gene_its_own_copy():
    family = [evolved([make_gene("g", 1, [300], strand="+")], 0.05, seed)[0] for seed in range(400)]
    family = [gene._replace(name=f"g{n}") for n, gene in enumerate(family)]
    inputs = inputs_of(family, family)
    culled, whole = (
        search_six_frames(inputs, np.arange(400), lambda bases: None, most) for most in (32, 10**6)
    )
    assert len(culled.gene) <= 400 * 2 * 32 < six_frames._HITS_PER_CALL < len(whole.gene)

    def on_own_copy(anchors):
        return set(anchors.gene[anchors.target_start - anchors.gene_start == 300 * anchors.gene])

    assert on_own_copy(culled) == on_own_copy(whole) != set()
