"""Know a FASTA file of proteins by its letters, and read its records."""

import logging
import re
import string
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from orthoduck.errors import InputError
from orthoduck.readers.annotations.records import counted, examples
from orthoduck.readers.genomes.fasta import MOST_TITLE_LINES, looks_like_protein, split_header
from orthoduck.readers.streams import Source, line_blocks

_AS_STORED = bytes.maketrans(f"{string.ascii_lowercase}.?".encode(), f"{string.ascii_uppercase}*X".encode())
_LAYOUT = b" \t\n\f\v\x1a-"
_STRAY = re.compile(rb"[^A-Za-z*.?\s\x1a-]")
_COMMENT = re.compile(rb"(?m)^[#;].*")
_HEADER_MARK = re.compile(rb"\n(?:>|(?:[ \t]|\xef\xbb\xbf)++>)")
_OF_BIOMART = "SEQUENCEUNAVAILABLE"
_MEMORY_PER_BYTE = 4  # with the records' Python objects, and the copy on its way to the database


class Protein(NamedTuple):
    name: str
    description: str
    letters: str  # in upper case, without the closing stop


@dataclass
class ProteinFile:
    path: str
    proteins: list[Protein]
    file_sha256: str | None = None


def is_proteome(head: bytes) -> bool:
    lines = [line.strip() for line in head.splitlines()]
    lines = [line for line in lines if line and not line.startswith((b"#", b";"))]
    first = next((at for at, line in enumerate(lines[: MOST_TITLE_LINES + 1]) if line.startswith(b">")), None)
    if first is None:
        return False
    letters = b"".join(line for line in lines[first:] if b">" not in line).upper()
    bases, ambiguous, not_dna = (
        sum(map(letters.count, kind)) for kind in (b"ACGT", b"RYSWKMBDHVU", b"EFIJLOPQZ*")
    )
    return looks_like_protein(bases, ambiguous, not_dna)


def read_proteins(source: Source, path: str, on_growth: Callable[[int], None]) -> ProteinFile:
    """`on_growth` hears of the memory needed so far."""
    proteins: dict[str, Protein] = {}
    empty = []
    for line, header, body in _records(source, path, on_growth):
        try:
            name, description = split_header(header)
        except ValueError as error:
            raise InputError(path, str(error), line) from None
        letters = _letters(body, path, line + 1)
        if not letters or letters == _OF_BIOMART:
            empty.append(name)
        elif proteins.setdefault(name, Protein(name, description, letters)).letters != letters:
            problem = (
                f"the name {name!r} is used for two proteins. Make each header unique up to its first space."
            )
            raise InputError(path, problem, line)
    if not proteins:
        raise InputError(path, "there are headers but no sequence. Check that the file is whole.")
    if empty:
        logging.getLogger("orthoduck").warning(
            f"{path}: left out {counted(len(empty), 'record')} without a sequence ({examples(empty)})."
        )
    return ProteinFile(path, list(proteins.values()))


def _records(
    source: Source, path: str, on_growth: Callable[[int], None]
) -> Iterator[tuple[int, bytes, bytes]]:
    """The line of each header, the header, and the lines below it."""
    line, header, bodies = 0, None, list[bytes]()
    for number, block in line_blocks(source, path):
        on_growth(_MEMORY_PER_BYTE * source.size)
        rest, *records = _split_at_headers(b"\n" + block)
        if header is None and (title := re.search(rb"(?m)^[ \t]*[^\s#;]", rest)):
            at = number + rest.count(b"\n", 1, title.start())
            logging.getLogger("orthoduck").warning(
                f"{path}, line {at}: skipped the text before the first header."
            )
        bodies.append(rest[1:])
        number += rest.count(b"\n")
        for record in records:
            if header is not None:
                yield line, header, b"".join(bodies)
            header, _, body = record.partition(b"\n")
            line, bodies = number, [body]
            number += record.count(b"\n") + 1
    if header is not None:
        yield line, header, b"".join(bodies)


def _split_at_headers(block: bytes) -> list[bytes]:
    pieces = block.split(b"\n>")
    return pieces if len(pieces) == block.count(b">") + 1 else _HEADER_MARK.split(block)


def _letters(body: bytes, path: str, first_line: int) -> str:
    letters = body.translate(_AS_STORED, _LAYOUT).rstrip(b"*")
    if not letters.isalpha():
        body = _COMMENT.sub(b"", body)
        if stray := _STRAY.search(body):
            found = body[stray.start() : stray.start() + 4].decode(errors="replace")[0]
            problem = f"{found!r} is not an amino acid. Remove it, or get the file again."
            if found == ">":
                problem = "a header starts inside a line, as in joined files. Put the > on a new line."
            raise InputError(path, problem, first_line + body.count(b"\n", 0, stray.start()))
        letters = body.translate(_AS_STORED, _LAYOUT).rstrip(b"*")
    return letters.decode()
