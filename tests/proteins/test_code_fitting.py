"""The genetic code that the stop codons of a genome, and of each sequence, show."""

import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import orthoduck
from orthoduck.proteins.codons import NO_CODON, Spliced
from orthoduck.proteins.review import review_annotation
from orthoduck.readers.annotations.records import FORWARD, Annotation, Cds, Gene, Part, Transcript
from tests.helpers import random_dna
from tests.readers.annotations.writing import SENSE_CODONS, gff

HYDROPHOBIC = [*SENSE_CODONS, *(codon for codon in SENSE_CODONS if codon[1] == "T")]
WITHOUT_AGR = [codon for codon in HYDROPHOBIC if codon not in ("AGA", "AGG")]


def genes(count, codons=SENSE_CODONS, extra=(), stops=("TAA", "TAG", "TGA"), seed=0):
    chance = random.Random(seed)
    return [
        "ATG" + "".join(chance.choices([*codons, *extra], k=200)) + stops[number % len(stops)]
        for number in range(count)
    ]


def reviewed(sequences, code=None, **options):
    """The proteins of CDSs that lie end to end, and the codes on each sequence."""
    found = []
    for name, cdss in sequences.items():
        end = 0
        for bases in cdss:
            start, end = end, end + len(bases)
            cds = Cds("t", [Part(name, start, end, FORWARD, 0)], genetic_code=code)
            transcripts = [Transcript("t", "mRNA", start, end, [cds])]
            found.append(Gene(f"{name}{start}", name, start, end, FORWARD, transcripts=transcripts))

    def gather(names, starts, ends):
        parts = zip(names, starts, ends, strict=True)
        text = "".join("".join(sequences[name])[start:end] for name, start, end in parts)
        return np.frombuffer(text.encode(), np.uint8).copy()

    proteins = review_annotation(Annotation("genes", genes=found), gather, "It", "--code", **options)
    codes = {name: set() for name in sequences}
    for gene, used in zip(found, proteins.genetic_code.tolist(), strict=True):
        codes[gene.sequence].add(used)
    return proteins, {name: used.pop() for name, used in codes.items() if len(used) == 1}


NUCLEAR = genes(30)
MYCOPLASMA = genes(12, extra=["TGA"], stops=["TAA", "TAG"])
VERTEBRATE = genes(13, WITHOUT_AGR, ["TGA"] * 2, ["TAA", "TAG"])


@pytest.mark.parametrize(
    ("cdss", "code"),
    [
        (NUCLEAR, 1),
        (MYCOPLASMA, 4),
        ([bases[:-3] for bases in MYCOPLASMA], 4),
        (genes(12, extra=["TAA", "TAG"], stops=["TGA"]), 6),
        (genes(12, extra=["TAG"], stops=["TGA", "TAA"]), 15),
        (VERTEBRATE, 2),
        (genes(13, WITHOUT_AGR, ["TGA"] * 2, ["TAA", "TAG", "AGA"]), 2),
        (genes(13, HYDROPHOBIC, ["TGA"] * 2, ["TAA"]), 5),
    ],
    ids=["standard", "TGA", "no stops", "ciliate", "TAG", "no AGA", "ends at AGA", "invertebrate"],
)
def test_the_code_that_fits_best_is_used(cdss, code):
    proteins, codes = reviewed({"c": cdss})
    assert codes == {"c": code}
    assert {len(protein) for protein in proteins.letters()} == {201}
    assert not proteins.has_inner_stop.any()


def test_a_mitochondrion_has_its_own_code_and_is_named(caplog):
    assert reviewed({"1": NUCLEAR, "MT": VERTEBRATE})[1] == {"1": 1, "MT": 2}
    assert "2 for MT" in caplog.text


def test_a_contig_takes_its_genomes_code_unless_it_shows_the_standard_one():
    sequences = {"big": MYCOPLASMA * 8, "short": genes(1, stops=["TAA"]), "stray": genes(4, stops=["TGA"])}
    assert reviewed(sequences)[1] == {"big": 4, "short": 4, "stray": 1}


def test_a_scaffold_of_broken_genes_shows_no_code():
    broken = [bases[:300] + "TGA" + bases[303:] for bases in genes(4, stops=["TAA"])]
    assert reviewed({"1": NUCLEAR, "scaffold": broken})[1] == {"1": 1, "scaffold": 1}


@pytest.mark.parametrize("last", ["", "TGA"])
@pytest.mark.parametrize("codons", [10, 30])
def test_short_frames_of_random_bases_show_no_code(codons, last):
    for seed in range(0, 200, 8):
        cdss = [f"ATG{random_dna(3 * codons, seed + number)}{last}" for number in range(8)]
        assert reviewed({"c": cdss})[1] == {"c": 1}


@pytest.mark.parametrize(("inside", "last"), [("TAA", "TGA"), ("TGA", "TAA")])
def test_a_genome_of_a_few_genes_with_a_nonsense_mutation_each_shows_no_code(inside, last):
    broken = [bases[:300] + inside + bases[303:] for bases in genes(8, stops=[last])]
    assert reviewed({"c": broken})[1] == {"c": 1}


def test_no_code_is_taken_that_loses_the_stop_codons_at_the_ends():
    assert reviewed({"c": genes(12, extra=["TGA"])})[1] == {"c": 1}


@pytest.mark.parametrize(
    ("options", "remedy"), [({}, "Try --code 2."), ({"is_one_of_many": True}, "Write transl_table=2")]
)
def test_a_stated_code_is_kept_and_the_best_one_suggested(caplog, options, remedy):
    assert reviewed({"MT": VERTEBRATE}, code=1, **options)[1] == {"MT": 1}
    assert remedy in caplog.text


def test_a_code_that_reads_through_the_last_codons_is_doubted(caplog):
    reviewed({"c": NUCLEAR}, code=4)
    assert "10 of 30 proteins end at a standard stop codon" in caplog.text


@pytest.mark.parametrize(("code", "codon", "residue"), [(27, "TGA", "W"), (28, "TAA", "Q"), (31, "TAG", "E")])
def test_a_codon_of_two_meanings_is_a_stop_only_at_the_end(code, codon, residue):
    proteins, _ = reviewed({"c": [f"ATG{codon}AAA{codon}", f"ATG{codon}A"]}, code)
    assert proteins.letters() == [f"M{residue}K", f"M{residue}"]


def test_genes_that_masking_has_erased_are_told_of(caplog):
    reviewed({"c": [*NUCLEAR, "ATG" + "N" * 300 + "TAA"]})
    assert "N for most bases of 1 coding gene" in caplog.text


def test_a_gene_whose_stop_codon_has_two_meanings_is_lifted_intact(tmp_path):
    flanks = [random_dna(200, seed) for seed in range(4)]
    bases = "".join(flank + cds for flank, cds in zip(flanks, [*genes(3, stops=["TGA"]), ""], strict=True))
    rows = [f"c CDS {at + 1} {at + 606} + 0 ID=g{at};transl_table=27" for at in (200, 1006, 1812)]
    for name, text in (("a.fa", f">c\n{bases}\n"), ("b.fa", f">d\nACGT{bases}\n"), ("a.gff", gff(*rows))):
        (tmp_path / name).write_text(text)
    paths = [tmp_path / name for name in ("a.fa", "b.fa", "b.gff")]
    assert list(orthoduck.lift(*paths, genes=tmp_path / "a.gff", threads=1)["status"]) == ["intact"] * 3


@given(st.lists(st.tuples(st.binary(max_size=20), st.integers(0, 2)), min_size=1))
def test_codons_are_counted_as_one_cds_at_a_time(cdss):
    bases = np.array([(0, 1, 2, 3, 64)[byte % 5] for own, _ in cdss for byte in own], np.uint8)
    spliced, phases = Spliced(bases, np.cumsum([0, *(len(own) for own, _ in cdss)])), [own for _, own in cdss]
    inner, last = spliced.count_codons(np.arange(len(cdss)), np.array(phases))
    for number, phase in enumerate(phases):
        codons, is_whole = spliced.codons(number, phase)
        *others, final = codons.tolist() if is_whole and len(codons) else [*codons.tolist(), NO_CODON]
        assert (np.repeat(np.arange(NO_CODON + 1), inner[number]).tolist(), last[number]) == (
            sorted(others),
            final,
        )
