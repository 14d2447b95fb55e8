"""Synteny blocks as netted UCSC chains, or as PAF with a CIGAR."""

from collections.abc import Iterator
from itertools import groupby
from typing import TextIO

from orthoduck.alignment.dna.boxes import Boxes
from orthoduck.alignment.runs import Runs
from orthoduck.database.genomes import StoredGenomes
from orthoduck.database.steps import Database
from orthoduck.exports.selection import batch_rows
from orthoduck.synteny.block_alignment import Block, count_equal, fill_gaps, nem_runs
from orthoduck.synteny.net import Net

_MOST_BLOCKS, _MOST_NEMS = 256, 500_000  # of a wave


def write_chains(database: Database, file: TextIO, genome: int) -> int:
    """Write the table `exported` as chains that lift from `genome`. Returns their number."""
    genomes, count = StoredGenomes.load(database), 0
    net = Net(genomes, database.threads)
    database.execute("exports/best_blocks_first")
    for wave in _waves(database, genome):
        for block, runs in net.add(*wave):
            file.write(_chain(block, runs, count_equal(genomes, block, runs)))
            count += 1
    return count


def write_paf(database: Database, file: TextIO) -> None:
    """Write the table `exported`, each block whole and with its own ends."""
    genomes = StoredGenomes.load(database)
    for blocks, nems in _waves(database, 1):
        filled = fill_gaps(genomes, blocks, nems, list(map(Boxes.between, nems)), database.threads)
        for block, runs in zip(blocks, filled, strict=True):
            file.write(_paf(block, runs, count_equal(genomes, block, runs)))


def _waves(database: Database, genome: int) -> Iterator[tuple[list[Block], list[Runs]]]:
    """Blocks to align side by side, and their nems. The first waves are small, so that the best blocks
    spare the others their work. Neither threads nor memory change them, and so neither changes a chain."""
    blocks, runs, nems, most_blocks = [], [], 0, 1
    for block, own in _blocks(database, genome):
        blocks.append(block)
        runs.append(own)
        nems += block.nems
        if len(blocks) == most_blocks or nems >= _MOST_NEMS:
            yield blocks, runs
            blocks, runs, nems, most_blocks = [], [], 0, min(2 * most_blocks, _MOST_BLOCKS)
    yield blocks, runs


def _blocks(database: Database, genome: int) -> Iterator[tuple[Block, Runs]]:
    heads = database.rows("exports/block_heads", genome=genome, rows=batch_rows(database))
    for _, group in groupby(heads, key=lambda head: head[0]):
        batch = list(group)
        result = database.execute("exports/block_nems", genome=genome, first=batch[0][1], last=batch[-1][1])
        nems, at = Runs(*result.fetchnumpy().values()), 0
        for block in (Block(*head[2:]) for head in batch):
            yield block, nem_runs(block, nems.select(slice(at, at + block.nems)))
            at += block.nems


def _spans(runs: Runs) -> tuple[int, int, int, int]:
    target, query, length = runs
    return int(target[0]), int(target[-1] + length[-1]), int(query[0]), int(query[-1] + length[-1])


def _steps(runs: Runs) -> Iterator[tuple[int, int, int]]:
    """Each run but the last: its length, and the gaps after it in the target and the query."""
    gaps = Boxes.between(runs)
    return zip(runs.length[:-1].tolist(), gaps.length1.tolist(), gaps.length2.tolist(), strict=True)


def _chain(block: Block, runs: Runs, equal: int) -> str:
    target_start, target_end, query_start, query_end = _spans(runs)
    header = (
        f"chain {equal} {block.target} {block.target_length} + {target_start} {target_end} "
        f"{block.query} {block.query_length} {block.strand} {query_start} {query_end} {block.block_id + 1}\n"
    )
    lines = [f"{length}\t{target_gap}\t{query_gap}\n" for length, target_gap, query_gap in _steps(runs)]
    return "".join([header, *lines, f"{runs.length[-1]}\n\n"])


def _paf(block: Block, runs: Runs, equal: int) -> str:
    target_start, target_end, query_start, query_end = _spans(runs)
    if block.strand == "-":
        query_start, query_end = block.query_length - query_end, block.query_length - query_start
    cigar = "".join(
        f"{count}{operation}"
        for step in (*_steps(runs), (runs.length[-1], 0, 0))
        for count, operation in zip(step, "MDI", strict=True)
        if count
    )
    columns = target_end - target_start + query_end - query_start - int(runs.length.sum())
    fields = (
        *(block.query, block.query_length, query_start, query_end, block.strand),
        *(block.target, block.target_length, target_start, target_end, equal, columns, 255),
        *(f"NM:i:{columns - equal}", f"cm:i:{block.nems}", f"id:i:{block.block_id}", f"cg:Z:{cigar}"),
    )
    return "\t".join(map(str, fields)) + "\n"
