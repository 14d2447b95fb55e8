"""The feature tables of a GenBank flat file."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from orthoduck.errors import InputError
from orthoduck.readers import genbank
from orthoduck.readers.annotations.features import Feature, first_of, new_gene
from orthoduck.readers.annotations.records import (
    FORWARD,
    UNKNOWN_PHASE,
    Annotation,
    Coding,
    Gene,
    genetic_code,
)
from orthoduck.readers.streams import Source

Part = tuple[int, int, int]  # start, end, strand
_KEY_COLUMNS = 10  # a feature's key starts within these, and its other lines beyond them
_PHASE_OF_CODON_START = {"1": 0, "2": 1, "3": 2}
_TOKEN = re.compile(r"(complement|join|order)\(|([\w.]+:)?[<>]?(\d{1,15})(?:(?:\.\.|[.^])[<>]?(\d{1,15}))?|.")


@dataclass
class _Entry:
    line: int
    kind: str
    location: str
    qualifiers: dict[str, str] = field(default_factory=dict)


def read_genes(source: Source, annotation: Annotation) -> list[Gene]:
    genes = []
    for record, blocks in genbank.records(source, annotation.path):
        if length := record.length or sum(map(len, blocks)):
            annotation.lengths[record.name] = length
        if record.is_circular:
            annotation.circular.add(record.name)
        genes += _record_genes(record, annotation.path)
    return genes


def _entries(lines: list[tuple[int, str]]) -> Iterator[_Entry]:
    entry, key, is_in_quotes = _Entry(0, "", ""), "", False
    for number, line in lines:
        text = line.strip()
        if line.expandtabs()[:_KEY_COLUMNS].strip():
            yield entry
            kind, *location = text.split()
            entry, key, is_in_quotes = _Entry(number, kind, "".join(location)), "", False
            continue
        if text.startswith("/") and not is_in_quotes:
            key, _, value = text[1:].partition("=")
            entry.qualifiers[key] = value
        elif not key:
            entry.location += text
        elif key != "translation":
            entry.qualifiers[key] += text if entry.qualifiers[key].endswith("-") else f" {text}"
        is_in_quotes ^= text.count('"') % 2 == 1
    yield entry


def _parts(entry: _Entry, path: str) -> list[Part]:
    """The intervals of a location in the order of transcription, without those in other records."""
    problem = f"the location {entry.location[:60]!r} cannot be read. Correct it."
    groups: list[tuple[str, list[Part]]] = [("", [])]
    for token in _TOKEN.finditer(entry.location):
        operator, other_record, first, last = token.groups()
        if operator:
            groups.append((operator, []))
        elif first and 0 < int(first) <= int(last or first):
            groups[-1][1].extend([] if other_record else [(int(first) - 1, int(last or first), FORWARD)])
        elif token[0] == ")" and len(groups) > 1:
            operator, parts = groups.pop()
            if operator == "complement":
                parts = [(start, end, -strand) for start, end, strand in reversed(parts)]
            groups[-1][1].extend(parts)
        elif token[0] != ",":
            raise InputError(path, problem, entry.line)
    if len(groups) > 1 or not entry.location:
        raise InputError(path, problem, entry.line)
    return groups[0][1]


def _record_genes(record: genbank.Record, path: str) -> list[Gene]:
    genes: list[Gene] = []
    genes_by_id: dict[str, list[Gene]] = {}
    entries = [
        e for e in _entries(record.feature_lines) if e.kind in ("gene", "CDS") or e.kind.endswith("RNA")
    ]
    for entry in sorted(entries, key=lambda entry: entry.kind != "gene"):
        if not (parts := _parts(entry, path)):
            continue
        qualifiers = {key: _unquoted(value) for key, value in entry.qualifiers.items()}
        gene = found = _as_gene(entry, parts, qualifiers, record.name)
        namesakes = genes_by_id.setdefault(found.gene_id, [])
        owners = [other for other in namesakes if other.start < found.end and found.start < other.end]
        if owners and entry.kind != "gene":
            gene = owners[0]
            gene.name = gene.name or found.name
            gene.biotype = gene.biotype or found.biotype
            gene.description = qualifiers.get("product") or gene.description
        else:
            genes.append(found)
            namesakes.append(found)
        if entry.kind == "CDS":
            gene.add_coding(_coding(parts, qualifiers, gene.gene_id))
    return genes


def _unquoted(value: str) -> str:
    return value.removeprefix('"').removesuffix('"').replace('""', '"')


def _as_gene(entry: _Entry, parts: list[Part], qualifiers: dict[str, str], sequence: str) -> Gene:
    start, end, strand = parts[0]
    gene_id = first_of(qualifiers, "locus_tag", "gene", "protein_id") or f"{sequence}:{start + 1}-{end}"
    feature = Feature(entry.line, sequence, entry.kind, start, end, strand, UNKNOWN_PHASE, "")
    gene = new_gene(gene_id, feature, qualifiers)
    gene.name = qualifiers.get("gene")
    if gene.biotype == "ncRNA":
        gene.biotype = qualifiers.get("ncRNA_class", "other").replace("other", "ncRNA")
    for start, end, _ in parts[1:]:
        gene.add_part(start, end)
    return gene


def _coding(parts: list[Part], qualifiers: dict[str, str], gene_id: str) -> Coding:
    code = genetic_code(qualifiers.get("transl_table"))
    coding = Coding(qualifiers.get("protein_id") or gene_id, genetic_code=code, is_ordered=True)
    coding.add(*parts[0], _PHASE_OF_CODON_START.get(qualifiers.get("codon_start", "1"), 0))
    for part in parts[1:]:
        coding.add(*part)
    return coding
