"""The groups of a set of genomes in OrthoFinder's layouts, as groups.tsv, and as OrthoXML."""

import logging
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from orthoduck.database.steps import Database
from orthoduck.exports.destination import output_file
from orthoduck.exports.orthoxml import Group, write_orthoxml
from orthoduck.exports.spreadsheet import guarded_cell, spreadsheet_line

TABLES = ("orthogroups.tsv", "orthogroups.GeneCount.tsv", "orthogroups_UnassignedGenes.tsv", "groups.tsv")
XML_FILES = ("orthogroups.orthoxml", "groups.orthoxml")
LINEAL_COLUMNS = ["group", "genomes", "transitive", "problem"]
Members = list[tuple[int, str]]  # the column of its genome and the id of each gene, in that order


class Membership(NamedTuple):
    names: list[str]
    orthogroups: dict[str, Members]
    lineal_groups: dict[int, Members]
    unassigned: Members

    @staticmethod
    def load(database: Database) -> "Membership":
        orthogroups, lineal_groups = defaultdict(list), defaultdict(list)
        for orthogroup, lineal_group, column, gene in database.rows("exports/groups/members"):
            orthogroups[orthogroup].append((column, gene))
            lineal_groups[lineal_group].append((column, gene))
        unassigned, _ = orthogroups.pop(None, []), lineal_groups.pop(None, [])
        names = [name for (name,) in database.rows("database/groups/names")]
        return Membership(
            names, dict(sorted(orthogroups.items())), dict(sorted(lineal_groups.items())), unassigned
        )


def cells(members: Members) -> dict[int, str]:
    """The genes of each genome that has any."""
    joined: dict[int, str] = {}
    for column, gene in members:
        joined[column] = f"{joined[column]}, {gene}" if column in joined else gene
    return joined


def write_groups(database: Database, folder: Path) -> None:
    names, orthogroups, lineal_groups, unassigned = Membership.load(database)
    # OrthoFinder gives each unassigned gene a number of its own, after those of the groups.
    alone = ((f"OG{number:07}", [gene]) for number, gene in enumerate(unassigned, len(orthogroups)))
    # A lineal group is made by merging along calls, and never gets two genes of one genome.
    lineal = ((f"{number}\t{len(genes)}\ttrue\t", genes) for number, genes in lineal_groups.items())
    tables = (
        (["Orthogroup", *names], _gene_lines(orthogroups.items(), len(names))),
        (["Orthogroup", *names, "Total"], _count_lines(orthogroups, len(names))),
        (["Orthogroup", *names], _gene_lines(alone, len(names))),
        ([*LINEAL_COLUMNS, *names], _gene_lines(lineal, len(names))),
    )
    for name, (headings, lines) in zip(TABLES, tables, strict=True):
        with output_file(folder / name) as file:
            file.write(spreadsheet_line(headings))
            file.writelines(lines)
    named = [Group(genes, None, {"orthogroup": name}, True) for name, genes in orthogroups.items()]
    for name, groups in zip(XML_FILES, (named, list(map(Group, lineal_groups.values()))), strict=True):
        if groups:
            with output_file(folder / name) as file:
                write_orthoxml(file, names, groups, database.rows("exports/groups/protein_ids"))
    if not orthogroups:
        logging.getLogger("orthoduck").warning("No gene has an ortholog, so no OrthoXML was written.")


def _gene_lines(groups: Iterable[tuple[str, Members]], columns: int) -> Iterator[str]:
    for opening, members in groups:
        row = [opening, *[""] * columns]
        for column, genes in cells(members).items():
            row[column + 1] = guarded_cell(genes)
        yield "\t".join(row) + "\n"


def _count_lines(groups: dict[str, Members], columns: int) -> Iterator[str]:
    for name, members in groups.items():
        counts = [0] * columns
        for column, _ in members:
            counts[column] += 1
        yield "\t".join([name, *map(str, counts), f"{len(members)}\n"])
