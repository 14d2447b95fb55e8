"""Find the loci of genes that have changed, and build and judge them, with the stages of a lift.

1. The exact matches are chained and aligned.
2. A gene that these do not find whole in its place is aligned to all of that place.
3. If it is still missing, and its relative is not close, it is sought in the six frames.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from orthoduck.alignment.gene_chaining import GeneAnchors
from orthoduck.lifting.inputs import LiftInputs
from orthoduck.lifting.models.batches import prepare_models
from orthoduck.lifting.models.findings import GAP, obstacle_within
from orthoduck.lifting.models.gene_model import GeneModel
from orthoduck.lifting.models.joining import build_gene
from orthoduck.lifting.placing.intervals import search_intervals
from orthoduck.lifting.placing.loci import BY_NEIGHBOURS, BY_NEMS, BY_PROTEINS, Locus
from orthoduck.lifting.placing.placement import ExpectedInterval
from orthoduck.lifting.placing.rounds import find_loci
from orthoduck.lifting.placing.six_frames import search_six_frames
from orthoduck.lifting.verdicts.absence import flanks_join
from orthoduck.lifting.verdicts.status import INTACT, judge_models
from orthoduck.pangenome.findings import Finding, FoundLocus, Overlap, is_annotated
from orthoduck.pangenome.places import Place
from orthoduck.pangenome.queries import Query
from orthoduck.pangenome.target import Target
from orthoduck.parameters.lifting import LIFT_CHOICE
from orthoduck.parameters.pangenome import GENE_SEEKING, PRESENCE_VERDICTS
from orthoduck.readers.annotations.records import Span

_NOWHERE = ExpectedInterval(gene=-1, strand_id=-1, start=0, end=0, flank_identity=0)


class _Candidate(NamedTuple):
    locus: Locus
    is_in_place: bool
    overlaps: list[Overlap]


def align_queries(
    inputs: LiftInputs, queries: Sequence[Query], anchors: GeneAnchors, target: Target
) -> list[Finding]:
    """Gene n of the source is query n."""
    candidates = [
        candidate
        for locus in _find_loci(inputs, queries, anchors, target)
        if (candidate := _as_candidate(locus, queries[locus.gene], target))
    ]
    models = [GeneModel(inputs, candidate.locus) for candidate in candidates]
    prepare_models(inputs, models)
    found: list[list[FoundLocus]] = [[] for _ in queries]
    for candidate, model in zip(candidates, models, strict=True):
        found[candidate.locus.gene].append(_build(candidate, model, target))
    return [
        Finding(loci, _obstacle(inputs, gene, query) if _may_be_hidden(query, loci) else None)
        for gene, (query, loci) in enumerate(zip(queries, found, strict=True))
    ]


def _find_loci(
    inputs: LiftInputs, queries: Sequence[Query], anchors: GeneAnchors, target: Target
) -> list[Locus]:
    """Each gene's best first. A round aligns anew the genes for which it has found more anchors."""

    def unsettled(loci: list[Locus]) -> list[int]:
        settled = {
            locus.gene
            for locus in loci
            if locus.coverage >= LIFT_CHOICE.whole_coverage
            and target.is_in_place(queries[locus.gene].places, locus.strand_id, *_span(locus))
        }
        return [gene for gene in range(len(queries)) if gene not in settled]

    def realigned(loci: list[Locus], genes: set[int], found_by: str) -> list[Locus]:
        kept = [locus for locus in loci if locus.gene not in genes]
        own = anchors.take(np.isin(anchors.gene, list(genes)))
        # Chained apart, lest whole paralogs crowd out what is left of the gene in its place.
        is_near = _are_near_their_places(inputs, queries, own)
        return (
            kept
            + find_loci(inputs, own.take(is_near), found_by)
            + find_loci(inputs, own.take(~is_near), found_by)
        )

    loci = find_loci(inputs, anchors, BY_NEMS)
    postponed = set(anchors.gene.tolist()) - {locus.gene for locus in loci}

    intervals = [
        _interval(inputs, gene, queries[gene], place)
        for gene in unsettled(loci)
        for place in queries[gene].places
    ]
    more = search_intervals(inputs, intervals)
    anchors = GeneAnchors.join([anchors, more])
    loci = realigned(loci, postponed.union(more.gene.tolist()), BY_NEIGHBOURS)

    genes = inputs.source.genes
    cds = [
        genes[gene].longest_cds
        for gene in unsettled(loci)
        if genes[gene].has_protein
        and not queries[gene].is_annotated
        and queries[gene].identity < GENE_SEEKING.close_identity
    ]
    if cds:
        seeded = int(GENE_SEEKING.seeded_fraction * target.residues) + 1
        more = search_six_frames(inputs, np.array(cds), lambda _: None, residues=seeded)
        anchors = GeneAnchors.join([anchors, more])
        loci = realigned(loci, set(more.gene.tolist()), BY_PROTEINS)
    # Several chains may end in one alignment.
    distinct = {
        (locus.gene, locus.strand_id, _span(locus)): locus
        for locus in sorted(loci, key=lambda own: own.score)
    }
    return sorted(distinct.values(), key=lambda locus: -locus.score)


def _are_near_their_places(inputs: LiftInputs, queries: Sequence[Query], anchors: GeneAnchors) -> np.ndarray:
    """Within the gene's length of one."""
    is_near = np.zeros(len(anchors.gene), bool)
    reach = inputs.source.gene_lengths()[anchors.gene]
    for side in range(max(len(query.places) for query in queries)):
        intervals = [
            _interval(inputs, gene, query, query.places[side]) if side < len(query.places) else _NOWHERE
            for gene, query in enumerate(queries)
        ]
        strand_id, start, end = np.array([(own.strand_id, own.start, own.end) for own in intervals])[
            anchors.gene
        ].T
        is_within = (start - reach <= anchors.target_start) & (anchors.target_start < end + reach)
        is_near |= (anchors.strand_id == strand_id) & is_within
    return is_near


def _interval(inputs: LiftInputs, gene: int, query: Query, place: Place) -> ExpectedInterval:
    """On its strand, and as far as that goes."""
    first, last = inputs.target.readable(place.strand_id)
    start, end = (
        min(max(own, first), last) for own in inputs.target.forward(place.strand_id, place.start, place.end)
    )
    return ExpectedInterval(gene, place.strand_id, start, end, query.identity)


def _as_candidate(locus: Locus, query: Query, target: Target) -> _Candidate | None:
    """None for a hit by chance, or in a paralog that is annotated, whatever the groups are."""
    is_in_place = target.is_in_place(query.places, locus.strand_id, *_span(locus))
    cutoff = PRESENCE_VERDICTS.placed_significance if is_in_place else PRESENCE_VERDICTS.significance
    if locus.significance < cutoff:
        return None
    blocks = list(zip(locus.block_starts.tolist(), locus.block_ends.tolist(), strict=True))
    overlaps = target.overlaps(locus.strand_id, blocks, are_codons=bool(locus.protein_alignment))
    is_unlike = locus.identity < query.identity - PRESENCE_VERDICTS.annotated_identity_drop
    if not is_in_place and is_unlike and is_annotated(overlaps):
        return None
    return _Candidate(locus, is_in_place, overlaps)


def _build(candidate: _Candidate, model: GeneModel, target: Target) -> FoundLocus:
    built = build_gene([model])
    fate = judge_models([model], neighbours=int(candidate.is_in_place))
    sequence, start, end, strand = target.forward(candidate.locus.strand_id, *_span(candidate.locus))
    if fate.status == INTACT:  # the model of a broken gene may hold only its longest open frame
        start, end = built.start, built.end
    return FoundLocus(
        *(sequence, start, end, strand),
        status=fate.status,
        cause=fate.cause,
        identity=round(model.identity, 4),
        coverage=round(model.coverage, 4),
        is_exact=False,
        is_in_place=candidate.is_in_place,
        overlaps=candidate.overlaps,
    )


def _may_be_hidden(query: Query, loci: list[FoundLocus]) -> bool:
    is_there = any(
        own.is_in_place and own.coverage >= LIFT_CHOICE.whole_coverage and not own.is_annotated
        for own in loci
    )
    return not is_there and not query.is_annotated


def _obstacle(inputs: LiftInputs, gene: int, query: Query) -> str | None:
    """A gap or a sequence's end in its place, unless the DNA on its two sides joins up beside that."""
    for place in query.places:
        start, end = inputs.target.forward(place.strand_id, place.start, place.end)
        if place.is_closed:  # only its margins can reach past an end
            obstacle = GAP if inputs.target.has_gap(place.strand_id, start, end) else None
        else:
            obstacle = obstacle_within(inputs.target, place.strand_id, start, end)
        if obstacle and not flanks_join(
            inputs, inputs.source.genes[gene], _interval(inputs, gene, query, place)
        ):
            return obstacle
    return None


def _span(locus: Locus) -> Span:
    return min(locus.block_starts.tolist()), max(locus.block_ends.tolist())
