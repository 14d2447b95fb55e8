"""Make incomplete proteomes from a finished comparison, by removing genes at random."""

import random
from pathlib import Path
from typing import NamedTuple

from benchmarks.database import query


class Proteome(NamedTuple):
    proteins: Path
    positions: Path
    gene_ids: set[str]


def remove_genes(database: Path, folder: Path, share: float, seed: int) -> list[Proteome]:
    """Each genome loses `share` of its coding genes, with all their isoforms, apart from the other."""
    chance, proteomes = random.Random(seed), []
    for genome in (1, 2):
        genes = query(database, "placed_proteins", genome=genome)
        # Sorted, so that a seed removes the same genes with and without positions.
        ids = sorted(gene["id"] for gene in genes)
        kept_ids = set(chance.sample(ids, round((1 - share) * len(ids))))
        kept = [gene for gene in genes if gene["id"] in kept_ids]
        proteome = Proteome(folder / f"kept{genome}.faa", folder / f"kept{genome}.bed", kept_ids)
        proteome.proteins.write_text("".join(f">{gene['id']}\n{gene['letters']}\n" for gene in kept))
        proteome.positions.write_text("".join(f"{gene['bed']}\n" for gene in kept))
        proteomes.append(proteome)
    return proteomes
