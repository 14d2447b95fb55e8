"""Synteny blocks as UCSC chains, or as PAF with a CIGAR."""

from collections.abc import Iterator
from itertools import groupby
from typing import TextIO

from orthoduck.database.genomes import StoredGenomes
from orthoduck.database.steps import Database
from orthoduck.exports.selection import batch_rows
from orthoduck.synteny.block_alignment import Block, Pieces, align


def write_aligned_blocks(database: Database, file: TextIO, format: str, genome: int) -> None:
    """Write the table `exported`, with `genome` as the target: the one that a chain lifts from."""
    genomes = StoredGenomes.load(database)
    text = _chain if format == "chain" else _paf
    for block, nems in _blocks(database, genome):
        file.write(text(block, *align(genomes, block, nems)))


def _blocks(database: Database, genome: int) -> Iterator[tuple[Block, Pieces]]:
    heads = database.rows("exports/block_heads", genome=genome, rows=batch_rows(database))
    for _, group in groupby(heads, key=lambda head: head[0]):
        batch = list(group)
        result = database.execute("exports/block_nems", genome=genome, first=batch[0][1], last=batch[-1][1])
        columns, at = result.fetchnumpy().values(), 0
        for block in (Block(*head[2:]) for head in batch):
            yield block, Pieces(*(column[at : at + block.nems] for column in columns))
            at += block.nems


def _spans(pieces: Pieces) -> tuple[int, int, int, int]:
    target, query, length = pieces
    return int(target[0]), int(target[-1] + length[-1]), int(query[0]), int(query[-1] + length[-1])


def _steps(pieces: Pieces) -> Iterator[tuple[int, int, int]]:
    """Each piece but the last: its length, and the gaps after it in the target and the query."""
    return zip(*(column.tolist() for column in (pieces.length[:-1], *pieces.gaps())), strict=True)


def _chain(block: Block, pieces: Pieces, equal: int) -> str:
    target_start, target_end, query_start, query_end = _spans(pieces)
    header = (
        f"chain {equal} {block.target} {block.target_length} + {target_start} {target_end} "
        f"{block.query} {block.query_length} {block.strand} {query_start} {query_end} {block.block_id + 1}\n"
    )
    lines = [f"{length}\t{target_gap}\t{query_gap}\n" for length, target_gap, query_gap in _steps(pieces)]
    return "".join([header, *lines, f"{pieces.length[-1]}\n\n"])


def _paf(block: Block, pieces: Pieces, equal: int) -> str:
    target_start, target_end, query_start, query_end = _spans(pieces)
    if block.strand == "-":
        query_start, query_end = block.query_length - query_end, block.query_length - query_start
    cigar = "".join(
        f"{count}{operation}"
        for step in (*_steps(pieces), (pieces.length[-1], 0, 0))
        for count, operation in zip(step, "MDI", strict=True)
        if count
    )
    columns = target_end - target_start + query_end - query_start - int(pieces.length.sum())
    fields = (
        *(block.query, block.query_length, query_start, query_end, block.strand),
        *(block.target, block.target_length, target_start, target_end, equal, columns, 255),
        *(f"NM:i:{columns - equal}", f"cm:i:{block.nems}", f"id:i:{block.block_id}", f"cg:Z:{cigar}"),
    )
    return "\t".join(map(str, fields)) + "\n"
