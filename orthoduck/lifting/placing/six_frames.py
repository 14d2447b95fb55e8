"""Anchors from the proteins' ungapped hits (HSPs) in the six frames of the target, as in TBLASTN."""

import math
from typing import NamedTuple

import numpy as np

from orthoduck.alignment.gene_chaining import GeneAnchors
from orthoduck.alignment.protein_set import BARRIER, PADDING, ProteinSet
from orthoduck.alignment.spliced.reference import ReferenceCds
from orthoduck.lifting.bases import CodedSequences, GenomeBases, read_strand
from orthoduck.lifting.inputs import LiftInputs
from orthoduck.lifting.placing.culling import BestHits, ProteinHits
from orthoduck.lifting.placing.protein_hits import ProteinHit, add_anchors, codon_table, translate_frame
from orthoduck.lifting.source import SourceAnnotation
from orthoduck.parameters.lifting import LIFT_ANCHORS
from orthoduck.parameters.scoring import SCORING
from orthoduck.parameters.search import SEED_SHAPES, SEEDING
from orthoduck.proteins import hsps, search, seeds
from orthoduck.runtime.jit import get, inline, kernel, prefetch, put, widen
from orthoduck.runtime.progress import Advance
from orthoduck.runtime.threads import map_threads

_LONGEST_CHUNK = LIFT_ANCHORS.scan_chunk + LIFT_ANCHORS.scan_overlap
_CHUNKS_PER_BATCH = 4
_HITS_PER_CALL = 1 << 15
_RECENT_DIAGONALS = 1 << 12
_PENDING_SEEDS = 8 * SEEDING.max_seed_hits
_DEPTH_BITS = 4  # the depth is counted in bins of 16 codons
_LOW_HALF = 0xFFFFFFFF


class _Queries(NamedTuple):
    text: hsps.ProteinText
    seed_index: seeds.SeedIndex
    cds: np.ndarray  # of each protein in the text
    codon_table: np.ndarray
    min_score: int


class _Chunks(NamedTuple):
    strand_id: np.ndarray
    start: np.ndarray
    length: np.ndarray


class _ScanBuffers(NamedTuple):
    window: np.ndarray
    frame: np.ndarray  # its translation, between barriers
    seeds: seeds.Seeds
    pending: np.ndarray  # seeds that passed the prefilter: the frame's position above the text's
    recent_hsps: np.ndarray  # by diagonal modulo their number: the diagonal above where its last HSP ended
    depth: np.ndarray  # by bin of the frame, the HSPs that reach it
    hits: ProteinHits

    @staticmethod
    def allocate() -> "_ScanBuffers":
        return _ScanBuffers(
            window=np.empty(_LONGEST_CHUNK, np.uint8),
            frame=np.empty(_LONGEST_CHUNK, np.uint8),
            seeds=seeds.Seeds.allocate(_LONGEST_CHUNK // 3),
            pending=np.zeros(_PENDING_SEEDS, np.int64),
            recent_hsps=np.zeros(_RECENT_DIAGONALS, np.int64),
            depth=np.zeros((_LONGEST_CHUNK >> _DEPTH_BITS) + 1, np.int64),
            hits=ProteinHits.empty(_HITS_PER_CALL),
        )


def search_six_frames(
    inputs: LiftInputs,
    cds: np.ndarray,
    advance: Advance,
    hits_per_window: int = LIFT_ANCHORS.hits_per_window,
    residues: int | None = None,
) -> GeneAnchors:
    """The frames are read by the genetic code that most of these CDS have.

    The seeds suit so many `residues`, and by default those of these proteins.
    """
    if len(cds) == 0:
        return GeneAnchors.empty(0)
    queries = _index_queries(inputs, cds, residues)

    best = BestHits(inputs.source.reference, hits_per_window)

    def scan(chunks: _Chunks) -> None:
        buffers = _ScanBuffers.allocate()
        frame = seed = 0
        while frame < 3 * len(chunks.start):
            frame, seed, count = _scan(inputs.target.sequences, chunks, queries, buffers, frame, seed)
            best.add(buffers.hits.take(slice(count)))
        advance(int(chunks.length.sum()))

    map_threads(scan, _batches(inputs.target), inputs.threads)
    hits = best.hits()
    anchors = GeneAnchors.empty(_cut_hits(inputs.source.reference, hits, GeneAnchors.empty(0)))
    _cut_hits(inputs.source.reference, hits, anchors)
    return anchors


def _index_queries(inputs: LiftInputs, cds: np.ndarray, residues: int | None) -> _Queries:
    proteins = _protein_set(inputs.source, cds)
    subsampling_bits = 2 if inputs.target.size > LIFT_ANCHORS.large_assembly else 1
    residues = residues or len(proteins.residues)
    weight = search.seed_weight((LIFT_ANCHORS.seed_rarity * residues) >> subsampling_bits)
    shape = seeds.Shape.of(SEED_SHAPES.fast_shape, weight, subsampling_bits)
    commonest_code = int(np.bincount(inputs.source.reference.genetic_code[cds]).argmax())
    return _Queries(
        text=search.prepare_text(proteins, inputs.threads),
        seed_index=seeds.build_index(proteins, np.arange(len(proteins)), shape),
        cds=cds,
        codon_table=codon_table(commonest_code, BARRIER),
        min_score=_hsp_score_cutoff(inputs.target.size),
    )


def _protein_set(source: SourceAnnotation, cds: np.ndarray) -> ProteinSet:
    padding, barrier = np.full(PADDING, BARRIER, np.uint8), np.full(1, BARRIER, np.uint8)
    pieces, starts = [padding], [PADDING]
    for protein in map(source.protein, cds.tolist()):
        pieces += [protein, barrier]
        starts.append(starts[-1] + len(protein) + 1)
    return ProteinSet(np.concatenate([*pieces, padding]), np.array(starts))


def _hsp_score_cutoff(target_bases: int) -> int:
    translated_residues = 2 * target_bases
    chance_hsps = translated_residues * LIFT_ANCHORS.ungapped_k * LIFT_ANCHORS.typical_protein
    cutoff = math.log(chance_hsps / LIFT_ANCHORS.chance_hsps) / SCORING.ungapped_lambda
    return max(LIFT_ANCHORS.min_hsp_score, round(cutoff))


def _batches(target: GenomeBases) -> list[_Chunks]:
    """Overlapping chunks of every strand, in batches of about equal length."""
    rows = [
        (strand_id, start, min(length - start, _LONGEST_CHUNK))
        for strand_id, length in enumerate(target.strand_lengths.tolist())
        for start in range(0, length, LIFT_ANCHORS.scan_chunk)
    ]
    chunks = _Chunks(*np.array(rows).T.copy())
    batch = chunks.length.cumsum() // (_CHUNKS_PER_BATCH * LIFT_ANCHORS.scan_chunk)
    cuts = np.flatnonzero(np.diff(batch)) + 1
    return list(map(_Chunks, *(np.split(column, cuts) for column in chunks)))


@inline
def _list_frame_seeds(queries: _Queries, codons: int, buffers: _ScanBuffers) -> int:
    """Of the open frames that are long enough. Returns their number."""
    count, orf_start = 0, PADDING
    for position in range(PADDING, PADDING + codons + 1):
        if widen(get(buffers.frame, position)) == BARRIER:
            if position - orf_start >= LIFT_ANCHORS.min_orf:
                count = seeds.list_seeds(
                    buffers.frame, orf_start, position, queries.seed_index, buffers.seeds, count
                )
            orf_start = position + 1
    return count


@inline
def _next_seeds(index: seeds.SeedIndex, buffers: _ScanBuffers, seed: int, seed_count: int) -> tuple[int, int]:
    """As `prefilter_seeds`. Where many proteins have hit already, only the rare seeds are looked up.

    So the time for a family does not grow with the square of its size. A copy's closest relatives are still
    found, since they share its rare seeds.
    """
    if buffers.depth[buffers.seeds.position[seed] >> _DEPTH_BITS] >= LIFT_ANCHORS.max_hit_depth:
        bucket = buffers.seeds.bucket[seed]
        if index.bounds[bucket + 1] - index.bounds[bucket] > LIFT_ANCHORS.max_rare_seed:
            return seed + 1, 0
        seed_count = seed + 1
    return hsps.prefilter_seeds(index, buffers.seeds, seed, seed_count, buffers.pending)


@inline
def _extend_seeds(
    queries: _Queries,
    buffers: _ScanBuffers,
    pending: int,
    strand_id: int,
    frame_origin: int,
    count: int,
) -> int:
    """`frame_origin` is where position 0 of the frame lies on the strand. Returns the count of hits."""
    text, hits = queries.text, buffers.hits
    for seed in range(pending):
        prefetch(text.residues, get(buffers.pending, seed + seeds.LOOK_AHEAD) & _LOW_HALF)
        in_frame = get(buffers.pending, seed) >> 32
        in_text = get(buffers.pending, seed) & _LOW_HALF
        diagonal = in_text - in_frame
        slot = diagonal & (_RECENT_DIAGONALS - 1)
        recent = get(buffers.recent_hsps, slot)
        if recent >> 32 == diagonal and in_frame < (recent & _LOW_HALF):
            continue  # the seed lies within an HSP that is known
        right_score, right = hsps.extend_ungapped(text, in_text, buffers.frame, in_frame, 1)
        left_score, left = hsps.extend_ungapped(text, in_text - 1, buffers.frame, in_frame - 1, -1)
        score = left_score + right_score
        if score < queries.min_score:
            continue
        put(buffers.recent_hsps, slot, (diagonal << 32) | (in_frame + right))
        for depth_bin in range(in_frame >> _DEPTH_BITS, ((in_frame + right) >> _DEPTH_BITS) + 1):
            buffers.depth[depth_bin] += 1
        protein = hsps.protein_at(text, in_text)
        hits.cds[count] = queries.cds[protein]
        hits.first_residue[count] = in_text - left - text.starts[protein]
        hits.codons[count] = left + right
        hits.strand_id[count] = strand_id
        hits.target_start[count] = frame_origin + 3 * (in_frame - left)
        hits.score[count] = score
        count += 1
    return count


@kernel
def _scan(
    target: CodedSequences,
    chunks: _Chunks,
    queries: _Queries,
    buffers: _ScanBuffers,
    first_frame: int,
    first_seed: int,
) -> tuple[int, int, int]:
    """Scan until the buffer of hits may overflow. Returns the frame and seed to go on from, and the count.

    The frames are counted through all chunks, three in each.
    """
    count, seed = 0, first_seed
    for frame in range(first_frame, 3 * len(chunks.start)):
        chunk, offset = frame // 3, frame % 3
        strand_id, start, length = chunks.strand_id[chunk], chunks.start[chunk], chunks.length[chunk]
        if offset == 0:
            read_strand(target, strand_id, start, buffers.window[:length])
        codons = max(0, length - offset) // 3
        end = PADDING + codons
        buffers.frame[:PADDING] = BARRIER
        translate_frame(buffers.window, offset, queries.codon_table, buffers.frame[PADDING:end])
        buffers.frame[end : end + PADDING] = BARRIER
        if seed == 0:
            buffers.recent_hsps[:] = 0
            buffers.depth[: (end >> _DEPTH_BITS) + 1] = 0
        seed_count = _list_frame_seeds(queries, codons, buffers)
        while seed < seed_count:
            if count + _PENDING_SEEDS > _HITS_PER_CALL:
                return frame, seed, count
            seed, pending = _next_seeds(queries.seed_index, buffers, seed, seed_count)
            count = _extend_seeds(queries, buffers, pending, strand_id, start + offset - 3 * PADDING, count)
        seed = 0
    return 3 * len(chunks.start), 0, count


@kernel
def _cut_hits(reference: ReferenceCds, hits: ProteinHits, anchors: GeneAnchors) -> int:
    """Returns the number of anchors, which may be more than `anchors` holds."""
    count = 0
    for row in range(len(hits.cds)):
        hit = ProteinHit(
            hits.cds[row],
            hits.first_residue[row],
            hits.codons[row],
            hits.strand_id[row],
            hits.target_start[row],
            hits.score[row],
        )
        count = add_anchors(reference, hit, anchors, count)
    return count
