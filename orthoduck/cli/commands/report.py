from pathlib import Path
from typing import Annotated

import typer

import orthoduck
from orthoduck.cli.options import DatabasePath, Memory, Threads
from orthoduck.cli.output import messages


def report(
    database: DatabasePath,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output", "-o", help="The page to write.", show_default="the database's name, as .html"
        ),
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="Replace a file that is not a report.")] = False,
    threads: Threads = None,
    memory: Memory = None,
) -> None:
    """Write the results as one HTML page, with plots, that works offline."""
    written = orthoduck.open(database, threads=threads, memory=memory).report(output, force=force)
    messages.print(f"Wrote {written}. Open it in a browser.")
