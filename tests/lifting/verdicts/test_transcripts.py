"""The verdict on a CDS of 300 residues, from its mutations alone."""

import pytest

from orthoduck.lifting.models.findings import Findings, Mutation
from orthoduck.lifting.verdicts.transcripts import judge_cds, judge_isoforms


def causes(*mutations, codons=300, **context):
    return judge_cds(Findings(list(mutations), 300, codons, **context)).causes


def at(kind, codon, **facts):
    return Mutation(kind, 1, codon, 1000, **facts)


@pytest.mark.parametrize("kind", ["frameshift", "early stop", "lost splice site"])
def test_a_break_counts_unless_it_is_in_the_last_tenth_or_before_an_early_start_codon(kind):
    assert causes(at(kind, 269)) == [kind]
    assert causes(at(kind, 270)) == []
    assert causes(at(kind, 20), first_codon=30) == []
    for first_codon in (None, 0, 19, 31):
        assert causes(at(kind, 20), first_codon=first_codon) == [kind]


@pytest.mark.parametrize(
    "kind",
    ["compensated frameshift", "moved splice site", "moved start codon", "lost stop codon", "diverged exon"],
)
def test_what_keeps_the_frame_or_cannot_be_told_is_tolerated(kind):
    assert causes(at(kind, 150)) == []


def test_a_lost_exon_counts_if_it_shifts_the_frame_or_the_losses_exceed_a_tenth():
    assert causes(at("lost exon", 100, lost_codons=5, shifts_frame=True)) == ["lost exon"]
    assert causes(at("lost exon", 100, lost_codons=30)) == []
    assert causes(at("lost exon", 100, lost_codons=16), at("lost exon", 200, lost_codons=15)) == ["lost exon"]


def test_a_gap_takes_the_blame_only_for_what_would_break_the_gene():
    assert causes(at("frameshift", 100, is_beside_gap=True)) == ["gap"]
    assert causes(at("frameshift", 290, is_beside_gap=True)) == []
    assert causes(at("frameshift", 100), obstacles=("end of sequence",)) == ["end of sequence"]


def test_a_short_protein_is_shortened_only_if_the_rest_would_have_aligned():
    assert causes(codons=210) == []
    assert causes(codons=209, identity=0.6) == ["shortened"]
    assert causes(codons=209, identity=0.59) == ["a part was not found"]
    assert causes(at("diverged exon", 200), codons=209) == ["a part was not found"]


def test_a_gene_is_intact_if_any_isoform_is_but_a_short_one_is_excused_nothing():
    broken, late_stop = Findings([at("frameshift", 150)], 300, 300), at("early stop", 205)
    assert judge_isoforms([broken, Findings([], 50, 50)]) == []
    assert judge_isoforms([broken, Findings([late_stop], 220, 210)]) == []
    assert judge_isoforms([broken, Findings([late_stop], 220, 209)]) == ["frameshift"]
    assert judge_isoforms([broken, Findings([], 250, 250, obstacles=("gap",))]) == ["gap"]
