"""Synteny blocks: chains of collinear nems."""

import logging
from pathlib import Path

import numpy as np
import pandas as pd

from orthoduck.database.files import is_writable, reading, writing
from orthoduck.database.steps import Database
from orthoduck.errors import OrthoduckError
from orthoduck.runtime.resources import Resources, format_size

MIN_SPAN, MAX_GAP = 2000, 100_000
_BATCH_NEMS = 4_000_000
_BYTES_PER_NEM = 160


class TooManyNemsError(OrthoduckError):
    """The nems of one sequence do not fit in memory, as when they are quadratic in number."""


def list_blocks(path: Path, resources: Resources, min_span: int | None, max_gap: int | None) -> pd.DataFrame:
    """The stored blocks. If there are none, or an option is given, they are found and stored first."""
    if min_span is None and max_gap is None:
        with reading(path, resources) as database:
            if database.value("synteny/exist") or not is_writable(path):
                stage_blocks(database)
                return database.frame("synteny/list")
    min_span, max_gap = MIN_SPAN if min_span is None else min_span, MAX_GAP if max_gap is None else max_gap
    with writing(path, resources) as database:
        find_blocks(database, min_span, max_gap)
        database.apply("synteny/store", min_span=min_span, max_gap=max_gap)
        return database.frame("synteny/list")


def stage_blocks(database: Database) -> None:
    """Make `block` and `block_nem` readable: the stored tables, or else temporary ones."""
    if not database.value("synteny/exist"):
        find_blocks(database, MIN_SPAN, MAX_GAP)
        database.execute("synteny/show")
    elif database.value("synteny/are_stored"):
        ((min_span, max_gap),) = database.rows("synteny/stored_options")
        if (min_span, max_gap) != (MIN_SPAN, MAX_GAP):
            logging.getLogger("orthoduck").info(
                f"These blocks were stored with --min-span {min_span} --max-gap {max_gap}."
            )


def find_blocks(database: Database, min_span: int, max_gap: int) -> None:
    """Fill the temporary tables `new_block` and `new_block_nem`."""
    from orthoduck.alignment import chaining

    database.apply("synteny/start")
    next_id = 0
    for first, last, nems in database.rows("synteny/batches", rows=min(_BATCH_NEMS, database.memory // 1000)):
        if nems * _BYTES_PER_NEM > database.memory:
            raise TooManyNemsError(
                f"Chaining the {nems:,} nems of one sequence takes {format_size(nems * _BYTES_PER_NEM)} "
                "beside the database's own memory. Raise --memory, or compare with a greater --min-length."
            )
        nem = database.execute("synteny/anchors", first=first, last=last).fetchnumpy()
        track = (nem["sequence_id1"].astype(np.int64) << 32 | nem["sequence_id2"]) << 1 | nem["is_reverse"]
        mirrored = np.where(nem["is_reverse"], -nem["start2"] - nem["length"], nem["start2"])
        block = chaining.chain(
            chaining.Anchors(track, nem["start1"], mirrored, nem["length"]), min_span, max_gap
        )
        inside = block != chaining.UNCHAINED
        columns = {name: column[inside] for name, column in nem.items()}
        with database.staged(chained=columns | {"block_id": block[inside] + next_id}):
            database.apply("synteny/add")
        next_id += int(block.max(initial=chaining.UNCHAINED)) + 1
