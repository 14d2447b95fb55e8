"""Each step that builds a gene, from an alignment that is given."""

import numpy as np
import pytest

from orthoduck.alignment.runs import Runs
from orthoduck.alignment.spliced.traceback import FRAME_SLIP, INTRON, MATCH
from orthoduck.lifting.cds_alignment import Operation
from orthoduck.lifting.models.gene_model import GeneModel
from orthoduck.lifting.models.isoforms import align_isoforms
from orthoduck.lifting.models.joining import bring_within_circle, build_gene
from orthoduck.lifting.models.lifted_cds import GeneDna
from orthoduck.lifting.models.projection import Projection
from orthoduck.lifting.models.reading_frame import build_cds
from orthoduck.lifting.source import prepare_source
from orthoduck.lifting.training import learn_signals
from orthoduck.lifting.verdicts.transcripts import judge_cds
from tests.lifting.genomes import Gene, evolved, laid_out, make_gene
from tests.lifting.stages import inputs_of, locus_of, record

PLAIN = Gene("plain", [("CDS", "ATG" + "GCC" * 199 + "TAA")])


def built(gene, bases, *cigar):
    inputs = inputs_of([gene], [bases])
    dna = GeneDna(inputs, inputs.source.genes[0], 0)
    lifted, findings, *_ = build_cds(dna, 0, [Operation(*operation) for operation in cigar])
    return lifted.segments, judge_cds(findings).causes


@pytest.mark.parametrize(
    ("before", "after", "expected"),
    [
        ("TAAATGGCC", "GCCTGA", ([(3, 585)], [])),
        ("TAAATGATG", "TGA", ([(3, 582)], [])),
        ("ATGTAAGCC", "TGA", ([(9, 582)], ["no start codon"])),
        ("ATGNNNGCC", "TGA", ([(6, 582)], ["gap"])),
        ("TAAATGGCC", "GCC", ([(3, 582)], ["end of sequence"])),
    ],
)
def test_the_start_and_the_stop_are_sought_in_the_open_frame(before, after, expected):
    assert built(PLAIN, before + "GCC" * 190 + after, (MATCH, 9, 579, 5)) == expected


@pytest.mark.parametrize(("upstream", "is_taken"), [(22, True), (24, False)])
def test_a_start_upstream_wins_over_one_three_codons_in_unless_it_is_far(upstream, is_taken):
    aligned = 3 * upstream
    bases = "ATG" + "GCC" * (upstream + 2) + "ATG" + "GCC" * 196 + "TAA"
    spans, _ = built(PLAIN, bases, (MATCH, aligned, len(bases), 0))
    assert spans == [(0 if is_taken else aligned + 9, len(bases))]


@pytest.mark.parametrize(
    ("codons", "segments", "causes"),
    [
        (100, 2, ["frameshift"]),
        (160, 2, ["frameshift"]),
        (161, 1, ["frameshift"]),
        (179, 1, ["frameshift"]),
        (180, 1, []),
    ],
)
def test_a_frameshift_in_the_last_tenth_only_moves_the_end(codons, segments, causes):
    bases, at = PLAIN.pieces[0][1], 3 * codons
    cigar = (MATCH, 0, at, 0), (FRAME_SLIP, at, at + 1, codons), (MATCH, at + 1, 604, codons)
    spans, noted = built(PLAIN, bases[:at] + "C" + bases[at:] + "CCTAA", *cigar)
    assert (len(spans), noted) == (segments, causes)


@pytest.mark.parametrize(("codons", "causes"), [(139, []), (138, ["shortened"])])
def test_a_protein_of_under_70_percent_is_shortened(codons, causes):
    assert built(PLAIN, "ATG" + "GCC" * (codons - 1) + "TAA", (MATCH, 0, 3 * codons, 0))[1] == causes


@pytest.mark.parametrize(
    ("size", "filler", "causes"), [(9, "C", []), (90, "C", ["lost exon"]), (12, "N", ["gap"])]
)
def test_a_missing_exon_breaks_a_gene_unless_it_is_small_or_may_be_hidden(size, filler, causes):
    gene = make_gene("g", 1, [300, size, 300], strand="+")
    bases = gene.pieces[0][1] + "GT" + filler * 96 + "AG" + gene.pieces[4][1]
    cigar = (MATCH, 0, 300, 0), (INTRON, 300, 400, 100), (MATCH, 400, 700, 100 + size // 3)
    assert built(gene, bases, *cigar) == ([(0, 300), (400, 700)], causes)


def projection(bases, *runs):
    inputs = inputs_of([Gene("rna", [("UTR", "C" * 300)])], [bases])
    return Projection(inputs, inputs.source.genes[0], 0, Runs(*np.array(runs).T))


@pytest.mark.parametrize(
    ("run", "span"), [((30, 80, 40), (50, 150)), ((31, 81, 38), (81, 119)), ((40, 90, 29), None)]
)
def test_a_span_takes_a_short_overhang_along_and_needs_enough_aligned(run, span):
    assert projection("C" * 300, run).span(0, 100) == span


@pytest.mark.parametrize(("donor", "end"), [(112, 112), (113, 100)])
def test_a_projected_exon_moves_to_a_splice_site_nearby(donor, end):
    bases = "A" * donor + "GT" + "A" * (193 - donor) + "AG" + "A" * 103
    assert projection(bases, (0, 0, 300)).exons([(0, 100), (200, 300)]) == [(0, end), (197, 300)]


def test_each_isoform_gets_its_cds_and_its_utrs():
    gene = make_gene("g", 2, [150, 60, 150], utr=80, strand="+")
    two = ["C" * 100, *evolved([gene], 0.04, seed=3), "C" * 100]

    def with_short_isoform(genome):
        chrom, strand, coding, exons = laid_out(genome)[1]["g"]
        whole = record("g", chrom, strand, coding, exons)
        whole.transcripts += record("short", chrom, strand, coding[::2], exons[::2]).transcripts
        return whole

    inputs = inputs_of([gene], two)
    source = prepare_source([with_short_isoform([gene])], inputs.source.genome)
    inputs = inputs._replace(source=source, signals=learn_signals(source))
    model = GeneModel(inputs, locus_of(inputs, (80, 180, 150)))
    align_isoforms(inputs, [model])
    assert build_gene([model]) == with_short_isoform(two)


def test_a_gene_across_an_origin_starts_on_its_sequence_and_is_one_piece():
    gene = record("g", "chr", "+", [(-89, 0), (1, 60)], [(-89, 0), (1, 60)])
    bring_within_circle(gene, 1000)
    assert gene == record("g", "chr", "+", [(911, 1060)], [(911, 1060)])
