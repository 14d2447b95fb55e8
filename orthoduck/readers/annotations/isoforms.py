"""Make genes of transcripts, in files that have no lines for genes."""

import logging
from collections import Counter
from collections.abc import Iterable, Sequence
from operator import attrgetter

from orthoduck.readers.annotations.features import Feature
from orthoduck.readers.annotations.records import Gene, Part, Transcript, counted, examples

# Transcripts with one id that lie further apart than this are copies, which UCSC's tables hold.
LOCUS_GAP = 1_000_000


def join_by_id(transcripts: Iterable[Gene], gap: int = LOCUS_GAP, over_others: bool = True) -> list[Gene]:
    """Without `over_others`, two are not joined if another gene starts between them."""
    genes: list[Gene] = []
    latest: dict[tuple[str, int | None, str], Gene] = {}
    last_start: dict[str, int] = {}
    for transcript in sorted(transcripts, key=attrgetter("start")):
        key = transcript.sequence, transcript.strand, transcript.gene_id
        gene = latest.get(key)
        if gene and transcript.start - gene.end <= gap and (over_others or last_start[key[0]] < gene.end):
            gene.absorb(transcript)
        else:
            latest[key] = transcript
            genes.append(transcript)
        last_start[key[0]] = transcript.start
    return genes


def join_bed_lines(lines: list[Gene], path: str) -> list[Gene]:
    """Where most ids recur, the lines are exons or isoforms. Elsewhere an id that recurs may name copies."""
    if len({line.gene_id for line in lines}) == len(lines):
        return sorted(lines, key=attrgetter("start"))
    counts = Counter(map(attrgetter("sequence", "gene_id"), lines))
    genes = join_by_id(lines, over_others=2 * sum(count > 1 for count in counts.values()) > len(counts))
    counts = Counter(map(attrgetter("sequence", "gene_id"), genes))
    if shared := [gene_id for (_, gene_id), count in counts.items() if count > 1]:
        logging.getLogger("orthoduck").warning(
            f"{path}: several genes of one sequence have the same id ({examples(shared)}). "
            "They were kept apart, but tables will show one id for them."
        )
    return genes


def genes_of_spans(rows: list[Feature], path: str, whole: bool) -> list[Gene]:
    """What the general rules make of transcripts that have only an id and a place, five times as fast."""
    genes = []
    for row in rows:
        name = row.id or ""
        alias = name.removeprefix("transcript:")
        gene = Gene(name.removeprefix("gene:"), row.sequence, row.start, row.end, row.strand)
        gene.aliases = (alias,) if alias else ()
        if whole:
            gene.transcripts.append(Transcript(alias, row.type, row.start, row.end, exons=[]))
        genes.append(gene)
    genes.sort(key=lambda gene: (gene.start, -gene.end, gene.gene_id))
    genes = join_bed_lines(genes, path)
    for gene in genes:
        if len(gene.aliases) > 1:
            gene.aliases = tuple(dict.fromkeys(gene.aliases))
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
        for cds in gene.cdss
        for edge in edges(cds.parts)
    }
    rest = []
    for transcript, its_edges in transcripts:
        keys = ((transcript.sequence, transcript.strand, edge) for edge in its_edges)
        if owner := next(filter(None, map(owners.get, keys)), None):
            owner.absorb(transcript)
        else:
            rest.append((transcript, its_edges))
    return rest
