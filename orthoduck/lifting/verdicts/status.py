"""The status of a gene that was built, and its causes."""

from typing import NamedTuple

from orthoduck.lifting.models.findings import LOST_EXON, obstacle_within
from orthoduck.lifting.models.gene_model import GeneModel
from orthoduck.lifting.verdicts.transcripts import (
    SHORTENED,
    UNCERTAIN,
    is_processed,
    judge_isoforms,
)
from orthoduck.parameters.lifting import LIFT_VERDICTS

INTACT, CHANGED, PARTIAL, LOST, NOT_FOUND = STATUSES = ("intact", "changed", "partial", "lost", "not found")
PROCESSED_PSEUDOGENE = "processed pseudogene"


class Fate(NamedTuple):
    status: str
    cause: str | None
    identity: float | None = None
    coverage: float | None = None
    neighbours: int | None = None
    found_by: str | None = None


def status_of(causes: list[str]) -> str:
    if any(cause in UNCERTAIN for cause in causes):
        return PARTIAL
    return CHANGED if causes else INTACT


def judge_models(models: list[GeneModel], neighbours: int | None) -> Fate:
    """Of one gene on one sequence, once it is built. A further copy has no count of neighbours."""
    causes = list(dict.fromkeys(cause for model in models for cause in _causes(model, neighbours)))
    status = status_of(causes)
    if status == PARTIAL:
        causes = [cause for cause in causes if cause in UNCERTAIN]
    best = max(models, key=lambda model: model.locus.score)
    return Fate(
        status=status,
        cause=", ".join(causes) or None,
        identity=round(best.identity, 4),
        coverage=round(best.coverage, 4),
        neighbours=neighbours,
        found_by=best.locus.found_by,
    )


def _causes(model: GeneModel, neighbours: int | None) -> list[str]:
    """A gene is judged by its proteins. Without any, by its exons, and then by its carried CDS."""
    if model.is_unchanged:
        return []
    isoforms = [own for label, own in model.findings.items() if label in model.gene.cds_by_label]
    if not isoforms:
        if cause := _cause_in_exons(model):
            return [cause]
        isoforms = list(model.findings.values())
    if not isoforms:
        return []
    if not neighbours and is_processed(max(isoforms, key=lambda own: own.residues)):
        return [PROCESSED_PSEUDOGENE]
    return judge_isoforms(isoforms)


def _cause_in_exons(model: GeneModel) -> str | None:
    locus = model.locus
    if locus.coverage >= LIFT_VERDICTS.whole_coverage:
        return None
    if obstacle := obstacle_within(
        model.inputs.target, locus.strand_id, *model.projection.extrapolated_gene()
    ):
        return obstacle
    exons = model.gene.exonic_spans()
    if len(exons) > 1 and None in model.projection.exons(exons):
        return LOST_EXON
    return SHORTENED if locus.coverage < LIFT_VERDICTS.min_length_ratio else None
