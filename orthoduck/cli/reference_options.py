"""Options that the commands on references share."""

from typing import Annotated

import typer

ReferenceName = Annotated[
    str | None, typer.Option(metavar="NAME", help="The reference to use.", show_default="the only one")
]
CallMethod = Annotated[
    str, typer.Option(metavar="rbh|best", help="The calls to judge: the view `rbh` or the view `ortholog`.")
]
