"""The genes of an Ensembl core dump. Only gene and seq_region are needed; other tables add to them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from orthoduck.errors import InputError
from orthoduck.readers.annotations.features import CDS, EXON, GENE, TRANSCRIPT, Feature
from orthoduck.readers.annotations.records import NO_ATTRIBUTES, REVERSE, UNKNOWN_PHASE, Annotation, Part
from orthoduck.readers.mysql_dump import CoreDump

_PLACE = ("seq_region_id", "seq_region_start", "seq_region_end", "seq_region_strand")


@dataclass(slots=True)
class _Region:
    name: str
    length: int
    is_live: bool  # False in the coordinate systems of older assemblies
    species: int | None
    is_patch: bool = False
    is_circular: bool = False
    genetic_code: str = ""

    def span(self, first: int, last: int, strand: int) -> tuple[int, int]:
        if min(first, last) < 1 or first > last + self.length or abs(strand) != 1:
            raise ValueError
        return first - 1, last if first <= last else last + self.length


def read_features(annotation: Annotation, whole: bool) -> list[Feature]:
    dump = CoreDump(annotation.path)
    try:
        return _read(dump, annotation, whole)
    except (KeyError, TypeError, ValueError):  # an id that leads nowhere, or a place that is NULL or none
        problem = "its tables are damaged, or do not belong together. Download all again, from one database."
        raise InputError(annotation.path, problem) from None


def _read(dump: CoreDump, annotation: Annotation, whole: bool) -> list[Feature]:
    regions = _regions(dump)
    genes: dict[int, Feature] = {}
    labels: dict[int, list[Feature]] = {}
    species = set()
    columns = ("gene_id", "stable_id", "biotype", "description", "display_xref_id", "is_current", *_PLACE)
    for key, stable_id, biotype, description, xref, is_current, *place in dump.rows("gene", *columns):
        region_id, first, last, strand = place
        region = regions[region_id]
        if is_current and region.is_live:
            region.is_circular |= first > last
            start, end = region.span(first, last, strand)
            fields = {"biotype": biotype, "description": description}
            genes[key] = Feature(
                0, region.name, "ensembl", "gene", GENE, start, end, strand, [], fields, NO_ATTRIBUTES
            )
            genes[key].id, genes[key].is_ordered = stable_id or str(key), True
            labels.setdefault(xref, []).append(genes[key])
            species.add(region.species)
            _declare(region, annotation)
    if len(species) > 1:
        problem = f"this dump is a collection of {len(species)} genomes. Give your genome's GFF3 instead."
        raise InputError(annotation.path, problem)
    annotation.sha256 = dump.sha256["gene"]
    if dump.has("xref"):
        for xref, label in dump.rows("xref", "xref_id", "display_label"):
            for gene in labels.get(xref, ()):
                gene.fields["gene_name"] = label
    has_transcripts = dump.has("transcript", "translation", "exon", "exon_transcript")
    return [*genes.values(), *(_transcripts(dump, genes, regions, whole) if has_transcripts else ())]


def _declare(region: _Region, annotation: Annotation) -> None:
    annotation.lengths[region.name] = region.length
    if region.is_circular:
        annotation.circular.add(region.name)
    if region.is_patch:
        annotation.patches.add(region.name)


def _regions(dump: CoreDump) -> dict[int, _Region]:
    systems = {}
    if dump.has("coord_system"):
        for system, attrib, species in dump.rows("coord_system", "coord_system_id", "attrib", "species_id"):
            systems[system] = "default_version" in (attrib or ""), species
    columns = ("seq_region_id", "name", "length", "coord_system_id")
    regions = {
        key: _Region(name, length, *systems.get(system, (True, None)))
        for key, name, length, system in dump.rows("seq_region", *columns)
    }
    if dump.has("attrib_type", "seq_region_attrib"):
        codes = {row[0]: row[1] for row in dump.rows("attrib_type", "attrib_type_id", "code")}
        for key, kind, value in dump.rows("seq_region_attrib", "seq_region_id", "attrib_type_id", "value"):
            if region := regions.get(key):
                region.is_patch |= codes.get(kind) == "non_ref"
                region.is_circular |= codes.get(kind) == "circular_seq" and value == "1"
                if codes.get(kind) == "codon_table":
                    region.genetic_code = value
    return regions


def _transcripts(
    dump: CoreDump, genes: dict[int, Feature], regions: dict[int, _Region], whole: bool
) -> Iterator[Feature]:
    columns: tuple[str, ...] = (
        "transcript_id",
        "stable_id",
        "start_exon_id",
        "seq_start",
        "end_exon_id",
        "seq_end",
    )
    translations = {key: rest for key, *rest in dump.rows("translation", *columns)}
    ranked: dict[int, list[tuple[int, int]]] = {}
    for transcript, rank, exon in dump.rows("exon_transcript", "transcript_id", "rank", "exon_id"):
        ranked.setdefault(transcript, []).append((rank, exon))
    exons, exon_ids = {}, {}
    for key, name, region, first, last, *rest in dump.rows("exon", "exon_id", "stable_id", *_PLACE, "phase"):
        exons[key], exon_ids[key] = (
            Part(regions[region].name, *regions[region].span(first, last, rest[0]), *rest),
            name,
        )
    columns = ("transcript_id", "gene_id", "stable_id", "seq_region_id", "is_current")
    for key, gene_key, stable_id, region, is_current in dump.rows("transcript", *columns):
        if not is_current or gene_key not in genes or (key not in ranked and key not in translations):
            continue
        own = {exon: exons[exon] for _, exon in sorted(ranked[key])}
        start, end = min(exon.start for exon in own.values()), max(exon.end for exon in own.values())
        kind, gene = "mRNA" if key in translations else "transcript", genes[gene_key]
        transcript = replace(gene, type=kind, role=TRANSCRIPT, start=start, end=end, fields={}, above=[gene])
        transcript.id = stable_id or str(key)
        yield transcript
        piece = replace(transcript, type="exon", role=EXON, id=None, above=[transcript])
        for exon, part in own.items() if whole else ():
            yield replace(piece, id=exon_ids[exon], parts=[part])
        if key in translations and (parts := _coding_parts(own, *translations[key][1:])):
            fields = {"protein_id": translations[key][0], "transl_table": regions[region].genetic_code}
            yield replace(
                piece, type="CDS", role=CDS, parts=parts, fields={k: v for k, v in fields.items() if v}
            )


def _coding_parts(
    exons: dict[int, Part], first_exon: int, first_base: int, last_exon: int, last_base: int
) -> list[Part]:
    """A translation runs between bases that are counted from 1 at the 5' ends of its outer exons."""
    parts: list[Part] = []
    for key, (sequence, start, end, strand, phase) in exons.items():
        if key != first_exon and not parts:
            continue
        skipped = first_base - 1 if key == first_exon else 0
        reached = last_base if key == last_exon else end - start
        span = (end - reached, end - skipped) if strand == REVERSE else (start + skipped, start + reached)
        # Ensembl's phase counts the bases of a codon that came before, not those still to skip.
        parts.append(
            Part(sequence, *span, strand, -max(phase, 0) % 3 if key == first_exon else UNKNOWN_PHASE)
        )
        if key == last_exon:
            break
    return parts if all(0 <= part.start < part.end for part in parts) else []
