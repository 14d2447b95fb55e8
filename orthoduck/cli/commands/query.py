from typing import Annotated

import typer

from orthoduck.cli.options import DatabasePath, Memory, Table, Threads


def query(
    database: DatabasePath,
    sql: Annotated[str, typer.Argument(help="A query in DuckDB's SQL; SHOW TABLES lists what there is.")],
    threads: Threads = None,
    memory: Memory = None,
) -> Table:
    """Run SQL on a database, read-only.

    Prints a table on a terminal, and TSV with a header in a pipe.
    """
    from orthoduck.database.queries import stream_rows
    from orthoduck.runtime.resources import Resources

    return stream_rows(database, Resources.choose(threads, memory), sql)
