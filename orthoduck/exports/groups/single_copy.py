"""A FASTA file for each marker that every genome has, ready to be aligned for a species tree."""

from pathlib import Path

from orthoduck.database.steps import Database
from orthoduck.exports.groups.names import without_spaces
from orthoduck.exports.groups.sequences import choose_groups, stage_markers, staged_units
from orthoduck.exports.spreadsheet import plain_cell


def write_single_copy(database: Database, genomes: list[str], folder: Path) -> None:
    folder.mkdir()
    word_of = dict(zip(genomes, without_spaces(genomes), strict=True))
    choose_groups(database, [])
    stage_markers(database, len(genomes), keeps_single_copy=True)
    for name, members in staged_units(database, with_dna=False):
        # The genome comes first, since ids may recur, and so that alignments can be joined by name.
        records = (f">{word_of[own.genome]} {plain_cell(own.gene_id)}\n{own.protein}\n" for own in members)
        (folder / f"{name}.faa").write_text("".join(records), encoding="utf-8")
