"""Matched regions, hit scores and reciprocal best hits, as the paper defines them."""

from collections.abc import Iterator

from orthoduck.database.steps import Database
from orthoduck.orthology import steps

BATCH_OCCURRENCES, BATCH_REGIONS = 2_000_000, 6_000_000
NARROWEST_BIN, WIDEST_BIN = 256, 8192
_BYTES_PER_OCCURRENCE, _BYTES_PER_REGION = 500, 100


def occurrences_in_genes(database: Database, *, with_nested: bool) -> Iterator[tuple[int, int]]:
    """Make the view occurrence_in_gene show one batch of maxmers after another, which bounds the memory."""
    steps.DEFINE_MACROS.run(database)
    steps.BIN_GENES.run(database, narrowest=NARROWEST_BIN, widest=WIDEST_BIN)
    width = database.value("orthology/hits/bin_width")
    rows = min(BATCH_OCCURRENCES, database.memory // _BYTES_PER_OCCURRENCE)
    for first, stop in database.rows("orthology/hits/batches", rows=rows):
        steps.CUT_OCCURRENCES.run(database, first=first, stop=stop, width=width, with_nested=with_nested)
        yield first, stop


def score_hits(database: Database) -> None:
    """Fill the table class_hit, and leave the temporary table matched_region for later steps."""
    steps.START_REGIONS.run(database)
    batches = []
    for batch in occurrences_in_genes(database, with_nested=False):
        steps.KEEP_SLICES.run(database)
        batches.append(batch)
    steps.FIND_IDENTICAL.run(database)
    for first, stop in batches:
        steps.MATCH_REGIONS.run(database, first=first, stop=stop)
    steps.SCORE_HITS.run(database)
    steps.RANK_HITS.run(database)
    steps.STORE_HITS.run(database)


def cover_hits(database: Database) -> None:
    """Fill the table class_coverage from matched_region, in parts that sort within the memory."""
    regions = steps.START_COVERAGE.run(database)
    parts = regions // min(BATCH_REGIONS, database.memory // _BYTES_PER_REGION) + 1
    for part in range(parts):
        steps.COVER_HITS.run(database, part=part, parts=parts)
    steps.STORE_COVERAGE.run(database)
