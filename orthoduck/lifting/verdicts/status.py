"""The status of a gene that was built, and its causes."""

from typing import NamedTuple

from orthoduck.lifting.models.causes import LOST_EXON, OBSTACLES, SHORTENED, obstacle_within
from orthoduck.lifting.models.gene_model import GeneModel
from orthoduck.parameters.lifting import LIFT_VERDICTS

INTACT, CHANGED, PARTIAL, LOST, NOT_FOUND = STATUSES = ("intact", "changed", "partial", "lost", "not found")


class Fate(NamedTuple):
    status: str
    cause: str | None
    identity: float | None = None
    coverage: float | None = None
    neighbours: int | None = None
    found_by: str | None = None


def status_of(causes: list[str]) -> str:
    if any(cause in OBSTACLES for cause in causes):
        return PARTIAL
    return CHANGED if causes else INTACT


def judge_models(models: list[GeneModel], neighbours: int | None) -> Fate:
    """Of one gene on one sequence, once it is built."""
    causes = list(dict.fromkeys(cause for model in models for cause in _causes(model)))
    status = status_of(causes)
    if status == PARTIAL:  # what the assembly hides may explain any mutation
        causes = [cause for cause in causes if cause in OBSTACLES]
    best = max((model.locus for model in models), key=lambda locus: locus.score)
    return Fate(
        status=status,
        cause=", ".join(causes) or None,
        identity=round(best.identity, 4),
        coverage=round(best.coverage, 4),
        neighbours=neighbours,
        found_by=best.found_by,
    )


def _causes(model: GeneModel) -> list[str]:
    """A gene is judged by its longest protein; without one, by its exons, and then by its first CDS."""
    if model.is_unchanged:
        return []
    if model.alignments:
        return model.longest_cds_causes
    if cause := _cause_in_exons(model):
        return [cause]
    return next(iter(model.causes_by_label.values()), [])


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
