"""The status of a gene with a model and without one, and the verdict on a whole target."""

from types import SimpleNamespace

import pytest

from orthoduck.lifting.placing.placement import ExpectedInterval, Placement
from orthoduck.lifting.verdicts.absence import judge_absence
from orthoduck.lifting.verdicts.fates import lift_genes
from orthoduck.lifting.verdicts.kinship import is_relative
from tests.helpers import random_dna
from tests.lifting.genomes import Gene, make_gene
from tests.lifting.stages import inputs_of, locus_of

GENE = make_gene("g", 1, [600], strand="+")
FIRST, INTRON, SECOND = random_dna(300, 2), "GT" + random_dna(96, 3) + "AG", random_dna(200, 4)


def fates(inputs, placement):
    lifted = lift_genes(inputs, [placement], lambda genes: None)
    return [(each.part, each.copy, each.fate.status, each.fate.cause) for each in lifted]


@pytest.mark.parametrize(
    ("rest", "verdict"),
    [
        (SECOND, ("intact", None)),
        ("C" * 900, ("changed", "lost exon")),
        ("N" * 900, ("partial", "gap")),
        ("", ("partial", "end of sequence")),
    ],
    ids=["whole", "replaced", "hidden", "cut off"],
)
def test_a_gene_without_a_protein_is_judged_by_its_exons(rest, verdict):
    rna = Gene("rna", [("UTR", FIRST), ("intron", INTRON), ("UTR", SECOND)])
    inputs = inputs_of([rna], [FIRST + INTRON + rest])
    assert fates(inputs, Placement(locus_of(inputs, (0, 0, 300)))) == [(1, 0, *verdict)]


@pytest.mark.parametrize(("distance", "verdict"), [(50, ("partial", "gap")), (70, ("changed", "early stop"))])
def test_an_n_beside_a_mutation_takes_the_blame(distance, verdict):
    bases = GENE.pieces[0][1]
    broken = bases[:300] + "TAA" + bases[303 : 303 + distance] + "N" + bases[304 + distance :]
    inputs = inputs_of([GENE], [broken])
    assert fates(inputs, Placement(locus_of(inputs, (0, 0, 300)))) == [(1, 0, *verdict)]


@pytest.mark.parametrize(
    ("codons", "neighbours", "verdict"),
    [
        (30, 2, ("lost", "only a fragment is left")),
        (30, 1, ("not found", "only a fragment is left")),
        (60, 2, ("changed", "shortened")),
    ],
)
def test_a_fragment_of_a_gene_is_not_written(codons, neighbours, verdict):
    gene = make_gene("g", 1, [1500], strand="+")
    inputs = inputs_of([gene], [gene.pieces[0][1][: 3 * codons] + "TAA" + "C" * 3000])
    placement = Placement(locus_of(inputs, (0, 0, 3 * codons)), neighbours=neighbours)
    (lifted,) = lift_genes(inputs, [placement], lambda genes: None)
    assert lifted.fate[:2] == verdict
    assert (lifted.gene is not None) == (verdict[0] == "changed")


def test_a_gene_is_followed_by_its_parts_and_its_copies():
    bases = GENE.pieces[0][1]
    inputs = inputs_of([GENE], {"left": [bases[:360]], "right": [bases[360:]], "copy": [bases]})
    part, copy = locus_of(inputs, (360, 0, 240), strand_id=2), locus_of(inputs, (0, 0, 600), strand_id=4)
    assert fates(inputs, Placement(locus_of(inputs, (0, 0, 360)), parts=[part], copies=[copy])) == [
        (1, 0, "partial", "split over sequences"),
        (2, 0, "partial", "split over sequences"),
        (1, 1, "intact", None),
    ]


@pytest.mark.parametrize(
    ("start", "end", "identity", "verdict"),
    [
        (101, 700, 0.5, ("lost", "its neighbours are there without it")),
        (101, 701, 0.75, ("lost", "its neighbours are there without it")),
        (101, 701, 0.74, ("not found", "nothing in its place is recognisable")),
        (100, 200, 1, ("not found", "a gap lies in its place")),
    ],
)
def test_a_gene_is_lost_only_where_it_would_have_been_seen(start, end, identity, verdict):
    inputs = inputs_of([GENE], ["N" + "A" * 1000])
    placement = Placement(expected=ExpectedInterval(0, 0, start, end, identity))
    assert judge_absence(inputs, inputs.source.genes[0], placement)[:2] == verdict


@pytest.mark.parametrize(
    ("faint", "close", "syntenic", "expected"),
    [(26, 0, 0, True), (25, 0, 0, False), (18, 1, 1, False), (17, 1, 1, True), (0, 0, 0, False)],
)
def test_a_relative_has_many_of_the_genes_or_close_ones(faint, close, syntenic, expected):
    kinds = [(0.69, 1)] * faint + [(0.7, 0)] * close + [(0.3, 2)] * syntenic
    placed = [Placement(SimpleNamespace(identity=identity), neighbours) for identity, neighbours in kinds]
    assert is_relative(placed + [Placement()] * (100 - len(placed))) == expected


@pytest.mark.parametrize(
    ("between", "status"),
    [("", "lost"), ("N" * 50, "not found"), (random_dna(600, 8), "not found")],
    ids=["nothing", "a gap", "room"],
)
def test_a_gene_whose_flanks_join_up_is_lost_despite_a_gap_elsewhere(between, status):
    left, right = random_dna(800, 6), random_dna(800, 7)
    inputs = inputs_of([left, GENE, right], ["N" * 50 + left + between + right])
    placement = Placement(expected=ExpectedInterval(0, 0, 0, inputs.target.size, 0.5))
    assert judge_absence(inputs, inputs.source.genes[0], placement).status == status
