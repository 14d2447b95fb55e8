"""Matched regions, hit scores and reciprocal best hits, as the paper defines them."""

from collections.abc import Iterator

from orthoduck.database.steps import Database

BATCH_OCCURRENCES = 2_000_000
NARROWEST_BIN, WIDEST_BIN = 256, 8192
_BYTES_PER_OCCURRENCE = 500


def pieces_in_genes(database: Database, *, with_nested: bool) -> Iterator[None]:
    """Fill the temporary table `piece` with one batch of maxmers after another, which bounds the memory."""
    database.apply("genes/bin_genes", narrowest=NARROWEST_BIN, widest=WIDEST_BIN)
    width = database.value("genes/bin_width")
    rows = min(BATCH_OCCURRENCES, database.memory // _BYTES_PER_OCCURRENCE)
    for first, stop in database.rows("genes/batches", rows=rows):
        database.apply("genes/cut_pieces", first=first, stop=stop, width=width, with_nested=with_nested)
        yield


def score_hits(database: Database) -> None:
    """Fill the table `hit`, and leave the temporary table `matched_region` for the steps that follow."""
    database.apply("genes/start_regions")
    for _ in pieces_in_genes(database, with_nested=False):
        database.apply("genes/match_regions")
    for step in ("score_pairs", "rank_pairs", "store_hits"):
        database.apply(f"genes/{step}")
