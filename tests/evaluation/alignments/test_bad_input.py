"""A bad alignment gets a message that names the cause, and changes nothing."""

import gzip
from dataclasses import replace

import pytest

from orthoduck import InputError
from orthoduck.readers.alignments import blocks
from tests.evaluation.alignments import twin
from tests.evaluation.alignments.cases import WRITERS, as_axt, as_chain, as_maf
from tests.evaluation.alignments.test_import import ensembl_members, halves, many_species, runs, tar_of

MAF = "##maf\na\ns 1 0 4 + 262 ACGT\n"
AXT = "0 1 1 4 2a 1 4 + 9\nACGT\nACGT\n\n"
CHAIN = "chain 9 1 262 + 0 9 2a 99 + 0 8 1\n"
PAF = "2a\t99\t0\t8\t+\t1\t262\t0\t9\t8\t9\t60"
MALFORMED = [
    (MAF + "s 2a 0 4 + 99\n", 4, "7 fields"),
    (MAF + "s 2a zero 4 + 99 ACGT\n", 4, "whole number, not 'zero'"),
    (MAF + f"s 2a {10**30} 4 + 99 ACGT\n", 4, "whole number"),
    (MAF + "s 2a 0 4 ? 99 ACGT\n", 4, "strand"),
    (MAF + "s 2a 0 4 + 99 AC-T\n", 4, "has 3 bases"),
    (MAF + "s 2a 0 3 + 99 ACG\n", 4, "has 3 columns"),
    (MAF + "s 2a 0 4 + 99 ACéT\n", 4, "holds 'é'"),
    (MAF + "s 2a 97 4 + 99 ACGT\n", 4, "runs past the 99 bases"),
    (MAF + "<html>\n", 4, "should start with"),
    (MAF + "s 2a 0 4 + 99 ACGT\n" * 2, 2, "3 rows"),
    ("##maf\ns 1 0 4 + 262 ACGT\n", 2, "'a' line"),
    (AXT + "1 1 1 4 2a 1 4 + 9\nACGT\n", 6, "two lines of aligned text"),
    (AXT + "1 1 0 3 2a 1 4 + 9\nACGT\nACGT\n", 5, "count from 1"),
    (AXT + "1 1 1 4\n", 5, "9 fields"),
    (CHAIN + "4 1 0\n", 1, "cut short"),
    (CHAIN + "4 1\n4\n", 2, "3 numbers"),
    (CHAIN + "4 -1 0\n4\n", 2, "whole number"),
    (CHAIN + "4 1 0\n5\n", 1, "cover 10 bases of 1"),
    (CHAIN + "4 1 0\n4\n4\n", 4, "word 'chain'"),
    (CHAIN.replace("0 9", "9 0") + "4\n", 1, "ends before it starts"),
    (PAF + "\n", 1, "minimap2 -c"),
    (PAF + "\tcg:Z:4M1I4M\n", 1, "CIGAR covers 8 bases of 1"),
    (PAF + "\tcg:Z:4M1D4\n", 1, "CIGAR should be"),
    (PAF + "\tcg:Z:4M1D4M\n2a\t99\n", 2, "12 columns"),
]


@pytest.mark.parametrize(("text", "line", "cause"), MALFORMED, ids=[cause for *_, cause in MALFORMED])
def test_a_malformed_line_is_named(add, text, line, cause):
    with pytest.raises(InputError, match=f"net, line {line}: .*{cause}"):
        add(text)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no alignment in this file"),
        ("##maf version=1\n", "no record aligns two sequences"),
        (">1\nACGT\n", "not a MAF, axt, chain or PAF"),
        ("net chr1 262\n fill 0 9\n", "net.axt"),
        ("@HD\tVN:1.6\n", "SAM or BAM"),
    ],
)
def test_a_file_that_is_no_alignment_is_refused(add, text, cause):
    with pytest.raises(InputError, match=cause):
        add(text)


def test_other_sequence_names_are_refused_with_examples_from_both_sides(add):
    with pytest.raises(InputError, match=r"does not fit.*chrIV for genome 1, which has 1, X"):
        add(AXT.replace("0 1 1", "0 chrIV 1"))


@pytest.mark.parametrize("file_format", WRITERS)
def test_another_assembly_is_refused(case, add, file_format):
    shifted = {name: "T" + text for name, text in case.genome1.items()}
    cause = (
        "differ from genome 1"
        if file_format == "axt"
        else "said to have 263 bases, but . of genome 1 has 262"
    )
    with pytest.raises(InputError, match=f"does not fit.*{cause}"):
        add(WRITERS[file_format](replace(case, genome1=shifted)))


def test_coordinates_beyond_the_sequence_are_refused(add):
    with pytest.raises(InputError, match="aligned up to base 9,004"):
        add(AXT.replace("1 1 4", "1 9001 9004"))


def test_chains_over_unrelated_bases_are_refused(case, add):
    with pytest.raises(InputError, match=r"only \d\d% of the bases"):
        add(f"chain 1 1 262 + 0 200 2a {len(case.genome2['2a'])} + 57 257 1\n200\n")


def test_a_record_with_other_letters_is_left_out_with_a_warning(case, pair, add, said):
    add(as_axt(case) + "9 1 1 12 2a 1 12 + 9\n" + "AAAAAAAAAAAA\n" * 2)
    assert runs(pair) == twin.exact_runs(case)
    (warning,) = (record.message for record in said.records if record.levelname == "WARNING")
    assert f"1 of {len(case.alignments) + 1} records were left out" in warning
    assert f"line {4 * len(case.alignments) + 1}" in warning
    assert pair.sql("SELECT records_left_out FROM alignment").records_left_out[0] == 1


@pytest.mark.parametrize(
    ("species1", "species2", "cause"),
    [
        ("chimp", "human", "Swap --species1 and --species2"),
        ("human", "mouse", "no block holds both human and mouse.*gorilla, chimp, human"),
        ("human", "gorilla", "differ from genome 2"),
    ],
)
def test_the_wrong_species_are_refused(case, add, species1, species2, cause):
    with pytest.raises(InputError, match=cause):
        add(many_species(case), species1=species1, species2=species2)


def test_species_cannot_be_chosen_from_a_chain(case, add):
    with pytest.raises(InputError, match="names no species"):
        add(as_chain(case), species1="human")


def test_a_damaged_archive_is_refused(case, add):
    members = ensembl_members(case)
    with pytest.raises(InputError, match="truncated"):
        add(tar_of(members, "w:gz")[:-6])
    with pytest.raises(InputError, match="truncated"):
        add(tar_of(members, "w")[:2800])
    with pytest.raises(InputError, match=r"net/bad\.maf, line 1"):
        add(tar_of(members | {"bad.maf": b"<html>\n"}, "w"))
    with pytest.raises(InputError, match="Add each format by itself"):
        add(tar_of(members | {"more": as_chain(case).encode()}, "w"))
    with pytest.raises(InputError, match="no MAF, axt, chain or PAF file in here"):
        add(tar_of({"README": b"a note\n"}, "w"))


def test_a_failed_import_leaves_the_alignment_that_it_would_replace(case, pair, add, monkeypatch):
    first, _ = halves(case)
    add(as_maf(first))
    steps = pair.sql("SELECT * FROM step")
    monkeypatch.setattr(blocks, "BATCH_BASES", 1)
    for bad in (as_maf(case) + "a\ns 1 0\n", gzip.compress(as_maf(case).encode())[:-9]):
        with pytest.raises(InputError):
            add(bad)
    assert runs(pair) == twin.exact_runs(first)
    assert pair.sql("SELECT * FROM step").equals(steps)


def test_an_analysis_says_what_it_lacks(case, pair, add):
    with pytest.raises(InputError, match="add-alignment"):
        pair.net_concordance()
    add(as_chain(case))
    with pytest.raises(InputError, match=r"no alignment named 'raw'.*: net"):
        pair.exact_runs("raw")
    for analysis in (pair.net_concordance, pair.exact_runs):
        with pytest.raises(InputError, match="--min-length 8 or more"):
            analysis(min_length=7)
