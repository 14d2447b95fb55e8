"""Tell what a file of a folder holds from its first bytes."""

import re
from enum import IntEnum
from pathlib import Path

from orthoduck.errors import InputError
from orthoduck.readers import embl, genbank
from orthoduck.readers.folders.names import ending
from orthoduck.readers.genomes.fasta import MOST_TITLE_LINES
from orthoduck.readers.genomes.twobit import is_twobit
from orthoduck.readers.proteomes.protein_file import is_proteome
from orthoduck.readers.streams import blocks_with_lf, open_bytes


class Kind(IntEnum):
    """Of a genome's files that could serve, the lowest is taken."""

    PROTEINS = 1
    DNA = 2
    GFF = 3  # or GTF
    FLAT_FILE = 4  # GenBank or EMBL
    BED = 5
    DAMAGED_FASTA = 6


_BY_ENDING = {
    **dict.fromkeys(("faa", "pep", "aa"), Kind.PROTEINS),
    **dict.fromkeys(("fa", "fas", "fasta", "fna", "fsa", "2bit"), Kind.DAMAGED_FASTA),
    **dict.fromkeys(("gff", "gff3", "gtf"), Kind.GFF),
    **dict.fromkeys(("gb", "gbk", "gbf", "gbff", "embl"), Kind.FLAT_FILE),
    "bed": Kind.BED,
}
_FASTA = re.compile(rb"(?:.*\n){0,%d}?[ \t]*>.*\n(?:[ \t]*>.*\n)*[ \t]*[A-Za-z*.-]{10}" % MOST_TITLE_LINES)
_HEADER = re.compile(rb"(?m)^[^<\n]*>")  # and no tag of a web page
_NO_DATA = re.compile(rb"(?m)^[ \t]*(?:[#;].*)?\n")
_GFF_ROW = re.compile(rb"(?m)^(?:[^\t\n]*\t){3}\d+\t\d+\t[^\t\n]*\t[-+.?]\t[012.]\t")
_BED_ROW = re.compile(rb"(?m)^[^\t\n]+\t\d+\t\d+\t[^\t\n]+\t[^\t\n]*\t[-+.]\s")
_GENPEPT = re.compile(rb"\s*LOCUS.* \d+ aa ")


def kind_of(path: Path) -> Kind | None:
    """None for a stray file. One that only its ending marks as data goes to the reader, which says more."""
    by_ending = _BY_ENDING.get(ending(path.name))
    try:
        with open_bytes(path) as source:
            return _by_content(source.head, by_ending)
    except InputError:
        return by_ending


def _by_content(head: bytes, by_ending: Kind | None) -> Kind | None:
    if is_twobit(head):
        return Kind.DNA
    if genbank.is_genbank(head) or embl.is_embl(head):
        return None if _GENPEPT.match(head) else Kind.FLAT_FILE
    text = _NO_DATA.sub(b"", head.replace(b"\r", b"\n"))
    opening = b"\n".join(text.split(b"\n", MOST_TITLE_LINES + 1)[: MOST_TITLE_LINES + 1]) + b"\n"
    if _GFF_ROW.search(opening):
        return Kind.GFF
    if _BED_ROW.search(opening):
        return Kind.BED
    is_said_fasta = by_ending in (Kind.PROTEINS, Kind.DAMAGED_FASTA)
    if _FASTA.match(text) or (is_said_fasta and _HEADER.search(opening)):
        if is_proteome(head):
            return Kind.PROTEINS
        return Kind.DNA if is_said_fasta or _is_dna(text) else None
    return by_ending


def _is_dna(text: bytes) -> bool:
    letters = re.sub(rb">.*|\s", b"", text)
    return 10 * len(letters.translate(None, b"ACGTNacgtn")) < len(letters)


def has_fasta_part(path: Path) -> bool:
    """Whether a GFF3 ends with its genome. That takes a pass over the file."""
    before = b""
    with open_bytes(path) as source:
        for block in blocks_with_lf(source):
            if b"\n>" in before + block:
                return True
            before = block[-1:]
    return False
