"""Measurements as a Markdown table."""

from collections import defaultdict
from dataclasses import dataclass
from statistics import median

from benchmarks.timing.process import Outcome


@dataclass(frozen=True)
class Measurement:
    """One run. The fields that come from the database are None for a peer or a failure."""

    case: str
    tool: str
    threads: int
    commands: list[list[str]]
    outcome: Outcome
    database_bytes: int | None = None
    bases: int | None = None
    nems: int | None = None
    rbhs: int | None = None


LEGEND = (
    "Seconds and busy cores are the median of the runs, and memory the highest peak of one process. Time\n"
    "per base counts the bases other than N in both genomes. Ratio is the row's time over orthoduck's\n"
    "with the most threads."
)


def table(measurements: list[Measurement]) -> str:
    groups = defaultdict(list)
    for run in measurements:
        groups[run.case, run.tool, run.threads].append(run)
    rows = [_row(runs, _baseline(runs[0].case, list(groups.values()))) for runs in groups.values()]
    columns = [column for column in rows[0] if any(row[column] for row in rows)]
    lines = [columns, ["---"] * len(columns), *([row[column] for column in columns] for row in rows)]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def _seconds(runs: list[Measurement]) -> float | None:
    """The median, unless a run failed."""
    return median(run.outcome.seconds for run in runs) if runs[-1].outcome.status == "ok" else None


def _baseline(case: str, groups: list[list[Measurement]]) -> float | None:
    ours = [runs for runs in groups if runs[0].case == case and runs[0].tool.startswith("orthoduck")]
    return _seconds(max(ours, key=lambda runs: runs[0].threads))


def _row(runs: list[Measurement], baseline: float | None) -> dict[str, str]:
    last, seconds = runs[-1], _seconds(runs)
    ratio = f"{seconds / baseline:.2f}" if seconds and baseline else ""
    if baseline and last.outcome.status == "timeout":
        ratio = f"> {last.outcome.seconds / baseline:.2f}"
    cores_busy = median(run.outcome.cpu_seconds / run.outcome.seconds for run in runs)
    return {
        "Input": last.case,
        "Tool": last.tool,
        "Threads": str(last.threads),
        "Runs": str(len(runs)),
        "Seconds": f"{seconds:.2f}" if seconds else f"{last.outcome.status} after {last.outcome.seconds:.1f}",
        "Ratio": ratio,
        "Cores busy": f"{cores_busy:.2f}" if seconds and cores_busy else "",
        "ns/base": f"{1e9 * seconds / last.bases:.1f}" if seconds and last.bases else "",
        "Peak MB": f"{max(run.outcome.peak_bytes for run in runs) / 1e6:,.0f}",
        "Database MB": f"{last.database_bytes / 1e6:,.1f}" if last.database_bytes else "",
        "Nems": "" if last.nems is None else f"{last.nems:,}",
        "RBHs": f"{last.rbhs:,}" if last.rbhs else "",
    }
