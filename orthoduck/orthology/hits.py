"""Matched regions, hit scores and reciprocal best hits, as the paper defines them."""

from collections.abc import Iterator

from orthoduck.database.steps import Database

BATCH_OCCURRENCES, BATCH_REGIONS = 2_000_000, 6_000_000
NARROWEST_BIN, WIDEST_BIN = 256, 8192
_BYTES_PER_OCCURRENCE, _BYTES_PER_REGION = 500, 100


def pieces_in_genes(database: Database, *, with_nested: bool) -> Iterator[tuple[int, int]]:
    """Make the temporary view `piece` show one batch of maxmers after another, which bounds the memory."""
    database.apply("orthology/hits/bin_genes", narrowest=NARROWEST_BIN, widest=WIDEST_BIN)
    width = database.value("orthology/hits/bin_width")
    rows = min(BATCH_OCCURRENCES, database.memory // _BYTES_PER_OCCURRENCE)
    for first, stop in database.rows("orthology/hits/batches", rows=rows):
        database.apply(
            "orthology/hits/cut_pieces", first=first, stop=stop, width=width, with_nested=with_nested
        )
        yield first, stop


def score_hits(database: Database) -> None:
    """Fill the table `class_hit`, and leave the temporary table `matched_region` for later steps."""
    database.apply("orthology/hits/start_regions")
    batches = []
    for batch in pieces_in_genes(database, with_nested=False):
        database.apply("orthology/hits/keep_pieces")
        batches.append(batch)
    database.apply("orthology/hits/find_identical")
    for first, stop in batches:
        database.apply("orthology/hits/match_regions", first=first, stop=stop)
    for step in ("score_pairs", "rank_pairs", "store_hits"):
        database.apply(f"orthology/hits/{step}")


def cover_hits(database: Database) -> None:
    """Fill the table `class_coverage` from `matched_region`, in parts that sort within the memory."""
    regions = database.value("orthology/hits/start_coverage")
    parts = regions // min(BATCH_REGIONS, database.memory // _BYTES_PER_REGION) + 1
    for part in range(parts):
        database.apply("orthology/hits/cover_hits", part=part, parts=parts)
    database.apply("orthology/hits/store_coverage")
