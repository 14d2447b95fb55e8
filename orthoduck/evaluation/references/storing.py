"""Store references, and fetch them spelled as today's annotations spell their genes."""

import logging
import re
from collections.abc import Iterable
from pathlib import Path

import pandas as pd

from orthoduck.database.steps import Database
from orthoduck.errors import InputError
from orthoduck.readers.references.detect import Reference
from orthoduck.readers.references.gene_ids import Annotations, GeneIds, listed
from orthoduck.readers.references.pairs import Pair, fitted

logger = logging.getLogger("orthoduck")


def annotation_ids(database: Database) -> Annotations:
    one, two = (
        GeneIds(
            (gene for (gene,) in database.rows("evaluation/references/gene_ids", genome=genome)),
            database.rows("evaluation/references/transcript_ids", genome=genome),
        )
        for genome in (1, 2)
    )
    return one, two


def pair_frame(pairs: Iterable[Pair]) -> pd.DataFrame:
    return pd.DataFrame(list(pairs), columns=list(Pair._fields), dtype=object)


def reference_names(database: Database) -> list[str]:
    return [name for (name,) in database.rows("evaluation/references/names")]


def store_reference(database: Database, name: str | None, reference: Reference) -> pd.DataFrame:
    """Gives the counts of its pairs by type."""
    name = name or _default_name(reference.paths[0])
    if name in reference_names(database):
        logger.info("This replaces the reference %r. To keep both, give another --name.", name)
    with database.staged(imported_pair=pair_frame(reference.pairs)):
        database.apply(
            "evaluation/references/store",
            name=name,
            paths=reference.paths,
            format=", ".join(reference.formats),
        )
    return database.frame("evaluation/references/census", name=name)


def _default_name(path: str) -> str:
    if path == "-" or not (Path(path).is_file() or Path(path).is_dir()):
        return "reference"
    name = Path(path).resolve().name if Path(path).name in ("", "..") else Path(path).name
    return re.sub(r"(?<=.)(\.(tsv|csv|txt|tab))?(\.(gz|bz2|xz|zst|zip))?$", "", name, flags=re.IGNORECASE)


def choose_reference(database: Database, name: str | None, option: str = "--reference") -> str:
    """The reference named, or else the only one."""
    names = reference_names(database)
    if not names:
        raise InputError(database.path, "it has no reference. Add one with `orthoduck add-reference`.")
    if name is None and len(names) == 1:
        return names[0]
    if name not in names:
        problem = "it has several references" if name is None else f"it has no reference called {name!r}"
        raise InputError(database.path, f"{problem}. Give {option} one of: {listed(names, 20)}.")
    return name


def reference_pairs(database: Database, name: str, annotations: Annotations) -> list[Pair]:
    """The annotations may have been replaced since the import, so their fit is checked again."""
    pairs = [Pair(*row) for row in database.rows("evaluation/references/pairs", name=name)]
    return fitted(pairs, annotations, f"{database.path}, reference {name!r}")
