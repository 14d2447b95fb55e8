"""From protein nems to scored pairs of genes."""

from collections.abc import Iterator

import numpy as np

from orthoduck.database.steps import Database
from orthoduck.proteins.diagonals import mark_candidates, score_pairs
from orthoduck.proteins.stored import Proteins
from orthoduck.runtime.threads import map_threads

BATCH_NEMS = 1_000_000
_BYTES_PER_NEM = 500
_NEMS_PER_TASK = 1 << 15


def protein_hits(database: Database, proteins: Proteins) -> Iterator[dict[str, np.ndarray]]:
    """Batches of the gene pairs in which some nem lies on a well-scoring diagonal, with their scores."""
    for first, last in database.rows(
        "proteins/batches", nems=min(BATCH_NEMS, database.memory // _BYTES_PER_NEM)
    ):
        nems = database.execute("proteins/nem_starts", first=first, last=last).fetchnumpy()
        places1, places2 = proteins.places(nems["gene_key1"]), proteins.places(nems["gene_key2"])
        starts = nems["start1"], nems["start2"]
        is_candidate = _find_candidates(proteins, (places1, places2), starts, database.threads)
        places1, places2, _ = _distinct(places1[is_candidate], places2[is_candidate])
        yield score_genes(
            proteins, proteins.gene_keys[places1], proteins.gene_keys[places2], database.threads
        )


def _find_candidates(
    proteins: Proteins, places: tuple[np.ndarray, ...], starts: tuple[np.ndarray, ...], threads: int
) -> np.ndarray:
    is_candidate = np.empty(len(places[0]), bool)

    def mark(first: int) -> None:
        part = slice(first, first + _NEMS_PER_TASK)
        spans = proteins.spans(places[0][part], places[1][part])
        mark_candidates(proteins.residues, spans, starts[0][part], starts[1][part], is_candidate[part])

    map_threads(mark, range(0, len(is_candidate), _NEMS_PER_TASK), threads)
    return is_candidate


def score_genes(
    proteins: Proteins, keys1: np.ndarray, keys2: np.ndarray, threads: int
) -> dict[str, np.ndarray]:
    """Identical proteins are scored once. The lesser goes first, so the order of the genomes is no matter."""
    ranks = proteins.ranks
    place_of_rank = np.unique(ranks, return_index=True)[1]
    places1, places2 = proteins.places(keys1), proteins.places(keys2)
    lesser, greater, copy_of = _distinct(*np.sort([ranks[places1], ranks[places2]], axis=0))
    spans = proteins.spans(place_of_rank[lesser], place_of_rank[greater])
    scores, chained = score_pairs(proteins.residues, spans, threads)
    lengths = np.diff(proteins.bounds)
    return {
        "gene_key1": keys1,
        "gene_key2": keys2,
        "score": scores[copy_of],
        "chained": chained[copy_of],
        "length1": lengths[places1],
        "length2": lengths[places2],
    }


def _distinct(one: np.ndarray, two: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The distinct pairs, and which of them each given pair is."""
    pairs, copy_of = np.unique(one << 32 | two, return_inverse=True)
    return pairs >> 32, pairs & 0xFFFFFFFF, copy_of
