"""The records of a GenBank flat file, which serves both as a genome and as its annotation."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from orthoduck.errors import InputError
from orthoduck.readers.flat_lines import Lines
from orthoduck.readers.streams import PathLike, Source

_LAYOUT = b"0123456789 \t\n"
_SECTION = re.compile(r"\n\S")
_END_OF_BASES = re.compile(r"\n(?://|LOCUS|ID   )")
_LOCUS = re.compile(r"LOCUS\s+(\S{0,999}?)\s*(\d{1,15}) (bp|aa)\b(.*)")
# Such as chromosome:GRCh38:1:1:248956422:1. VERSION then runs the name into the assembly's.
ENSEMBL_ACCESSION = re.compile(r"\w+:[^:]*:(.+):\d+:\d+:-?1")
CIRCULAR = "[topology=circular]"  # as NCBI marks a circle in a FASTA header
TRUNCATED = "the record that starts here does not end in //, so it is truncated. Download or copy it again."


@dataclass
class Record:
    """What a record says before its sequence."""

    line: int
    name: str
    length: int | None
    is_circular: bool
    definition: str = ""
    is_from_ensembl: bool = False
    # The feature table, as runs of lines with the number of the first.
    feature_lines: list[tuple[int, str]] = field(default_factory=list)


def is_genbank(head: bytes) -> bool:
    """Whether a record opens the file, or follows the header of a GenBank release."""
    start = head.lstrip()
    return bool(re.match(rb"LOCUS(  |\s\S+\s+\d+ bp)", start)) or (
        b"Genetic Sequence Data Bank" in start[:100] and not start.startswith((b">", b"#"))
    )


def fasta_blocks(found: Iterator[tuple[Record, Iterator[bytes]]], path: PathLike) -> Iterator[bytes]:
    """GenBank or EMBL records as FASTA, in upper case, since their lower case is no masking."""
    for record, blocks in found:
        words = (record.name, record.definition, CIRCULAR if record.is_circular else "")
        yield f">{' '.join(filter(None, words))}\n".encode()
        length = 0
        for block in blocks:
            length += len(block)
            yield block + b"\n"
        if not length:
            problem = (
                f"{record.name} holds no sequence. Get it with one, as 'GenBank (full)', or give a FASTA."
            )
            raise InputError(path, problem, record.line)
        if record.length not in (None, length):
            problem = f"{record.name} should have {record.length:,} bases and has {length:,}."
            raise InputError(path, f"{problem} Download it again, or correct this line.", record.line)


def records(source: Source, path: PathLike) -> Iterator[tuple[Record, Iterator[bytes]]]:
    """Each record with its bases in blocks, which can be read only until the next record is taken."""
    lines = Lines(source, path)
    record = None
    for number, line in lines:
        if line.startswith("LOCUS"):
            record = _locus(line, path, number)
            blocks = bases(lines, path, record) if _read_to_bases(lines, path, record) else iter(())
            yield record, blocks
            for _ in blocks:
                pass
        elif record and line.strip():
            raise InputError(path, "a LOCUS line should follow //. Remove this line.", number)


def _locus(line: str, path: PathLike, number: int) -> Record:
    words = line.split()
    if match := _LOCUS.match(line):
        if match[3] == "aa":
            raise InputError(path, "this is a protein record. Give the genome's nucleotide record.", number)
        if match[1] and match.end(1) < match.start(2):
            return Record(number, match[1], int(match[2]), "circular" in match[4].lower())
    if len(words) < 2:
        raise InputError(path, "this LOCUS line has no name. Give the record one.", number)
    # Prokka lets a long name run into the length, and then neither can be told from the other.
    return Record(number, words[1], None, "circular" in words[2:])


def _read_to_bases(lines: Lines, path: PathLike, record: Record) -> bool:
    """Fill in the record, and say whether a sequence follows."""
    section = ""
    for _, line in lines:
        if line[:1].strip():
            section, *words = line.split()
            if section in ("ORIGIN", "//"):
                return section == "ORIGIN"
            if section == "LOCUS":
                break
            if section == "ACCESSION" and words and (place := ENSEMBL_ACCESSION.fullmatch(words[0])):
                record.name, record.is_from_ensembl = place[1], True
            is_named = words and words[0].strip(".") and not words[0].startswith("unknown")
            if section == "VERSION" and is_named and not record.is_from_ensembl:
                record.name = words[0]
            if section == "FEATURES":
                record.feature_lines += lines.before(_SECTION)
        if section == "DEFINITION":
            text = line.removeprefix("DEFINITION").strip()
            record.definition = f"{record.definition} {text}".strip()
    raise InputError(path, TRUNCATED, record.line)


def bases(lines: Lines, path: PathLike, record: Record) -> Iterator[bytes]:
    stray: InputError | None = None  # that the record is cut short says more
    for number, text in lines.before(_END_OF_BASES):
        letters = text.encode().translate(None, _LAYOUT)
        if letters.isalpha() and not stray:
            yield letters.upper()
        elif not stray and (found := re.search(r"[^A-Za-z0-9 \t\n]", text)):
            line = number + text.count("\n", 0, found.start())
            stray = InputError(path, f"{found[0]!r} is no base. Correct this line.", line)
    _, last_line = next(lines, (0, ""))
    if not last_line.startswith("//"):
        raise InputError(path, TRUNCATED, record.line)
    if stray:
        raise stray
