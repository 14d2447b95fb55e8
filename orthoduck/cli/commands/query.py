from typing import Annotated

import typer

import orthoduck
from orthoduck.cli.options import DatabasePath, Memory, Threads
from orthoduck.cli.output import show_rows


def query(
    database: DatabasePath,
    sql: Annotated[str, typer.Argument(help="A query in DuckDB's SQL; SHOW TABLES lists what there is.")],
    threads: Threads = None,
    memory: Memory = None,
) -> None:
    """Run SQL on a database, read-only.

    Prints a table on a terminal, and TSV with a header in a pipe.
    """
    rows = orthoduck.open(database, threads=threads, memory=memory).rows(sql)
    show_rows(next(rows), rows)
