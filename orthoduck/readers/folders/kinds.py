"""Tell what a file of a folder holds from its content."""

import re
from contextlib import suppress
from enum import IntEnum
from pathlib import Path

from orthoduck.errors import InputError
from orthoduck.parameters.reading import FILE_KINDS
from orthoduck.readers import embl, genbank
from orthoduck.readers.folders.names import ending
from orthoduck.readers.genomes.fasta import MOST_TITLE_LINES
from orthoduck.readers.genomes.twobit import is_twobit
from orthoduck.readers.proteomes.protein_file import is_proteome
from orthoduck.readers.source import HEAD_BYTES
from orthoduck.readers.streams import blocks_with_lf, open_bytes


class Kind(IntEnum):
    """Of a genome's files that could serve, the lowest is taken."""

    PROTEINS = 1
    DNA = 2
    GFF = 3  # or GTF
    FLAT_FILE = 4  # GenBank or EMBL
    BED = 5
    CDS = 6  # a FASTA of coding sequences
    DAMAGED_FASTA = 7
    TRANSCRIPTS = 8  # only its name tells it from DNA
    ALIGNMENT = 9


_BY_ENDING = {
    **dict.fromkeys(("faa", "pep", "aa"), Kind.PROTEINS),
    **dict.fromkeys(("fa", "fas", "fasta", "fna", "fsa", "2bit"), Kind.DAMAGED_FASTA),
    **dict.fromkeys(("gff", "gff3", "gtf"), Kind.GFF),
    **dict.fromkeys(("gb", "gbk", "gbf", "gbff", "embl"), Kind.FLAT_FILE),
    "bed": Kind.BED,
}
_FASTA = re.compile(rb"(?:.*\n){0,%d}?[ \t]*>.*\n(?:[ \t]*>.*\n)*[ \t]*[A-Za-z*.-]{10}" % MOST_TITLE_LINES)
_HEADER = re.compile(rb"(?m)^(?:[ \t]|\xef\xbb\xbf)*>.*")
_SEQUENCE_LINE = re.compile(rb"[A-Z*.-]+|[a-z*.-]+|[ACGTNacgtn]+|[A-Za-z*.-]{40,}")
_NO_DATA = re.compile(rb"(?m)^[ \t]*(?:[#;].*)?\n")
_GFF_ROW = re.compile(rb"(?m)^(?:[^\t\n]*\t){3}\d+\t\d+\t[^\t\n]*\t[-+.?]\t[012.]\t")
_BED_ROW = re.compile(rb"(?m)^[^\t\n]+\t\d+\t\d+\t[^\t\n]+\t[^\t\n]*\t[-+.]\s")
# GenPept and UniProtKB count amino acids, and the master record of a sequencing project counts records.
_NO_GENOME = re.compile(rb"\s*(?:LOCUS[^\r\n]* \d+ (?:aa|rc) |ID [^\r\n]* \d+ (?:AA|SQ)\.)")
_GENE_ROW = re.compile(rb"(?i)(?:gene|RNA|transcript|CDS|exon|SO:\d{7})\"? *\t")
_GENE_FEATURE = re.compile(rb"\n(?:  |FT)   (?:gene|CDS) ")
_BASES = re.compile(rb"\n(?:ORIGIN.*\n *\d|SQ )")
_RECORD_END = re.compile(rb"\n//")
_FASTA_PART = re.compile(rb"\n>")
_LONGEST_MATCH = 200  # bytes, of the patterns that are sought in a whole file


def kind_of(path: Path) -> Kind | None:
    """None for a stray file. One that only its ending marks as data goes to the reader, which says more."""
    by_ending = _BY_ENDING.get(ending(path.name))
    try:
        head = _head(path)
        if is_twobit(head):
            return Kind.DNA
        if genbank.is_genbank(head) or embl.is_embl(head):
            return _kind_of_flat_file(path, head)
        text = _NO_DATA.sub(b"", head.replace(b"\r", b"\n"))
        opening = b"\n".join(text.split(b"\n", MOST_TITLE_LINES + 1)[: MOST_TITLE_LINES + 1]) + b"\n"
        if _GFF_ROW.search(opening):
            return Kind.GFF if _holds(path, _GENE_ROW) else None  # repeats and alignments are GFF too
    except InputError:
        return by_ending
    if _BED_ROW.search(opening):
        return Kind.BED
    records = _records(text, is_cut=len(head) >= HEAD_BYTES)
    is_said_fasta = by_ending in (Kind.PROTEINS, Kind.DAMAGED_FASTA)
    if (is_said_fasta and _HEADER.search(opening)) or (_FASTA.match(text) and _has_sequence_lines(text)):
        if _is_alignment(records):
            return Kind.ALIGNMENT
        if is_proteome(head):
            return Kind.PROTEINS
        if is_said_fasta or _is_dna(b"".join(records)):
            return Kind.CDS if _are_coding(records) else Kind.DNA
    return by_ending


def _head(path: Path) -> bytes:
    with open_bytes(path) as source:
        return source.head


def _kind_of_flat_file(path: Path, head: bytes) -> Kind | None:
    if _NO_GENOME.match(head):
        return None
    if _holds(path, _GENE_FEATURE) or not _holds(path, _RECORD_END):
        return Kind.FLAT_FILE
    return Kind.DNA if _holds(path, _BASES) else None


def _records(text: bytes, is_cut: bool) -> list[bytes]:
    """The sequences in upper case, without one that the end of the text may cut short."""
    records = [b"".join(body.split()).upper() for body in _HEADER.split(text)[1:]]
    return records[:-1] if is_cut and len(records) > 1 else records


def _has_sequence_lines(text: bytes) -> bool:
    lines = [line.strip() for body in _HEADER.split(text)[1:] for line in body.splitlines() if line]
    sequence_lines = sum(bool(_SEQUENCE_LINE.fullmatch(line)) for line in lines)
    return sequence_lines >= FILE_KINDS.min_sequence_lines * len(lines)


def _is_dna(residues: bytes) -> bool:
    return 10 * len(residues.translate(None, b"ACGTN")) < len(residues)


def _is_alignment(records: list[bytes]) -> bool:
    has_one_length = len(records) > 1 and len(set(map(len, records))) == 1
    return has_one_length and any(b"-" in record for record in records)


def _are_coding(records: list[bytes]) -> bool:
    coding = sum(len(bases) % 3 == 0 and bases.startswith((b"ATG", b"GTG", b"TTG")) for bases in records)
    return coding >= max(FILE_KINDS.min_coding_count, FILE_KINDS.min_coding_records * len(records))


def _holds(path: Path, pattern: re.Pattern[bytes]) -> bool:
    """This reads the file up to the first match."""
    before = b""
    with open_bytes(path) as source:
        if pattern.search(source.head):
            return True
        for block in blocks_with_lf(source):
            if pattern.search(before + block):
                return True
            before = block[-_LONGEST_MATCH:]
    return False


def has_bases(path: Path, kind: Kind) -> bool:
    """Whether an annotation holds its genome too. A damaged file passes, so that its reader will name it."""
    if kind not in (Kind.GFF, Kind.FLAT_FILE):
        return False
    with suppress(InputError):
        if kind == Kind.GFF:
            return _holds(path, _FASTA_PART)
        return _holds(path, _BASES) or not _holds(path, _RECORD_END)
    return True


def unknown_bases(path: Path) -> int:
    """The count of N at the start of a FASTA file, which is higher in a hard-masked copy."""
    with suppress(InputError):
        return _HEADER.sub(b"", _head(path)).upper().count(b"N")
    return 0


def sequence_names(path: Path, only_first: bool = False) -> set[bytes]:
    """The names in a FASTA file. There are none for another format."""
    names: set[bytes] = set()
    with suppress(InputError), open_bytes(path) as source:
        if not source.head.lstrip().startswith(b">"):
            return names
        before = b"\n"
        for block in blocks_with_lf(source):
            found = re.findall(rb"\n> *(\S+)(?=\s)", before + block)
            if only_first:
                return set(found[:1])
            names.update(found)
            before = block[-_LONGEST_MATCH:]
    return names
