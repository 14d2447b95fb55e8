"""Make the model's genes and transcripts of features whose kinship is settled."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from orthoduck.readers.annotations.cdss import make_cdss
from orthoduck.readers.annotations.features import (
    CDS,
    EXON,
    GENE,
    STOP,
    UTR,
    Feature,
    biotype_of,
    biotype_of_type,
    role_of,
)
from orthoduck.readers.annotations.records import (
    NO_ATTRIBUTES,
    REVERSE,
    Cds,
    Exon,
    Gene,
    PackedParts,
    Part,
    Transcript,
)

Pieces = Mapping[Feature, list[Feature]]
# What a coding transcript or its CDS may go by in a file of proteins.
SYNONYM_KEYS = (
    "Name",
    "proteinId",
    "protein_id",
    "protein_source_id",
    "orig_protein_id",
    "pacid",
    "Accession",
)
GENE_SYNONYM_KEYS = ("locus_tag", "old_locus_tag")
DESCRIPTION_KEYS = ("description", "product", "Note", "note")
NAME_KEYS = ("gene_name", "gene", "Name")


def gene_name(stated: str | None, product: str | None) -> str | None:
    return None if stated in ("NA", product) else stated  # Bakta's Name is the product


def gene_description(stated: str | None) -> str | None:
    if stated and stated.startswith("+") and " " not in stated:  # MIPS writes spaces so
        return stated.replace("+", " ").strip()
    return stated


def new_gene(gene_id: str, row: Feature) -> Gene:
    description = gene_description(row.first_of(*DESCRIPTION_KEYS))
    name = gene_name(row.first_of(*NAME_KEYS), row.fields.get("product"))
    gene = Gene(gene_id, row.sequence, row.start, row.end, row.strand, name, biotype_of(row), description)
    gene.source = row.source
    if row.role == GENE:
        gene.type, gene.attributes = row.type, row.attributes
    return gene


def shares_of(genes: Sequence[Feature], rows: list[Feature]) -> dict[Feature, list[Feature]]:
    """The pieces of a polycistronic transcript that belong to each of its genes."""
    exons = [row for row in rows if row.role == EXON]
    shares, by_id = {gene: exons.copy() for gene in genes}, {gene.id: gene for gene in genes}
    for row in rows:
        apart = [row] if row.id else [replace(row, start=p.start, end=p.end, parts=[p]) for p in row.parts]
        for piece in apart if row.role != EXON else ():
            overlaps = [min(gene.end, piece.end) - max(gene.start, piece.start) for gene in genes]
            nearest = genes[overlaps.index(max(overlaps))]
            shares[by_id.get(row.fields.get("Derives_from", ""), nearest)].append(piece)
    return shares


def add_transcripts(
    gene: Gene, owners: Sequence[Feature], pieces: Pieces, whole: bool, by_protein: bool
) -> None:
    """`owners` are the gene's own rows and those of its transcripts. `by_protein` labels a CDS so."""
    by_name: dict[Feature | str | None, tuple[Feature, list[Feature]]] = {}
    aliases: list[str | None] = []
    synonyms = list(map(owners[0].fields.get, GENE_SYNONYM_KEYS))
    biotype = rna_product = None
    for owner in owners:
        rows = pieces.get(owner, [])
        if owner.role == GENE and not rows:
            continue
        is_direct = owner.role == GENE or (owner.is_implied and not rows[0].parents)
        key = None if is_direct else owner if owner.is_ordered or not owner.id else owner.id
        if not (rows or whole):  # most transcripts of a mammal, which add only their names
            aliases += owner.id and owner.id.removeprefix("transcript:"), owner.fields.get("transcript_id")
            biotype = biotype or (biotype_of_type(owner.type) and biotype_of(owner))
            rna_product = rna_product or owner.fields.get("product")
        elif key in by_name:
            by_name[key][1].extend(rows)
            if not is_direct:
                by_name[key][0].cover(owner)
        else:
            by_name[key] = owner, list(rows)
    for key, (owner, rows) in by_name.items():
        transcript = _transcript(gene, owner, key is None, rows, whole, by_protein)
        if transcript.cdss or whole:
            gene.transcripts.append(transcript)
        aliases += transcript.transcript_id, owner.fields.get("transcript_id")
        for cds in transcript.cdss:
            aliases += cds.cds_id, cds.protein_id
        if transcript.cdss:
            for row in (owner, rows[-1]):
                synonyms += [row.fields[key] for key in SYNONYM_KEYS if key in row.fields]
        biotype = biotype or (biotype_of_type(owner.type) and biotype_of(owner))
        if not transcript.cdss:
            rna_product = rna_product or owner.fields.get("product")
        elif not gene.description:
            products = (row.fields.get("product") for row in (owner, *rows) if row.role != EXON)
            gene.description = next(filter(None, products), None)
    gene.description = gene.description or rna_product
    gene.aliases, gene.synonyms = tuple(filter(None, aliases)), tuple(synonyms)
    gene.biotype = gene.biotype or ("protein_coding" if gene.cdss else biotype)


def settle_labels(gene: Gene) -> None:
    """Make those of its CDSs unique, and list them among its aliases."""
    labels: set[str] = set()
    for index, cds in enumerate(gene.cdss, start=1):
        while cds.label in labels:
            cds.label += f"#{index}"
        labels.add(cds.label)
    gene.aliases = tuple(dict.fromkeys((*gene.aliases, *sorted(labels))))


def _transcript(
    gene: Gene, owner: Feature, is_direct: bool, rows: list[Feature], whole: bool, by_protein: bool
) -> Transcript:
    name = None if is_direct or not owner.id else owner.id.removeprefix("transcript:")
    cds_rows = [row for row in rows if row.role == CDS]
    cdss, stops = [], []
    if len(cds_rows) < len(rows):
        stops = [part for row in rows if row.role == STOP for part in row.parts]
    if cds_rows:
        fallback = (owner.role != GENE and owner.id) or gene.gene_id
        cdss = make_cdss(cds_rows, stops, None if by_protein else name, fallback)
    if is_direct or owner.is_implied:
        kind = "mRNA" if cdss else "transcript"
        start, end = min(row.start for row in rows), max(row.end for row in rows)
        transcript = Transcript(name, kind, start, end, cdss, (), NO_ATTRIBUTES)
    else:
        transcript = Transcript(name, owner.type, owner.start, owner.end, cdss, (), owner.attributes)
    for cds in cdss if stops else ():  # a stop codon may lie beyond the row
        if (last := cds.parts[-1]).sequence == gene.sequence:
            transcript.start, transcript.end = (
                min(transcript.start, last.start),
                max(transcript.end, last.end),
            )
    if whole:
        transcript.exons = _exons([row for row in rows if row.role == EXON]) or _exons_of_utrs(rows, cdss)
    return transcript


def _exons(rows: list[Feature]) -> list[Exon]:
    by_place = {
        part[:4]: Exon(*part[:4], row.id or row.fields.get("exon_id"), row.attributes)
        for row in rows
        for part in row.parts
    }
    exons = list(by_place.values())
    if rows and not any(
        row.is_ordered or row.is_trans_spliced or row.strand != rows[0].strand for row in rows
    ):
        exons.sort(key=lambda exon: exon.start, reverse=rows[0].strand == REVERSE)
    return exons


def _exons_of_utrs(rows: list[Feature], cdss: list[Cds]) -> list[Exon]:
    """Without exon rows, as AUGUSTUS writes them, the UTRs and the CDS that they touch make the exons."""
    utrs = [part for row in rows if role_of(row.type) == UTR for part in row.parts]
    if not utrs:
        return []
    merged = merged_parts([*utrs, *(part for cds in cdss for part in cds.parts)])
    exons = [Exon(*part[:4]) for part in merged]
    return exons[::-1] if utrs[0].strand == REVERSE else exons


def is_colinear(parts: Sequence[Part]) -> bool:
    """Whether one transcript of one strand could hold them in this order."""
    return isinstance(parts, PackedParts) or all(
        (one.sequence, one.strand) == (other.sequence, other.strand)
        and (other.start - one.start) * one.strand >= 0
        for one, other in pairwise(parts)
    )


def gene_named_by(row: Feature) -> str | None:
    """The id that a transcript gives to its gene, which has no row."""
    if row.gene_id or row.parents:
        return row.gene_id or row.parents[0]
    return row.first_of("geneID", "gene_id")


def merged_parts(parts: list[Part]) -> tuple[Part, ...]:
    merged: list[Part] = []
    for part in sorted(parts):
        if merged and merged[-1].sequence == part.sequence and part.start <= merged[-1].end:
            merged[-1] = merged[-1]._replace(end=max(merged[-1].end, part.end))
        else:
            merged.append(Part(*part[:4]))
    return tuple(merged)
