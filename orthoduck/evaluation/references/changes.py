"""Follow ortholog calls from one database or reference release to the next."""

import logging
from dataclasses import dataclass, replace
from pathlib import Path

import pandas as pd

from orthoduck.database.steps import Database
from orthoduck.errors import OrthoduckError
from orthoduck.evaluation.references.storing import (
    annotation_ids,
    choose_reference,
    pair_frame,
    reference_names,
    reference_pairs,
)
from orthoduck.readers.references.gene_ids import Annotations
from orthoduck.readers.references.pairs import Pair

logger = logging.getLogger("orthoduck")


@dataclass(frozen=True)
class Release:
    """The calls in a database's `called`, and the pairs of one of its references; empty if it has none."""

    path: Path
    annotations: Annotations
    calls: list[Pair]
    listed: list[Pair]


def load_release(database: Database, reference: str | None, option: str) -> Release:
    annotations = annotation_ids(database)
    listed = []
    if reference is not None or reference_names(database):
        listed = reference_pairs(database, choose_reference(database, reference, option), annotations)
    calls = [Pair(*row) for row in database.rows("evaluation/references/calls")]
    return Release(database.path, annotations, calls, listed)


def follow(database: Database, old: Release, new: Release, *, summary: bool) -> pd.DataFrame:
    old = _oriented_like(old, new)
    old_calls, old_pairs = (
        [pair.spelled(new.annotations) for pair in pairs] for pairs in (old.calls, old.listed)
    )
    # A gene that only the old annotation has must be spelled alike in both references.
    new_pairs = [pair.spelled(old.annotations).spelled(new.annotations) for pair in new.listed]
    if bool(old_pairs) != bool(new_pairs):
        logger.info("Only %s has a reference, so it judges both.", old.path if old_pairs else new.path)
    with database.staged(
        old_call=pair_frame(old_calls),
        new_call=pair_frame(new.calls),
        old_pair=pair_frame(old_pairs or new_pairs),
        new_pair=pair_frame(new_pairs or old_pairs),
    ):
        database.execute("evaluation/references/changes")
    return database.frame(
        "evaluation/references/change_counts" if summary else "evaluation/references/changed_pairs"
    )


def _oriented_like(old: Release, new: Release) -> Release:
    """The old release with its genomes in the order of the new one."""
    straight = [
        mine.shared_with(theirs) for mine, theirs in zip(old.annotations, new.annotations, strict=True)
    ]
    crossed = [
        mine.shared_with(theirs) for mine, theirs in zip(old.annotations[::-1], new.annotations, strict=True)
    ]
    if all(crossed) and sum(crossed) > sum(straight):
        logger.info("The genomes of %s are in the other order, and were swapped.", old.path)
        calls, listed = ([pair.swapped() for pair in pairs] for pairs in (old.calls, old.listed))
        return replace(old, annotations=old.annotations[::-1], calls=calls, listed=listed)
    if not all(straight):
        side = straight.index(0)
        raise OrthoduckError(
            f"The databases share no gene id for genome {side + 1}: {old.path} has "
            f"{old.annotations[side].examples()}; {new.path} has {new.annotations[side].examples()}. "
            "Annotate both from releases of the same source."
        )
    return old
