"""Arguments and options that several commands share."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

DatabasePath = Annotated[
    Path, typer.Argument(help="A database made by `orthoduck compare`.", show_default=False)
]
Threads = Annotated[int | None, typer.Option(metavar="N", help="Threads to use.", show_default="all cores")]
Memory = Annotated[
    str | None,
    typer.Option(metavar="SIZE", help="Memory budget, such as 4GB.", show_default="half the memory"),
]
Force = Annotated[bool, typer.Option("--force", help="Replace the output if it exists.")]
MinLength = Annotated[int, typer.Option(metavar="N", help="The shortest match.")]
Biotypes = Annotated[
    list[str] | None, typer.Option(metavar="TYPE", help="Use only genes of this biotype. Repeatable.")
]


class Method(StrEnum):
    BEST = "best"
    RBH = "rbh"
