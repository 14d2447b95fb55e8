"""What the database of a set of genomes answers. This loads little, so that commands start quickly."""

from collections.abc import Iterable, Iterator, Sequence
from difflib import get_close_matches
from pathlib import Path
from typing import Any

import duckdb

from orthoduck.database.files import reading_any
from orthoduck.database.schema import holds_groups
from orthoduck.database.steps import Database
from orthoduck.database.text import as_text
from orthoduck.errors import InputError
from orthoduck.runtime.resources import Resources

NO_TREES = "it was made by a release that built no trees"
GET_TREES = "Run `orthoduck groups` again with the same output folder; unchanged groups keep their ids."
_ROWS_PER_FETCH = 10_000
_MOST_NAMED = 8


def is_groups_file(path: Path, resources: Resources) -> bool:
    with reading_any(path, resources) as database:
        return holds_groups(database)


def group_summary(database: Database) -> dict[str, Any]:
    result = database.execute("database/groups/summary")
    return dict(zip((column[0] for column in result.description), result.fetchall()[0], strict=True))


def ortholog_results(
    database: Database, method: str, genomes: Sequence[str]
) -> Iterator[duckdb.DuckDBPyConnection]:
    """A result for each genome with those after it, so that no query holds the pairs of all genomes.

    One chosen genome is paired with all others, and several with one another, in the order given.
    """
    _require_trees(database, method, "orthologs")
    names = _names(database)
    chosen = list(dict.fromkeys(known_genome(database, name, names) for name in genomes)) or names
    for place, genome in enumerate(chosen[:-1] or chosen):
        others = chosen[place + 1 :] or names
        yield database.execute(
            "database/groups/queries/orthologs", genome=genome, others=others, with_copies=method == "all"
        )


def stream_orthologs(
    path: Path, resources: Resources, method: str, genomes: Sequence[str]
) -> Iterator[tuple[Any, ...]]:
    """The column names, and then the rows."""
    with reading_any(path, resources) as database:
        for number, result in enumerate(ortholog_results(database, method, genomes)):
            if number == 0:
                yield tuple(column[0] for column in result.description)
            while batch := result.fetchmany(_ROWS_PER_FETCH):
                yield from batch


def explain_genes(database: Database, method: str, genes: Iterable[str]) -> duckdb.DuckDBPyConnection:
    """With no gene given, those that have no ortholog."""
    _require_trees(database, method, "history of its genes")
    if asked := list(map(as_text, genes)):
        if (unknown := database.value("database/groups/queries/find_genes", genes=asked)) is not None:
            problem = f"no gene has the id or name {unknown!r}. `orthoduck genes` lists them."
            raise InputError(database.path, problem)
    else:
        database.execute("database/groups/queries/find_without_ortholog")
    return database.execute("database/groups/queries/why")


def list_genes(database: Database, genome: str | None) -> duckdb.DuckDBPyConnection:
    if genome is not None:
        genome = known_genome(database, genome, _names(database))
    return database.execute("database/groups/queries/genes", genome=genome)


def named_genomes(database: Database, genomes: Sequence[str], wanted: str) -> tuple[list[str], list[str]]:
    """The genomes that were asked for, each once, and all genomes. What is `wanted` needs the trees."""
    _require_trees(database, "all", wanted)
    names = _names(database)
    return list(dict.fromkeys(known_genome(database, name, names) for name in genomes)), names


def _names(database: Database) -> list[str]:
    return [name for (name,) in database.rows("database/groups/names")]


def known_genome(database: Database, name: str, names: list[str]) -> str:
    if (name := as_text(name)) in names:
        return name
    if similar := get_close_matches(name, names, 1):
        remedy = f"Did you mean {similar[0]!r}?"
    else:
        remedy = f"Choose among {', '.join(names[:_MOST_NAMED])}{', ...' if names[_MOST_NAMED:] else '.'}"
    raise InputError(database.path, f"it has no genome {name!r}. {remedy}")


def _require_trees(database: Database, method: str, missing: str) -> None:
    if method == "rbh":
        problem = "the method rbh needs the DNA of a pair, and this holds groups. Choose best or all."
        raise InputError(database.path, problem)
    if not database.value("database/groups/has_trees"):
        raise InputError(database.path, f"{NO_TREES}, so it has groups but no {missing}. {GET_TREES}")
