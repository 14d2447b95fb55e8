"""The co-orthologs of duplicated genes, and which copy is the parent."""

from functools import lru_cache

import numpy as np
import pandas as pd

from orthoduck.database.genomes import gather_letters
from orthoduck.database.steps import Database
from orthoduck.orthology.calls import NEIGHBOURHOOD
from orthoduck.proteins.hits import score_genes
from orthoduck.proteins.stored import load_proteins

PROTEIN_WORD, SIBLINGS_TRIED = 7, 3
LEAST_NEM_SHARE = 0.1  # of the sibling's evidence: the sibling's matches embed most of a copy's
BASE_WORD = 16
# A daughter often changes faster than its parent. Shared words fall off more steeply than protein scores.
PROTEIN_SHARE, WORD_SHARE = 0.9, 0.5
FLANK, LEAST_FLANK = 1000, 50
_CODE_OF_LETTER = np.array([b"ACGT".find(letter) for letter in range(256)], np.int8)


def list_copies(database: Database) -> pd.DataFrame:
    database.execute("orthology/copies/anchor", overlap=BASE_WORD)
    proposed = database.frame(
        "orthology/copies/propose",
        word_length=PROTEIN_WORD,
        siblings_tried=SIBLINGS_TRIED,
        least_share=LEAST_NEM_SHARE,
    )
    likeness = np.zeros((2, len(proposed)), np.int64)
    has_proteins = proposed["has_proteins"].to_numpy(bool)
    for chosen, measure in ((has_proteins, _protein_scores), (~has_proteins, _shared_words)):
        if chosen.any():
            keys = proposed.loc[chosen, ["copy_key", "ortholog_key", "sibling_key"]].to_numpy(np.int64).T
            likeness[:, chosen] = measure(database, keys[:2].ravel(), np.tile(keys[2], 2)).reshape(2, -1)
    with database.staged(
        proposed_copy=proposed.assign(to_sibling=likeness[0], sibling_to_ortholog=likeness[1])
    ):
        database.execute("orthology/copies/gather", protein_share=PROTEIN_SHARE, word_share=WORD_SHARE)
    database.execute("orthology/copies/count_neighbours", reach=NEIGHBOURHOOD)
    database.execute("orthology/copies/match_flanks", flank=FLANK)
    return database.frame("orthology/copies/judge", least_flank=LEAST_FLANK)


def _protein_scores(database: Database, keys1: np.ndarray, keys2: np.ndarray) -> np.ndarray:
    return score_genes(load_proteins(database), keys1, keys2, database.threads)["score"]


def _shared_words(database: Database, keys1: np.ndarray, keys2: np.ndarray) -> np.ndarray:
    genes = database.execute(
        "orthology/copies/gene_intervals", keys=np.union1d(keys1, keys2).tolist()
    ).fetchnumpy()
    joined = gather_letters(database, genes["sequence_id"], genes["start"], genes["end"])
    pieces = np.split(joined, np.cumsum(genes["end"] - genes["start"])[:-1])
    letters = dict(zip(genes["gene_key"].tolist(), pieces, strict=True))

    @lru_cache(maxsize=8)
    def words(key: int) -> np.ndarray:
        return _distinct_words(letters[key])

    pairs = zip(keys1.tolist(), keys2.tolist(), strict=True)
    return np.array([len(np.intersect1d(words(one), words(two), assume_unique=True)) for one, two in pairs])


def _distinct_words(letters: np.ndarray) -> np.ndarray:
    """Each word without an N, as a number, read on the strand where that is the smaller."""
    codes = _CODE_OF_LETTER[letters].astype(np.int64)
    count = max(0, len(codes) - BASE_WORD + 1)
    forward, reverse = np.zeros((2, count), np.int64)
    for offset in range(BASE_WORD):
        forward |= codes[offset : offset + count] << 2 * (BASE_WORD - 1 - offset)  # an N makes it negative
        reverse |= 3 - codes[offset : offset + count] << 2 * offset
    return np.unique(np.minimum(forward, reverse)[forward >= 0])
