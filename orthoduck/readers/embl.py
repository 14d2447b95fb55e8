"""The records of an EMBL flat file, which holds what a GenBank file does under other line heads."""

import re
from collections.abc import Iterator

from orthoduck.errors import InputError
from orthoduck.readers.flat_lines import Lines
from orthoduck.readers.genbank import ENSEMBL_ACCESSION, TRUNCATED, Record, bases
from orthoduck.readers.streams import PathLike, Source

_LENGTH = re.compile(r"\b(\d{1,15}) BP\.")
_OTHER_THAN_FEATURE = re.compile(r"\n(?=[^F]|F[^T])")
_VERSION = re.compile(r"; SV (\d+);")
_ACCESSION = re.compile(r"[A-Z]{1,6}_?\d{5,}")


def is_embl(head: bytes) -> bool:
    return bool(re.match(rb"ID   \S.*;", head.lstrip()))


def records(source: Source, path: PathLike) -> Iterator[tuple[Record, Iterator[bytes]]]:
    """Each record with its bases in blocks, which can be read only until the next record is taken."""
    lines = Lines(source, path)
    for number, line in lines:
        if line.startswith("ID "):
            record = _identification(line, number)
            blocks = bases(lines, path, record) if _read_to_bases(lines, path, record) else iter(())
            yield record, blocks
            for _ in blocks:
                pass
        elif line.strip():
            raise InputError(path, "an ID line should follow //. Remove this line.", number)


def _identification(line: str, number: int) -> Record:
    name = re.split(r"[;\s]", line[2:].strip())[0]
    length, version = _LENGTH.search(line), _VERSION.search(line)
    if version and _ACCESSION.fullmatch(name):
        name += f".{version[1]}"
    return Record(number, name, int(length[1]) if length else None, "circular" in line)


def _read_to_bases(lines: Lines, path: PathLike, record: Record) -> bool:
    """Fill in the record, and say whether a sequence follows."""
    for number, line in lines:
        head, text = line[:2], line[2:].strip()
        if head == "FT":
            for first, run in ((number, line), *lines.before(_OTHER_THAN_FEATURE)):
                record.feature_lines.append((first, "  " + run[2:].replace("\nFT", "\n  ")))
        elif head in ("SQ", "//"):
            return head == "SQ"
        elif head == "ID":
            break
        elif head == "DE":
            record.definition = f"{record.definition} {text}".strip()
        elif head == "AC" and (place := ENSEMBL_ACCESSION.fullmatch(text)):
            record.name, record.is_from_ensembl = place[1], True
        elif head == "AC" and text.startswith("* _") and record.name == "XXX":  # not yet submitted
            record.name = text.removeprefix("* _")
    raise InputError(path, TRUNCATED, record.line)
