"""List the blocks of genes: choose the pairs of genomes, and say if one has no positions."""

import itertools
import logging
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import duckdb

from orthoduck.database.files import reading_any
from orthoduck.database.group_queries import named_genomes
from orthoduck.database.steps import Database
from orthoduck.errors import InputError
from orthoduck.runtime.resources import Resources
from orthoduck.synteny.gene_blocks import (
    GenomePair,
    genomes_without_positions,
    in_batches,
    stage_gene_blocks,
)

_MANY_GENOME_PAIRS = 1000
_MOST_NAMED = 5
_ANNOTATE_FOLDER = "Put a GFF3 or BED file of the same name beside each proteome, and run `groups` again."
_logger = logging.getLogger("orthoduck")


def blocks_of_pair(database: Database) -> duckdb.DuckDBPyConnection:
    if unplaced := genomes_without_positions(database):
        which = "both genomes" if len(unplaced) == 2 else f"genome {unplaced[0]}"
        options = " ".join(f"--genes{genome} FILE" for genome in unplaced)
        raise InputError(
            database.path,
            f"blocks need the order of the genes, and the proteins of {which} have no positions. "
            f"Compare again with {options}, a GFF3 or BED file.",
        )
    stage_gene_blocks(database)
    return database.execute("synteny/genes/list_of_pair")


def blocks_of_groups(database: Database, genomes: Sequence[str]) -> Iterator[duckdb.DuckDBPyConnection]:
    """A result for each batch of pairs of genomes."""
    genome_pairs = _genome_pairs(database, genomes)
    if len(genome_pairs) >= _MANY_GENOME_PAIRS:
        _logger.info(f"Chaining {len(genome_pairs):,} pairs of genomes. For fewer, give --genome.")
    for batch in in_batches(database, genome_pairs):
        stage_gene_blocks(database, batch)
        yield database.execute("synteny/genes/list_of_groups")


def stream_blocks(path: Path, resources: Resources, genomes: Sequence[str]) -> Iterator[tuple[Any, ...]]:
    """The column names, and then the rows."""
    with reading_any(path, resources) as database:
        for number, result in enumerate(blocks_of_groups(database, genomes)):
            if number == 0:
                yield tuple(column[0] for column in result.description)
            yield from result.fetchall()


def _genome_pairs(database: Database, genomes: Sequence[str]) -> list[GenomePair]:
    """As for the orthologs: one genome with all others, or several with one another, in the order given."""
    chosen, names = named_genomes(database, genomes, "blocks")
    unplaced = genomes_without_positions(database)
    placed = [name for name in names if name not in unplaced]
    missed = [name for name in chosen if name in unplaced]
    if missed or len(placed) < 2:
        raise without_positions(database, missed or unplaced)
    if len(chosen) > 1:
        return list(itertools.combinations(chosen, 2))
    if unplaced:
        _logger.warning(f"The proteins of {listed(unplaced)} have no positions, and so no blocks.")
    if chosen:
        return [(chosen[0], other) for other in placed if other != chosen[0]]
    return list(itertools.combinations(placed, 2))


def without_positions(database: Database, genomes: Sequence[str]) -> InputError:
    problem = f"blocks need the order of the genes, and the proteins of {listed(genomes)} have no positions."
    return InputError(database.path, f"{problem} {_ANNOTATE_FOLDER}")


def listed(names: Sequence[str]) -> str:
    more = f" and {len(names) - _MOST_NAMED:,} more" if len(names) > _MOST_NAMED else ""
    return ", ".join(names[:_MOST_NAMED]) + more
