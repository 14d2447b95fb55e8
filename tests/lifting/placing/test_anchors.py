"""The searches for anchors, and the loci that anchors lead to."""

import numpy as np
import pytest

from orthoduck.alignment.gene_chaining import GeneAnchors
from orthoduck.lifting.placing.intervals import search_intervals
from orthoduck.lifting.placing.loci import unchanged_start
from orthoduck.lifting.placing.origins import join_across_origins
from orthoduck.lifting.placing.parts import is_part_of
from orthoduck.lifting.placing.placement import ExpectedInterval, Placement
from orthoduck.lifting.placing.six_frames import search_six_frames
from tests.helpers import random_dna
from tests.lifting.genomes import Gene, evolved, make_gene
from tests.lifting.stages import genome_bases, inputs_of, locus_of

GENE = make_gene("g", 1, [301, 299], strand="+")
RNA = Gene("rna", [("UTR", random_dna(400, 2))])


def diagonals(anchors):
    return set(
        zip(anchors.strand_id.tolist(), (anchors.target_start - anchors.gene_start).tolist(), strict=True)
    )


@pytest.mark.parametrize(("strand", "diagonal"), [("+", (0, 700)), ("-", (1, 500))])
def test_the_six_frames_show_each_exon_though_every_codon_changed_silently(strand, diagonal):
    (other,) = evolved([GENE._replace(strand=strand)], 0.1, seed=3, silent=1)
    inputs = inputs_of([GENE], [random_dna(700, 4), other, random_dna(500, 5)])
    anchors = search_six_frames(inputs, np.array([0]), lambda bases: None)
    assert diagonals(anchors) == {diagonal}
    assert {bool(start > 301) for start in anchors.gene_start} == {False, True}


@pytest.mark.parametrize(("gene", "rate"), [(GENE, 0.55), (RNA, 0.1)])
def test_an_interval_shows_its_gene_and_another_interval_nothing(gene, rate):
    inputs = inputs_of([gene], [random_dna(2000, 6), *evolved([gene], rate, seed=7), random_dna(300, 8)])
    assert (0, 2000) in diagonals(search_intervals(inputs, [ExpectedInterval(0, 0, 1500, 3000, 1)]))
    assert not diagonals(search_intervals(inputs, [ExpectedInterval(0, 0, 0, 1500, 1)]))


@pytest.mark.parametrize(("second_start", "expected"), [(0, 5000), (100, 100)])
def test_an_origin_is_crossed_only_on_one_diagonal(second_start, expected):
    target = genome_bases("A" * 5000)
    anchors = GeneAnchors.of_rows([(0, 0, 0, 4800, 200, 340, 1), (0, 0, 200, second_start, 400, 680, 1)])
    assert join_across_origins(anchors, np.array([600]), target).target_start.tolist() == [4800, expected]
    assert target.is_circular(0) == (expected == 5000)


def test_a_gene_without_a_protein_scores_by_its_bases():
    bases = RNA.pieces[0][1]
    changed = bases[:200] + ("A" if bases[200] != "A" else "C") + bases[201:]
    inputs = inputs_of([RNA], ["N" * 50, changed])
    locus = locus_of(inputs, (0, 50, 200), is_nem=1)
    assert (locus.score, locus.identity, locus.coverage) == (pytest.approx(1.7 * 399 - 2), 399 / 400, 1)
    assert unchanged_start(inputs, locus) is None
    inputs = inputs_of([RNA], ["N" * 50, RNA])
    assert unchanged_start(inputs, locus_of(inputs, (0, 50, 200), is_nem=1)) == 50


@pytest.mark.parametrize(("flank", "is_part"), [(0, True), (2000, False)])
def test_the_rest_of_a_gene_is_a_part_only_at_the_end_of_its_contig(flank, is_part):
    gene = make_gene("g", 9, [600], strand="+")
    bases = gene.pieces[0][1]
    inputs = inputs_of([gene], {"left": [bases[:360]], "right": [random_dna(flank, 10), bases[360:]]})
    main, rest = locus_of(inputs, (0, 0, 360)), locus_of(inputs, (360, flank, 240), strand_id=2)
    assert is_part_of(inputs, rest, Placement(main)) == is_part
    assert not is_part_of(inputs, rest, Placement(main, parts=[rest]))
