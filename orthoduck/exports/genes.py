"""Gene orthologs as a table, as MCScan anchors with their BED files, or as OrthoXML."""

import re
from collections.abc import Iterable
from typing import NamedTuple, TextIO
from urllib.parse import quote

from orthoduck.database.steps import Database
from orthoduck.exports.orthoxml import Group, write_orthoxml
from orthoduck.exports.spreadsheet import spreadsheet_line

REACH = 20  # genes between neighbouring anchors of a block, as in jcvi's own scan


class Anchor(NamedTuple):
    track: tuple[int, int, bool]  # the two sequences, and whether the genes lie on opposite strands
    rank1: int
    rank2: int
    gene1: str
    gene2: str
    score: int


def write_calls(database: Database, file: TextIO, format: str) -> None:
    """Write the table `exported_call`."""
    if format == "anchors":
        for block in group_anchors(Anchor(*row) for row in database.rows("exports/anchors")):
            file.write("###\n")
            file.writelines(f"{_word(pair.gene1)}\t{_word(pair.gene2)}\t{pair.score}\n" for pair in block)
        return
    result = database.execute("exports/call_table")
    columns, rows = [column[0] for column in result.description], result.fetchall()
    if format == "tsv":
        file.writelines(map(spreadsheet_line, [columns, *rows]))
        return
    groups = [_group(dict(zip(columns, row, strict=True))) for row in rows]
    write_orthoxml(file, [name for (name,) in database.rows("database/genomes/names")], groups)


def write_gene_bed(file: TextIO, genes: Iterable[tuple[str, int, int, str, str]]) -> None:
    for chrom, start, end, gene, strand in genes:
        file.write(f"{chrom}\t{start}\t{end}\t{_word(gene)}\t0\t{strand}\n")


def group_anchors(anchors: Iterable[Anchor]) -> list[list[Anchor]]:
    """In the order of genome 1, each pair joins the nearest block of its track that ends within reach."""
    blocks: list[list[Anchor]] = []
    in_reach: list[list[Anchor]] = []
    for anchor in anchors:
        in_reach = [block for block in in_reach if anchor.rank1 - block[-1].rank1 <= REACH]
        on_track = [block for block in in_reach if block[-1].track == anchor.track]
        distances = [abs(anchor.rank2 - block[-1].rank2) for block in on_track]
        if distances and min(distances) <= REACH:
            on_track[distances.index(min(distances))].append(anchor)
        else:
            blocks.append([anchor])
            in_reach.append(blocks[-1])
    return blocks


def _group(call: dict) -> Group:
    properties = {name: call.get(name) for name in ("evidence", "tied")}
    return Group([(0, call["gene1"]), (1, call["gene2"])], call["score"], properties)


def _word(gene: str) -> str:
    """jcvi splits lines at any white space, and takes # for the start of a block."""
    return re.sub(r"^#|[\s%]", lambda found: quote(found[0]), gene)
