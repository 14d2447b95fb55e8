"""The scan for exact matches, and the overlaps of a locus, against their definitions."""

import random

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from orthoduck.lifting.bases import COMPLEMENT
from orthoduck.pangenome.assemblies import Assembly
from orthoduck.pangenome.coding_loci import CodingLoci
from orthoduck.pangenome.exact_matches import find_exact_matches
from orthoduck.pangenome.queries import Region, as_bases
from orthoduck.pangenome.target import Target
from orthoduck.parameters.pangenome import GENE_SEEKING
from orthoduck.readers.annotations.records import Cds, Part


def bases_of(sequences):
    assembly = Assembly([str(number) for number in range(len(sequences))], list(map(len, sequences)), [], [])
    return as_bases(np.array([code for own in sequences for code in own], np.uint8), assembly)


def maximal_matches(codes, strand):
    for diagonal in range(-len(codes), len(strand)):
        start = None
        for at in range(max(0, -diagonal), min(len(codes), len(strand) - diagonal) + 1):
            agrees = (
                at < len(codes) and at + diagonal < len(strand) and 0 < codes[at] == strand[at + diagonal]
            )
            if agrees and start is None:
                start = at
            elif not agrees and start is not None:
                yield start, start + diagonal, at - start
                start = None


@settings(max_examples=30)
@given(st.integers(0, 10**6))
def test_every_match_that_shares_enough_with_an_exon_is_found_once(seed):
    chance = random.Random(seed)
    stock = chance.choices([0, 1, 2, 3, 4], [1, 20, 20, 20, 20], k=150) + [1, 2] * 15

    def pieced(count):
        codes = []
        for _ in range(count):
            start = chance.randrange(len(stock))
            piece = stock[start : start + chance.randint(1, 70)]
            codes += COMPLEMENT[piece[::-1]].tolist() if chance.random() < 0.3 else piece
        return codes

    regions = []
    for _ in range(3):
        codes = pieced(3) + stock[:4]
        cuts = sorted(chance.sample(range(len(codes) + 1), chance.choice([2, 4])))
        regions.append(Region(bytes(codes), list(zip(cuts[::2], cuts[1::2], strict=True)), 0, 1, []))
    sequences = [pieced(4), [], pieced(1), pieced(3)]
    strands = [strand for own in sequences for strand in (own, COMPLEMENT[own[::-1]].tolist() if own else [])]

    allowed, required = set(), set()
    for gene, region in enumerate(regions):
        for strand_id, strand in enumerate(strands):
            for start, target_start, length in maximal_matches(region.codes, strand):
                match = gene, strand_id, start - region.start, target_start, length
                if length >= GENE_SEEKING.min_match:
                    allowed.add(match)
                if any(
                    min(start + length, end) - max(start, first) >= GENE_SEEKING.min_match
                    for first, end in region.exons
                ):
                    required.add(match)
    anchors = find_exact_matches(regions, bases_of(sequences))
    found = list(zip(*(column.tolist() for column in anchors[:5]), strict=True))
    assert len(found) == len(set(found))
    assert required <= set(found) <= allowed


@settings(max_examples=40)
@given(st.integers(0, 10**6))
def test_overlaps_count_the_shared_bases_and_those_in_frame(seed):
    chance, length = random.Random(seed), 300
    cdss = []
    for _ in range(6):
        cuts, strand = sorted(chance.sample(range(length), 4)), chance.choice([1, -1])
        cds = Cds("", [Part("0", *span, strand) for span in (cuts[:2], cuts[2:])][::strand])
        cds.start_at(0)
        cdss.append(cds)
    strand_id, cuts = chance.randrange(2), sorted(chance.sample(range(length), 4))
    blocks = [tuple(cuts[:2]), tuple(cuts[2:])]
    in_codon = {at: (at - start) % 3 for start, end in blocks for at in range(start, end)}

    expected = {}
    for gene, cds in enumerate(cdss):
        if (cds.parts[0].strand == -1) == bool(strand_id):
            forward = [at for part in cds.parts for at in range(part.start, part.end)[:: part.strand]]
            bases = [length - 1 - at for at in forward] if strand_id else forward
            if shared := [number for number, at in enumerate(bases) if at in in_codon]:
                in_frame = sum(number % 3 == in_codon[bases[number]] for number in shared)
                expected[gene] = round(len(shared) / len(in_codon), 3), round(in_frame / len(bases), 3)
    target = Target(bases_of([[1] * length]), CodingLoci.of(cdss, {"0": 0}))
    assert {own.gene: own[1:] for own in target.overlaps(strand_id, blocks, are_codons=True)} == expected
