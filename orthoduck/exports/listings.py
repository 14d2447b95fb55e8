"""The listings of the paper's supplements S1.1 and S1.2: one maxmer a line, with its occurrences."""

from typing import TextIO

from orthoduck.database.genomes import StoredGenomes
from orthoduck.database.letters import reverse_complement, spell
from orthoduck.database.steps import Database
from orthoduck.errors import InputError
from orthoduck.exports.request import Request
from orthoduck.exports.selection import Filters, batch_rows, fetch

_KEEP_MODES_OF_LISTING = {"s1.1": ("non-nested", "all"), "s1.2": ("all",)}


def stage_listing(database: Database, request: Request, filters: Filters) -> int:
    """Choose the maxmers and count them. A region or category keeps those with such a match, whole."""
    enough = _KEEP_MODES_OF_LISTING[request.format]
    if database.value("database/keep") not in enough:
        problem = f"the occurrences that {request.format} lists were not all kept."
        raise InputError(database.path, f"{problem} Compare again with --keep {enough[0]}.")
    nested = request.format == "s1.2"
    by_category = bool(request.matches or request.categories)
    narrowed = by_category or bool(request.regions1 or request.regions2)
    if nested and not by_category:
        filters = filters | {"categories": list(range(1, 7))}
    database.execute("exports/tally" if narrowed else "exports/no_tally", by_maxmer=True, **filters)
    return database.value("exports/stage_listing", nested=nested, only_tallied=narrowed, **filters)


def write_listing(database: Database, file: TextIO, format: str) -> None:
    genomes = StoredGenomes.load(database)
    for first, last in database.rows("exports/listing_batches", rows=batch_rows(database)):
        for rows in fetch(database, "exports/listing", first=first, last=last, nested=format == "s1.2"):
            for (*_, is_reverse, before, after), letters in zip(rows, spell(genomes, rows), strict=True):
                maxmer = reverse_complement(letters) if is_reverse else letters
                file.write(f"{before}{maxmer.decode()} {after}\n")
