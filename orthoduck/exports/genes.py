"""Gene orthologs as a table, as MCScan anchors with their BED files, or as OrthoXML."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple, TextIO
from urllib.parse import quote

from orthoduck.database.steps import Database
from orthoduck.exports.orthoxml import Group, write_orthoxml
from orthoduck.exports.selection import ROWS_PER_FETCH, Filters
from orthoduck.exports.spreadsheet import spreadsheet_line
from orthoduck.orthology.methods import prepared_view

REACH = 20  # genes between neighbouring anchors of a block, as in jcvi's own scan


class Anchor(NamedTuple):
    track: tuple[int, int, bool]  # the two sequences, and whether the genes lie on opposite strands
    rank1: int
    rank2: int
    gene1: str
    gene2: str
    score: int


def stage_calls(database: Database, format: str, method: str, filters: Filters) -> int:
    """Fill `exported_call` or `exported_member`, and count the pairs. Only TSV needs a family's square."""
    view = prepared_view(database, method)
    database.execute("exports/stage_genes")
    if method != "all" or format == "tsv":
        return database.value("exports/stage_calls", view=view, **filters)
    pairs = database.value("exports/stage_members", **filters)
    return database.value("exports/stage_evident_pairs") if format == "anchors" else pairs


def write_calls(database: Database, file: TextIO, format: str, method: str) -> None:
    if format == "anchors":
        for block in group_anchors(Anchor(*row) for row in database.rows("exports/anchors")):
            file.write("###\n")
            file.writelines(f"{_word(pair.gene1)}\t{_word(pair.gene2)}\t{pair.score}\n" for pair in block)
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


def group_anchors(anchors: Iterable[Anchor]) -> list[list[Anchor]]:
    """In the order of genome 1, each pair joins the nearest block of its track that ends within reach."""
    blocks: list[list[Anchor]] = []
    open_blocks: dict[tuple[int, int, bool], list[list[Anchor]]] = {}
    for anchor in anchors:
        in_reach = open_blocks[anchor.track] = [
            block for block in open_blocks.get(anchor.track, ()) if anchor.rank1 - block[-1].rank1 <= REACH
        ]
        distances = [abs(anchor.rank2 - block[-1].rank2) for block in in_reach]
        if distances and min(distances) <= REACH:
            in_reach[distances.index(min(distances))].append(anchor)
        else:
            blocks.append([anchor])
            in_reach.append(blocks[-1])
    return blocks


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
