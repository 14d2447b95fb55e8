"""The database of a set of genomes. Its format is counted apart from that of a pair."""

from collections.abc import Sequence
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, NamedTuple

from orthoduck.database.schema import GROUPS
from orthoduck.database.steps import Database
from orthoduck.database.text import as_text
from orthoduck.version import __version__


class GenomeRow(NamedTuple):
    name: str
    path: Path
    genes_path: Path | None
    file_sha256: str
    genes_sha256: str | None
    content_sha256: str


def store_groups(
    database: Database,
    folder: Path,
    biotypes: Sequence[str],
    genetic_code: int | None,
    genomes: Sequence[GenomeRow],
    genes: dict[str, Any],
    compared: Sequence[tuple[int, int, int, float]],
) -> None:
    """`genes` has the columns of new_gene in database/groups/store. Genomes go by their places."""
    import numpy as np  # which `orthoduck query` does without

    new_genome = {"place": np.arange(len(genomes))} | {
        name: np.array([as_text(str(value or "")) for value in column], object)
        for name, column in zip(GenomeRow._fields, zip(*genomes, strict=True), strict=True)
    }
    with database.staged(new_genome=new_genome, new_gene=genes):
        database.apply(
            "database/groups/store",
            format_version=GROUPS.version,
            tool_version=__version__,
            created_at=datetime.now(UTC).replace(tzinfo=None),
            folder=as_text(str(folder)),
            biotypes=as_text(", ".join(biotypes)),
            genetic_code=genetic_code,
        )
        columns = [[row[at] for row in compared] for at in range(4)]
        database.apply(
            "database/groups/store_similarity",
            last=max(1, int(genes["orthogroup"].max())),
            **dict(zip(("ones", "others", "orthologs", "identities"), columns, strict=True)),
        )
