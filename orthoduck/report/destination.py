"""Where a report goes. It replaces an earlier report, but no other file unless forced."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from orthoduck.errors import InputError
from orthoduck.exports.destination import output_draft
from orthoduck.exports.inputs import Inputs
from orthoduck.runtime.locks import first_bytes

_REPORT_MARK = b'<meta name="generator" content="orthoduck'


@contextmanager
def report_draft(output: Path, inputs: Inputs, force: bool) -> Iterator[Path]:
    with output_draft(output, inputs) as draft:
        head = first_bytes(output, 512)
        if head and _REPORT_MARK not in head and not force:
            problem = "the file exists and is no report. Use --force to replace it, or another name."
            raise InputError(output, problem)
        yield draft
