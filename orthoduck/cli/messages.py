"""All that goes to standard error: notices, warnings and errors, the last with their exit codes."""

import errno
import logging
import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager

import typer

from orthoduck.errors import OrthoduckError

INTERRUPTED = 128 + signal.SIGINT
_STANDARD_OUTPUT = 1
logger = logging.getLogger("orthoduck")


class _MessageHandler(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        prefix = "Warning: " if record.levelno >= logging.WARNING else ""
        print(prefix + record.getMessage(), file=sys.stderr)


def set_loudness(verbose: bool, quiet: bool) -> None:
    logger.handlers = [_MessageHandler()]
    logger.propagate = False
    logger.setLevel(logging.DEBUG if verbose else logging.WARNING if quiet else logging.INFO)


@contextmanager
def without_tracebacks() -> Iterator[None]:
    try:
        yield
        sys.stdout.flush()
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        _discard_output()
    except KeyboardInterrupt as interruption:
        print("Interrupted.", *getattr(interruption, "__notes__", []), file=sys.stderr)
        raise typer.Exit(INTERRUPTED) from None
    except (OrthoduckError, OSError, MemoryError) as error:
        print("Error:", _describe(error), *getattr(error, "__notes__", []), file=sys.stderr)
        if isinstance(error, OSError):
            _discard_output()
        raise typer.Exit(1) from None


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
