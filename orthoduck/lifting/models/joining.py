"""Make one gene record of the models on one sequence: mostly one, but several for a trans-spliced gene."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

from orthoduck.lifting.models.gene_model import GeneModel
from orthoduck.readers.annotations.packed import extent_of
from orthoduck.readers.annotations.records import Exon, Gene, PackedParts, Part, Recoding, Transcript

_Feature = TypeVar("_Feature", Exon, Part, Recoding)


def build_gene(models: list[GeneModel]) -> Gene:
    """This lifts the transcripts, and so gives the models their findings."""
    first = models[0]
    source = first.gene.record
    transcripts = []
    for transcript in source.transcripts:
        pieces = [piece for model in models if (piece := model.lift_transcript(transcript))]
        if pieces:
            transcripts.append(_join_transcript(pieces))

    # A gene that was built by its protein reaches only as far as its transcripts.
    extents = [model.extent() for model in models if not (model.alignments and transcripts)]
    spans = [(own.start, own.end) for own in transcripts] + [(own.start, own.end) for own in extents]
    is_stranded = source.strand is not None or bool(source.cdss)
    gene = replace(
        source,
        sequence=first.sequence,
        start=min(start for start, _ in spans),
        end=max(end for _, end in spans),
        strand=first.strand if is_stranded else None,
        transcripts=transcripts,
        parts=tuple(Part(*extent) for extent in extents) if len(models) > 1 else (),
    )
    bring_within_circle(gene, first.inputs.target.length_of(first.locus.strand_id))
    return gene


def _join_transcript(pieces: list[Transcript]) -> Transcript:
    """One transcript from what each model holds of it, with its phases and its extent worked out anew."""
    whole, *others = pieces
    for piece in others:
        whole.exons = [*whole.exons, *piece.exons]
        for coding in piece.cdss:
            if same := [own for own in whole.cdss if own.label == coding.label]:
                same[0].parts = [*same[0].parts, *coding.parts]
            else:
                whole.cdss.append(coding)
    extents = [extent_of(whole.exons)] if whole.exons else []
    for coding in whole.cdss:
        if not isinstance(coding.parts, PackedParts):  # which are made with their phases
            coding.start_at(max(coding.parts[0].phase, 0))
        extents.append(extent_of(coding.parts))
    if extents:
        starts, ends = zip(*extents, strict=True)
        whole.start, whole.end = min(starts), max(ends)
    return whole


def bring_within_circle(gene: Gene, sequence_length: int) -> None:
    """A gene across an origin starts on its sequence, and ends beyond it, in one piece."""
    if shift := gene.start % sequence_length - gene.start:
        _shift_gene(gene, shift)
    if gene.end > sequence_length:
        for transcript in gene.transcripts:
            transcript.exons = _joined_at(sequence_length, transcript.exons)
            for coding in transcript.cdss:
                coding.parts = _joined_at(sequence_length, coding.parts)


def _shift_gene(gene: Gene, shift: int) -> None:
    gene.start += shift
    gene.end += shift
    for transcript in gene.transcripts:
        transcript.start += shift
        transcript.end += shift
        transcript.exons = _shifted(transcript.exons, shift)
        for coding in transcript.cdss:
            coding.parts = _shifted(coding.parts, shift)
            coding.transl_except = tuple(_shifted(coding.transl_except, shift))


def _shifted(features: Sequence[_Feature], shift: int) -> list[_Feature]:
    return [feature._replace(start=feature.start + shift, end=feature.end + shift) for feature in features]


def _joined_at(origin: int, features: Sequence[_Feature]) -> list[_Feature]:
    joined: list[_Feature] = []
    for feature in features:
        last = joined[-1] if joined else None
        if last and origin == min(last.end, feature.end) == max(last.start, feature.start):
            joined[-1] = last._replace(start=min(last.start, feature.start), end=max(last.end, feature.end))
        else:
            joined.append(feature)
    return joined
