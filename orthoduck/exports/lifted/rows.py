"""The GFF3 rows of one gene."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from orthoduck.exports.lifted.attributes import Fields, carried_fields, column_of, move_identifiers
from orthoduck.exports.lifted.escaping import escape_name, escape_value, escape_values
from orthoduck.exports.lifted.naming import NamedGene, NamedTranscript
from orthoduck.exports.lifted.types import gene_type, transcript_type
from orthoduck.lifting.finishing.qualifiers import TRANS_SPLICING
from orthoduck.lifting.finishing.stated import stated
from orthoduck.readers.annotations.attributes import ColumnAttributes
from orthoduck.readers.annotations.packed import spans_of
from orthoduck.readers.annotations.records import (
    FORWARD,
    INTERVAL,
    NO_ATTRIBUTES,
    Attributes,
    Cds,
    Exon,
    Gene,
    PackedExons,
    PackedParts,
    Part,
    Recoding,
    Transcript,
)
from orthoduck.readers.annotations.transcripts import is_colinear

_STRANDS = {1: "+", -1: "-", None: "."}
_BIOTYPE_TAGS = ("gene_biotype", "gene_type", "biotype")

Located = Gene | Transcript | Exon | Part


class _OpenEnds(NamedTuple):
    """The forward positions at which a partial feature would reach further."""

    starts: set[int]
    ends: set[int]


class GeneRows:
    def __init__(self, named: NamedGene, prefix: str | None) -> None:
        self._named, self._prefix = named, prefix
        self._finished = named.finished
        self._gene, self._lifted = named.finished.gene, named.finished.lifted
        self._sequence = escape_name(self._gene.sequence)
        self._exon_columns: dict[str, str] = {}  # the exons of a gene mostly repeat their attributes

    def __iter__(self) -> Iterator[str]:
        gene = self._gene
        extents: Sequence[Part | Gene] = gene.parts or [gene]
        yield from self._rows(
            gene_type(self._finished), extents, self._gene_fields(), gene.cdss, bool(gene.parts)
        )
        for named in self._named.transcripts:
            if named.id:
                yield self._transcript_row(named, named.id)
            parent = escape_value(named.id or self._named.id)
            yield self._exon_rows(named, parent)
            for cds, cds_id in zip(named.transcript.cdss, named.cds_ids, strict=True):
                fields = {"ID": escape_value(cds_id or ""), "Parent": parent}
                fields |= self._carried(cds.attributes, cds.cds_id)
                fields |= self._accessions(named.id, cds_id) | self._cds_fields(cds)
                yield from self._cds_rows(cds, fields)

    def _exon_rows(self, named: NamedTranscript, parent: str) -> str:
        exons = named.transcript.exons
        if isinstance(exons, PackedExons):
            texts = exons.labels.all_columns()
            column_by_text = {text: self._plain_exon_column(text) for text in set(texts)}
            columns = [column_by_text[text] for text in exons.of_each(texts)]
            strands = [_STRANDS[exons.strand]] * len(columns)
        else:
            columns = [self._exon_column(exon.attributes) for exon in exons]
            strands = [_STRANDS[exon.strand] for exon in exons]
        own_ids = [f"ID={own};" if own else "" for own in escape_values(named.exon_ids)]
        opening = f"{self._sequence}\torthoduck\texon"
        return "".join(
            [
                f"{opening}\t{start + 1}\t{end}\t.\t{strand}\t.\t{own_id}Parent={parent}{column}\n"
                for (start, end), strand, own_id, column in zip(
                    spans_of(exons), strands, own_ids, columns, strict=True
                )
            ]
        )

    def _cds_rows(self, cds: Cds, fields: Fields) -> Iterable[str]:
        if not isinstance(cds.parts, PackedParts) or any(self._open_ends([cds])):
            return self._rows("CDS", cds.parts, fields, [cds], not is_colinear(cds.parts))
        column, strand = column_of(fields), _STRANDS[cds.parts.strand]
        return [
            f"{self._sequence}\torthoduck\tCDS\t{start + 1}\t{end}\t.\t{strand}\t{phase}\t{column}\n"
            for start, end, _, phase in INTERVAL.iter_unpack(cds.parts.rows)
        ]

    def _gene_fields(self) -> Fields:
        """The source's, or else what its record knows; and then the verdict."""
        gene, lifted = self._gene, self._lifted
        known = {"Name": gene.name, "biotype": gene.biotype, "description": gene.description}
        attributes = gene.attributes or {key: [value] for key, value in known.items() if value}
        fields = {"ID": escape_value(self._named.id)} | self._carried(attributes, gene.gene_id)
        if self._prefix:
            fields["locus_tag"] = self._named.id
            fields.setdefault("gene", fields.get("Name", ""))  # NCBI ignores Name
        if self._finished.is_restored:
            fields |= {tag: "protein_coding" for tag in _BIOTYPE_TAGS if tag in fields}
        verdict = {
            "copy": lifted.copy or None,
            "copy_type": lifted.copy_type,
            "status": lifted.fate.status,
            "cause": lifted.fate.cause,
            "identity": lifted.fate.identity,
            "coverage": lifted.fate.coverage,
        }
        for tag, value in verdict.items():
            if isinstance(value, str):
                fields[tag] = ",".join(map(escape_value, value.split(", ")))
            elif value is not None:
                fields[tag] = str(value)
        if self._finished.is_pseudo:
            fields |= {"pseudo": "true", "pseudogene": self._pseudogene_type()}
        if any(TRANS_SPLICING in own.exceptions for own in self._finished.qualifiers.values()):
            fields["exception"] = TRANS_SPLICING
        return fields

    def _pseudogene_type(self) -> str:
        """Empty for a gene that is only broken, since an error of the assembly may be the cause."""
        if "processed pseudogene" in (self._lifted.fate.cause or ""):
            return "processed"
        return escape_value("".join(stated(self._gene.attributes, "pseudogene")[:1]))

    def _transcript_row(self, named: NamedTranscript, own_id: str) -> str:
        transcript, finished = named.transcript, self._finished
        kind = transcript_type(transcript)
        fields = {"ID": escape_value(own_id), "Parent": escape_value(self._named.id)}
        fields |= self._carried(transcript.attributes, transcript.transcript_id)
        if named.cds_ids:
            fields |= self._accessions(own_id, named.cds_ids[0])
        if kind != transcript.type:
            fields["original_type"] = escape_value(transcript.type)
        if merged := finished.merged_isoforms.get(transcript.transcript_id or ""):
            fields["merged_isoforms"] = ",".join(map(escape_value, merged))
        if anticodon := finished.anticodons.get(transcript.transcript_id):
            fields["anticodon"] = escape_value(anticodon)
        if finished.is_pseudo or any(finished.qualifiers[cds.label].is_pseudo for cds in transcript.cdss):
            fields["pseudo"] = "true"

        strand = _STRANDS[self._gene.strand]
        if self._gene.parts and (pieces := _pieces_of(transcript)):
            strand = _STRANDS[pieces[0].strand] if len({piece.strand for piece in pieces}) == 1 else "?"
            if not is_colinear(pieces):
                fields["exception"] = TRANS_SPLICING
        column = column_of(fields) + _partial_fields([transcript], self._open_ends(transcript.cdss))[0]
        return self._row(kind, transcript, strand, column)

    def _cds_fields(self, cds: Cds) -> Fields:
        qualifiers = self._finished.qualifiers[cds.label]
        return {
            "transl_table": str(cds.genetic_code or ""),
            "transl_except": ",".join(map(_transl_except, cds.transl_except)),
            "exception": ",".join(qualifiers.exceptions),
            "pseudo": "true" if qualifiers.is_pseudo else "",
            "cause": ",".join(self._lifted.cds_causes.get(cds.label, ())),
        }

    def _carried(self, attributes: Attributes, source_id: str | None) -> Fields:
        fields = carried_fields(attributes)
        if self._prefix:
            move_identifiers(fields, source_id)
        return fields

    def _exon_column(self, attributes: Attributes) -> str:
        """After its ids. Under new ids an exon has nothing to say."""
        if self._prefix or attributes is NO_ATTRIBUTES:
            return ""
        key = attributes.without_ids if isinstance(attributes, ColumnAttributes) else repr(attributes)
        if key not in self._exon_columns:
            column = column_of(carried_fields(attributes))
            self._exon_columns[key] = f";{column}" if column else ""
        return self._exon_columns[key]

    def _plain_exon_column(self, text: str) -> str:
        return self._exon_column(ColumnAttributes(text, is_gtf=False))

    def _accessions(self, transcript_id: str | None, cds_id: str | None) -> Fields:
        """NCBI wants both on an mRNA and on its CDS."""
        if not self._prefix:
            return {}
        ids = {"transcript_id": transcript_id, "protein_id": cds_id}
        return {tag: f"gnl|{self._prefix}|{name}" for tag, name in ids.items() if name}

    def _open_ends(self, cdss: Sequence[Cds]) -> _OpenEnds:
        """Of a feature that holds these CDS."""
        finished = self._finished
        open_ends = _OpenEnds(set(), set())
        if finished.hidden_start is not None:
            open_ends.starts.add(finished.hidden_start)
        if finished.hidden_end is not None:
            open_ends.ends.add(finished.hidden_end)
        for cds in cdss:
            qualifiers = finished.qualifiers[cds.label]
            if not (qualifiers.lacks_start or qualifiers.lacks_stop):
                continue
            first, last = cds.parts[0], cds.parts[-1]
            if qualifiers.lacks_start and first.strand == FORWARD:
                open_ends.starts.add(first.start)
            elif qualifiers.lacks_start:
                open_ends.ends.add(first.end)
            if qualifiers.lacks_stop and last.strand == FORWARD:
                open_ends.ends.add(last.end)
            elif qualifiers.lacks_stop:
                open_ends.starts.add(last.start)
        return open_ends

    def _rows(
        self,
        kind: str,
        extents: Sequence[Part | Gene],
        fields: Fields,
        cdss: Sequence[Cds],
        is_numbered: bool,
    ) -> Iterator[str]:
        """One feature. The parts are numbered where their positions do not tell their order."""
        column = column_of(fields)
        partial = _partial_fields(extents, self._open_ends(cdss))
        for number, extent in enumerate(extents):
            part = f";part={number + 1}" if is_numbered else ""
            phase = str(extent.phase) if kind == "CDS" and isinstance(extent, Part) else "."
            yield self._row(kind, extent, _STRANDS[extent.strand], column + part + partial[number], phase)

    def _row(self, kind: str, place: Located, strand: str, column: str, phase: str = ".") -> str:
        start, end = place.start + 1, place.end
        return f"{self._sequence}\torthoduck\t{kind}\t{start}\t{end}\t.\t{strand}\t{phase}\t{column}\n"


def _pieces_of(transcript: Transcript) -> list[Part]:
    exons = [Part(*exon[:4]) for exon in transcript.exons]
    return exons or [part for cds in transcript.cdss[:1] for part in cds.parts]


def _partial_fields(extents: Sequence[Located], open_ends: _OpenEnds) -> list[str]:
    """For each row of a feature. As at NCBI, all say `partial`, and that of an open end says which."""
    if not any(open_ends):
        return [""] * len(extents)
    ranges = []
    for extent in extents:
        start_range = f";start_range=.,{extent.start + 1}" if extent.start in open_ends.starts else ""
        end_range = f";end_range={extent.end},." if extent.end in open_ends.ends else ""
        ranges.append(start_range + end_range)
    return [f";partial=true{own}" for own in ranges] if any(ranges) else ranges


def _transl_except(codon: Recoding) -> str:
    location = f"{codon.start + 1}..{codon.end}"
    if codon.strand != FORWARD:
        location = f"complement({location})"
    return escape_value(f"(pos:{location},aa:{codon.amino_acid})")
