"""What a comparison was asked to do."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from orthoduck.jobs.output import check_output
from orthoduck.readers.genomes.selection import Selection
from orthoduck.runtime.progress import Listener
from orthoduck.runtime.resources import Resources

_SHORTEST_PARTITIONED = 12  # shorter seeds are too few to cut a genome into cache-sized buckets


@dataclass(frozen=True)
class Job:
    paths: list[str]
    output: Path
    resources: Resources
    min_length: int = 20
    keep: str = "nem"
    strands: str = "both"
    selections: list[Selection] = field(default_factory=lambda: [Selection(), Selection()])
    gene_paths: dict[int, str] = field(default_factory=dict)
    biotypes: list[str] = field(default_factory=list)
    genetic_codes: dict[int, int] = field(default_factory=dict)
    asked_engine: str = "auto"
    scheduler: str | None = None
    force: bool = False
    listener: Listener | None = None
    check: Callable[[list[Any]], None] | None = None  # sees the inputs once read, and may refuse them
    beside_sort: Callable[[], None] | None = None  # the caller's own work, which may end the job too
    when_whole: Callable[[Any], None] | None = None  # reads the finished database while it is still open
    held: int = 0  # bytes of the budget that the caller keeps meanwhile

    @property
    def engine(self) -> str:
        automatic = "partitioned" if self.min_length >= _SHORTEST_PARTITIONED else "suffix-array"
        return automatic if self.asked_engine == "auto" else self.asked_engine

    def check_output(self) -> None:
        check_output(self.output, [*self.paths, *self.gene_paths.values()], self.force)
