"""Run orthoduck and its peers in turn, and record each measurement as it is made."""

import compileall
import json
import shutil
import sys
import tempfile
import textwrap
from collections.abc import Callable
from dataclasses import asdict, dataclass, field, replace
from datetime import UTC, datetime
from functools import partial
from pathlib import Path

from benchmarks.timing import inputs, machine
from benchmarks.timing.commands import Orthoduck
from benchmarks.timing.inputs import Case
from benchmarks.timing.peers import PEERS, Commands, Setting
from benchmarks.timing.process import time_process, time_processes
from benchmarks.timing.report import Measurement

WARM_UP_BASES, UNTIMED_TIMEOUT = 2_000_000, 7200


@dataclass
class Bench:
    data: Path
    results: Path
    job: str  # the command that is timed: compare, annotate, lift or groups
    threads: list[int]
    memory: str | None
    peers: list[str]
    baseline: Path | None  # another checkout
    miniprot_options: list[str]
    repeats: int
    timeout: float
    context: dict[str, str]  # written with every measurement
    measurements: list[Measurement] = field(default_factory=list)

    def warm_up(self, with_proteins: bool) -> None:
        """Compile the kernels: all of them, or those of a small pair that has every kind of repeat."""
        for _, orthoduck in [*self._ours()[-1:], *self._baselines()]:
            compileall.compile_dir(orthoduck.checkout / "orthoduck", quiet=1)  # as pip does on installing
            if with_proteins:
                self._run_untimed(orthoduck.compile())
                continue
            case = inputs.mammal(self.data, WARM_UP_BASES, "chimp", 1)
            self._run_untimed(orthoduck.compare(case, self._database(case, orthoduck)))
            if self.job == "annotate":
                self._run_untimed(orthoduck.annotate(case, self._database(case, orthoduck)))

    def time(self, case: Case) -> None:
        """Alternate, so that a drift in the machine's speed falls on all alike. One that fails drops out."""
        contenders: list[Callable[[Path], Measurement]] = [
            *(partial(self._run_orthoduck, case, *named) for named in self._ours() + self._baselines()),
            *(partial(self._run_peer, case, name) for name in self.peers),
        ]
        for _ in range(self.repeats):
            contenders = [run for run in contenders if self._succeeds(run)]

    def _ours(self) -> list[tuple[str, Orthoduck]]:
        tool = "orthoduck" if self.job == "compare" else f"orthoduck {self.job}"
        return [(tool, Orthoduck(threads, self.memory)) for threads in self.threads]

    def _baselines(self) -> list[tuple[str, Orthoduck]]:
        if self.baseline is None:
            return []
        orthoduck = Orthoduck(max(self.threads), self.memory, self.baseline)
        return [(f"commit {machine.commit(self.baseline)}", orthoduck)]

    def _database(self, case: Case, orthoduck: Orthoduck) -> Path:
        """Another checkout may have another format, so it has a file of its own."""
        mark = ".baseline" if orthoduck.checkout == self.baseline else ""
        return self.data / f"{case.name}{mark}.duckdb"

    def _succeeds(self, run: Callable[[Path], Measurement]) -> bool:
        measurement = self._in_empty_folder(run)
        if "Compiling kernels" in measurement.outcome.log:  # one that the warm-up missed
            measurement = self._in_empty_folder(run)
        self._record(measurement)
        return measurement.outcome.status == "ok"

    def _in_empty_folder(self, run: Callable[[Path], Measurement]) -> Measurement:
        """So that no run finds the work of another."""
        with tempfile.TemporaryDirectory(prefix="run-", dir=self.data) as folder:
            return run(Path(folder))

    def _run_orthoduck(self, case: Case, tool: str, orthoduck: Orthoduck, folder: Path) -> Measurement:
        if self.job in ("lift", "groups"):
            command = orthoduck.lift(case) if self.job == "lift" else orthoduck.groups(case)
            return self._measure(case, tool, orthoduck.threads, [command], folder)
        database = self._database(case, orthoduck)
        if self.job == "annotate":
            if not database.exists():
                self._run_untimed(replace(orthoduck, memory=None).compare(case, database))
            database = shutil.copyfile(database, folder / database.name)  # every run starts without genes
            commands = [orthoduck.annotate(case, database)]
        else:
            commands = [orthoduck.compare(case, database)]
            if "diamond" in self.peers:  # both end with a list of pairs
                commands.append(orthoduck.orthologs(database))
        measurement = self._measure(case, tool, orthoduck.threads, commands, folder)
        if measurement.outcome.status != "ok":
            return measurement
        totals = json.loads(inputs.run_tool("timing.totals", database))
        return replace(measurement, database_bytes=database.stat().st_size, **totals)

    def _run_peer(self, case: Case, name: str, folder: Path) -> Measurement:
        peer = PEERS[name]
        threads = max(self.threads) if peer.is_threaded else 1
        commands = peer.commands(case, Setting(folder, self.data, threads, self.miniprot_options))
        return self._measure(case, name, threads, commands, folder)

    def _measure(self, case: Case, tool: str, threads: int, commands: Commands, folder: Path) -> Measurement:
        outcome = time_processes(commands, self.timeout, folder)
        print(
            f"{case.name}, {tool}, threads {threads}: {outcome.seconds:.2f} s, {outcome.status}",
            file=sys.stderr,
        )
        if tool not in PEERS or outcome.status != "ok":
            print(textwrap.indent(outcome.log, "    "), end="", file=sys.stderr)
        return Measurement(case.name, tool, threads, commands, outcome)

    def _record(self, measurement: Measurement) -> None:
        self.measurements.append(measurement)
        fields = asdict(measurement)
        fields |= (
            fields.pop("outcome") | self.context | {"at": datetime.now(UTC).isoformat(timespec="seconds")}
        )
        with self.results.open("a") as file:
            file.write(json.dumps(fields) + "\n")

    def _run_untimed(self, command: list[str]) -> None:
        outcome = time_process(command, UNTIMED_TIMEOUT, self.data)
        if outcome.status != "ok":
            raise SystemExit(f"{outcome.log}{' '.join(command)}: {outcome.status}")
