"""How far the nems agree with the exact runs of a stored alignment."""

import logging

import pandas as pd

from orthoduck.database.steps import Database
from orthoduck.errors import InputError


def net_concordance(database: Database, alignment: str | None, min_length: int) -> pd.DataFrame:
    alignment_id = _find_alignment(database, alignment)
    _require_stored_length(database, min_length)
    database.execute("evaluation/alignments/pieces", alignment_id=alignment_id, min_length=min_length)
    mask_sources = database.rows("evaluation/alignments/mask_sources", alignment_id=alignment_id)
    has_mask = _explain_mask(dict(mask_sources))
    if has_mask:
        database.execute("evaluation/alignments/unmasked_intervals", alignment_id=alignment_id)
        database.execute("evaluation/alignments/weigh_unmasked")
    return database.frame("evaluation/alignments/concordance", has_mask=has_mask)


def list_exact_runs(database: Database, alignment: str | None, min_length: int | None) -> pd.DataFrame:
    alignment_id = _find_alignment(database, alignment)
    if min_length is not None:
        _require_stored_length(database, min_length)
    return database.frame(
        "evaluation/alignments/classify_runs", alignment_id=alignment_id, min_length=min_length or 0
    )


def _find_alignment(database: Database, name: str | None) -> int:
    """The id of the alignment of this name, or of the only one."""
    ids = dict(database.rows("evaluation/alignments/names"))
    if not ids:
        problem = "it holds no alignment. Add one with `orthoduck add-alignment DATABASE FILE`."
        raise InputError(database.path, problem)
    if name is None and len(ids) == 1:
        (name,) = ids
    if name not in ids:
        problem = "it holds several alignments" if name is None else f"it holds no alignment named {name!r}"
        raise InputError(database.path, f"{problem}. Name one of these: {', '.join(ids)}.")
    return ids[name]


def _require_stored_length(database: Database, min_length: int) -> None:
    shortest = database.value("evaluation/alignments/min_length")
    if min_length < shortest:
        raise InputError(
            database.path,
            f"it holds no matches or runs under {shortest} bases, so a minimum of {min_length} would miss "
            f"some. Give --min-length {shortest} or more, or compare again with a lower one.",
        )


def _explain_mask(source_by_genome: dict[int, str | None]) -> bool:
    """Say where the mask comes from, unless it is the genomes' own, and whether there is one."""
    logger = logging.getLogger("orthoduck")
    if not any(source_by_genome.values()):
        logger.info(
            "There is no mask, so no unmasked figures: neither genomes nor alignment have lower case."
        )
        return False
    for genome, source in source_by_genome.items():
        if source == "alignment":
            logger.info(
                "Genome %d takes its mask from the alignment; bases outside that count as unmasked.", genome
            )
        elif source is None:
            logger.info("Genome %d has no mask; all its bases count as unmasked.", genome)
    return True
