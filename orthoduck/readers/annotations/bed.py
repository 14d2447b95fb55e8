"""BED: a gene or transcript a line. With twelve columns it also gives the exons and the coding sequence."""

import re
from collections.abc import Iterator
from dataclasses import replace

from orthoduck.errors import InputError
from orthoduck.readers.annotations import cells
from orthoduck.readers.annotations.features import CDS, EXON, TRANSCRIPT, Feature
from orthoduck.readers.annotations.records import FORWARD, NO_ATTRIBUTES, STRANDS, Part

_WITH_BLOCKS = 12  # columns
SIGN_OF_NUMBER = {"1": "+", "-1": "-"}  # as BioMart gives strands
_TIDY_LINE = re.compile(r"[0-9A-Za-z][!#-~]*\t[!#-~][\t!#-~]*")  # no space, quote or comment


def read_features(lines: cells.Lines, delimiter: str, path: str) -> list[Feature]:
    features = []
    for number, row in rows(lines, delimiter):
        transcript = _transcript(row, path, number)
        features.append(transcript)
        if len(row) >= _WITH_BLOCKS and (exons := _exons(row, transcript, path, number)):
            features.append(
                replace(transcript, type="exon", role=EXON, id=None, parts=exons, above=[transcript])
            )
            start, end = (cells.position(text, "thick part", path, number) for text in row[6:8])
            parts = [exon._replace(start=max(exon.start, start), end=min(exon.end, end)) for exon in exons]
            if transcript.strand and (parts := [part for part in parts if part.start < part.end]):
                features.append(replace(features[-1], type="CDS", role=CDS, parts=parts))
                transcript.type = "mRNA"
        transcript.is_ordered = True  # a line is a whole transcript, whatever other lines share its name
    return features


def is_converted_gff(row: list[str]) -> bool:
    """As BEDOPS writes each row of a GFF or GTF: with source, type, phase and attributes after the strand."""
    return len(row) >= 10 and row[7][:1].isalpha() and row[8] in ("0", "1", "2", ".")


def as_gff(lines: cells.Lines, delimiter: str, path: str) -> cells.Lines:
    for number, row in rows(lines, delimiter):
        if len(row) < 10:
            raise InputError(
                path, f"this line has {len(row)} columns, and the first has 10. Correct it.", number
            )
        first = str(cells.position(row[1], "start", path, number) + 1)
        attributes = ("," if delimiter == "," else " " if delimiter == " " else ";").join(row[9:])
        yield number, "\t".join([row[0], row[6], row[7], first, row[2], row[4], row[5], row[8], attributes])


def rows(lines: cells.Lines, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    for number, line in lines:
        if delimiter == "\t" and _TIDY_LINE.fullmatch(line):
            yield number, line.split("\t")
        elif not (cells.is_blank(line) or cells.comment(line) or line.startswith(("track ", "browser "))):
            yield (
                number,
                cells.split_cells(line, delimiter if delimiter in ",;" else cells.delimiter_of(line)),
            )


def _transcript(row: list[str], path: str, number: int) -> Feature:
    if len(row) < 3 or not row[0]:
        raise InputError(path, "a BED line needs a sequence, a start and an end. Correct it.", number)
    start, end = cells.position(row[1], "start", path, number), cells.position(row[2], "end", path, number)
    if start >= end:
        raise InputError(path, f"this gene runs from {start} to {end}. Put the lower end first.", number)
    if len(row) > 5:
        strand = cells.strand_of(SIGN_OF_NUMBER.get(row[5], row[5]), path, number)
    else:  # the score may have been left out
        strand = STRANDS.get(row[4]) if len(row) == 5 else None
    feature = Feature(
        number, row[0], ".", "transcript", TRANSCRIPT, start, end, strand, [], {}, NO_ATTRIBUTES
    )
    feature.id = row[3] if len(row) > 3 and row[3] not in ("", ".") else feature.place
    return feature


def _exons(row: list[str], transcript: Feature, path: str, number: int) -> list[Part]:
    if not all(cells.is_position(row[column]) for column in (6, 7, 9)):
        return []  # columns of the user's own
    sizes, offsets = (
        [cells.position(text, "block", path, number) for text in column.rstrip(",").split(",")]
        for column in row[10:12]
    )
    exons = [
        Part(
            transcript.sequence,
            transcript.start + at,
            transcript.start + at + size,
            transcript.strand or FORWARD,
        )
        for at, size in zip(offsets, sizes, strict=False)
    ]
    if not len(sizes) == len(offsets) == float(row[9]) or max(exon.end for exon in exons) > transcript.end:
        raise InputError(path, "the blocks do not fit their count or the gene. Correct this line.", number)
    return exons
