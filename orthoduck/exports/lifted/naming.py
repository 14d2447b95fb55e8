"""Put the genes in the order of the target, and give them and their features their ids."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from orthoduck.errors import OrthoduckError
from orthoduck.lifting.bases import GenomeBases
from orthoduck.lifting.finishing.genes import FinishedGene
from orthoduck.lifting.verdicts.fates import LiftedGene
from orthoduck.readers.annotations.records import Cds, Exon, Gene, PackedExons, Transcript

_LOCUS_TAG_PREFIX = re.compile(r"[A-Za-z][A-Za-z0-9]*")
_MIN_DIGITS = 5


class NamedTranscript(NamedTuple):
    """Its ids are as they are written, and those of `transcript` are the source's."""

    transcript: Transcript
    id: str | None  # None where exons or a CDS hang directly on their gene
    exon_ids: Sequence[str | None]
    cds_ids: list[str | None]


class NamedGene(NamedTuple):
    finished: FinishedGene
    id: str
    transcripts: list[NamedTranscript]

    def proteins(self) -> Iterator[tuple[str, Cds]]:
        """Each CDS under the id of its transcript, or else its own, or else its gene's."""
        for named in self.transcripts:
            for cds, cds_id in zip(named.transcript.cdss, named.cds_ids, strict=True):
                yield named.id or cds_id or self.id, cds


def check_prefix(prefix: str) -> None:
    if not _LOCUS_TAG_PREFIX.fullmatch(prefix):
        raise OrthoduckError(
            f"{prefix!r} is no locus tag prefix. Write letters and digits, a letter first, such as ABC1. "
            "The underscore is added for you."
        )


def name_genes(genes: Sequence[FinishedGene], target: GenomeBases, prefix: str | None) -> list[NamedGene]:
    rank = dict(zip(target.names, target.ids.tolist(), strict=True))
    genes = sorted(
        genes, key=lambda own: (rank[own.gene.sequence], own.gene.start, own.gene.end, own.gene.gene_id)
    )
    if prefix is None:
        return _named_as_in_source(genes)
    digits = max(_MIN_DIGITS, len(str(len(genes))))
    return [_numbered(gene, f"{prefix}_{number:0{digits}}") for number, gene in enumerate(genes, start=1)]


def stored_gene(named: NamedGene, prefix: str | None) -> Gene:
    """The gene as a database holds it, under the ids that were written."""
    gene = replace(named.finished.gene, gene_id=named.id)
    if prefix is None:
        return gene
    transcripts = []
    aliases: list[str] = []
    for own in named.transcripts:
        cdss = [
            replace(cds, label=own.id or cds_id or named.id, cds_id=cds_id, protein_id=cds_id)
            for cds, cds_id in zip(own.transcript.cdss, own.cds_ids, strict=True)
        ]
        transcripts.append(replace(own.transcript, transcript_id=own.id, cdss=cdss))
        aliases += filter(None, (own.id, *own.cds_ids))
    return replace(gene, transcripts=transcripts, aliases=tuple(aliases))


def unused_id(wanted: str, used: set[str]) -> str:
    name, number = wanted, 1
    while name in used:
        number += 1
        name = f"{wanted}_{number}"
    used.add(name)
    return name


def _named_as_in_source(genes: list[FinishedGene]) -> list[NamedGene]:
    """Each id is used once. The genes' own come first, so that only a recurring one gets a number."""
    used: set[str] = set()

    def take(given: str | None, owner: LiftedGene) -> str | None:
        return unused_id(given + _suffix(owner), used) if given else None

    def take_all(given: Sequence[str | None], owner: LiftedGene) -> Sequence[str | None]:
        if _suffix(owner) or not all(given) or not used.isdisjoint(given) or len(set(given)) < len(given):
            return [take(own, owner) for own in given]
        used.update(filter(None, given))
        return given

    gene_ids = {
        gene: unused_id(gene.lifted.source.gene_id + _suffix(gene.lifted), used)
        for gene in sorted(genes, key=lambda own: (own.lifted.copy, own.lifted.part))
    }
    named = []
    for gene in genes:
        transcripts = [
            NamedTranscript(
                transcript,
                take(transcript.transcript_id, gene.lifted),
                take_all(_exon_ids(transcript.exons), gene.lifted),
                [take(cds.cds_id, gene.lifted) for cds in transcript.cdss],
            )
            for transcript in _transcripts(gene.gene)
        ]
        named.append(NamedGene(gene, gene_ids[gene], transcripts))
    return named


def _exon_ids(exons: Sequence[Exon]) -> Sequence[str | None]:
    if isinstance(exons, PackedExons):
        return exons.of_each(exons.labels.ids.split("\t"))
    return [exon.exon_id for exon in exons]


def _suffix(lifted: LiftedGene) -> str:
    suffix = f"_copy{lifted.copy}" if lifted.copy else ""
    return f"{suffix}_part{lifted.part}" if lifted.part > 1 else suffix


def _numbered(gene: FinishedGene, locus_tag: str) -> NamedGene:
    transcripts, transcript_count, cds_count = [], 0, 0
    for transcript in _transcripts(gene.gene):
        transcript_id = None
        if transcript.transcript_id is not None:
            transcript_count += 1
            transcript_id = f"{locus_tag}.t{transcript_count}"
        cds_ids: list[str | None] = []
        for _ in transcript.cdss:
            cds_count += 1
            cds_ids.append(f"{locus_tag}.p{cds_count}")
        transcripts.append(
            NamedTranscript(transcript, transcript_id, [None] * len(transcript.exons), cds_ids)
        )
    return NamedGene(gene, locus_tag, transcripts)


def _transcripts(gene: Gene) -> Iterator[Transcript]:
    """Several proteins straight under a gene get an mRNA each: gffread would fuse them, and may crash."""
    for transcript in gene.transcripts:
        if transcript.transcript_id is not None or len(gene.cdss) < 2:
            yield transcript
            continue
        yield replace(transcript, cdss=[])
        for cds in transcript.cdss:
            start, end = min(part.start for part in cds.parts), max(part.end for part in cds.parts)
            yield Transcript(f"rna-{cds.cds_id or cds.label}", "mRNA", start, end, cdss=[cds])
