"""Anchors from the proteins' seeds in the six frames of an assembly."""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from orthoduck.alignment.protein_set import BARRIER, PADDING, ProteinSet
from orthoduck.lifting.assembly import Assembly, Tracks, read_track
from orthoduck.lifting.chains import Anchors
from orthoduck.lifting.signals import codon_at
from orthoduck.lifting.source import Source, Templates
from orthoduck.parameters.scoring import SCORING
from orthoduck.parameters.search import SEED_SHAPES
from orthoduck.proteins import hsps, search, seeds
from orthoduck.proteins.genetic_codes import STOP, TABLES
from orthoduck.runtime.jit import get, inline, kernel, prefetch, put, widen
from orthoduck.runtime.progress import Advance
from orthoduck.runtime.threads import map_threads

CHANCE_STRETCHES = 30  # for a protein of 400 letters in the whole assembly; it sets the least score
SHORTEST_FRAME = 16  # codons between two stops
SHORTEST_ANCHOR = 15  # a stretch often runs a few codons on into an intron
_LARGE_ASSEMBLY = 10**8  # beyond it, a quarter of the seeds are used instead of half
_CHUNK, _OVERLAP = 1 << 17, 300
_SLOTS = 1 << 12


class _Search(NamedTuple):
    text: hsps.ProteinText
    seed_index: seeds.SeedIndex
    templates: np.ndarray  # of the proteins in the text
    residue_of_codon: np.ndarray
    least_score: int


class _Work(NamedTuple):
    window: np.ndarray
    frame: np.ndarray  # its translation, between barriers
    seeds: seeds.Seeds
    pending: np.ndarray
    reached: np.ndarray
    found: np.ndarray  # rows of anchors


def protein_set(templates: Templates, chosen: np.ndarray) -> ProteinSet:
    padding, barrier = np.full(PADDING, BARRIER, np.uint8), np.full(1, BARRIER, np.uint8)
    spans = zip(templates.bounds[chosen].tolist(), templates.bounds[chosen + 1].tolist(), strict=True)
    pieces = [piece for start, end in spans for piece in (templates.residues[start:end], barrier)]
    sizes = np.diff(templates.bounds)[chosen] + 1
    return ProteinSet(
        np.concatenate([padding, *pieces, padding]), np.concatenate([[PADDING], sizes]).cumsum()
    )


@cache
def residue_of_codon(genetic_code: int, stop: int) -> np.ndarray:
    return np.append(np.where(TABLES[genetic_code] == STOP, stop, TABLES[genetic_code]), 0).astype(np.uint8)


def search_frames(
    source: Source, chosen: np.ndarray, target: Assembly, threads: int, advance: Advance
) -> Anchors:
    """For the templates `chosen`. The frames are read by the genetic code that most of them have."""
    proteins, size = protein_set(source.templates, chosen), int(target.lengths.sum())
    thinning = 1 + (size > _LARGE_ASSEMBLY)
    shape = seeds.Shape.of(
        SEED_SHAPES.fast_shape, search.seed_weight(4 * len(proteins.residues) >> thinning), thinning
    )
    job = _Search(
        search.prepare_text(proteins, threads),
        seeds.build_index(proteins, np.arange(len(proteins)), shape),
        chosen,
        residue_of_codon(int(np.bincount(source.templates.genetic_code[chosen]).argmax()), BARRIER),
        max(45, round(math.log(2 * size * 0.13 * 400 / CHANCE_STRETCHES) / SCORING.ungapped_lambda)),
    )
    chunks = np.array(
        [
            (track, low, min(length - low, _CHUNK + _OVERLAP))
            for track, length in enumerate(np.repeat(target.lengths, 2).tolist())
            for low in range(0, length, _CHUNK)
        ]
    )

    def scan(own: np.ndarray) -> Anchors:
        size, room = _CHUNK + _OVERLAP, 1 << 14
        buffers = np.empty(size, np.uint8), np.empty(size, np.uint8), seeds.Seeds.allocate(size // 3)
        while True:
            work = _Work(
                *buffers,
                np.zeros(_SLOTS, np.int64),
                np.zeros(_SLOTS, np.int64),
                np.empty((room, 7), np.int64),
            )
            if (count := _scan(target.tracks, own, job, source.templates, work)) <= room:
                advance(int(own[:, 2].sum()))
                return Anchors.of_rows(work.found[:count])
            room = count

    cuts = np.flatnonzero(np.diff(chunks[:, 2].cumsum() // (4 * _CHUNK))) + 1
    return Anchors.join(map_threads(scan, np.split(chunks, cuts), threads))


@inline
def add_anchors(
    templates: Templates,
    template: int,
    first: int,
    codons: int,
    track: int,
    y: int,
    score: int,
    found: np.ndarray,
    count: int,
) -> int:
    """Cut a run of codons at the template's introns. Counts on when `found` is full."""
    for exon in range(templates.exon_bounds[template], templates.exon_bounds[template + 1]):
        start, before = templates.exons[exon, 0], templates.exons[exon, 2]
        low, high = (
            max(3 * first, before),
            min(3 * (first + codons), before + templates.exons[exon, 1] - start),
        )
        if high - low >= min(SHORTEST_ANCHOR, 2 * codons):
            if count < len(found):
                row = found[count]
                row[0], row[1], row[2], row[3] = (
                    templates.unit[template],
                    track,
                    start + low - before,
                    y + low - 3 * first,
                )
                row[4], row[5], row[6] = high - low, score * (high - low) // (3 * codons), 0
            count += 1
    return count


@inline
def _extend_pending(
    job: _Search, templates: Templates, work: _Work, pending: int, track: int, origin: int, count: int
) -> int:
    text = job.text
    for seed in range(pending):
        prefetch(text.residues, get(work.pending, seed + seeds.LOOK_AHEAD) & 0xFFFFFFFF)
        here, own = get(work.pending, seed) >> 32, get(work.pending, seed) & 0xFFFFFFFF
        slot = own - here & _SLOTS - 1
        if get(work.reached, slot) >> 32 == own - here and here < get(work.reached, slot) & 0xFFFFFFFF:
            continue
        ahead, after = hsps.extend_ungapped(text, own, work.frame, here, 1)
        behind, before = hsps.extend_ungapped(text, own - 1, work.frame, here - 1, -1)
        if ahead + behind >= job.least_score:
            put(work.reached, slot, own - here << 32 | here + after)
            protein = hsps.protein_at(text, own)
            first, y = own - before - text.starts[protein], origin + 3 * (here - before)
            template = job.templates[protein]
            count = add_anchors(
                templates, template, first, before + after, track, y, ahead + behind, work.found, count
            )
    return count


@kernel
def _scan(tracks: Tracks, chunks: np.ndarray, job: _Search, templates: Templates, work: _Work) -> int:
    count = 0
    for task in range(3 * len(chunks)):
        track, low, size, shift = chunks[task // 3, 0], chunks[task // 3, 1], chunks[task // 3, 2], task % 3
        if shift == 0:
            read_track(tracks, track, low, work.window[:size])
        codons, kept, start = max(0, size - shift) // 3, 0, PADDING
        work.frame[:PADDING] = work.frame[PADDING + codons : 2 * PADDING + codons] = BARRIER
        work.reached[:] = 0
        for codon in range(codons):
            put(
                work.frame,
                PADDING + codon,
                get(job.residue_of_codon, codon_at(work.window, shift + 3 * codon)),
            )
        for place in range(PADDING, PADDING + codons + 1):
            if widen(get(work.frame, place)) == BARRIER:
                if place - start >= SHORTEST_FRAME:
                    kept = seeds.list_seeds(work.frame, start, place, job.seed_index, work.seeds, kept)
                start = place + 1
        seed = 0
        while seed < kept:
            seed, pending = hsps.prefilter_seeds(job.seed_index, work.seeds, seed, kept, work.pending)
            count = _extend_pending(job, templates, work, pending, track, low + shift - 3 * PADDING, count)
    return count
