"""How alike two genes without proteins are: the number of distinct words of their DNA that they share."""

import numpy as np

from orthoduck.alignment.dna.kmers import count_shared
from orthoduck.database.genomes import gather_letters
from orthoduck.database.steps import Database
from orthoduck.runtime.threads import map_threads


def shared_words(database: Database, keys1: np.ndarray, keys2: np.ndarray) -> np.ndarray:
    if not len(keys1):
        return np.empty(0, np.int64)
    keys = np.union1d(keys1, keys2).tolist()
    genes = database.execute("orthology/families/gene_intervals", keys=keys).fetchnumpy()
    joined = gather_letters(database, genes["sequence_id"], genes["start"], genes["end"])
    pieces = np.split(joined, np.cumsum(genes["end"] - genes["start"])[:-1])
    letters = dict(zip(genes["gene_key"].tolist(), pieces, strict=True))
    pairs = list(zip(keys1.tolist(), keys2.tolist(), strict=True))
    distinct = list(set(pairs))
    counts = map_threads(
        lambda pair: count_shared(letters[pair[0]], letters[pair[1]]), distinct, database.threads
    )
    return np.array(list(map(dict(zip(distinct, counts, strict=True)).get, pairs)), np.int64)
