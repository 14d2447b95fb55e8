"""The `orthoduck` program: its commands, its messages and its exit codes."""

import atexit
import errno
import gc
import importlib
import io
import logging
import os
import pkgutil
import signal
import sys
from collections.abc import Callable
from functools import wraps
from typing import Annotated, Any

import typer

import orthoduck
from orthoduck.cli import commands
from orthoduck.cli.output import messages

_LISTED_FIRST = ["compare", "orthologs", "summary", "query"]
INTERRUPTED = 128 + signal.SIGINT
_STANDARD_OUTPUT = 1


class _MessageHandler(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        prefix = "Warning: " if record.levelno >= logging.WARNING else ""
        messages.print(prefix + record.getMessage())


def _print_version(asked: bool) -> None:
    if asked:
        print(f"orthoduck {orthoduck.__version__}")
        raise typer.Exit


def _program(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
    verbose: Annotated[bool, typer.Option("--verbose", "-v", help="Log the time of each stage.")] = False,
) -> None:
    """Find orthologs between two genomes from their exact matches, without aligning them."""
    logger = logging.getLogger("orthoduck")
    logger.handlers = [_MessageHandler()]
    logger.propagate = False
    logger.setLevel(logging.DEBUG if verbose else logging.INFO)


def _without_tracebacks(command: Callable[..., None]) -> Callable[..., None]:
    @wraps(command)
    def guarded(**arguments: Any) -> None:
        try:
            command(**arguments)
            sys.stdout.flush()
        except BrokenPipeError:  # the reader, such as `head`, has seen enough
            _discard_output()
        except KeyboardInterrupt as interruption:
            messages.print(" ".join(["Interrupted.", *getattr(interruption, "__notes__", [])]))
            raise typer.Exit(INTERRUPTED) from None
        except (orthoduck.OrthoduckError, OSError, MemoryError) as error:
            messages.print(" ".join(["Error:", _describe(error), *getattr(error, "__notes__", [])]))
            if isinstance(error, OSError):
                _discard_output()
            raise typer.Exit(1) from None

    return guarded


def _discard_output() -> None:
    """Python flushes standard output on leaving, which would fail again."""
    if sys.stdout is sys.__stdout__:
        os.dup2(os.open(os.devnull, os.O_WRONLY), _STANDARD_OUTPUT)


def _describe(error: Exception) -> str:
    if isinstance(error, MemoryError):
        return "The machine ran out of memory. Set --memory to what is really free."
    if isinstance(error, OSError):
        full = error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
        remedy = (
            "Free some space, or write to another disk." if full else "Check the path and its permissions."
        )
        return f"{f'{error.filename}: ' if error.filename else ''}{error.strerror or error}. {remedy}"
    return str(error)


def build_app() -> typer.Typer:
    app = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
    )
    app.callback()(_program)
    names = [module.name for module in pkgutil.iter_modules(commands.__path__)]
    for name in sorted(names, key=lambda name: [*_LISTED_FIRST, name].index(name)):
        module = importlib.import_module(f"{commands.__name__}.{name}")
        app.command(name.replace("_", "-"))(_without_tracebacks(getattr(module, name)))
    return app


def main() -> None:
    # No step uses BLAS, whose idle threads would spin while numpy loads.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    if isinstance(sys.stdout, io.TextIOWrapper):  # names and paths must come through in any locale
        sys.stdout.reconfigure(encoding="utf-8", errors="surrogateescape")
    # The libraries make a million objects while they load. Scanning those, then and on leaving, takes long.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    build_app()(prog_name="orthoduck")
