"""What a comparison was asked to do."""

from dataclasses import dataclass
from pathlib import Path

from orthoduck.jobs.output import check_output
from orthoduck.readers.genomes.selection import Selection
from orthoduck.runtime.progress import Listener
from orthoduck.runtime.resources import Resources


@dataclass(frozen=True)
class Job:
    paths: list[str]
    selections: list[Selection]
    gene_paths: dict[int, str]
    biotypes: list[str]
    output: Path
    min_length: int
    keep: str
    strands: str
    engine: str
    resources: Resources
    scheduler: str | None
    force: bool
    listener: Listener | None

    def check_output(self) -> None:
        check_output(self.output, [*self.paths, *self.gene_paths.values()], self.force)
