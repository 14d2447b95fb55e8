"""What is placed as a whole, which CDS become references, and what is learnt from them."""

from copy import deepcopy

import numpy as np
import pytest

from orthoduck.alignment.spliced.signals import NO_START
from orthoduck.lifting.bases import encode
from orthoduck.lifting.codons import codons_of
from orthoduck.lifting.source import prepare_source
from orthoduck.lifting.training import learn_signals
from orthoduck.readers.annotations.records import Gene, Part
from tests.helpers import random_dna
from tests.lifting.genomes import make_gene, make_genome
from tests.lifting.stages import genome_bases, source_of


def codes(bases):
    return np.frombuffer(encode(bases), np.uint8)


@pytest.mark.parametrize("strand", "+-")
def test_positions_count_along_the_genes_own_strand(strand):
    gene = make_gene("g", 1, [100, 200], utr=30, strand=strand)
    second = 130 + len(gene.pieces[2][1])
    source = source_of(["A" * 50, gene, "C" * 70])
    assert source.coding_exons(0) == [(30, 130, 0), (second, second + 200, 100)]
    assert source.genes[0].exonic_spans() == [(0, 130), (second, second + 230)]
    assert source.read(source.genes[0], 30, 130).tobytes() == encode(gene.pieces[1][1])


def test_only_a_sound_cds_with_true_introns_is_a_reference():
    gene = make_gene("g", 2, [90, 90], strand="+")
    variants = {
        "intron of 20": gene.changed(1, "C" * 20),
        "intron of 19": gene.changed(1, "C" * 19),
        "inner stop": gene.changed(0, "ATGTAA" + gene.pieces[0][1][6:]),
        "three codons": make_gene("g", 3, [9]),
        "two codons": make_gene("g", 3, [6]),
    }
    source = source_of([own._replace(name=name) for name, own in variants.items()])
    assert [own.record.gene_id for own in source.genes if own.has_protein] == ["intron of 20", "three codons"]


def test_isoforms_with_one_cds_share_a_reference():
    plain = source_of([make_gene("g", 4, [90, 90])])
    record = plain.genes[0].record
    record.transcripts.append(deepcopy(record.transcripts[0]))
    record.cdss[1].label = "twin"
    assert prepare_source([record], plain.genome).genes[0].cds_by_label == {"g": 0, "twin": 0}


@pytest.mark.parametrize(
    ("end", "strand", "lengths"), [(400, 1, [400]), (401, 1, [100, 100]), (300, -1, [100, 100])]
)
def test_parts_are_placed_apart_if_they_are_sparse_or_on_two_strands(end, strand, lengths):
    parts = Part("chr", 0, 100, 1), Part("chr", end - 100, end, strand)
    source = prepare_source([Gene("g", "chr", 0, end, 1, parts=parts)], genome_bases("A" * 500))
    assert source.gene_lengths().tolist() == lengths


def test_a_gene_may_use_an_odd_splice_site_only_if_it_has_one():
    odd = make_gene("odd", 5, [90, 90]).changed(1, "AT" + "C" * 76 + "AC")
    signals = learn_signals(source_of([odd, *make_genome(3, seed=6, sizes=[90, 90])]))

    def allowed(bits):
        return {one + two for one in "ACGT" for two in "ACGT" if bits >> (codes(one + two) @ [5, 1]) & 1}

    assert [allowed(bits) for bits in signals.donor_pairs[:2]] == [{"GT", "GC", "AT"}, {"GT", "GC"}]
    assert [allowed(bits) for bits in signals.acceptor_pairs[:2]] == [{"AG", "AC"}, {"AG"}]
    assert signals.donor.log_odds[3:].argmax(axis=1).tolist() == codes("GTAAGT").tolist()


def test_a_splice_site_costs_nothing_if_it_beats_two_fifths_of_the_known_ones():
    gene = make_gene("g", 7, [90, 90], strand="+").changed(0, "ATG" + "AAG" * 29)
    donors = ["GT" + random_dna(4, seed) for seed in range(51)]
    genes = [
        gene.changed(1, donor + "T" * 60 + "AG")._replace(name=f"g{n}") for n, donor in enumerate(donors)
    ]
    weights = learn_signals(source_of(genes)).donor
    scores = sorted(weights.log_odds[range(9), codes("AAG" + donor)].sum() for donor in donors)
    assert scores[10] < weights.typical_score == scores[20] < scores[30]


@pytest.mark.parametrize(("count", "score"), [(2, NO_START), (4, -2)])
def test_a_genome_without_introns_gets_none_and_learns_its_start_codons(count, score):
    genes = [make_gene(f"g{seed}", seed, [90]) for seed in range(7 + count)]
    genes[:count] = [gene.changed(0, "GTG" + gene.pieces[0][1][3:]) for gene in genes[:count]]
    signals = learn_signals(source_of(genes))
    assert not signals.donor_pairs.any()
    assert signals.start_scores[codons_of(codes("ATGGTGTTG"))].tolist() == [0, score, NO_START]
