from pathlib import Path
from typing import Annotated

import typer

from orthoduck.cli.messages import logger
from orthoduck.cli.options import Pair


def report(
    pair: Pair,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output",
            "-o",
            metavar="FILE",
            help="The page to write.",
            show_default="the database's name, as .html; report.html for groups.duckdb",
        ),
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="Replace a file that is not a report.")] = False,
) -> None:
    """Write the results as one HTML page that works offline."""
    written = pair.report(output, force=force)
    logger.info(f"Wrote {written}. Open it in a browser.")
