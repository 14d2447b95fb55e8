"""What counts as a known gene that came back."""

import pytest

from benchmarks.groups_bare import match_genes
from orthoduck.readers.annotations.records import Cds, Gene, Part, Transcript


def gene(start, end, strand=-1, flaw=None):
    transcript = Transcript("t", "mRNA", start, end, [Cds("c", [Part("chr", start, end, strand, 0)])])
    return Gene("g", "chr", start, end, strand, transcripts=[transcript], stated_flaw=flaw)


@pytest.mark.parametrize(
    ("lifted", "shared", "is_whole", "is_exact"),
    [
        (gene(0, 300), 1, True, True),
        (gene(0, 270), 0.9, True, False),
        (gene(0, 267), 0.89, False, False),
        (gene(0, 300, flaw="frameshift"), 1, False, False),
        (gene(1, 301), 0, False, False),
        (gene(0, 300, strand=1), 0, False, False),
    ],
)
def test_a_gene_is_whole_if_a_sound_one_reads_its_codons(lifted, shared, is_whole, is_exact):
    (match,) = match_genes([gene(0, 300)], [lifted])
    assert (match.shared, match.is_whole, match.is_exact) == (shared, is_whole, is_exact)
