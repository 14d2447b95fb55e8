from pathlib import Path
from typing import Annotated

import typer

import orthoduck
from orthoduck.cli.options import Memory, Method, Threads
from orthoduck.cli.output import show
from orthoduck.cli.reference_options import CallMethod, ReferenceName


def changes(
    old: Annotated[Path, typer.Argument(help="The older database.", show_default=False)],
    new: Annotated[Path | None, typer.Argument(help="The newer database.", show_default="the same")] = None,
    old_reference: ReferenceName = None,
    new_reference: ReferenceName = None,
    method: CallMethod = Method.BEST,
    summary: Annotated[
        bool, typer.Option("--summary", help="Count the pairs instead of listing them.")
    ] = False,
    threads: Threads = None,
    memory: Memory = None,
) -> None:
    """Follow the calls from one database or reference release to the next."""
    pair = orthoduck.open(old, threads=threads, memory=memory)
    show(
        pair.changes(
            new,
            old_reference=old_reference,
            new_reference=new_reference,
            method=method.value,
            summary=summary,
        )
    )
