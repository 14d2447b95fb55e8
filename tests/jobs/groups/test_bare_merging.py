"""Which of several donors' genes an assembly keeps."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from orthoduck.exports.lifted.naming import check_prefix
from orthoduck.jobs.groups.bare.merging import PLACEHOLDER, MergedGenes, locus_tag_prefix
from orthoduck.parameters.pangenome import BARE_ASSEMBLIES

LENGTH = 40_000
INTACT, BROKEN, PARTIAL = "status=intact", "status=changed;pseudo=true", "status=partial"


def gff3(*genes):
    """Each gene is its verdict, the type of its pieces, and their spans."""
    lines = ["##gff-version 3", f"##sequence-region chr 1 {LENGTH}"]
    for number, (verdict, kind, *spans) in enumerate(genes, start=1):
        name = f"{PLACEHOLDER}_{number:05}"
        rows = [("gene", spans[0][0], spans[-1][1], f"ID={name};{verdict}")]
        rows += [(kind, start, end, f"Parent={name}") for start, end in spans]
        lines += [
            f"chr\torthoduck\t{own}\t{start + 1}\t{end}\t.\t+\t.\t{text}" for own, start, end, text in rows
        ]
    return "\n".join(lines) + "\n"


def kept(**donors):
    """The donor and the start of each gene."""
    merged = MergedGenes()
    for donor, genes in donors.items():
        merged.add(donor, gff3(*genes))
    rows = [line.split("\t") for line in merged.gff3("X").splitlines() if "\tgene\t" in line]
    assert [row[8].split(";")[0] for row in rows] == [f"ID=X_{number + 1:05}" for number in range(len(rows))]
    return [(row[8].rpartition("=")[2], int(row[3]) - 1) for row in rows]


@pytest.mark.parametrize(
    ("first", "second", "donors"),
    [
        ((INTACT, "CDS", (0, 900)), (INTACT, "CDS", (30, 900)), "a"),
        ((INTACT, "CDS", (0, 900)), (BROKEN, "CDS", (880, 1800)), "ab"),
        ((INTACT, "CDS", (30, 900)), (INTACT, "CDS", (0, 900)), "a"),
        ((INTACT, "CDS", (300, 900)), (INTACT, "CDS", (0, 150), (240, 900)), "b"),  # a missed first exon
        ((INTACT, "CDS", (300, 900)), (BROKEN, "CDS", (0, 900)), "a"),
        ((BROKEN, "CDS", (0, 900)), (INTACT, "CDS", (30, 900)), "b"),
        ((PARTIAL, "CDS", (0, 900)), (INTACT, "CDS", (0, 1200)), "b"),
        ((BROKEN, "CDS", (0, 900)), (INTACT, "CDS", (0, 450)), "a"),  # a fragment hides no pseudogene
        ((BROKEN, "CDS", (0, 900)), (PARTIAL, "CDS", (0, 900)), "a"),
        ((INTACT, "CDS", (0, 300), (3000, 3300)), (INTACT, "CDS", (1000, 2000)), "ab"),  # in an intron
        ((INTACT, "exon", (0, 900)), (INTACT, "CDS", (30, 900)), "ab"),
        ((INTACT, "exon", (0, 90)), (INTACT, "exon", (0, 92)), "a"),
        ((BROKEN, "CDS", (0, 900)), (INTACT, "exon", (0, 900)), "a"),
        ((f"{INTACT};pseudo=true", "exon", (0, 900)), (INTACT, "CDS", (0, 900)), "b"),
        ((INTACT, "CDS", (LENGTH - 90, LENGTH + 810)), (INTACT, "CDS", (0, 810)), "a"),  # on a circle
    ],
)
def test_a_further_donor_fills_gaps_and_mends_faulty_genes(first, second, donors):
    assert "".join(donor for donor, _ in kept(a=[first], b=[second])) == donors


def test_a_fusion_replaces_no_two_sound_genes():
    apart = [(INTACT, "CDS", (0, 900)), (INTACT, "CDS", (1200, 2100))]
    assert kept(a=apart, b=[(INTACT, "CDS", (0, 870), (1200, 2100))]) == [("a", 0), ("a", 1200)]


GENES = st.lists(st.tuples(st.booleans(), st.integers(0, 30_000), st.integers(90, 9000)), max_size=6)


@settings(max_examples=50, deadline=None)
@given(GENES, GENES, GENES)
def test_merging_follows_its_definition(a, b, c):
    genes = []
    for donor, own in zip("abc", (a, b, c), strict=True):
        earlier = list(genes)
        for is_sound, start, length in own:
            bases = set(range(start, start + length))
            rivals = [
                other
                for other in earlier
                if len(bases & other[3]) > BARE_ASSEMBLIES.max_overlap * min(length, len(other[3]))
            ]
            least = BARE_ASSEMBLIES.min_replacing_length
            mends = all(not other[2] and length >= least * len(other[3]) for other in rivals)
            extends = len(rivals) == 1 and len(rivals[0][3]) < least * length
            if not rivals or (is_sound and (mends or extends)):
                genes = [other for other in genes if other not in rivals] + [(donor, start, is_sound, bases)]
    written = {
        donor: [
            (INTACT if is_sound else BROKEN, "CDS", (start, start + size)) for is_sound, start, size in own
        ]
        for donor, own in zip("abc", (a, b, c), strict=True)
    }
    assert sorted(kept(**written)) == sorted(gene[:2] for gene in genes)


@pytest.mark.parametrize(
    ("name", "prefix"), [("Sarb", "Sarb"), ("GCF_01.2", "GCF012"), ("42 b", "G42b"), ("é;", "G")]
)
def test_any_name_gives_a_locus_tag_prefix(name, prefix):
    assert locus_tag_prefix(name) == prefix
    check_prefix(prefix)
