"""Matches as PAF, BEDPE, BED, FASTA or MUMmer's list, sorted one batch at a time."""

from collections.abc import Iterator
from typing import TextIO

from orthoduck.database.steps import Database
from orthoduck.exports.selection import Filters, batch_rows, fetch

_FASTA_WIDTH = 80


def count_matches(database: Database, filters: Filters) -> int:
    """Count without listing, and leave the table `tally` for `write_matches`."""
    database.execute("exports/tally", by_maxmer=False, **filters)
    return sum(batch[-1] for batch in database.rows("exports/match_batches", rows=batch_rows(database)))


def write_matches(database: Database, file: TextIO, format: str, filters: Filters) -> None:
    if format == "mummer":
        _write_mummer(database, file, filters)
    elif format == "fasta":
        _write_fasta(database, file, filters)
    else:
        for _ in _staged_batches(database, filters):
            write_lines(database, file, format, filters)


def write_lines(database: Database, file: TextIO, format: str, filters: Filters) -> None:
    """Write the table `exported` in a format whose SQL step gives whole lines."""
    for rows in fetch(database, f"exports/{format}", **filters):
        file.write("\n".join([line for (line,) in rows]) + "\n")


def _staged_batches(database: Database, filters: Filters) -> Iterator[None]:
    for *bounds, _ in database.rows("exports/match_batches", rows=batch_rows(database)):
        names = ("first_place", "last_place", "first_start", "last_start")
        database.execute("exports/stage_matches", **filters, **dict(zip(names, bounds, strict=True)))
        yield


def _write_mummer(database: Database, file: TextIO, filters: Filters) -> None:
    """Each query has its two headings even without a match, as in MUMmer's own output."""
    queries = database.rows("exports/sequences", genome=2)
    headings = (f"> {name}{suffix}\n" for name, _, _ in queries for suffix in ("", " Reverse"))
    next_heading = queries[0][1] * 2
    for _ in _staged_batches(database, filters):
        for rows in fetch(database, "exports/mummer"):
            lines = []
            for heading, line in rows:
                while next_heading <= heading:
                    lines.append(next(headings))
                    next_heading += 1
                lines.append(line + "\n")
            file.write("".join(lines))
    file.writelines(headings)


def _write_fasta(database: Database, file: TextIO, filters: Filters) -> None:
    from orthoduck.database.genomes import StoredGenomes  # the other formats need no kernel
    from orthoduck.database.letters import spell

    genomes = StoredGenomes.load(database)
    for _ in _staged_batches(database, filters):
        for rows in fetch(database, "exports/fasta"):
            for row, letters in zip(rows, spell(genomes, rows), strict=True):
                text = letters.decode()
                lines = [text[at : at + _FASTA_WIDTH] for at in range(0, len(text), _FASTA_WIDTH)]
                file.write("\n".join([row[-1], *lines, ""]))
