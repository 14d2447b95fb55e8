"""One export from start to end: open the destination, count the rows, say how many, and write them."""

import logging
from collections.abc import Callable
from pathlib import Path
from typing import TextIO

from orthoduck.database.steps import Database
from orthoduck.exports import genes, matches
from orthoduck.exports.destination import Destination, output_file, output_path
from orthoduck.exports.request import Request
from orthoduck.exports.selection import Filters, bind_filters
from orthoduck.runtime import limits
from orthoduck.synteny.blocks import stage_blocks


def run_export(database: Database, request: Request, output: Destination) -> int:
    filters = bind_filters(database, request)
    inputs = database.rows("exports/inputs")
    if request.format == "parquet":
        with output_path(output, inputs) as path:
            return _parquet(database, request, filters, path)
    with output_file(output, inputs) as file:
        return _exporter(request)(database, request, filters, file)


def _exporter(request: Request) -> Callable[[Database, Request, Filters, TextIO], int]:
    if request.blocks or request.format == "chain":
        return _blocks
    if request.format in ("s1.1", "s1.2"):
        return _listing
    if request.format in ("tsv", "anchors", "orthoxml"):
        return _calls
    return _gene_bed if request.format == "gene-bed" else _matches


def _matches(database: Database, request: Request, filters: Filters, file: TextIO) -> int:
    count = _announce(matches.count_matches(database, filters), "matches")
    matches.write_matches(database, file, request.format, filters)
    return count


def _parquet(database: Database, request: Request, filters: Filters, path: Path) -> int:
    if request.blocks:
        count = _stage_blocks(database, filters)
        database.execute("exports/parquet_blocks", path=str(path))
    else:
        count = _announce(matches.count_matches(database, filters), "matches")
        database.execute("exports/parquet_matches", path=str(path), **filters)
    return count


def _blocks(database: Database, request: Request, filters: Filters, file: TextIO) -> int:
    from orthoduck.exports.blocks import write_chains, write_paf

    count = _stage_blocks(database, filters)
    if request.format == "chain":
        return write_chains(database, file, filters["genome"])
    if request.format == "paf":
        write_paf(database, file)
    else:
        matches.write_lines(database, file, request.format, filters)
    return count


def _stage_blocks(database: Database, filters: Filters) -> int:
    stage_blocks(database)
    return _announce(database.value("exports/stage_blocks", **filters), "synteny blocks")


def _listing(database: Database, request: Request, filters: Filters, file: TextIO) -> int:
    from orthoduck.exports.listings import stage_listing, write_listing

    count = _announce(stage_listing(database, request, filters), "maxmers")
    write_listing(database, file, request.format)
    return count


def _calls(database: Database, request: Request, filters: Filters, file: TextIO) -> int:
    method = request.method or "best"
    count = genes.stage_calls(database, request.format, method, filters)
    if request.format == "tsv" and count >= limits.MANY_ROWS:
        logging.getLogger("orthoduck").warning(f"Exporting {count:,} pairs. OrthoXML lists each gene once.")
    genes.write_calls(database, file, request.format, method)
    return count or _announce(0, "orthologs")


def _gene_bed(database: Database, request: Request, filters: Filters, file: TextIO) -> int:
    database.execute("exports/stage_genes")
    rows = database.rows("exports/gene_bed", regions=filters[f"regions{filters['genome']}"], **filters)
    genes.write_gene_bed(file, rows)
    return _announce(len(rows), "genes")


def _announce(count: int, things: str) -> int:
    logger = logging.getLogger("orthoduck")
    if count == 0:
        logger.warning(
            f"There are no {things} to export: the comparison has none, or none passes the filters."
        )
    elif count >= limits.MANY_ROWS:
        logger.warning(
            f"Exporting {count:,} {things}. For fewer, give --min-length, --region1 or --category."
        )
    return count
