"""Arguments and options that several commands share."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal, TypeAlias

import typer

if TYPE_CHECKING:
    import pandas as pd

    from orthoduck import Comparison

Pair: TypeAlias = "Comparison"
# A frame; or the column names and then the rows; or lines of prose.
Table: TypeAlias = "pd.DataFrame | Iterator[tuple[Any, ...]] | str"

DatabasePath = Annotated[Path, typer.Argument(help="A database made by orthoduck.", show_default=False)]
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
GeneticCode = Annotated[
    int | None,
    typer.Option(
        metavar="N", help="NCBI's translation table for this genome.", show_default="the annotation's, or 1"
    ),
]
Verbose = Annotated[bool, typer.Option("--verbose", "-v", help="Log the time and memory of each stage.")]
Quiet = Annotated[bool, typer.Option("--quiet", "-q", help="Show no progress and no notices, only warnings.")]
_TO_FILE = "Write the table here, as TSV that is safe in a spreadsheet."
TableFile = Annotated[
    Path | None, typer.Option("--output", "-o", metavar="FILE", readable=False, help=_TO_FILE)
]
Method = Literal["best", "all", "rbh"]
CallMethod = Annotated[Method, typer.Option(help="The calls to judge, as in `orthoduck orthologs`.")]
ReferenceName = Annotated[
    str | None, typer.Option(metavar="NAME", help="The reference to use.", show_default="the only one")
]
AlignmentName = Annotated[
    str | None, typer.Argument(help="The name of a stored alignment.", show_default="the only one")
]
