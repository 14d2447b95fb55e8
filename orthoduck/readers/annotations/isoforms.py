"""Make genes of transcripts, in files that have no lines for genes."""

import logging
from collections.abc import Iterable, Sequence

from orthoduck.readers.annotations.records import Gene, Part, counted

# Transcripts with one id that lie further apart than this are copies, which UCSC's tables hold.
LOCUS_GAP = 1_000_000


def join_by_id(transcripts: Iterable[Gene], gap: int = LOCUS_GAP) -> list[Gene]:
    genes: list[Gene] = []
    latest: dict[tuple[str, int | None, str], Gene] = {}
    for transcript in sorted(transcripts, key=lambda transcript: transcript.start):
        key = transcript.sequence, transcript.strand, transcript.gene_id
        if key in latest and transcript.start - latest[key].end <= gap:
            latest[key].absorb(transcript)
        else:
            latest[key] = transcript
            genes.append(transcript)
    return genes


def edges(exons: Iterable[Part]) -> list[int]:
    """The starts and ends in order; ends are negative, so that neither is taken for the other."""
    return [edge for exon in sorted(exons) for edge in (exon.start, -exon.end)]


def join_by_edges(
    transcripts: Sequence[tuple[Gene, list[int]]], path: str, stated: Sequence[Gene]
) -> list[Gene]:
    """Join transcripts that share an exon edge on one strand. The longest gives the gene its id.

    One that shares an edge with a coding sequence of a `stated` gene goes into that gene instead.
    """
    if stated and any(its_edges for _, its_edges in transcripts):
        transcripts = _not_absorbed(transcripts, stated)
    ranked = sorted(transcripts, key=lambda pair: (pair[0].start - pair[0].end, pair[0].gene_id))
    leaders = list(range(len(ranked)))

    def leader(index: int) -> int:
        while leaders[index] != index:
            leaders[index] = leaders[leaders[index]]
            index = leaders[index]
        return index

    first_with: dict[tuple[str, int | None, int], int] = {}
    for index, (transcript, its_edges) in enumerate(ranked):
        for edge in its_edges:
            other = first_with.setdefault((transcript.sequence, transcript.strand, edge), index)
            longer, shorter = sorted((leader(index), leader(other)))
            leaders[shorter] = longer
    genes = []
    for index, (transcript, _) in enumerate(ranked):
        if leader(index) == index:
            genes.append(transcript)
        else:
            ranked[leader(index)][0].absorb(transcript)
    if len(genes) < len(ranked):
        logging.getLogger("orthoduck").warning(
            f"{path} names transcripts without genes. Isoforms that share an exon edge were joined: "
            f"{len(ranked):,} transcripts make {counted(len(genes), 'gene')}, each named after its longest."
        )
    return genes


def _not_absorbed(
    transcripts: Sequence[tuple[Gene, list[int]]], genes: Sequence[Gene]
) -> list[tuple[Gene, list[int]]]:
    owners = {
        (gene.sequence, gene.strand, edge): gene
        for gene in genes
        for coding in gene.codings
        for edge in edges(coding.parts)
    }
    rest = []
    for transcript, its_edges in transcripts:
        keys = ((transcript.sequence, transcript.strand, edge) for edge in its_edges)
        if owner := next(filter(None, map(owners.get, keys)), None):
            owner.absorb(transcript)
        else:
            rest.append((transcript, its_edges))
    return rest
