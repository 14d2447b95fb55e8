"""The files that a lift writes: checked and claimed at its start, and put in place together at its end."""

from contextlib import ExitStack
from pathlib import Path
from typing import TextIO

from orthoduck.errors import InputError, OrthoduckError
from orthoduck.exports.destination import check_destination, claimed_draft, output_file
from orthoduck.jobs.lift_comparison import LiftJob
from orthoduck.jobs.output import check_output

_STDOUT = Path("/dev/stdout")


class LiftOutputs:
    def __init__(self, job: LiftJob, stack: ExitStack) -> None:
        """No other lift can write them until `stack` is closed."""
        self._inputs = [*job.paths, job.genes]
        self._stack = stack
        paths = [path for path in (job.output, job.proteins, job.fates) if path]
        _check_outputs(job, paths, self._inputs)
        self._drafts = {path: stack.enter_context(claimed_draft(path)) for path in paths}

    def open(self, path: Path) -> TextIO:
        """The file appears when the stack is closed without an error."""
        return self._stack.enter_context(output_file(path, self._inputs, self._drafts[path]))


def _check_outputs(job: LiftJob, paths: list[Path], inputs: list[str]) -> None:
    named = [*paths, job.database] if job.database else paths
    if len({(_STDOUT if str(path) == "-" else path).resolve() for path in named}) < len(named):
        raise OrthoduckError(
            "The genes, the proteins, the fates and the database need a file each. Give them different names."
        )
    if job.database:
        check_output(job.database, inputs, force=True)
    for path in paths:
        check_destination(path, inputs)  # first, since --force is no remedy for what it refuses
        if path.is_file() and path.stat().st_size and not job.force and path != _STDOUT:
            raise InputError(path, "the file exists. Use --force to replace it, or choose another name.")
