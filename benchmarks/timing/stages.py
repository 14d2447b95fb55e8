"""The serial share of each stage, from the times that `orthoduck --verbose` logs.

If a stage uses C processor-seconds in W seconds on n cores, and S of those seconds on one core alone, then
W = S + (C - S) / n. Waiting, for the disk or for other programs, counts as serial.
"""

import re

from benchmarks.timing.report import Measurement

_LINE = re.compile(r"(?m)^(\S.*): ([\d.]+) s, processor ([\d.]+) s")
_SUMMED_HERE = {"Starting", "Between the stages", "In all"}  # the log does not see the process end


def stage_table(run: Measurement) -> str:
    outcome = run.outcome
    stages = [
        (name, float(wall), float(used))
        for name, wall, used in _LINE.findall(outcome.log)
        if name not in _SUMMED_HERE
    ]
    wall, used = (sum(stage[column] for stage in stages) for column in (1, 2))
    stages.append(("Starting, joining, closing", outcome.seconds - wall, outcome.cpu_seconds - used))
    stages.append(("All", outcome.seconds, outcome.cpu_seconds))
    lines = [
        [run.case, "Seconds", "Cores busy", "Serial seconds", "Serial share"],
        ["---"] * 5,
        *([name, *_cells(wall, used, run.threads)] for name, wall, used in stages if wall > 0 < used),
    ]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def _cells(wall: float, used: float, threads: int) -> list[str]:
    serial = min(wall, max(0, (threads * wall - used) / (threads - 1)))
    return [f"{wall:.2f}", f"{used / wall:.2f}", f"{serial:.2f}", f"{min(1, serial / used):.1%}"]
