"""Choose the pairs of genomes to compare, so that they grow in step with the number of genomes.

A few *hubs*, as unlike one another as can be, are compared in all pairs. Every other genome is compared with
its nearest hub, its nearest relatives and a few strangers. Orthology is transitive, and does the rest.
"""

import itertools
from collections.abc import Sequence

import numpy as np

from orthoduck.database.steps import Database
from orthoduck.orthology.gene_sets import GeneSet
from orthoduck.runtime.threads import map_threads

HUBS, RELATIVES, STRANGERS = 8, 2, 3
SKETCH_WORD, SKETCH_SIZE = 8, 2000  # a genome is known by those of its words that hash lowest
_SCRAMBLE = np.uint64(0x9E3779B97F4A7C15)


def plan_pairs(database: Database, genomes: Sequence[GeneSet]) -> list[tuple[int, int]]:
    if len(genomes) <= HUBS:
        return list(itertools.combinations(range(len(genomes)), 2))
    sketches = map_threads(_sketch, genomes, database.threads)
    owners = np.repeat(np.arange(len(genomes)), list(map(len, sketches)))
    shared = np.zeros((len(genomes), len(genomes)), np.int64)
    with database.staged(sketch={"genome": owners, "word": np.concatenate(sketches)}):
        for one, two, words in database.rows("orthology/orthogroups/shared_words"):
            shared[one, two] = shared[two, one] = words
    hubs = [int(shared.sum(axis=1).argmax())]
    while len(hubs) < HUBS:
        hubs.append(min(set(range(len(genomes))) - set(hubs), key=lambda own: (shared[own, hubs].max(), own)))
    pairs = set(itertools.combinations(hubs, 2))
    marks = np.array([sketch.sum() for sketch in sketches])
    for own in range(len(genomes)):
        others = [other for other in np.argsort(-shared[own], kind="stable").tolist() if other != own]
        near = {*others[:RELATIVES], next(hub for hub in others if hub in hubs)}
        # Strangers stand in for genes that a hub lacks. Lots drawn from the content outlast added genomes.
        lots = (marks ^ marks[own]) * _SCRAMBLE
        far = [other for other in others if other not in near and not {own, other} <= {*hubs}]
        pairs |= {(own, other) for other in (*near, *sorted(far, key=lots.__getitem__)[:STRANGERS])}
    return sorted({(min(pair), max(pair)) for pair in pairs})


def _sketch(genome: GeneSet) -> np.ndarray:
    text = "".join(genome.letters).encode().ljust(SKETCH_WORD)
    words = np.ndarray(len(text) - SKETCH_WORD + 1, np.uint64, text, strides=(1,))
    hashes = (words ^ words >> np.uint64(29)) * _SCRAMBLE
    kept = min(4 * SKETCH_SIZE, len(hashes) - 1)
    return np.unique(np.partition(hashes, kept)[: kept + 1])[:SKETCH_SIZE]
