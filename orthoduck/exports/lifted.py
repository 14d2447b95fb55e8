"""Lifted genes as GFF3, and their proteins as FASTA."""

import hashlib
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple, TextIO

from orthoduck.lifting.assembly import Assembly
from orthoduck.lifting.fates import INTACT, LiftedGene, verdict
from orthoduck.proteins.codons import translate
from orthoduck.readers.annotations.attributes import ColumnAttributes
from orthoduck.readers.annotations.records import Attributes, Coding, Gene, Recoding, Transcript

_RESERVED = {"Name", "Alias", "Note", "Dbxref", "Ontology_term"}
# What tells of the source's place or letters, and what is written anew.
_NOT_CARRIED = {
    "ID", "Parent", "Target", "Gap", "Derives_from", "Is_circular", "part", "partial", "start_range",
    "end_range", "transl_except", "transl_table", "translation", "codon_start", "copy", "status", "cause",
    "identity", "coverage",
}  # fmt: skip
_UNSAFE_IN_VALUE, _UNSAFE_IN_NAME = re.compile(r"[\x00-\x1f\x7f%;=&,]"), re.compile(r"[\x00-\x20\x7f%]|^[>#]")
# Most columns need no change: NCBI's escapes are ours, and no value is empty or padded.
_VALUE = r'(?![ ])(?:[^\x00-\x1f\x7f%;=&,"]++|%2C|%3B)++(?<![ ])'
_PAIR = rf"(?:[a-z]\w*+|ID|Parent|{'|'.join(_RESERVED)})={_VALUE}(?:,{_VALUE})*+"
_PLAIN_COLUMN = re.compile(rf"{_PAIR}(?:;{_PAIR})*+", re.ASCII)
_STRANDS = {1: "+", -1: "-", None: "."}
_LINE = 60


def _escaped(text: str, unsafe: re.Pattern[str] = _UNSAFE_IN_VALUE) -> str:
    return unsafe.sub(lambda found: f"%{ord(found[0]):02X}", text) if unsafe.search(text) else text


def _carried(attributes: Attributes, known: dict[str, str]) -> str:
    """`known` holds those of the gene that are done."""
    if not isinstance(attributes, ColumnAttributes):
        return _spelled(attributes)
    if (text := attributes.without_ids) not in known:
        known[text] = _spelled(attributes)
    return known[text]


def _spelled(attributes: Attributes) -> str:
    """GFF3 keeps capitals for its own tags, and allows no empty value."""
    if isinstance(attributes, ColumnAttributes) and _PLAIN_COLUMN.fullmatch(attributes.text):
        pairs = attributes.text.split(";")
        keys = [pair[: pair.index("=")] for pair in pairs]
        if len(set(keys)) == len(keys):
            return "".join(
                [f";{pair}" for key, pair in zip(keys, pairs, strict=True) if key not in _NOT_CARRIED]
            )
    fields = {}
    for key, values in attributes.items():
        if key not in _NOT_CARRIED and (
            text := ",".join(_escaped(value) for value in values if value.strip())
        ):
            tag = key if key in _RESERVED else key[:1].lower() + key[1:]
            fields[tag] = f";{_escaped(tag)}={text}"
    return "".join(fields.values())


class _Ids:
    """Hands out each id once. The genes' own come first, so that only a recurring one gets a number."""

    def __init__(self, lifted: Sequence[LiftedGene]) -> None:
        self._used: set[str] = set()
        self.of_codings: dict[int, list[str]] = {id(each): [] for each in lifted}
        self.of_gene = {
            id(each): self.take(each.source.gene_id, each)
            for each in sorted(lifted, key=lambda own: (own.copy, own.part))
        }

    def take(self, given: str, owner: LiftedGene) -> str:
        wanted = (
            given
            + (f"_copy{owner.copy}" if owner.copy else "")
            + (f"_part{owner.part}" if owner.part > 1 else "")
        )
        return _unused(wanted, self._used)


def _unused(wanted: str, used: set[str]) -> str:
    name, number = wanted, 1
    while name in used:
        name, number = f"{wanted}_{number + 1}", number + 1
    used.add(name)
    return name


class Written(NamedTuple):
    """The lists have an entry for each lifted gene."""

    gene_ids: list[str | None]
    coding_ids: list[list[str]]  # of each coding sequence's transcript, or else its own, or else its gene's
    sha256: str


def write_gff3(file: TextIO, lifted: Sequence[LiftedGene], assembly: Assembly) -> Written:
    ids, digest = _Ids([each for each in lifted if each.gene]), hashlib.sha256()
    for text in _texts(lifted, ids, assembly):
        file.write(text)
        digest.update(text.encode())
    keys = list(map(id, lifted))
    return Written(
        list(map(ids.of_gene.get, keys)), [ids.of_codings.get(key, []) for key in keys], digest.hexdigest()
    )


def _texts(lifted: Sequence[LiftedGene], ids: _Ids, assembly: Assembly) -> Iterator[str]:
    lengths = dict(zip(assembly.names, assembly.lengths.tolist(), strict=True))
    rank = {name: number for number, name in enumerate(lengths)}
    placed = [(each, each.gene) for each in lifted if each.gene]
    placed.sort(key=lambda own: (rank[own[1].sequence], own[1].start, own[1].end))
    yield "##gff-version 3\n"
    for name in dict.fromkeys(gene.sequence for _, gene in placed):
        yield f"##sequence-region {_escaped(name, _UNSAFE_IN_NAME)} 1 {lengths[name]}\n"
    for name in dict.fromkeys(gene.sequence for _, gene in placed if gene.end > lengths[gene.sequence]):
        place = f"{_escaped(name, _UNSAFE_IN_NAME)}\torthoduck\tregion\t1\t{lengths[name]}"
        yield f"{place}\t.\t+\t.\tIs_circular=true\n"
    for each, gene in placed:
        yield "".join(_lines(each, gene, ids))


def _lines(lifted: LiftedGene, gene: Gene, ids: _Ids) -> Iterator[str]:
    sequence, gene_id, fate = (
        _escaped(gene.sequence, _UNSAFE_IN_NAME),
        _escaped(ids.of_gene[id(lifted)]),
        lifted.fate,
    )

    spelled: dict[str, str] = {}

    def line(kind: str, start: int, end: int, strand: int | None, text: str, phase: object = ".") -> str:
        place = f"{start + 1}\t{end}\t.\t{_STRANDS[strand]}"
        return f"{sequence}\torthoduck\t{_escaped(kind)}\t{place}\t{phase}\t{text}\n"

    def taken(given: str | None) -> str | None:
        return ids.take(given, lifted) if given else None

    def own_id(name: str | None) -> str:
        return f"ID={_escaped(name)};" if name else ""

    known: Mapping[str, object] = {
        "Name": gene.name,
        "biotype": gene.biotype,
        "description": gene.description,
    }
    marks = {
        "copy": lifted.copy or None,
        "status": fate.status,
        "cause": fate.cause,
        "identity": fate.identity,
        "coverage": fate.coverage,
    }
    text = f"ID={gene_id}" + _spelled(
        gene.attributes or {key: [str(value)] for key, value in known.items() if value}
    )
    text += "".join(
        f";{key}={','.join(map(_escaped, str(value).split(', ')))}"
        for key, value in marks.items()
        if value is not None
    )
    for _, start, end, strand, *_ in gene.parts or [(None, gene.start, gene.end, gene.strand)]:
        yield line(gene.type, start, end, strand, text)
    for transcript in _transcripts(gene):
        parent, transcript_id = gene_id, None
        if transcript.transcript_id is not None:
            parent = _escaped(transcript_id := ids.take(transcript.transcript_id, lifted))
            text = f"ID={parent};Parent={gene_id}{_carried(transcript.attributes, spelled)}"
            yield line(transcript.type, transcript.start, transcript.end, gene.strand, text)
        for exon in transcript.exons:
            yield line(
                "exon",
                *exon[1:4],
                f"{own_id(taken(exon.exon_id))}Parent={parent}{_carried(exon.attributes, spelled)}",
            )
        for coding in transcript.codings:
            coding_id = taken(coding.coding_id)
            ids.of_codings[id(lifted)].append(transcript_id or coding_id or ids.of_gene[id(lifted)])
            text = f"{own_id(coding_id)}Parent={parent}{_carried(coding.attributes, spelled)}"
            text += _translation_notes(coding)
            if faults := lifted.faults.get(coding.label):
                text += f";cause={','.join(faults)}"
            for _, start, end, strand, phase in coding.parts:
                yield line("CDS", start, end, strand, text, phase)


def _transcripts(gene: Gene) -> Iterator[Transcript]:
    """Several proteins straight under a gene get an mRNA each: gffread would fuse them, and may crash."""
    for transcript in gene.transcripts:
        if transcript.transcript_id is not None or len(gene.codings) < 2:
            yield transcript
            continue
        yield replace(transcript, codings=[])
        for coding in transcript.codings:
            start, end = min(part.start for part in coding.parts), max(part.end for part in coding.parts)
            yield Transcript(f"rna-{coding.coding_id or coding.label}", "mRNA", start, end, codings=[coding])


def _translation_notes(coding: Coding) -> str:
    def exception(codon: Recoding) -> str:
        place = f"{codon.start + 1}..{codon.end}"
        return _escaped(
            f"(pos:{place if codon.strand == 1 else f'complement({place})'},aa:{codon.amino_acid})"
        )

    table = f";transl_table={coding.genetic_code}" if coding.genetic_code else ""
    return table + (
        f";transl_except={','.join(map(exception, coding.transl_except))}" if coding.transl_except else ""
    )


def write_proteins(file: TextIO, lifted: Sequence[LiftedGene], written: Written, assembly: Assembly) -> None:
    """One for each coding sequence, named as in the GFF3, with its gene in the header."""
    listed = [
        (each, gene_id, name, coding)
        for each, gene_id, names in zip(lifted, written.gene_ids, written.coding_ids, strict=True)
        for name, coding in zip(names, each.gene.codings if each.gene else (), strict=True)
    ]
    used: set[str] = set()
    proteins = translate([coding for *_, coding in listed], assembly.gather).letters()
    for (each, gene_id, name, coding), letters in zip(listed, proteins, strict=True):
        header = (_escaped(text, _UNSAFE_IN_NAME) for text in (_unused(name, used), f"gene={gene_id}"))
        status = each.fate.status
        if faults := each.faults.get(coding.label):  # a faulty isoform of a gene that may be intact
            status = f"{verdict(faults)[0] if status == INTACT else status} cause={','.join(faults)}"
        file.write(f">{' '.join(header)} status={status}\n")
        file.writelines(f"{letters[start : start + _LINE]}\n" for start in range(0, len(letters), _LINE))
