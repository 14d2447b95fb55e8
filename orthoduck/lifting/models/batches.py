"""Do for many models at once what each would otherwise do for itself, transcript by transcript."""

import numpy as np

from orthoduck.lifting.inputs import LiftInputs
from orthoduck.lifting.models.gene_model import GeneModel
from orthoduck.lifting.models.sound_cds import are_cleared, find_sound_cdss
from orthoduck.lifting.models.utrs import exons_around
from orthoduck.readers.annotations.packed import Intervals, intervals_of
from orthoduck.readers.annotations.records import PackedExons, PackedParts


def prepare_models(inputs: LiftInputs, models: list[GeneModel]) -> None:
    """Their isoforms must be aligned. This changes no result."""
    _settle_sound_cdss(inputs, models)
    _add_utrs(inputs, models)
    _carry_unchanged(inputs, [model for model in models if model.is_unchanged])


def _settle_sound_cdss(inputs: LiftInputs, models: list[GeneModel]) -> None:
    wanted = [
        (model, cds)
        for model in models
        if not (model.locus.barred or any(cds.transl_except for cds in model.gene.record.cdss))
        for cds in model.alignments
    ]
    if not wanted:
        return
    found = find_sound_cdss(
        inputs,
        np.array([cds for _, cds in wanted]),
        np.array([model.locus.strand_id for model, _ in wanted]),
        [model.alignments[cds] for model, cds in wanted],
    )
    for (model, cds), sound in zip(wanted, found, strict=True):
        if sound and are_cleared(sound.doubts, model.dna, cds, model.alignments[cds]):
            model.built[cds] = sound


def _add_utrs(inputs: LiftInputs, models: list[GeneModel]) -> None:
    wanted = [
        (model, source, transcript)
        for model in models
        if model.alignments
        for source in model.gene.record.transcripts
        if (transcript := model.coding_transcript(source))
    ]
    if wanted:
        found = exons_around(inputs, [transcript for *_, transcript in wanted])
        for (model, source, _), exons in zip(wanted, found, strict=True):
            model.ready_exons[id(source)] = exons


def _carry_unchanged(inputs: LiftInputs, models: list[GeneModel]) -> None:
    """All that such a gene has moves by one distance."""
    transcripts = [
        (model, own, own.exons)
        for model in models
        for own in model.gene.record.transcripts
        if isinstance(own.exons, PackedExons) and model.gene.holds_all(own.exons)
    ]
    moved = _moved(
        inputs, [model for model, *_ in transcripts], intervals_of([own for *_, own in transcripts])
    )
    for (model, source, exons), rows in zip(transcripts, moved.packed(), strict=True):
        model.ready_exons[id(source)] = PackedExons(model.sequence, rows, exons.labels)

    cdss = [
        (model, cds)
        for model in models
        for cds in model.gene.record.cdss
        if isinstance(cds.parts, PackedParts) and model.gene.holds_all(cds.parts) and not cds.transl_except
    ]
    parts = _moved(inputs, [model for model, _ in cdss], intervals_of([cds.parts for _, cds in cdss]))
    phases = (parts.phase[parts.bounds[parts.group]] - parts.bases_before()) % 3
    for (model, cds), rows in zip(cdss, parts._replace(phase=phases).packed(), strict=True):
        model.ready_parts[cds.label] = PackedParts(model.sequence, rows, cds.length)


def _moved(inputs: LiftInputs, models: list[GeneModel], features: Intervals) -> Intervals:
    """Group n of the features is of model n."""
    loci = np.array([(own.locus.gene, own.locus.strand_id, own.locus.nem_start) for own in models], np.int64)
    genes, strand_ids, starts = loci.reshape(-1, 3).T
    spans, shifts = inputs.source.columns.spans_of(genes, features), starts[features.group]
    return inputs.target.forward_intervals(
        strand_ids, spans._replace(start=spans.start + shifts, end=spans.end + shifts)
    )
