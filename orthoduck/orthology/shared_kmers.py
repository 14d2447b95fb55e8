"""How alike two genes without proteins are: the number of distinct k-mers of their DNA that they share."""

import numpy as np

from orthoduck.alignment.dna.kmers import count_shared
from orthoduck.database.genomes import gather_letters
from orthoduck.database.steps import Database
from orthoduck.runtime.threads import map_threads


def count_shared_kmers(database: Database, keys1: np.ndarray, keys2: np.ndarray) -> np.ndarray:
    if not len(keys1):
        return np.empty(0, np.int64)
    bases = _bases_of_genes(database, np.union1d(keys1, keys2).tolist())
    pairs = list(zip(keys1.tolist(), keys2.tolist(), strict=True))
    distinct = list(set(pairs))
    counts = map_threads(
        lambda pair: count_shared(bases[pair[0]], bases[pair[1]]), distinct, database.threads
    )
    count_of_pair = dict(zip(distinct, counts, strict=True))
    return np.array([count_of_pair[pair] for pair in pairs], np.int64)


def _bases_of_genes(database: Database, keys: list[int]) -> dict[int, np.ndarray]:
    genes = database.execute("orthology/families/gene_intervals", keys=keys).fetchnumpy()
    joined = gather_letters(database, genes["sequence_id"], genes["start"], genes["end"])
    ends = np.cumsum(genes["end"] - genes["start"])
    return dict(zip(genes["gene_key"].tolist(), np.split(joined, ends[:-1]), strict=True))
