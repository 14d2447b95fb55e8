"""From the placements to the lifted genes: build each, with its parts and copies, and judge it."""

from dataclasses import dataclass, field
from itertools import chain, groupby
from typing import NamedTuple

from orthoduck.lifting.inputs import LiftInputs
from orthoduck.lifting.models.batches import prepare_models
from orthoduck.lifting.models.findings import DIVERGED_EXON, LOST_EXON
from orthoduck.lifting.models.gene_model import GeneModel
from orthoduck.lifting.models.isoforms import align_isoforms
from orthoduck.lifting.models.joining import build_gene
from orthoduck.lifting.placing.loci import Locus
from orthoduck.lifting.placing.placement import Placement
from orthoduck.lifting.verdicts.absence import judge_absence, judge_fragment
from orthoduck.lifting.verdicts.status import PARTIAL, PROCESSED_PSEUDOGENE, Fate, judge_models
from orthoduck.lifting.verdicts.transcripts import PART_NOT_FOUND, judge_cds
from orthoduck.readers.annotations.records import Gene
from orthoduck.runtime.progress import Advance
from orthoduck.runtime.threads import map_threads

_MOST_GENES_PER_BATCH, _BATCHES_PER_THREAD = 256, 4


class ListedMutation(NamedTuple):
    """As the table `lifted_mutation` gives it."""

    transcript: str
    kind: str
    exon: int
    codon: int
    chrom: str
    position: int
    is_inactivating: bool


@dataclass
class LiftedGene:
    source: Gene
    fate: Fate
    gene: Gene | None = None  # as it stands in the target
    cds_causes: dict[str, list[str]] = field(default_factory=dict)  # by label, of each CDS that has any
    part: int = 1  # of a gene that lies on several sequences; the largest comes first
    copy: int = 0  # further copies count from 1
    copy_type: str | None = None  # of a further copy
    mutations: list[ListedMutation] = field(default_factory=list)


def lift_genes(inputs: LiftInputs, placements: list[Placement], advance: Advance) -> list[LiftedGene]:
    """In the order of the source, each gene followed by its other parts and its copies."""
    genes = inputs.source.genes
    # A record whose parts lie apart was placed as several genes.
    records = [
        list(own) for _, own in groupby(range(len(genes)), key=lambda number: id(genes[number].record))
    ]
    size = min(_MOST_GENES_PER_BATCH, 1 + len(records) // (_BATCHES_PER_THREAD * inputs.threads))

    def lift_batch(first: int) -> list[LiftedGene]:
        """While one thread is in a kernel, another can run Python."""
        batch = records[first : first + size]
        lifted = _lift_records(inputs._replace(threads=1), batch, placements)
        advance(sum(map(len, batch)))
        return lifted

    return list(chain.from_iterable(map_threads(lift_batch, range(0, len(records), size), inputs.threads)))


def _lift_records(
    inputs: LiftInputs, records: list[list[int]], placements: list[Placement]
) -> list[LiftedGene]:
    """Each record is given as the numbers of its genes."""
    placed = [placements[number] for numbers in records for number in numbers]
    loci = [locus for own in placed if own.locus for locus in (own.locus, *own.parts, *own.copies)]
    models = {locus: GeneModel(inputs, locus) for locus in loci}
    align_isoforms(inputs, list(models.values()))
    prepare_models(inputs, list(models.values()))
    lifted = []
    for numbers in records:
        gene, own = inputs.source.genes[numbers[0]], [placements[number] for number in numbers]
        if not any(placement.locus for placement in own):
            lifted.append(LiftedGene(gene.record, judge_absence(inputs, gene, own[0])))
            continue
        parts = _lift_parts(own, models)
        if gene.has_protein and (fate := judge_fragment(parts[0].fate)):
            lifted.append(LiftedGene(gene.record, fate))
            continue
        lifted += parts
        if len(own) == 1:
            lifted += _lift_copies(own[0], models)
    return lifted


def _lift_parts(placements: list[Placement], models: dict[Locus, GeneModel]) -> list[LiftedGene]:
    """One for each sequence on which a record lies."""
    by_sequence: dict[str, list[GeneModel]] = {}
    for placement in placements:
        if placement.locus:
            model = models[placement.locus]
            by_sequence.setdefault(model.sequence, []).append(model)
    further_parts = [[models[locus]] for placement in placements for locus in placement.parts]
    parts = [_lift(group, placements[0].neighbours) for group in (*by_sequence.values(), *further_parts)]
    for number, part in enumerate(parts, start=1):
        part.part = number
        if len(parts) > 1:
            part.fate = part.fate._replace(status=PARTIAL, cause="split over sequences")
        elif not all(placement.locus for placement in placements):
            part.fate = part.fate._replace(status=PARTIAL, cause=PART_NOT_FOUND)
    return parts


def _lift_copies(placement: Placement, models: dict[Locus, GeneModel]) -> list[LiftedGene]:
    copies = [_lift([models[locus]], neighbours=None) for locus in placement.copies]
    for number, copy in enumerate(copies, start=1):
        copy.copy, copy.copy_type = number, placement.copy_type(placement.copies[number - 1])
    return copies


def _lift(models: list[GeneModel], neighbours: int | None) -> LiftedGene:
    gene = build_gene(models)
    lifted = LiftedGene(models[0].gene.record, judge_models(models, neighbours), gene)
    for model in models:
        _add_findings(lifted, model)
    if not (lifted.mutations or lifted.cds_causes):
        return lifted
    # Programs that take a gene's first transcript should get a sound one, and a whole one if there is any.
    incomplete = {own.transcript for own in lifted.mutations if own.kind in (LOST_EXON, DIVERGED_EXON)}
    gene.transcripts.sort(
        key=lambda own: (
            any(cds.label in lifted.cds_causes for cds in own.cdss),
            own.transcript_id in incomplete,
        )
    )
    return lifted


def _add_findings(lifted: LiftedGene, model: GeneModel) -> None:
    """The causes and the mutations of each CDS, the longest first."""
    target, strand_id = model.inputs.target, model.locus.strand_id
    for label, findings in sorted(model.findings.items(), key=lambda own: -own[1].residues):
        verdict = judge_cds(findings)
        if lifted.fate.cause == PROCESSED_PSEUDOGENE:
            lifted.cds_causes[label] = [PROCESSED_PSEUDOGENE]
        elif verdict.causes:
            lifted.cds_causes[label] = verdict.causes
        for mutation in findings.mutations:
            position, _ = target.forward(strand_id, mutation.position, mutation.position + 1)
            lifted.mutations.append(
                ListedMutation(
                    transcript=_transcript_name(lifted.source, label),
                    kind=mutation.kind,
                    exon=mutation.exon + 1,
                    codon=mutation.codon + 1,
                    chrom=model.sequence,
                    position=position % target.length_of(strand_id),
                    is_inactivating=mutation in verdict.inactivating,
                )
            )


def _transcript_name(source: Gene, label: str) -> str:
    return next(
        transcript.transcript_id or cds.cds_id or source.gene_id
        for transcript in source.transcripts
        for cds in transcript.cdss
        if cds.label == label
    )
