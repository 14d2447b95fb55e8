"""The closing lines of `lift`. Each gene counts once, under its status and its first cause."""

from collections import Counter

from orthoduck.api.lift import FateRow, LiftResult
from orthoduck.lifting.verdicts.status import STATUSES

_MOST_CAUSES = 3


def summary_lines(result: LiftResult) -> list[str]:
    genes = [row for row in result.rows if (row.copy, row.part) == (0, 1)]
    coding = [row for row in genes if row.gene in result.coding_genes]
    others = [row for row in genes if row.gene not in result.coding_genes]
    lines = [*_block("Coding", coding), *_block("Noncoding", others)]
    if copies := sum(row.copy > 0 for row in result.rows):
        lines.append(f"{'Copies':<11}{copies:>7,}")
    return lines


def _block(title: str, genes: list[FateRow]) -> list[str]:
    if not genes:
        return []
    lines = [f"{title:<11}{len(genes):>7,} genes"]
    for status in STATUSES:
        own = [row for row in genes if row.status == status]
        share = len(own) / len(genes)
        lines.append(f"{status.capitalize():<11}{len(own):>7,} {share:6.1%}  {_causes(own)}".rstrip())
    return lines


def _causes(genes: list[FateRow]) -> str:
    counts = Counter(row.cause.split(", ")[0] for row in genes if row.cause)
    listed = counts.most_common(_MOST_CAUSES)
    if rest := counts.total() - sum(count for _, count in listed):
        listed.append(("other", rest))
    return "; ".join(f"{count:,} {cause}" for cause, count in listed)
