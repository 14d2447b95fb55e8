"""From the placements to the lifted genes: build each, with its parts and copies, and judge it."""

from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

from orthoduck.lifting.inputs import LiftInputs
from orthoduck.lifting.models.gene_model import GeneModel
from orthoduck.lifting.models.isoforms import align_isoforms
from orthoduck.lifting.models.joining import build_gene
from orthoduck.lifting.placing.loci import Locus
from orthoduck.lifting.placing.placement import Placement
from orthoduck.lifting.verdicts.absence import judge_absence
from orthoduck.lifting.verdicts.status import PARTIAL, Fate, judge_models
from orthoduck.readers.annotations.records import Gene
from orthoduck.runtime.progress import Advance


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
    mutations: list[ListedMutation] = field(default_factory=list)


def lift_genes(inputs: LiftInputs, placements: list[Placement], advance: Advance) -> list[LiftedGene]:
    """In the order of the source, each gene followed by its other parts and its copies."""
    loci = [locus for own in placements if own.locus for locus in (own.locus, *own.parts, *own.copies)]
    models = {locus: GeneModel(inputs, locus) for locus in loci}
    align_isoforms(inputs, list(models.values()))
    genes, lifted = inputs.source.genes, []
    # A record whose parts lie apart was placed as several genes.
    for _, numbers in groupby(range(len(genes)), key=lambda number: id(genes[number].record)):
        first, *others = numbers
        own = [placements[number] for number in (first, *others)]
        if any(placement.locus for placement in own):
            lifted += _lift_parts(own, models)
            if not others:
                lifted += _lift_copies(placements[first], models)
        else:
            fate = judge_absence(inputs.target, genes[first], placements[first])
            lifted.append(LiftedGene(genes[first].record, fate))
        advance(len(own))
    return lifted


def _lift_parts(placements: list[Placement], models: dict[Locus, GeneModel]) -> list[LiftedGene]:
    """One for each sequence on which a record lies. Its models are taken out, which frees their memory."""
    by_sequence: dict[str, list[GeneModel]] = {}
    for placement in placements:
        if placement.locus:
            model = models.pop(placement.locus)
            by_sequence.setdefault(model.sequence, []).append(model)
    further_parts = [[models.pop(locus)] for placement in placements for locus in placement.parts]
    parts = [_lift(group, placements[0].neighbours) for group in (*by_sequence.values(), *further_parts)]
    for number, part in enumerate(parts, start=1):
        part.part = number
        if len(parts) > 1:
            part.fate = part.fate._replace(status=PARTIAL, cause="split over sequences")
        elif not all(placement.locus for placement in placements):
            part.fate = part.fate._replace(status=PARTIAL, cause="a part was not found")
    return parts


def _lift_copies(placement: Placement, models: dict[Locus, GeneModel]) -> list[LiftedGene]:
    copies = [_lift([models.pop(locus)], neighbours=None) for locus in placement.copies]
    for number, copy in enumerate(copies, start=1):
        copy.copy = number
    return copies


def _lift(models: list[GeneModel], neighbours: int | None) -> LiftedGene:
    gene = build_gene(models)
    cds_causes = {label: causes for label, causes in models[0].causes_by_label.items() if causes}
    return LiftedGene(models[0].gene.record, judge_models(models, neighbours), gene, cds_causes)
