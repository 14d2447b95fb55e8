"""The nine columns, and the comments about sequences, that all dialects of GFF and GTF share."""

import re
from collections.abc import Container, Iterator, Mapping
from dataclasses import dataclass
from urllib.parse import unquote

from orthoduck.errors import InputError
from orthoduck.readers.annotations import cells
from orthoduck.readers.annotations.records import UNKNOWN_PHASE, Annotation, Gene, genetic_code

_PHASES = {"0": 0, "1": 1, "2": 2, ".": UNKNOWN_PHASE, "": UNKNOWN_PHASE}
_SEQUENCE_REGION = re.compile(r"##\s*sequence-region\s+(\S+)\s+(\d{1,15})\s+(\d{1,15})$")
_PRODIGAL_SEQUENCE = re.compile(r'# Sequence Data:.*seqlen=(\d{1,15});seqhdr="+([^\s"]+)')
_PRODIGAL_CODE = re.compile(r"# Model Data:.*transl_table=(\w+)")


@dataclass(slots=True)
class Feature:
    line: int
    sequence: str
    kind: str
    start: int
    end: int
    strand: int | None
    phase: int
    attributes: str


class FeatureTable:
    """Yields features, and meanwhile notes in the annotation what the comments say."""

    def __init__(self, lines: cells.Lines, delimiter: str, annotation: Annotation) -> None:
        self.annotation = annotation
        self.genetic_code: int | None = None  # Prodigal states it above the genes of each sequence
        self._lines, self._delimiter = lines, delimiter
        self._partial_regions = 0

    def features(self, skipped: Container[str]) -> Iterator[Feature]:
        is_in_fasta = False  # files that were joined have features after their FASTA tail
        for number, line in self._lines:
            row = line.split("\t")
            is_plain = len(row) == 9 and row[3].isdecimal() and row[4].isdecimal()
            if is_plain and row[2] in skipped:
                continue
            if not is_plain or line[0] in '#" ' or row[8][:1] in '" ' or " " in line[: -len(row[8])]:
                is_in_fasta |= line.lstrip('"').startswith((">", "##FASTA"))
                if is_in_fasta and not is_plain and not line.startswith("##sequence-region"):
                    continue
                row = self._untidy_row(number, line)
            if row and (feature := self._feature(number, row)).kind not in skipped:
                yield feature
        if self._partial_regions > len(self.annotation.lengths):  # they bound the features, not the sequences
            self.annotation.lengths.clear()

    def _untidy_row(self, number: int, line: str) -> list[str]:
        if (comment := cells.comment(line)) is not None:
            self._note(comment)
            return []
        if cells.is_blank(line) or line.startswith(("track ", "browser ")):
            return []
        row = line.split(None, 8) if self._delimiter == " " else cells.split_cells(line, self._delimiter)
        if len(row) < 8:
            problem = f"a GFF or GTF line has 9 columns, and this one has {len(row)}."
            raise InputError(self.annotation.path, f"{problem} Correct it, or get the file again.", number)
        return [*row[:8], ("," if self._delimiter == "," else ";").join(filter(None, row[8:]))]

    def _note(self, comment: str) -> None:
        if region := _SEQUENCE_REGION.match(comment):
            if region[2] == "1":
                self.annotation.lengths[unquote(region[1])] = int(region[3])
            else:
                self._partial_regions += 1
        elif sequence := _PRODIGAL_SEQUENCE.match(comment):
            self.annotation.lengths[sequence[2]] = int(sequence[1])
        elif code := _PRODIGAL_CODE.match(comment):
            self.genetic_code = genetic_code(code[1])

    def _feature(self, number: int, row: list[str]) -> Feature:
        path = self.annotation.path
        sequence, _, kind, first, last, _, strand, phase, attributes = row
        start, end = cells.position(first, "start", path, number), cells.position(last, "end", path, number)
        if "%" in sequence:
            sequence = unquote(sequence)
        if not sequence:
            raise InputError(path, "the first column names no sequence. Fill it in.", number)
        if start > end and sequence in self.annotation.circular and sequence in self.annotation.lengths:
            end += self.annotation.lengths[sequence]
        if not 0 < start <= end:
            problem = f"this feature runs from {start} to {end}. Count from 1, and put the lower end first."
            raise InputError(path, problem, number)
        kind = "CDS" if kind == "cds" else kind
        if kind == "CDS" and phase not in _PHASES:
            raise InputError(path, f"the phase is {phase[:40]!r}. Write 0, 1, 2 or a dot.", number)
        direction = cells.strand_of(strand, path, number)
        offset = _PHASES.get(phase, UNKNOWN_PHASE)
        return Feature(number, sequence, kind, start - 1, end, direction, offset, attributes)


def is_gene_kind(kind: str) -> bool:
    return kind.lower() in ("gene", "pseudogene") or kind.endswith("_gene")


def first_of(attributes: Mapping[str, str], *keys: str) -> str | None:
    for key in keys:
        if value := attributes.get(key):
            return value
    return None


def biotype_of_kind(kind: str) -> str | None:
    """The biotype that a feature's type implies, for files that state none."""
    if kind.startswith("pseudogen"):
        return "pseudogene"
    kind = kind.removesuffix("_gene")
    if kind == "protein_coding" or (kind.endswith("RNA") and kind != "mRNA"):
        return kind.replace("lnc_RNA", "lncRNA")
    return None


def new_gene(gene_id: str, feature: Feature, attributes: Mapping[str, str]) -> Gene:
    description = first_of(attributes, "description", "product", "Note", "note")
    name = first_of(attributes, "gene_name", "gene", "Name")
    if name == "NA" or name == attributes.get("product"):  # Bakta's Name is the product
        name = None
    if description and description.startswith("+") and " " not in description:  # MIPS writes spaces so
        description = description.replace("+", " ").strip()
    biotype = first_of(attributes, "gene_biotype", "gene_type", "biotype") or (
        "pseudogene"
        if "pseudo" in attributes or "pseudogene" in attributes
        else biotype_of_kind(feature.kind)
    )
    return Gene(
        gene_id, feature.sequence, feature.start, feature.end, feature.strand, name, biotype, description
    )
