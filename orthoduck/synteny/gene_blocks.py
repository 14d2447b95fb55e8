"""Synteny blocks of genes: chains of collinear orthologs.

They are found on demand and kept in temporary tables, so a file that is read-only or old has them too.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from orthoduck.database.schema import holds_groups
from orthoduck.database.steps import Database
from orthoduck.parameters.synteny import CHAINING, GENE_BLOCKS

GenomePair = tuple[str, str]

_BATCH_GENES = 400_000
_DATABASE_BYTES_PER_GENE = 2000
_GENE_CHAINING = CHAINING._replace(
    look_back=(GENE_BLOCKS.max_skipped + 2) * GENE_BLOCKS.max_copies,  # every anchor that is in reach
    drift_cost_per_bit=0,
    max_drift_weight=0,
    gap_divisor=GENE_BLOCKS.anchor_score // GENE_BLOCKS.skip_cost,
)


def stage_gene_blocks(database: Database, genome_pairs: Sequence[GenomePair] | None = None) -> None:
    """Fill the temporary tables `gene_block` and `gene_block_pair`, whose columns are in start.sql.

    In the database of many genomes, name the pairs of genomes. A genome without positions has no blocks.
    A pair's database of format 1 needs `supply_families` first.
    """
    members = "members_of_groups"
    if genome_pairs is None:
        members, genome_pairs = "members_of_pair", [("1", "2")]
    database.execute("synteny/genes/start")
    for batch in in_batches(database, genome_pairs):
        genomes1, genomes2 = map(list, zip(*batch, strict=True))
        database.execute("synteny/genes/choose_genomes", genomes1=genomes1, genomes2=genomes2)
        database.execute(f"synteny/genes/{members}")
        database.execute("synteny/genes/number_loci")
        database.execute("synteny/genes/find_anchors", **GENE_BLOCKS._asdict())
        anchors = database.execute("synteny/genes/anchors").fetchnumpy()
        with database.staged(chained=_chained(anchors)):
            database.execute("synteny/genes/choose_blocks", **GENE_BLOCKS._asdict())
        database.execute("synteny/genes/pair_genes")
        database.execute("synteny/genes/add")


def genomes_without_positions(database: Database) -> list[str]:
    step = "unplaced_of_groups" if holds_groups(database) else "unplaced_of_pair"
    return [genome for (genome,) in database.rows(f"synteny/genes/{step}")]


def in_batches(database: Database, genome_pairs: Sequence[GenomePair]) -> Iterator[Sequence[GenomePair]]:
    """Small genomes are chained many pairs at a time, which spreads the cost of starting each step."""
    batch_genes = min(_BATCH_GENES, database.memory // _DATABASE_BYTES_PER_GENE)
    genes_per_pair = 2 * (database.value("synteny/genes/largest_genome") or 1)
    size = max(1, batch_genes // genes_per_pair)
    for first in range(0, len(genome_pairs), size):
        yield genome_pairs[first : first + size]


def _chained(anchors: dict[str, np.ndarray]) -> dict[str, np.ndarray]:
    """The anchors that are in chains, with a `chain_id`.

    The chainer scores an anchor by its length. So each locus is made as long as an anchor's score, and a
    flipped anchor fills only the start of it.
    """
    from orthoduck.alignment import chaining

    locus_length = GENE_BLOCKS.anchor_score
    mirrored_locus2 = np.where(anchors["is_reverse"], -anchors["locus2"], anchors["locus2"])
    chain_id = chaining.chain(
        chaining.Anchors(
            group=anchors["track"],
            start1=anchors["locus1"] * locus_length,
            start2=mirrored_locus2 * locus_length,
            length=np.where(anchors["is_flipped"], GENE_BLOCKS.flipped_score, GENE_BLOCKS.anchor_score),
        ),
        min_span=0,
        max_gap=(GENE_BLOCKS.max_skipped + 1) * locus_length - 1,
        costs=_GENE_CHAINING,
    )
    chained = np.flatnonzero(chain_id != chaining.UNCHAINED)
    chain_sizes = np.bincount(chain_id[chained])
    kept = chained[chain_sizes[chain_id[chained]] >= GENE_BLOCKS.min_anchors]
    return {name: column[kept] for name, column in (anchors | {"chain_id": chain_id}).items()}
