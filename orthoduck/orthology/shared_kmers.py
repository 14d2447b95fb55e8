"""How alike two genes without proteins are: the number of distinct k-mers of their DNA that they share."""

import numpy as np

from orthoduck.alignment.dna.kmers import count_shared
from orthoduck.core.text import unpack
from orthoduck.database.steps import Database
from orthoduck.orthology import steps
from orthoduck.runtime.threads import map_threads

_BASES_PER_CHUNK = 32
_LETTER_OF_CODE = np.frombuffer(b"NACGT", np.uint8)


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
    """As ASCII. Only their own chunks are read, and not the whole genomes."""
    steps.LOCATE_BASES.run(database, keys=keys)
    chunks = database.execute("orthology/families/list_chunks").fetchnumpy()
    words = np.append(0, chunks["bits"])  # a packed text starts with a spare word
    codes: dict[int, np.ndarray] = {}
    for key, gene_length, bases_before, first_base, length in database.rows("orthology/families/list_pieces"):
        if key not in codes:
            codes[key] = np.zeros(gene_length, np.uint8)
        chunk, in_chunk = divmod(first_base, _BASES_PER_CHUNK)
        start = _BASES_PER_CHUNK * int(np.searchsorted(chunks["chunk"], chunk)) + in_chunk
        unpack(words, start, codes[key][bases_before : bases_before + length])
    return {key: _LETTER_OF_CODE[codes.get(key, np.empty(0, np.uint8))] for key in keys}
