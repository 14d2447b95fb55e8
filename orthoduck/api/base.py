"""What every group of methods of a comparison stands on."""

from contextlib import AbstractContextManager
from pathlib import Path

from orthoduck.database.files import reading, reading_any, writing
from orthoduck.database.steps import Database
from orthoduck.errors import InputError
from orthoduck.runtime.resources import Resources


class ComparisonFile:
    """A database file. It is open only while a method runs, so it never stays locked."""

    def __init__(self, path: Path, resources: Resources) -> None:
        self.path = path.absolute()  # the caller may change folder
        self._resources = resources

    def _reading(self) -> AbstractContextManager[Database]:
        return reading(self.path, self._resources)

    def _reading_any(self) -> AbstractContextManager[Database]:
        """For the methods that also work on the groups of many genomes."""
        return reading_any(self.path, self._resources)

    def _writing(self) -> AbstractContextManager[Database]:
        return writing(self.path, self._resources)


def require_genes(database: Database) -> None:
    annotated = database.value("database/annotated_genomes")
    if missing := [genome for genome in (1, 2) if genome not in annotated]:
        which = "neither genome has genes" if len(missing) == 2 else f"genome {missing[0]} has no genes"
        options = " ".join(f"--genes{genome} FILE" for genome in missing)
        raise InputError(database.path, f"{which}. Add them with `orthoduck annotate DATABASE {options}`.")


def require_dna(
    database: Database, remedy: str = "Use `orthoduck orthologs`, or compare two genomes."
) -> None:
    if proteomes := database.value("database/proteomes"):
        which = (
            "both inputs were proteomes" if len(proteomes) == 2 else f"genome {proteomes[0]} was a proteome"
        )
        problem = f"this needs DNA, and there is none: {which}."
        raise InputError(database.path, f"{problem} {remedy}")


def require_ems(database: Database) -> None:
    if database.value("database/keep") != "all":
        raise InputError(database.path, "the ems were not kept. Compare again with --keep all.")
