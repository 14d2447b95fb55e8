"""Random genes, written in each format, must read back as the bases that they were made of."""

import itertools

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tests.readers.annotations.writing import genbank, gff, pieces, places

LENGTH = 300
SEEDED = settings(
    max_examples=50,
    derandomize=True,
    deadline=None,
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)


@st.composite
def genes(draw):
    """A strand and exons, which may run past the end of the circle."""
    start = draw(st.integers(0, LENGTH - 1) | st.integers(LENGTH - 30, LENGTH - 1))
    steps = draw(st.lists(st.integers(1, 20), min_size=1, max_size=5).filter(lambda steps: len(steps) % 2))
    edges = list(itertools.accumulate(steps, initial=start))
    return draw(st.sampled_from("+-")), list(zip(edges[::2], edges[1::2], strict=True))


def on_circle(spans):
    for start, end in spans:
        if start < LENGTH:
            yield start, min(end, LENGTH)
        if end > LENGTH:
            yield max(start - LENGTH, 0), end - LENGTH


def as_gff3(strand, exons, cut=list):
    rows = [f"c.1 gene {a + 1} {b} {strand} . ID=g" for a, b in cut([(exons[0][0], exons[-1][1])])]
    rows += [f"c.1 CDS {a + 1} {b} {strand} . Parent=g" for a, b in cut(exons)]
    return gff(*reversed(rows), f"c.1 region 1 {LENGTH} + . Is_circular=true")


def as_gff3_in_parts(strand, exons):
    return as_gff3(strand, exons, on_circle)


def as_gtf(strand, exons):
    return gff(*(f'c.1 CDS {a + 1} {b} {strand} . gene_id "g"; transcript_id "g";' for a, b in exons))


def as_bed(strand, exons):
    start, end = exons[0][0], exons[-1][1]
    sizes, offsets = ",".join(str(b - a) for a, b in exons), ",".join(str(a - start) for a, _ in exons)
    return "\t".join(map(str, ["c.1", start, end, "g", 0, strand, start, end, 0, len(exons), sizes, offsets]))


def as_genbank(strand, exons):
    location = "join(" + ",".join(f"{a + 1}..{b}" for a, b in on_circle(exons)) + ")"
    feature = "CDS", location if strand == "+" else f"complement({location})", '/locus_tag="g"'
    return genbank("c", "A" * LENGTH, [feature], "circular")


@pytest.mark.parametrize("write", [as_gff3, as_gff3_in_parts, as_gtf, as_bed, as_genbank])
@SEEDED
@given(gene=genes())
def test_a_gene_reads_back_base_by_base(read, write, gene):
    strand, exons = gene
    direction = 1 if strand == "+" else -1
    annotation = read(write(strand, exons), {"c.1": LENGTH})
    assert places(annotation) == [("g", "c.1", exons[0][0], exons[-1][1], direction)]
    bases = []
    for start, end, its_direction, phase in pieces(annotation)["g"]:
        assert (len(bases) + phase) % 3 == 0
        bases += range(start, end)[::its_direction]
    assert bases == [base % LENGTH for start, end in exons for base in range(start, end)][::direction]
