"""GTF and JGI's GFF2: every line names its gene, which may have no line of its own."""

import re
from dataclasses import dataclass, field

from orthoduck.errors import InputError
from orthoduck.readers.annotations import isoforms
from orthoduck.readers.annotations.features import Feature, FeatureTable, first_of, is_gene_kind, new_gene
from orthoduck.readers.annotations.records import FORWARD, REVERSE, Coding, Gene, Piece, Span, genetic_code

_SKIPPED = frozenset({"intron", "start_codon", "Selenocysteine", "inter", "inter_CNS", "intron_CNS"})
_VALUE = r'\s+(?:"([^"]*)"|([^;"]*))'
_ATTRIBUTE = re.compile(r'([^\s;"]+)' + _VALUE)
_GENE_ID, _TRANSCRIPT_ID, _JGI_NAME = (
    re.compile(rf"(?:^|[;\s]){key}{_VALUE}") for key in ("gene_id", "transcript_id", "name")
)


@dataclass(slots=True)
class _Transcript:
    transcript_id: str
    gene: Gene  # as far as this transcript shows it
    exons: list[Span] = field(default_factory=list)
    stop_codon: list[Piece] = field(default_factory=list)


def read_genes(table: FeatureTable) -> list[Gene]:
    path = table.annotation.path
    genes: dict[tuple[str, str], Gene] = {}
    transcripts: dict[tuple[str, int | None, str, str], _Transcript] = {}
    for feature in table.features(_SKIPPED):
        gene_id = _gene_id(feature, path)
        if gene_id is None:
            continue
        known = genes.get((feature.sequence, gene_id))
        if is_gene_kind(feature.kind):
            if known:
                known.add_part(feature.start, feature.end)
            else:
                genes[feature.sequence, gene_id] = new_gene(gene_id, feature, _attributes(feature))
        elif not known or feature.kind in ("CDS", "stop_codon"):
            transcript_id = _value(_TRANSCRIPT_ID, feature) or ""
            key = feature.sequence, known.strand if known else feature.strand, gene_id, transcript_id
            if key not in transcripts:
                transcripts[key] = _Transcript(
                    transcript_id, new_gene(gene_id, feature, _attributes(feature))
                )
            _extend(transcripts[key], feature)
    return _assemble(genes, list(transcripts.values()), path)


def _value(pattern: re.Pattern[str], feature: Feature) -> str | None:
    match = pattern.search(feature.attributes)
    return (match[1] or match[2] or "").strip() if match else None


def _attributes(feature: Feature) -> dict[str, str]:
    return {key: quoted or bare.strip() for key, quoted, bare in _ATTRIBUTE.findall(feature.attributes)}


def _gene_id(feature: Feature, path: str) -> str | None:
    if gene_id := _value(_GENE_ID, feature) or _value(_JGI_NAME, feature) or _value(_TRANSCRIPT_ID, feature):
        return gene_id
    if is_gene_kind(feature.kind) and len(words := feature.attributes.strip(" ;.").split()) == 1:
        return words[0].removeprefix("ID=").split(";")[0]  # AUGUSTUS
    if is_gene_kind(feature.kind) or feature.kind in ("CDS", "exon"):
        raise InputError(path, 'this line names no gene. Add gene_id "..." to its last column.', feature.line)
    return None


def _extend(transcript: _Transcript, feature: Feature) -> None:
    gene = transcript.gene
    gene.cover(feature.start, feature.end)
    if feature.kind == "exon":
        transcript.exons.append((feature.start, feature.end))
    elif feature.kind == "stop_codon":
        transcript.stop_codon.append((feature.start, feature.end, feature.strand or FORWARD, feature.phase))
    elif feature.kind == "CDS":
        if not gene.codings:
            attributes = _attributes(feature)
            label = first_of(attributes, "transcript_id", "protein_id", "proteinId") or gene.gene_id
            gene.add_coding(Coding(label, genetic_code=genetic_code(attributes.get("transl_table"))))
        gene.codings[0].add(feature.start, feature.end, feature.strand, feature.phase)


def _include_stop_codon(coding: Coding, stop: Piece) -> None:
    """GTF leaves the stop codon out of the CDS, and every other format counts it in."""
    stop_start, stop_end = stop[:2]
    for index, (start, end, strand, _) in enumerate(coding.pieces()):
        if start < stop_end and stop_start < end:
            return
        if strand == REVERSE and stop_end == start:
            coding.parts[index] = coding.parts[index]._replace(start=stop_start)
            return
        if strand != REVERSE and stop_start == end:
            coding.parts[index] = coding.parts[index]._replace(end=stop_end)
            return
    coding.add(*stop)


def _assemble(genes: dict[tuple[str, str], Gene], transcripts: list[_Transcript], path: str) -> list[Gene]:
    loose = []
    for transcript in transcripts:
        part = transcript.gene
        for stop in transcript.stop_codon if part.codings else ():
            _include_stop_codon(part.codings[0], stop)
        if gene := genes.get((part.sequence, part.gene_id)):
            gene.transcripts += part.transcripts
            gene.description = gene.description or part.description
        else:
            loose.append(transcript)
    if genes or not all(map(_is_named_as_its_gene, loose)):
        return [*genes.values(), *isoforms.join_by_id(transcript.gene for transcript in loose)]
    return isoforms.join_by_edges([(each.gene, isoforms.edges(each.exons)) for each in loose], path)


def _is_named_as_its_gene(transcript: _Transcript) -> bool:
    """As in UCSC's table exports, where each isoform looks like a gene."""
    return transcript.transcript_id.partition("_dup")[0] == transcript.gene.gene_id
