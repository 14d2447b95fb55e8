"""A FASTA file for each single-copy orthogroup, ready to be aligned for a species tree."""

from itertools import groupby
from pathlib import Path

from orthoduck.database.steps import Database
from orthoduck.exports.spreadsheet import plain_cell


def write_single_copy(database: Database, folder: Path) -> None:
    folder.mkdir()
    words = _single_words([name for (name,) in database.rows("database/groups/names")])
    for orthogroup, rows in groupby(database.rows("exports/groups/single_copy"), lambda row: row[0]):
        # The genome comes first, since ids may recur, and so that alignments can be joined by name.
        records = (f">{words[genome]} {plain_cell(gene)}\n{letters}\n" for _, genome, gene, letters in rows)
        (folder / f"{orthogroup}.faa").write_text("".join(records), encoding="utf-8")


def _single_words(names: list[str]) -> dict[str, str]:
    """Aligners cut a header at its first space."""
    words = {name: name for name in names if name.split() == [name]}
    for name in sorted(set(names) - set(words)):
        word = "_".join(name.split())
        while word in words.values():
            word += "_"
        words[name] = word
    return words
