"""Lifted genes as GFF3, and their proteins as FASTA."""

import hashlib
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple, TextIO

from orthoduck.lifting.bases import GenomeBases
from orthoduck.lifting.verdicts.fates import LiftedGene
from orthoduck.lifting.verdicts.status import INTACT, status_of
from orthoduck.proteins.codons import translate
from orthoduck.readers.annotations.attributes import ColumnAttributes
from orthoduck.readers.annotations.records import (
    FORWARD,
    Attributes,
    Cds,
    Gene,
    Part,
    Recoding,
    Transcript,
)

_RESERVED = {"Name", "Alias", "Note", "Dbxref", "Ontology_term"}
# What tells of the source's position or sequence, and what is written anew.
_NOT_CARRIED = {
    "ID", "Parent", "Target", "Gap", "Derives_from", "Is_circular", "part", "partial", "start_range",
    "end_range", "transl_except", "transl_table", "translation", "codon_start", "copy", "status", "cause",
    "identity", "coverage",
}  # fmt: skip
_UNSAFE_IN_VALUE = re.compile(r"[\x00-\x1f\x7f%;=&,]")
_UNSAFE_IN_NAME = re.compile(r"[\x00-\x20\x7f%]|^[>#]")
# Most columns need no change: NCBI's escapes are ours, and no value is empty or padded.
_VALUE = r'(?![ ])(?:[^\x00-\x1f\x7f%;=&,"]++|%2C|%3B)++(?<![ ])'
_PAIR = rf"(?:[a-z]\w*+|ID|Parent|{'|'.join(_RESERVED)})={_VALUE}(?:,{_VALUE})*+"
_PLAIN_COLUMN = re.compile(rf"{_PAIR}(?:;{_PAIR})*+", re.ASCII)
_STRANDS = {1: "+", -1: "-", None: "."}
_RESIDUES_PER_LINE = 60


def _escaped(text: str, unsafe: re.Pattern[str] = _UNSAFE_IN_VALUE) -> str:
    return unsafe.sub(lambda found: f"%{ord(found[0]):02X}", text) if unsafe.search(text) else text


def _carried(attributes: Attributes, known: dict[str, str]) -> str:
    """`known` holds the columns of this gene that are done, since its exons mostly repeat them."""
    if not isinstance(attributes, ColumnAttributes):
        return _formatted(attributes)
    if (text := attributes.without_ids) not in known:
        known[text] = _formatted(attributes)
    return known[text]


def _formatted(attributes: Attributes) -> str:
    """Each as `;tag=value`. GFF3 allows no empty value.

    It also reserves attribute names that start with a capital, so `Foo=1` is written as `foo=1`.
    """
    if isinstance(attributes, ColumnAttributes) and _PLAIN_COLUMN.fullmatch(attributes.text):
        pairs = attributes.text.split(";")
        keys = [pair[: pair.index("=")] for pair in pairs]
        if len(set(keys)) == len(keys):
            return "".join(
                [f";{pair}" for key, pair in zip(keys, pairs, strict=True) if key not in _NOT_CARRIED]
            )
    fields = {}
    for key, values in attributes.items():
        text = ",".join(_escaped(value) for value in values if value.strip())
        if text and key not in _NOT_CARRIED:
            tag = key if key in _RESERVED else key[:1].lower() + key[1:]
            fields[tag] = f";{_escaped(tag)}={text}"
    return "".join(fields.values())


class _Ids:
    """Hands out each id once. The genes' own come first, so that only a recurring one gets a number."""

    def __init__(self, lifted: Sequence[LiftedGene]) -> None:
        self._used: set[str] = set()
        self.of_cdss: dict[int, list[str]] = {id(each): [] for each in lifted}
        self.of_gene = {
            id(each): self.take(each.source.gene_id, each)
            for each in sorted(lifted, key=lambda own: (own.copy, own.part))
        }

    def take(self, given: str, owner: LiftedGene) -> str:
        wanted = given
        if owner.copy:
            wanted += f"_copy{owner.copy}"
        if owner.part > 1:
            wanted += f"_part{owner.part}"
        return _unused(wanted, self._used)


def _unused(wanted: str, used: set[str]) -> str:
    name, number = wanted, 1
    while name in used:
        number += 1
        name = f"{wanted}_{number}"
    used.add(name)
    return name


class Written(NamedTuple):
    """The lists have an entry for each lifted gene."""

    gene_ids: list[str | None]
    coding_ids: list[list[str]]  # of each coding sequence's transcript, or else its own, or else its gene's
    sha256: str


def write_gff3(file: TextIO, lifted: Sequence[LiftedGene], target: GenomeBases) -> Written:
    ids, digest = _Ids([each for each in lifted if each.gene]), hashlib.sha256()
    for text in _texts(lifted, ids, target):
        file.write(text)
        digest.update(text.encode())
    keys = list(map(id, lifted))
    return Written(
        list(map(ids.of_gene.get, keys)), [ids.of_cdss.get(key, []) for key in keys], digest.hexdigest()
    )


def _texts(lifted: Sequence[LiftedGene], ids: _Ids, target: GenomeBases) -> Iterator[str]:
    lengths = dict(zip(target.names, target.lengths.tolist(), strict=True))
    rank = {name: number for number, name in enumerate(lengths)}
    placed = [(each, each.gene) for each in lifted if each.gene]
    placed.sort(key=lambda own: (rank[own[1].sequence], own[1].start, own[1].end))
    yield "##gff-version 3\n"
    for name in dict.fromkeys(gene.sequence for _, gene in placed):
        yield f"##sequence-region {_escaped(name, _UNSAFE_IN_NAME)} 1 {lengths[name]}\n"
    for name in dict.fromkeys(gene.sequence for _, gene in placed if gene.end > lengths[gene.sequence]):
        yield _row(_escaped(name, _UNSAFE_IN_NAME), "region", 0, lengths[name], FORWARD, "Is_circular=true")
    for each, gene in placed:
        yield "".join(_gene_rows(each, gene, ids))


def _row(
    sequence: str,
    kind: str,
    start: int,
    end: int,
    strand: int | None,
    attributes: str,
    phase: int | str = ".",
) -> str:
    return (
        f"{sequence}\torthoduck\t{kind}\t{start + 1}\t{end}\t.\t{_STRANDS[strand]}\t{phase}\t{attributes}\n"
    )


def _id_field(name: str | None) -> str:
    return f"ID={_escaped(name)};" if name else ""


def _gene_attributes(lifted: LiftedGene, gene: Gene) -> str:
    """The source's, or else what its record knows; and then the verdict."""
    known = {"Name": gene.name, "biotype": gene.biotype, "description": gene.description}
    text = _formatted(gene.attributes or {key: [value] for key, value in known.items() if value})
    verdict = {
        "copy": lifted.copy or None,
        "status": lifted.fate.status,
        "cause": lifted.fate.cause,
        "identity": lifted.fate.identity,
        "coverage": lifted.fate.coverage,
    }
    for key, value in verdict.items():
        if value is not None:
            items = str(value).split(", ")
            text += f";{key}={','.join(map(_escaped, items))}"
    return text


def _gene_rows(lifted: LiftedGene, gene: Gene, ids: _Ids) -> Iterator[str]:
    sequence = _escaped(gene.sequence, _UNSAFE_IN_NAME)
    gene_id = ids.of_gene[id(lifted)]
    known: dict[str, str] = {}

    text = f"ID={_escaped(gene_id)}{_gene_attributes(lifted, gene)}"
    extents: Sequence[Part | Gene] = gene.parts or [gene]
    for extent in extents:
        yield _row(sequence, _escaped(gene.type), extent.start, extent.end, extent.strand, text)
    for transcript in _transcripts(gene):
        parent, transcript_id = f"Parent={_escaped(gene_id)}", None
        if transcript.transcript_id is not None:
            transcript_id = ids.take(transcript.transcript_id, lifted)
            text = f"ID={_escaped(transcript_id)};{parent}{_carried(transcript.attributes, known)}"
            yield _row(
                sequence, _escaped(transcript.type), transcript.start, transcript.end, gene.strand, text
            )
            parent = f"Parent={_escaped(transcript_id)}"
        for exon in transcript.exons:
            exon_id = ids.take(exon.exon_id, lifted) if exon.exon_id else None
            text = f"{_id_field(exon_id)}{parent}{_carried(exon.attributes, known)}"
            yield _row(sequence, "exon", exon.start, exon.end, exon.strand, text)
        for cds in transcript.cdss:
            cds_id = ids.take(cds.cds_id, lifted) if cds.cds_id else None
            ids.of_cdss[id(lifted)].append(transcript_id or cds_id or gene_id)
            text = f"{_id_field(cds_id)}{parent}{_carried(cds.attributes, known)}"
            text += _translation_attributes(cds)
            if causes := lifted.cds_causes.get(cds.label):
                text += f";cause={','.join(causes)}"
            for part in cds.parts:
                yield _row(sequence, "CDS", part.start, part.end, part.strand, text, part.phase)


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


def _translation_attributes(cds: Cds) -> str:
    text = f";transl_table={cds.genetic_code}" if cds.genetic_code else ""
    if cds.transl_except:
        text += f";transl_except={','.join(map(_transl_except, cds.transl_except))}"
    return text


def _transl_except(codon: Recoding) -> str:
    location = f"{codon.start + 1}..{codon.end}"
    if codon.strand != FORWARD:
        location = f"complement({location})"
    return _escaped(f"(pos:{location},aa:{codon.amino_acid})")


def write_proteins(file: TextIO, lifted: Sequence[LiftedGene], written: Written, target: GenomeBases) -> None:
    """One for each coding sequence, named as in the GFF3, with its gene in the header."""
    listed = [
        (each, gene_id, name, cds)
        for each, gene_id, names in zip(lifted, written.gene_ids, written.coding_ids, strict=True)
        for name, cds in zip(names, each.gene.cdss if each.gene else (), strict=True)
    ]
    used: set[str] = set()
    proteins = translate([cds for *_, cds in listed], target.gather).letters()
    for (each, gene_id, name, cds), residues in zip(listed, proteins, strict=True):
        protein_id = _escaped(_unused(name, used), _UNSAFE_IN_NAME)
        gene = _escaped(f"gene={gene_id}", _UNSAFE_IN_NAME)
        file.write(f">{protein_id} {gene} {_protein_verdict(each, cds)}\n")
        for start in range(0, len(residues), _RESIDUES_PER_LINE):
            file.write(f"{residues[start : start + _RESIDUES_PER_LINE]}\n")


def _protein_verdict(lifted: LiftedGene, cds: Cds) -> str:
    """An intact gene may have an isoform that is not."""
    status = lifted.fate.status
    causes = lifted.cds_causes.get(cds.label)
    if not causes:
        return f"status={status}"
    if status == INTACT:
        status = status_of(causes)
    return f"status={status} cause={','.join(causes)}"
