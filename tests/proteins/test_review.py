"""Missing phases, exceptional codons, and the cause that is named for stops inside proteins."""

import logging
import random

import pytest

from orthoduck.proteins.codons import translate
from orthoduck.proteins.review import review_annotation
from orthoduck.readers.annotations import read_annotation
from tests.proteins.test_proteins import proteins_of
from tests.readers.annotations.test_whole_reader import gatherer
from tests.readers.annotations.writing import SENSE_CODONS, gff


def annotation_of(tmp_path, *rows):
    (tmp_path / "genes").write_text(gff(*rows))
    return read_annotation(tmp_path / "genes")


def coding_bases(seed, extra=()):
    return "ATG" + "".join(random.Random(seed).choices([*SENSE_CODONS, *extra], k=198)) + "TAA"


@pytest.mark.parametrize("lost", [0, 13, 17])
def test_without_phases_the_frame_that_reaches_the_stop_codon_is_taken(tmp_path, lost):
    (gene,) = annotation_of(tmp_path, f"c CDS {lost + 1} 600 + . ID=g").genes
    proteins = translate(gene.cdss, gatherer(coding_bases(1)))
    assert (gene.cdss[0].parts[0].phase, proteins.has_inner_stop[0]) == (-lost % 3, False)


@pytest.mark.parametrize(
    ("letters", "rows", "protein"),
    [
        ("ATGTGAAAATAA", ["chr CDS 1 12 + 0 ID=g;transl_except=(pos:4..6%2Caa:Sec)"], "MXK"),
        ("TTATTTTCACAT", ["chr CDS 1 12 - 0 ID=g;transl_except=(pos:complement(7..9)%2Caa:Trp)"], "MWK"),
        ("ATGAAATACCCC", ["chr CDS 1 8 + 0 ID=g;transl_except=(pos:7..8%2Caa:TERM)"], "MK"),
        ("ATGTGAAAATAA", ['chr CDS 1 12 + 0 gene_id "g";', 'chr Selenocysteine 4 6 + . gene_id "g";'], "MXK"),
    ],
)
def test_an_exceptional_codon_is_no_fault(tmp_path, letters, rows, protein):
    found = proteins_of(tmp_path, letters + "ACGT" * 10, *rows).loc["g"]
    assert (found["letters"], found["has_inner_stop"], found["has_partial_codon"]) == (protein, False, False)


@pytest.mark.parametrize(
    ("extra", "phase", "last", "cause"),
    [
        ((), 0, 600, None),
        (["TGA"] * 3, 0, 600, "Try --code 4."),
        ((), 1, 600, "phases are probably wrong"),
        (["TAA", "TAG", "TGA"], 0, 597, "another assembly"),
    ],
)
def test_the_cause_of_many_stops_is_named(tmp_path, caplog, extra, phase, last, cause):
    rows = [f"c CDS {600 * n + 1} {600 * n + last} + {phase} ID=g{n};transl_table=11" for n in range(10)]
    letters = "".join(coding_bases(seed, extra) for seed in range(10))
    with caplog.at_level(logging.INFO, "orthoduck"):
        review_annotation(annotation_of(tmp_path, *rows), gatherer(letters), "It", "--code")
    line, *warnings = [message for message in caplog.messages if "kernel" not in message]
    if cause:
        assert cause in warnings[0]
    else:
        assert (line, warnings) == ("It has 10 genes: 10 coding, 10 translated cleanly.", [])


@pytest.mark.parametrize(
    ("extra", "first", "last", "advice"),
    [
        ((), 2, 601, "off by one"),
        ((), 0, 599, "off by one"),
        (("TGA",) * 4, 1, 597, "Try --code 4."),  # without the stop codon
    ],
)
def test_the_cause_is_found_where_the_stop_codon_is_not_last(tmp_path, caplog, extra, first, last, advice):
    letters = "".join(f"CCC{coding_bases(seed, extra)}CCC" for seed in range(5))
    rows = [
        f"c CDS {at + first} {at + last} + 0 ID=g{at};transl_table=11" for at in range(3, len(letters), 606)
    ]
    review_annotation(annotation_of(tmp_path, *rows), gatherer(letters), "Genome", "--code")
    assert advice in caplog.text
