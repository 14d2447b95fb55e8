"""A FASTA file for each single-copy orthogroup, ready to be aligned for a species tree."""

import re
from contextlib import suppress
from itertools import groupby
from pathlib import Path

from orthoduck.database.steps import Database
from orthoduck.exports.spreadsheet import plain_cell

_OURS = re.compile(r"OG\d{7,}\.faa")


def write_single_copy(database: Database, folder: Path, is_wanted: bool) -> None:
    """Those of an earlier run go in any case: their numbers may now mean other groups."""
    for path in folder.iterdir() if folder.is_dir() else ():
        if _OURS.fullmatch(path.name):
            path.unlink()
    if not is_wanted:
        with suppress(OSError):  # it is not there, or holds the user's files
            folder.rmdir()
        return
    folder.mkdir(exist_ok=True)
    for orthogroup, rows in groupby(database.rows("exports/groups/single_copy"), lambda row: row[0]):
        # The genome comes first, since ids may recur, and so that alignments can be joined by name.
        records = (
            f">{'_'.join(genome.split())} {plain_cell(gene)}\n{letters}\n"
            for _, genome, gene, letters in rows
        )
        (folder / f"{orthogroup}.faa").write_text("".join(records), encoding="utf-8")
