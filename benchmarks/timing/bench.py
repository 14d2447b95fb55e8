"""Run orthoduck and its peers in turn, and record each measurement as it is made."""

import compileall
import json
import shutil
import sys
import textwrap
from collections.abc import Callable
from dataclasses import asdict, dataclass, field
from datetime import UTC, datetime
from functools import partial
from pathlib import Path

from benchmarks.timing import commands, inputs
from benchmarks.timing.inputs import Pair
from benchmarks.timing.process import time_process
from benchmarks.timing.report import Measurement

WARM_UP_BASES, UNTIMED_TIMEOUT = 2_000_000, 7200


@dataclass
class Bench:
    data: Path
    results: Path
    threads: list[int]
    memory: str | None
    peers: list[str]
    repeats: int
    timeout: float
    context: dict[str, str]  # written with every measurement
    measurements: list[Measurement] = field(default_factory=list)

    def database(self, pair: Pair) -> Path:
        return self.data / f"{pair.name}.duckdb"

    def warm_up(self, with_genes: bool) -> None:
        """Compile and cache the kernels on a small pair that has every kind of repeat."""
        compileall.compile_dir(inputs.CHECKOUT / "orthoduck", quiet=1)  # as pip does on installing
        pair = inputs.mammal(self.data, WARM_UP_BASES, "chimp", 1)
        for step in (commands.compare, commands.annotate) if with_genes else (commands.compare,):
            self._run_untimed(step(pair, self.database(pair), max(self.threads), self.memory))

    def time_compare(self, pair: Pair) -> None:
        ours = [partial(self._compare, pair, threads) for threads in self.threads]
        self._take_turns([*ours, *(partial(self._peer, pair, name) for name in self.peers)])

    def time_annotate(self, pair: Pair) -> None:
        if not self.database(pair).exists():
            self._run_untimed(commands.compare(pair, self.database(pair), max(self.threads), None))
        self._take_turns([partial(self._annotate, pair, threads) for threads in self.threads])

    def _take_turns(self, contenders: list[Callable[[], bool]]) -> None:
        """Alternate, so that a drift in the machine's speed falls on all alike. One that fails drops out."""
        for _ in range(self.repeats):
            contenders = [run for run in contenders if run()]

    def _compare(self, pair: Pair, threads: int) -> bool:
        command = commands.compare(pair, self.database(pair), threads, self.memory)
        return self._measure(pair, "orthoduck", threads, command, self.database(pair))

    def _peer(self, pair: Pair, name: str) -> bool:
        return self._measure(pair, name, commands.PEERS[name][0], commands.peer(name, pair), None)

    def _annotate(self, pair: Pair, threads: int) -> bool:
        """On a copy, so that every run starts without genes."""
        copy = self.data / f"{pair.name}.annotated.duckdb"
        shutil.copyfile(self.database(pair), copy)
        command = commands.annotate(pair, copy, threads, self.memory)
        return self._measure(pair, "orthoduck annotate", threads, command, copy)

    def _measure(
        self, pair: Pair, tool: str, threads: int, command: list[str], database: Path | None
    ) -> bool:
        outcome, totals = time_process(command, self.timeout, self.data), {}
        print(
            f"{pair.name}, {tool}, threads {threads}: {outcome.seconds:.2f} s, {outcome.status}",
            file=sys.stderr,
        )
        if database or outcome.status != "ok":
            print(textwrap.indent(outcome.log, "    "), end="", file=sys.stderr)
        if database and outcome.status == "ok":
            totals = json.loads(inputs.run_tool("timing.totals", database))
            totals["database_bytes"] = database.stat().st_size
        self._record(Measurement(pair.name, tool, threads, command, outcome, **totals))
        return outcome.status == "ok"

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
