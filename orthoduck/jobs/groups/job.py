"""What the grouping of a folder was asked to do."""

from dataclasses import dataclass, field
from pathlib import Path

from orthoduck.runtime.progress import Listener
from orthoduck.runtime.resources import Resources


@dataclass(frozen=True)
class FolderJob:
    folder: Path
    output: Path
    resources: Resources
    biotypes: list[str] = field(default_factory=list)
    genetic_code: int | None = None
    single_copy_fasta: bool = False
    scheduler: str | None = None
    force: bool = False
    listener: Listener | None = None
    species_tree: Path | None = None

    @property
    def database(self) -> Path:
        return self.output / "groups.duckdb"
