"""Options that the commands on references share."""

from typing import Annotated

import typer

from orthoduck.cli.options import Method

ReferenceName = Annotated[
    str | None, typer.Option(metavar="NAME", help="The reference to use.", show_default="the only one")
]
CallMethod = Annotated[
    Method, typer.Option(help="The calls to judge: the view `ortholog` or the view `rbh`.")
]
