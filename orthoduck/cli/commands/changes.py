from pathlib import Path
from typing import Annotated

import typer

from orthoduck.cli.options import CallMethod, Pair, ReferenceName, Table


def changes(
    pair: Pair,
    new: Annotated[Path | None, typer.Argument(help="The newer database.", show_default="the same")] = None,
    old_reference: ReferenceName = None,
    new_reference: ReferenceName = None,
    method: CallMethod = "best",
    summary: Annotated[
        bool, typer.Option("--summary", help="Count the pairs instead of listing them.")
    ] = False,
) -> Table:
    """Follow the calls to a newer database or reference."""
    return pair.changes(
        new, old_reference=old_reference, new_reference=new_reference, method=method, summary=summary
    )
