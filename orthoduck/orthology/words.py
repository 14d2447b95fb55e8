"""How alike two genes without proteins are: the number of distinct words of their DNA that they share."""

import numpy as np

from orthoduck.database.genomes import gather_letters
from orthoduck.database.steps import Database
from orthoduck.runtime.jit import inline, kernel, shift_right, widen
from orthoduck.runtime.threads import map_threads

WORD = 16
_CODE_OF_LETTER = np.array([b"ACGT".find(letter) for letter in range(256)], np.int8)
_MASK, _SCRAMBLE = (1 << 2 * WORD) - 1, 0x2545F4914F6CDD1D
_EMPTY, _COUNTED = -1, 1 << 2 * WORD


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


def count_shared(one: np.ndarray, two: np.ndarray) -> int:
    shorter, longer = sorted((one, two), key=len)
    table = np.full(2 << len(shorter).bit_length(), _EMPTY, np.int64)
    _visit_words(shorter, table, True)
    return _visit_words(longer, table, False)


@inline
def _slot(table: np.ndarray, word: int) -> int:
    slot = shift_right(word * _SCRAMBLE, 32) & len(table) - 1
    while table[slot] != _EMPTY and table[slot] & _MASK != word:
        slot = slot + 1 & len(table) - 1
    return slot


@kernel
def _visit_words(letters: np.ndarray, table: np.ndarray, is_filling: bool) -> int:
    """Enter each word without an N, read on the strand where it is the smaller; or count those entered."""
    forward = reverse = run = count = 0
    for letter in letters:
        code = widen(_CODE_OF_LETTER[letter])
        forward, reverse = (forward << 2 | code & 3) & _MASK, reverse >> 2 | (~code & 3) << 2 * WORD - 2
        run = run + 1 if code >= 0 else 0
        if run >= WORD:
            word = min(forward, reverse)
            slot = _slot(table, word)
            if is_filling:
                table[slot] = word
            elif table[slot] == word:
                table[slot], count = word | _COUNTED, count + 1
    return count
