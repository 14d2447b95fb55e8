"""Align the groups on all threads, as proteins or as codons, and join alignments end to end."""

import os
import tempfile
from collections.abc import Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import TextIO

import numpy as np

from orthoduck.alignment.blosum import AMINO_ACIDS
from orthoduck.exports.groups.sequences import Unit
from orthoduck.phylogeny.multiple_alignment import align_proteins
from orthoduck.runtime.threads import map_threads

_RESIDUES_PER_ROUND = 1 << 22
_GAP = ord("-")
_IS_AMINO_ACID = np.isin(np.arange(256), list(AMINO_ACIDS.encode()))
Aligned = tuple[Unit, np.ndarray]  # with a row of ASCII for each member


def aligned_units(units: Iterable[Unit], threads: int, *, as_codons: bool) -> Iterator[Aligned]:
    for batch in _rounds(units):
        yield from zip(batch, map_threads(partial(_rows, as_codons=as_codons), batch, threads), strict=True)


def _rounds(units: Iterable[Unit]) -> Iterator[list[Unit]]:
    batch, residues = [], 0
    for unit in units:
        batch.append(unit)
        residues += sum(len(member.protein) for member in unit.members)
        if residues >= _RESIDUES_PER_ROUND:
            yield batch
            batch, residues = [], 0
    yield batch


def _rows(unit: Unit, as_codons: bool) -> np.ndarray:
    """The closing stop codon has no column."""
    proteins = [member.protein for member in unit.members]
    has_residue = align_proteins(proteins)
    letters = residues = _ascii("".join(proteins))
    if as_codons:
        bases = "".join((member.bases or "")[: 3 * len(member.protein)] for member in unit.members)
        letters = _ascii(bases)
        # Such as selenocysteine, whose TGA a program would take for a stop.
        letters.reshape(-1, 3)[~_IS_AMINO_ACID[residues]] = ord("N")
        has_residue = np.repeat(has_residue, 3, axis=1)
    rows = np.full(has_residue.shape, _GAP, np.uint8)
    rows[has_residue] = letters
    return rows


def _ascii(text: str) -> np.ndarray:
    return np.frombuffer(bytearray(text, "ascii", "replace"), np.uint8)


def write_concatenated(
    alignments: Iterable[Aligned], word_of_genome: dict[str, str], file: TextIO, spill_folder: Path | None
) -> dict[str, int]:
    """A row for each genome that is in any alignment, with gaps where it is not. Gives each one's width.

    The alignments come whole and the file goes by genome, so they wait on disk.
    """
    row_of = {genome: row for row, genome in enumerate(word_of_genome)}
    widths: dict[str, int] = {}
    aligned_genomes: set[str] = set()
    with tempfile.TemporaryFile(dir=spill_folder) as spill:
        for unit, rows in alignments:
            block = np.full((len(row_of), rows.shape[1]), _GAP, np.uint8)
            block[[row_of[member.genome] for member in unit.members]] = rows
            spill.write(block.tobytes())
            widths[unit.name] = rows.shape[1]
            aligned_genomes.update(member.genome for member in unit.members)
        spill.flush()
        for genome in sorted(aligned_genomes, key=row_of.__getitem__):
            pieces, block_start = [], 0
            for width in widths.values():
                pieces.append(os.pread(spill.fileno(), width, block_start + row_of[genome] * width))
                block_start += len(row_of) * width
            file.write(f">{word_of_genome[genome]}\n{b''.join(pieces).decode()}\n")
    return widths


def partition_lines(widths: dict[str, int], model: str) -> Iterator[str]:
    """In RAxML's format, which IQ-TREE reads too. Columns count from 1."""
    end = 0
    for name, width in widths.items():
        yield f"{model}, {name} = {end + 1}-{end + width}\n"
        end += width
