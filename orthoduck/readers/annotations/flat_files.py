"""The feature tables of GenBank and EMBL flat files."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import pairwise

from orthoduck.errors import InputError
from orthoduck.readers.annotations.attributes import TELLING_KEYS, by_key
from orthoduck.readers.annotations.feature_tables import (
    PHASE_OF_CODON_START,
    Entry,
    read_entries,
    simple_location,
)
from orthoduck.readers.annotations.features import CDS, EXON, GENE, TRANSCRIPT, Feature, FileContent, role_of
from orthoduck.readers.annotations.plain_pairs import ENSEMBL_ID, take_plain_pairs
from orthoduck.readers.annotations.records import FORWARD, NO_ATTRIBUTES, Annotation, Gene, Part
from orthoduck.readers.genbank import Record
from orthoduck.runtime.limits import MAX_NESTING

_IMPLIED_KINDS = ("", "source", "exon", "intron", "5'UTR", "3'UTR")  # they add nothing to the genes
_MOST_ISOFORMS = 500  # that a CDS is tried against
_TELLING = {*TELLING_KEYS, "codon_start", "standard_name"}
_TOKEN = re.compile(
    r"(complement|join|order)\(|(?:([\w.]{1,99}):)?[<>]?(\d{1,15})(?:(?:\.\.|[.^])[<>]?(\d{1,15}))?|."
)


def read_content(
    records: Iterable[tuple[Record, Iterator[bytes]]], annotation: Annotation, whole: bool
) -> FileContent:
    tables: list[tuple[Record, list[Entry]]] = []
    for record, blocks in records:
        if length := record.length or sum(map(len, blocks)):
            annotation.lengths[record.name] = length
        if record.is_circular:
            annotation.circular.add(record.name)
        entries = []
        for entry in read_entries(record.feature_lines, None if whole else _TELLING):
            if _is_wanted(entry.kind):
                entries.append(entry)
            elif whole and entry.kind not in _IMPLIED_KINDS:
                annotation.other_types[entry.kind] += 1
        record.feature_lines.clear()
        tables.append((record, entries))

    features: list[Feature] = []
    genes: dict[int, Gene] = {}  # by line
    records_by_name = Counter(record.name for record, _ in tables)
    for record, entries in tables:
        if not (whole or record.is_from_ensembl or records_by_name[record.name] > 1):
            plain, entries = take_plain_pairs(record.name, entries)
            genes |= plain
        found = (_feature(entry, record.name, annotation.path, whole) for entry in entries)
        features += _related(list(filter(None, found)), record.is_from_ensembl)
    return FileContent(features, list(genes.values()), list(genes))


def _is_wanted(kind: str) -> bool:
    return kind in ("gene", "CDS") or kind.endswith(("RNA", "transcript"))


def _parts(entry: Entry, sequence: str, path: str) -> list[Part]:
    """The intervals of a location in the order of transcription. Some may lie in other records."""
    if simple := simple_location(entry.location):
        return [Part(sequence, *simple)]
    problem = f"the location {entry.location[:60]!r} cannot be read. Correct it."
    groups: list[tuple[str, list[Part]]] = [("", [])]
    for token in _TOKEN.finditer(entry.location):
        operator, other_record, first, last = token.groups()
        if operator and len(groups) <= MAX_NESTING:
            groups.append((operator, []))
        elif first and 0 < int(first) <= int(last or first):
            groups[-1][1].append(Part(other_record or sequence, int(first) - 1, int(last or first), FORWARD))
        elif token[0] == ")" and len(groups) > 1:
            operator, parts = groups.pop()
            if operator == "complement":
                parts = [part._replace(strand=-part.strand) for part in reversed(parts)]
            groups[-1][1].extend(parts)
        elif token[0] != ",":
            raise InputError(path, problem, entry.line)
    if len(groups) > 1 or not entry.location:
        raise InputError(path, problem, entry.line)
    return groups[0][1]


def _feature(entry: Entry, sequence: str, path: str, whole: bool) -> Feature | None:
    parts = _parts(entry, sequence, path)
    if not (local := [part for part in parts if part.sequence == sequence]):
        return None
    pairs = entry.qualifiers
    fields = dict(pairs)
    if "transl_except" in fields:
        fields["transl_except"] = ",".join(value for key, value in pairs if key == "transl_except")
    if entry.kind == "CDS":
        parts[0] = Part(*parts[0][:4], PHASE_OF_CODON_START.get(fields.get("codon_start", "1"), 0))
        if "<" in entry.location or ">" in entry.location:
            fields["partial"] = "true"
    attributes = by_key((key, value or "true") for key, value in pairs) if whole else NO_ATTRIBUTES
    place = min(local).start, max([part.end for part in local]), local[0].strand
    role = role_of(entry.kind)
    return Feature(
        entry.line, sequence, ".", entry.kind, role, *place, parts, fields, attributes, is_ordered=True
    )


def _related(features: list[Feature], is_from_ensembl: bool) -> list[Feature]:
    """Name each feature's gene, and give each CDS to the mRNA whose introns it shares."""
    free: dict[str | None, list[Feature]] = {}
    exons = []
    for feature in features:
        fields = feature.fields
        if is_from_ensembl or ENSEMBL_ID.match(fields.get("gene", "")):  # the id and the symbol change places
            fields["locus_tag"], fields["gene"] = fields.get("gene", ""), fields.get("locus_tag", "")
            fields.setdefault("transcript_id", fields.get("standard_name", ""))
        feature.gene_id = feature.first_of("locus_tag", "gene", "protein_id") or feature.place
        if feature.role == GENE:
            feature.id = feature.gene_id
        elif feature.role == TRANSCRIPT:
            exons.append(replace(feature, type="exon", role=EXON, attributes=NO_ATTRIBUTES, above=[feature]))
            feature.id, feature.parts = (
                feature.first_of("transcript_id") or f"{feature.gene_id}.{feature.line}",
                [],
            )
            if feature.type == "mRNA":
                free.setdefault(feature.gene_id, []).append(exons[-1])
    for feature in features:
        if feature.role != CDS or not (candidates := free.get(feature.gene_id)):
            continue
        if found := next(
            (row for row in candidates[:_MOST_ISOFORMS] if _is_spliced_from(feature, row)), None
        ):
            feature.above = found.above
            candidates.remove(found)
    return features + exons


def _is_spliced_from(cds: Feature, exons: Feature) -> bool:
    def introns(parts: list[Part]) -> set[tuple[int, int]]:
        pairs = pairwise(sorted(parts))
        return {
            (one.end, other.start) for one, other in pairs if cds.start < other.start and one.end < cds.end
        }

    return exons.holds(cds) and introns(cds.parts) == introns(exons.parts)
