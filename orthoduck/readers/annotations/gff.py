"""The rows of GFF3, GTF and GFF2 as features, and what their comments say of the sequences."""

import logging
import re
import sys
from collections.abc import Iterable
from functools import partial
from operator import attrgetter, itemgetter
from urllib.parse import unquote

import numpy as np

from orthoduck.errors import InputError
from orthoduck.readers.annotations import cells
from orthoduck.readers.annotations.attributes import TELLING_KEYS
from orthoduck.readers.annotations.features import (
    CDS,
    CONTAINER,
    OTHER,
    TYPE_OF_ACCESSION,
    UTR,
    UTR_TYPES,
    Feature,
    FileContent,
    role_of,
)
from orthoduck.readers.annotations.identities import Identifier
from orthoduck.readers.annotations.patches import is_refseq_patch
from orthoduck.readers.annotations.plain_families import Families, PlainRows, choose_plain_rows
from orthoduck.readers.annotations.plain_genes import build_plain_genes
from orthoduck.readers.annotations.records import (
    FORWARD,
    NO_ATTRIBUTES,
    STRANDS,
    UNKNOWN_PHASE,
    Annotation,
    Part,
    counted,
)
from orthoduck.readers.annotations.scanning import SEQUENCE, Place, Row, Scanner, UnusualLine
from orthoduck.readers.streams import PathLike, block_lines

SMALLEST_SCANNED_BLOCK = 1 << 17  # less is not worth compiling a kernel for
_NEVER_USED = (
    *("intron", "start_codon", "protein", "polypeptide", "inter", "inter_CNS", "intron_CNS", "tss", "tts"),
    *("biological_region", "match", "match_part", "cDNA_match", "protein_match", "expressed_sequence_match"),
    *("repeat_region", "dispersed_repeat", "tandem_repeat", "enhancer", "silencer"),
)
_PHASES = {"0": 0, "1": 1, "2": 2, ".": UNKNOWN_PHASE, "": UNKNOWN_PHASE}
_SEQUENCE_REGION = re.compile(r"##\s*sequence-region\s+(\S+)\s+(\d{1,15})\s+(\d{1,15})$")
_PRODIGAL_SEQUENCE = re.compile(r'# Sequence Data:.{0,99}seqlen=(\d{1,15});seqhdr="+([^\s"]+)')
_PRODIGAL_CODE = re.compile(r"# Model Data:.*transl_table=(\w+)")
_END = itemgetter(1)
_as_part = partial(tuple.__new__, Part)  # thrice as fast as Part's own constructor
_MOST_STRAY_LINES = 20  # that are no rows at all; more suggest a damaged file


class FeatureTable:
    def __init__(self, annotation: Annotation, delimiter: str, whole: bool, warned: set[PathLike]) -> None:
        self._annotation, self._delimiter = annotation, delimiter
        is_gtf = annotation.format != "GFF3"
        self._identify = Identifier(annotation.path, is_gtf, whole).identify
        # In GTF, exons and UTRs may be all that shows how far a gene reaches.
        self._skipped = {*_NEVER_USED, *(() if is_gtf or whole else ["exon", *UTR_TYPES])}
        self._whole = whole
        joined = ("CDS", "exon", "stop_codon", *UTR_TYPES)
        self._scanner = Scanner(is_gtf, self._skipped, joined, () if whole else TELLING_KEYS)
        self._features: list[Feature] = []
        self._heads: dict[str, tuple[str, str, str, int, int | None]] = {}
        self._faults: list[InputError] = []
        self._warned = warned
        self._genetic_code: str | None = None  # Prodigal states it above the genes of each sequence
        self._is_in_fasta = False  # files that were joined have features after their FASTA tail
        self._stray_lines = 0
        self._plain_rows: list[PlainRows] = []  # of each block; they become features only if they must

    def read(self, blocks: Iterable[tuple[int, bytes]]) -> FileContent:
        is_large = False
        for first, block in blocks:
            if self._is_in_fasta and b"\t" not in block and b"#" not in block:
                continue
            is_large |= len(block) >= SMALLEST_SCANNED_BLOCK
            if is_large and self._delimiter == "\t":
                self._scan(first, block)
            else:
                self._read_lines(first, block)
        annotation = self._annotation
        if len(annotation.least_lengths) > len(annotation.lengths):  # the regions only bound the features
            annotation.least_lengths |= annotation.lengths
            annotation.lengths.clear()
        if self._faults:
            annotation.left_out["line", "with a fault"] = len(self._faults)
            logging.getLogger("orthoduck").warning(
                f"Skipped {counted(len(self._faults), 'line')} of no gene, first {self._faults[0]}"
            )
        return self._with_plain_genes() if self._plain_rows else FileContent(self._features)

    def _scan(self, first: int, block: bytes) -> None:
        records, unusual = self._scanner.scan(first, block)
        is_plain = np.zeros(len(records.lines), bool)
        is_of_prodigal = self._genetic_code or any(b"# Model Data" in line for _, line in unusual)
        if self._annotation.format == "GFF3" and not is_of_prodigal:
            is_plain, rows = choose_plain_rows(records, self._whole)
            self._plain_rows.append(rows)
        others: list[Row | UnusualLine] = [*records.take(~is_plain).rows(), *unusual]
        for row in sorted(others, key=itemgetter(0)):
            if len(row) == 4:
                self._add(*row)
            elif not (self._is_in_fasta and row[1][:-1].isalpha()):
                self._read_lines(*row)

    def _sequence_before(self, number: int) -> str:
        """That of the last row before a line."""
        line, sequence = (self._features[-1].line, self._features[-1].sequence) if self._features else (0, "")
        for rows in reversed(self._plain_rows):
            lines = rows.records.lines
            if len(before := np.flatnonzero(lines < number)[-1:]):
                return (
                    rows.records.texts(SEQUENCE).take(before).strings()[0]
                    if lines[before] > line
                    else sequence
                )
        return sequence

    def _with_plain_genes(self) -> FileContent:
        """The genes that no other row bears on are made from the columns. The rest become features."""
        families = Families(PlainRows.join(self._plain_rows))
        self._plain_rows.clear()
        self._genetic_code = None  # as it was at these rows
        for row in families.strays().rows():
            self._add(*row)
        for row in families.release(self._features).rows():
            self._add(*row)
        self._features.sort(key=attrgetter("line"))
        return build_plain_genes(families, self._whole)._replace(features=self._features)

    def _read_lines(self, first: int, block: bytes) -> None:
        for number, line in block_lines(first, block, self._annotation.path, self._warned):
            row = line.split("\t")
            is_plain = len(row) == 9 and row[3].isdecimal() and row[4].isdecimal()
            if is_plain and row[2] in self._skipped:
                continue
            if not is_plain or line[0] in '#" ' or row[8][:1] in '" ' or " " in line[: -len(row[8])]:
                self._is_in_fasta |= line.lstrip('"').startswith((">", "##FASTA"))
                if self._is_in_fasta and not is_plain and not line.startswith("##sequence-region"):
                    continue
                row = self._untidy_row(number, line)
            if row:
                self._add_row(number, row)

    def _untidy_row(self, number: int, line: str) -> list[str]:
        if (comment := cells.comment(line)) is not None:
            self._note(comment)
            return []
        if cells.is_blank(line) or line.startswith(("track ", "browser ")):
            return []
        row = line.split(None, 8) if self._delimiter == " " else cells.split_cells(line, self._delimiter)
        if len(row) >= 8:
            return [*row[:8], ("," if self._delimiter == "," else ";").join(filter(None, row[8:]))]
        problem = f"a GFF or GTF line has 9 columns, and this one has {len(row)}."
        fault = InputError(self._annotation.path, f"{problem} Correct it, or get the file again.", number)
        words, self._stray_lines = line.split(None, 3), self._stray_lines + 1
        is_cut_short = words and self._sequence_before(number).startswith(words[0])
        is_of_gene = len(words) > 3 and words[3][0].isdecimal() and role_of(words[2]) != OTHER
        if is_cut_short or is_of_gene or "=" in line or '";' in line or self._stray_lines > _MOST_STRAY_LINES:
            raise fault
        self._faults.append(fault)
        return []

    def _note(self, comment: str) -> None:
        annotation = self._annotation
        if region := _SEQUENCE_REGION.match(comment):
            lengths = annotation.lengths if region[2] == "1" else annotation.least_lengths
            lengths[unquote(region[1])] = int(region[3])
        elif sequence := _PRODIGAL_SEQUENCE.match(comment):
            annotation.lengths[sequence[2]] = int(sequence[1])
        elif code := _PRODIGAL_CODE.match(comment):
            self._genetic_code = code[1]

    def _add_row(self, number: int, row: list[str]) -> None:
        role = role_of(TYPE_OF_ACCESSION.get(row[2], row[2]))
        try:
            place = self._place(number, row, role)
        except InputError as fault:
            is_optional = role == UTR and self._annotation.format == "GFF3"
            if role not in (CONTAINER, OTHER) and not is_optional:
                raise
            self._faults.append(fault.with_traceback(None))
        else:
            head = "\t".join(cell.replace("\t", " ") for cell in (*row[:3], row[6]))
            self._add(number, head, [place], row[8])

    def _place(self, number: int, row: list[str], role: int) -> Place:
        annotation, path = self._annotation, self._annotation.path
        start, end = (
            cells.position(row[3], "start", path, number),
            cells.position(row[4], "end", path, number),
        )
        if not row[0]:
            raise InputError(path, "the first column names no sequence. Fill it in.", number)
        if start > end and unquote(row[0]) in annotation.circular:
            end += annotation.lengths.get(unquote(row[0]), 0)
        if not 0 < start <= end:
            problem = f"this feature runs from {start} to {end}. Count from 1, and put the lower end first."
            raise InputError(path, problem, number)
        if role == CDS and row[7] not in _PHASES:
            raise InputError(path, f"the phase is {row[7][:40]!r}. Write 0, 1, 2 or a dot.", number)
        strand = cells.strand_of(row[6], path, number)
        return start - 1, end, strand or FORWARD, _PHASES.get(row[7], UNKNOWN_PHASE)

    def _add(self, number: int, head: str, places: list[Place], column: str) -> None:
        if (known := self._heads.get(head)) is None:
            name, source, kind, sign = head.split("\t")
            kind = TYPE_OF_ACCESSION.get(kind, kind)
            known = self._heads[head] = sys.intern(unquote(name)), source, kind, role_of(kind), STRANDS[sign]
        sequence, source, kind, role, strand = known
        if kind in self._skipped:
            return
        start, end = places[0][:2] if len(places) == 1 else (min(places)[0], max(map(_END, places)))
        parts = list(map(_as_part, map((sequence,).__add__, places))) if role >= CDS else []
        feature = Feature(number, sequence, source, kind, role, start, end, strand, parts, {}, NO_ATTRIBUTES)
        if self._identify(feature, column):
            self._features.append(feature)
        elif self._whole and role == OTHER:
            self._annotation.other_types[kind] += 1
        if role == CDS and self._genetic_code:
            feature.fields.setdefault("transl_table", self._genetic_code)
        elif role in (CONTAINER, OTHER):
            self._note_sequence(feature)

    def _note_sequence(self, feature: Feature) -> None:
        annotation, fields = self._annotation, feature.fields
        is_circular = fields.get("Is_circular", "").lower() == "true"
        if is_circular:
            annotation.circular.add(feature.sequence)
        if feature.type == "region" and feature.start == 0 and (is_circular or fields.get("gbkey") == "Src"):
            annotation.lengths.setdefault(feature.sequence, feature.end)
            if is_refseq_patch(feature.sequence, fields):
                annotation.patches.add(feature.sequence)
