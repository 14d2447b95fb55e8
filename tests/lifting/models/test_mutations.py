"""One event is planted in a gene. It must be listed once, where it is, and nothing else with it."""

import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from orthoduck.lifting.placing.placement import Placement
from orthoduck.lifting.verdicts.fates import lift_genes
from tests.helpers import mutate, random_dna, reverse_complement
from tests.lifting.genomes import Gene, evolved, intron, laid_out, make_gene
from tests.lifting.stages import inputs_of, locus_of
from tests.orthology.genomes import codons

GENE = make_gene("g", 3, [240, 151, 149, 60, 300], strand="+")
FLANK = random_dna(1500, 1)


def lifted(other, gene=GENE, neighbours=2, anchored=0, after=FLANK):
    """The locus is anchored in one piece of the gene, and in each other exon that is unchanged."""
    inputs = inputs_of([FLANK, gene, FLANK], [FLANK, other, after])
    bases, anchors, start = laid_out([FLANK, other, after])[0]["chr"], [], 0
    for index, (kind, own) in enumerate(gene.pieces):
        if index == anchored:
            anchors.append((start, len(FLANK) + sum(len(piece) for _, piece in other.pieces[:index]), 30))
        elif kind == "CDS" and len(own) > 20 and own in bases[:10_000]:
            anchors.append((start, bases.index(own), len(own)))
        start += len(own)
    (result,) = lift_genes(inputs, [Placement(locus_of(inputs, *anchors), neighbours)], lambda genes: None)
    return result


def outcome(result):
    return result.fate.status, [(own.kind, own.exon, own.codon) for own in result.mutations]


def written(result):
    return [(part.start + 1, part.end) for part in result.gene.cdss[0].parts]


def true_cds(other):
    return laid_out([FLANK, other])[1]["g"][2]


def edited(index, start, end, bases, gene=GENE):
    old = gene.pieces[index][1]
    return gene.changed(index, old[:start] + bases + old[len(old) if end is None else end :])


def without_exon(index, filler=""):
    pieces = GENE.pieces
    joined = "intron", pieces[index - 1][1][:-20] + filler + pieces[index + 1][1][20:]
    return GENE._replace(pieces=[*pieces[: index - 1], joined, *pieces[index + 2 :]])


@settings(max_examples=25)
@given(st.integers(0, 10**6))
def test_substitutions_are_no_mutations(seed):
    (other,) = evolved([GENE], 0.08, seed, silent=0.3)
    result = lifted(other)
    assert (outcome(result), written(result)) == (("intact", []), true_cds(other))


@settings(max_examples=25)
@given(st.integers(8, 42))
def test_a_stop_codon_is_listed_at_its_codon_and_its_position(codon):
    other = edited(2, 3 * codon, 3 * codon + 3, "TAG")
    result = lifted(other)
    assert outcome(result) == ("changed", [("early stop", 2, 81 + codon)])
    assert result.mutations[0].position == true_cds(other)[1][0] - 1 + 3 * codon
    assert result.mutations[0].is_inactivating


@pytest.mark.parametrize(("end", "bases"), [(76, ""), (75, "A"), (79, ""), (75, "CC")])
def test_an_indel_is_one_frameshift(end, bases):
    status, [(kind, exon, codon)] = outcome(lifted(edited(2, 75, end, bases)))
    assert (status, kind, exon) == ("changed", "frameshift", 2)
    assert abs(codon - 106) <= 2


def test_frameshifts_that_cancel_are_listed_and_written_as_one_open_frame():
    gene = edited(2, 30, 120, "GCCAAGCACGGCTGGCCCTACTGCCAGAAC" * 3)
    other = edited(2, 30, 30, "C", edited(2, 119, 120, "", gene))
    result = lifted(other, gene)
    assert [own.kind for own in result.mutations] == ["compensated frameshift"] * 2
    assert (result.fate.status, written(result)) == ("intact", true_cds(other))


def test_a_late_stop_is_no_lost_exon():
    gene = make_gene("g", 4, [450, 300, 12], strand="+")
    assert outcome(lifted(edited(2, 291, 294, "TAA", gene), gene)) == ("intact", [("early stop", 2, 248)])


@pytest.mark.parametrize(
    ("other", "expected"),
    [
        (without_exon(2), ("changed", [("lost exon", 2, 81)])),
        (without_exon(6), ("intact", [("lost exon", 4, 181)])),
        (without_exon(2, "N" * 100), ("partial", [("exon in a gap", 2, 81)])),
        (without_exon(2, reverse_complement(GENE.pieces[2][1])), ("changed", [("lost exon", 2, 81)])),
    ],
    ids=["out of frame", "small and in frame", "hidden", "inverted"],
)
def test_a_missing_exon_is_not_made_up(other, expected):
    result = lifted(other)
    assert outcome(result) == expected
    for (start, end), (true_start, true_end) in zip(written(result), true_cds(other), strict=True):
        assert true_start <= start <= true_start + 2 and true_end - 2 <= end <= true_end


def test_a_first_exon_that_aligns_to_nothing_breaks_no_gene():
    gene = make_gene("g", 5, [90, 300, 300], strand="+")
    other = gene.changed(0, random_dna(90, 6))
    assert outcome(lifted(other, gene, anchored=2)) == ("intact", [("diverged exon", 1, 1)])


def test_a_deleted_end_is_lost_since_the_flank_joins_up():
    gene = make_gene("g", 5, [300, 300, 150], strand="+")
    other = gene._replace(pieces=[*gene.pieces[:3], ("intron", gene.pieces[3][1][:40])])
    assert outcome(lifted(other, gene)) == ("changed", [("lost exon", 3, 201)])


@pytest.mark.parametrize(
    ("bases", "expected"),
    [
        ("CCAAGT" + "TAACTAACTAAC" * 15, ("changed", [("lost splice site", 1, 80)])),
        ("CCAAGCGTAAGT" + "TAACTAACTAAC" * 15, ("intact", [("moved splice site", 1, 80)])),
    ],
)
def test_a_dead_donor_breaks_a_gene_unless_a_site_nearby_keeps_the_frame(bases, expected):
    gene = GENE.changed(1, "GT" + bases[2:] + "TTTCTTTTTTGCAG")
    assert outcome(lifted(gene.changed(1, bases + "TTTCTTTTTTGCAG"), gene)) == expected


def test_a_lost_stop_codon_is_listed_and_read_through():
    result = lifted(edited(8, 297, None, "CAAGCCGCCTGA"))
    assert outcome(result) == ("intact", [("lost stop codon", 5, 300)])


def test_a_splice_site_that_the_reference_has_is_no_mutation():
    gene = edited(1, 0, 2, "AT", edited(1, -2, None, "AC"))
    assert outcome(lifted(evolved([gene], 0.03, 7)[0], gene)) == ("intact", [])


@pytest.mark.parametrize("sizes", [[1, 200, 150], [2, 200, 150], [150, 200, 1], [150, 200, 2]])
def test_an_intron_may_split_the_start_or_the_stop_codon(sizes):
    coding = (
        make_gene("g", 8, [351]).pieces[0][1]
        if sum(sizes) % 3 == 0
        else make_gene("g", 8, [354]).pieces[0][1]
    )
    first, last, chance = sizes[0], len(coding) - sizes[2], random.Random(9)
    pieces = [coding[:first], intron(chance), coding[first:last], intron(chance), coding[last:]]
    gene = Gene("g", list(zip(["CDS", "intron"] * 3, pieces, strict=False)))
    (other,) = evolved([gene], 0.03, 10)
    result = lifted(other, gene, anchored=2)
    assert (outcome(result), written(result)) == (("intact", []), true_cds(other))


@pytest.mark.parametrize(("index", "anchored"), [(1, 2), (7, 0)])
def test_an_intron_may_have_taken_in_transposons(index, anchored):
    other = edited(index, 40, 40, random_dna(60_000, 11))
    other = other.changed(0, other.pieces[0][1][:30] + "GCC" + other.pieces[0][1][33:])
    result = lifted(other, anchored=anchored)
    assert (outcome(result), written(result)) == (("intact", []), true_cds(other))


def test_a_truncated_gene_does_not_borrow_from_its_tandem_paralog():
    other = GENE._replace(pieces=GENE.pieces[:4])
    (paralog,) = evolved([GENE], 0.15, 12)
    result = lifted(other, after=random_dna(300, 13) + laid_out([paralog])[0]["chr"])
    assert (result.fate.status, result.fate.cause) == ("changed", "lost exon")
    assert result.gene.end < len(FLANK) + sum(len(bases) for _, bases in other.pieces) + 300


@pytest.mark.parametrize(
    ("neighbours", "verdict"), [(0, ("changed", "processed pseudogene")), (2, ("intact", None))]
)
def test_a_copy_without_introns_is_a_processed_pseudogene_only_out_of_context(neighbours, verdict):
    other = GENE._replace(pieces=GENE.pieces[::2])
    assert lifted(other, neighbours=neighbours).fate[:2] == verdict


def test_a_utr_exon_is_left_out_if_its_intron_has_no_splice_site():
    gene = make_gene("g", 14, [300], utr=60, strand="+")
    leader = [
        ("UTR", random_dna(100, 15).replace("GT", "CT")),
        ("intron", "GT" + "CA" * 10 + intron(random.Random(1))[6:]),
    ]
    gene = gene._replace(pieces=leader + gene.pieces)
    kept = gene.changed(4, mutate(gene.pieces[4][1], 0.05, 16))
    counts = [
        len(lifted(other, gene, anchored=3).gene.transcripts[0].exons)
        for other in (kept, edited(1, 0, 2, "CC", kept))
    ]
    assert counts == [2, 1]


def damaged(chance):
    """A gene with tiny and long exons, and a descendant with indels, gaps and foreign DNA anywhere."""
    sizes = [150, *(chance.choice([2, 5, 14, 40, 100, 200]) for _ in range(chance.randint(0, 4))), 9]
    gene = make_gene("g", chance.random(), sizes, utr=30, strand="+")
    (other,) = evolved([gene], chance.choice([0, 0.05, 0.25]), chance.random())
    for _ in range(chance.randint(1, 6)):
        index = chance.randrange(1, len(other.pieces))
        length = len(other.pieces[index][1])
        start = max(chance.choice([0, length - 2, chance.randint(0, length)]), 45 if index == 1 else 0)
        bases = chance.choice(["", "A", "TAA", "NNNNNN", random_dna(chance.randint(1, 400), chance.random())])
        other = edited(index, start, start + chance.choice([0, 1, 2, 30, 300]), bases, other)
    return gene, other


@given(st.integers(0, 10**6))
def test_whatever_the_damage_the_cds_is_whole_codons_within_its_exons_and_open_if_intact(seed):
    gene, other = damaged(random.Random(seed))
    result = lifted(other, gene, anchored=1)
    (transcript,), bases = result.gene.transcripts, laid_out([FLANK, other, FLANK])[0]["chr"]
    parts = transcript.cdss[0].parts
    for features in (parts, transcript.exons):
        edges = [edge for own in features for edge in (own.start, own.end)]
        assert edges == sorted(set(edges))
    assert all(
        any(own.start <= part.start and part.end <= own.end for own in transcript.exons) for part in parts
    )
    coding = "".join(bases[part.start : part.end] for part in parts)
    assert len(coding) % 3 == 0
    if result.fate.status == "intact":
        assert not {"TAA", "TAG", "TGA"} & set(codons(coding)[:-1])
