"""The `orthoduck` program: its commands, in the groups of --help."""

import atexit
import gc
import importlib
import io
import os
import signal
import sys
from collections.abc import Iterable
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

import orthoduck
from orthoduck.cli.command import Command, as_command
from orthoduck.cli.messages import set_loudness
from orthoduck.cli.options import Quiet, Verbose

# Each name is that of a module in commands/, and of the function in it.
GROUPS = {
    "Find orthologs": "compare orthologs lift groups annotate",
    "Look at the results": "summary report plot export query genes why copies blocks",
    "Check against other evidence": "add-reference concordance discrepancies changes "
    "add-alignment net-concordance exact-runs",
    "Check the method": "rbhs control overlaps lengths simulate",
    "Prepare an install": "compile",
}
COMMANDS = " ".join(GROUPS.values()).split()


class _GroupedHelp(TyperGroup):
    def format_commands(self, ctx: Any, formatter: Any) -> None:
        width = max(map(len, COMMANDS))
        for title, names in GROUPS.items():
            helps = {name.ljust(width): self.commands[name].help or "" for name in names.split()}
            with formatter.section(title):
                formatter.write_dl([(name, text.partition("\n")[0]) for name, text in helps.items()])


def _print_version(asked: bool) -> None:
    if asked:
        print(f"orthoduck {orthoduck.__version__}")
        raise typer.Exit


def _program(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
    verbose: Verbose = False,
    quiet: Quiet = False,
) -> None:
    """Find orthologs between two genomes from their exact matches, without aligning them.

    \b
    Start with:
      orthoduck compare A.fa B.fa --genes1 a.gff3 --genes2 b.gff3 -o pair.duckdb
      orthoduck orthologs pair.duckdb -o orthologs.tsv
    """
    set_loudness(verbose, quiet)


def build_app(names: Iterable[str] = COMMANDS, has_own_help: bool = True) -> typer.Typer:
    app = typer.Typer(
        cls=_GroupedHelp,
        add_completion=False,
        add_help_option=has_own_help,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
    )
    app.callback()(_program)
    for name in names:
        function = name.replace("-", "_")
        module = importlib.import_module(f"orthoduck.cli.commands.{function}")
        app.command(name, cls=Command)(as_command(getattr(module, function)))
    return app


def main() -> None:
    # No step uses BLAS, whose idle threads would spin while numpy loads.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    if isinstance(sys.stdout, io.TextIOWrapper):  # names and paths must come through in any locale
        sys.stdout.reconfigure(encoding="utf-8", errors="surrogateescape")
    # The libraries make a million objects while they load. Scanning those, then and on leaving, takes long.
    gc.set_threshold(100_000)
    # A thread that returns from a kernel waits this long for one that runs Python, by default 5 ms.
    sys.setswitchinterval(0.0003)
    atexit.register(gc.freeze)
    asked = next((word for word in sys.argv[1:] if word not in ("-v", "--verbose", "-q", "--quiet")), "")
    # After a command, --help is that command's. The program's own would make typer load pydantic.
    app = build_app([asked], has_own_help=False) if asked in COMMANDS else build_app()
    app(prog_name="orthoduck")
