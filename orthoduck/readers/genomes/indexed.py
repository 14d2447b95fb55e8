"""Fetch chosen sequences from a FASTA file that has a samtools index, without reading the rest.

pyfaidx believes its index. So the index is first checked against the file, and each fetched block
against the index; on any doubt the caller streams the file instead.
"""

import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import IO, Any

import pyfaidx

from orthoduck.readers.genomes.selection import Selection
from orthoduck.readers.proteomes.protein_file import is_proteome
from orthoduck.readers.source import HEAD_BYTES

_BLOCK_LETTERS = 1 << 20
_LONGEST_GAP = 1 << 16


class UnusableIndexError(Exception):
    """The index does not describe the file."""


def has_index(path: str) -> bool:
    fasta, index = Path(path), Path(f"{path}.fai")
    if not (fasta.is_file() and index.is_file() and os.access(fasta, os.R_OK)):
        return False
    with fasta.open("rb") as file:
        head = file.read(HEAD_BYTES)
    return head.startswith(b">") and not is_proteome(head) and index.stat().st_mtime >= fasta.stat().st_mtime


def fasta_blocks(path: str, selection: Selection) -> Iterator[bytes]:
    try:
        # pyfaidx takes the ending of a name for the file's compression, so it gets the open file's number.
        with (
            Path(path).open("rb") as file,
            pyfaidx.Faidx(
                f"/dev/fd/{file.fileno()}", f"{path}.fai", as_raw=True, build_index=False, rebuild=False
            ) as fasta,
        ):
            with Path(path).open("rb") as own_file:
                headers = _checked_headers(own_file, fasta.index)
            for name, record in fasta.index.items():
                yield headers[name] + b"\n"
                if selection.wants(name):
                    yield from _letters(fasta, name, record.rlen)
    except (pyfaidx.FetchError, pyfaidx.FastaIndexingError, ValueError, ZeroDivisionError, OSError) as error:
        raise UnusableIndexError from error


def _checked_headers(file: IO[bytes], index: dict[str, Any]) -> dict[str, bytes]:
    """The header lines, provided that they alone fill the gaps between the indexed sequences."""
    headers, end = {}, 0
    for name, record in index.items():
        if not 0 < record.offset - end < _LONGEST_GAP:
            raise UnusableIndexError
        file.seek(end)
        header = re.fullmatch(rb"[\r\n]*(>(\S+)[^\r\n]*)\r?\n", file.read(record.offset - end))
        if not header or header[2] != name.encode():
            raise UnusableIndexError
        headers[name] = header[1]
        line_ends = (record.rlen - 1) // record.lenc if record.rlen else 0
        end = record.offset + record.rlen + line_ends * (record.lenb - record.lenc)
    file.seek(end)
    if end > os.fstat(file.fileno()).st_size or file.read(_LONGEST_GAP).strip():
        raise UnusableIndexError
    return headers


def _letters(fasta: pyfaidx.Faidx, name: str, length: int) -> Iterator[bytes]:
    for start in range(0, length, _BLOCK_LETTERS):
        end = min(length, start + _BLOCK_LETTERS)
        letters = fasta.fetch(name, start + 1, end).encode()
        if len(letters) != end - start or not letters.isalpha():
            raise UnusableIndexError
        yield letters + b"\n"
