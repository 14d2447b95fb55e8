"""Make genes of transcripts, in files that have no lines for genes."""

import logging
from collections.abc import Iterable, Sequence

from orthoduck.readers.annotations.records import Gene, Span, counted

# Transcripts with one id that lie further apart than this are copies, which UCSC's tables hold.
LOCUS_GAP = 1_000_000


def join_by_id(transcripts: Iterable[Gene]) -> list[Gene]:
    genes: list[Gene] = []
    latest: dict[tuple[str, int | None, str], Gene] = {}
    for transcript in sorted(transcripts, key=lambda transcript: transcript.start):
        key = transcript.sequence, transcript.strand, transcript.gene_id
        if key in latest and transcript.start - latest[key].end <= LOCUS_GAP:
            latest[key].absorb(transcript)
        else:
            latest[key] = transcript
            genes.append(transcript)
    return genes


def edges(exons: Iterable[Span]) -> list[int]:
    """The starts and ends in order; ends are negative, so that neither is taken for the other."""
    return [edge for start, end in sorted(exons) for edge in (start, -end)]


def join_by_edges(transcripts: Sequence[tuple[Gene, list[int]]], path: str) -> list[Gene]:
    """Join transcripts that share an exon edge on one strand. The longest gives the gene its id."""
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
            f"{path} names transcripts and no genes. Isoforms that share an exon edge were joined: "
            f"{len(ranked):,} transcripts make {counted(len(genes), 'gene')}, each named after its longest."
        )
    return genes
