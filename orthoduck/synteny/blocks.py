"""Synteny blocks: chains of collinear nems."""

import logging
from pathlib import Path

import numpy as np
import pandas as pd

from orthoduck.database.files import is_writable, reading, writing
from orthoduck.database.steps import Database
from orthoduck.errors import OrthoduckError
from orthoduck.parameters.synteny import BLOCKS
from orthoduck.runtime.resources import Resources, format_size

_BATCH_NEMS = 4_000_000
_BYTES_PER_NEM = 160
_DATABASE_BYTES_PER_NEM = 1000  # sizes a batch, so that DuckDB can sort it with room to spare


class TooManyNemsError(OrthoduckError):
    """The nems of one sequence do not fit in memory, as when they are quadratic in number."""


def list_blocks(path: Path, resources: Resources, min_span: int | None, max_gap: int | None) -> pd.DataFrame:
    """The stored blocks. If there are none, or an option is given, they are found and stored first."""
    if min_span is None and max_gap is None:
        with reading(path, resources) as database:
            if database.value("synteny/exist") or not is_writable(path):
                stage_blocks(database)
                return database.frame("synteny/list")
    min_span = BLOCKS.min_span if min_span is None else min_span
    max_gap = BLOCKS.max_gap if max_gap is None else max_gap
    with writing(path, resources) as database:
        find_blocks(database, min_span, max_gap)
        database.apply("synteny/store", min_span=min_span, max_gap=max_gap)
        return database.frame("synteny/list")


def stage_blocks(database: Database) -> None:
    """Make `block` and `block_nem` readable: the stored tables, or else temporary ones."""
    if not database.value("synteny/exist"):
        find_blocks(database, BLOCKS.min_span, BLOCKS.max_gap)
        database.execute("synteny/show")
    elif database.value("synteny/are_stored"):
        ((min_span, max_gap),) = database.rows("synteny/stored_options")
        if (min_span, max_gap) != (BLOCKS.min_span, BLOCKS.max_gap):
            logging.getLogger("orthoduck").info(
                f"These blocks were stored with --min-span {min_span} --max-gap {max_gap}."
            )


def find_blocks(database: Database, min_span: int, max_gap: int) -> None:
    """Fill the temporary tables `new_block` and `new_block_nem`."""
    from orthoduck.alignment import chaining

    database.apply("synteny/start")
    next_block_id = 0
    batch_nems = min(_BATCH_NEMS, database.memory // _DATABASE_BYTES_PER_NEM)
    for first_sequence, last_sequence, nem_count in database.rows("synteny/batches", rows=batch_nems):
        _require_memory(database, nem_count)
        nems = database.execute("synteny/anchors", first=first_sequence, last=last_sequence).fetchnumpy()
        sequence_pair = (nems["sequence_id1"].astype(np.int64) << 32) | nems["sequence_id2"]
        mirrored_start2 = -(nems["start2"] + nems["length"])
        anchors = chaining.Anchors(
            group=2 * sequence_pair + nems["is_reverse"],
            start1=nems["start1"],
            start2=np.where(nems["is_reverse"], mirrored_start2, nems["start2"]),
            length=nems["length"],
        )
        chain_number = chaining.chain(anchors, min_span, max_gap)
        is_chained = chain_number != chaining.UNCHAINED
        chained = {name: column[is_chained] for name, column in nems.items()}
        chained["block_id"] = next_block_id + chain_number[is_chained]
        with database.staged(chained=chained):
            database.apply("synteny/add")
        next_block_id += int(chain_number.max(initial=chaining.UNCHAINED)) + 1


def _require_memory(database: Database, nem_count: int) -> None:
    needed = nem_count * _BYTES_PER_NEM
    if needed > database.memory:
        raise TooManyNemsError(
            f"Chaining the {nem_count:,} nems of one sequence takes {format_size(needed)} "
            "beside the database's own memory. Raise --memory, or compare with a greater --min-length."
        )
