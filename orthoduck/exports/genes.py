"""Gene orthologs as a table, as MCScan anchors with their BED files, or as OrthoXML."""

import re
from collections.abc import Iterable, Iterator
from typing import TextIO
from urllib.parse import quote

from orthoduck.database.steps import Database
from orthoduck.exports.orthoxml import Group, write_orthoxml
from orthoduck.exports.selection import ROWS_PER_FETCH, Filters
from orthoduck.exports.spreadsheet import spreadsheet_line
from orthoduck.orthology.methods import prepared_view
from orthoduck.synteny.gene_blocks import stage_gene_blocks


def stage_calls(database: Database, format: str, method: str, filters: Filters) -> int:
    """Fill `exported_call` or `exported_member`, and count the pairs. Only TSV needs a family's square."""
    view = prepared_view(database, method)
    if format == "anchors":
        prepared_view(database, "all")
        stage_gene_blocks(database)
    database.execute("exports/stage_genes")
    if method != "all" or format == "tsv":
        return database.value("exports/stage_calls", view=view, **filters)
    pairs = database.value("exports/stage_members", **filters)
    return database.value("exports/stage_evident_pairs") if format == "anchors" else pairs


def write_calls(database: Database, file: TextIO, format: str, method: str) -> None:
    if format == "anchors":
        _write_anchors(database, file)
    elif format == "tsv":
        result = database.execute("exports/call_table")
        file.write(spreadsheet_line([column[0] for column in result.description]))
        while rows := result.fetchmany(ROWS_PER_FETCH):
            file.writelines(map(spreadsheet_line, rows))
    else:
        species = [name for (name,) in database.rows("database/genomes/names")]
        groups = list(_families(database) if method == "all" else _pairs(database))
        # An export may be of a region, where a gene in no group need not lack an ortholog.
        members = {gene for group in groups for gene in group.genes}
        proteins = [row for row in database.rows("exports/protein_ids") if row[:2] in members]
        write_orthoxml(file, species, groups, proteins)


def write_gene_bed(file: TextIO, genes: Iterable[tuple[str, int, int, str, str]]) -> None:
    for chrom, start, end, gene, strand in genes:
        file.write(f"{chrom}\t{start}\t{end}\t{_word(gene)}\t0\t{strand}\n")


def _write_anchors(database: Database, file: TextIO) -> None:
    """A pair that is in no synteny block is written as a block of its own."""
    previous_block = None
    for block_id, gene1, gene2, score in database.rows("exports/anchors"):
        if block_id is None or block_id != previous_block:
            file.write("###\n")
        file.write(f"{_word(gene1)}\t{_word(gene2)}\t{score}\n")
        previous_block = block_id


def _pairs(database: Database) -> Iterator[Group]:
    result = database.execute("exports/call_table")
    columns = [column[0] for column in result.description]
    for row in result.fetchall():
        call = dict(zip(columns, row, strict=True))
        properties = {name: call.get(name) for name in ("evidence", "tied", "confidence")}
        yield Group([(0, call["gene1"]), (1, call["gene2"])], call["score"], properties)


def _families(database: Database) -> Iterator[Group]:
    for genes, score, relation in database.rows("exports/families"):
        yield Group(list(dict.fromkeys(genes)), score, {"relation": relation}, has_in_paralogs=True)


def _word(gene: str) -> str:
    """jcvi splits lines at any white space, and takes # for the start of a block."""
    return re.sub(r"^#|[\s%]", lambda found: quote(found[0]), gene)
