"""The command lines of orthoduck that are timed."""

import sys
from dataclasses import dataclass
from pathlib import Path

from benchmarks.timing.inputs import CHECKOUT, Case


@dataclass(frozen=True)
class Orthoduck:
    """The code of one checkout, run by this Python."""

    threads: int
    memory: str | None
    checkout: Path = CHECKOUT

    def compare(self, case: Case, database: Path) -> list[str]:
        genes = [f"--genes{number}={path}" for number, path in enumerate(case.genes, start=1)]
        return self._command("compare", *case.files, "-o", database, *genes, "--force")

    def orthologs(self, database: Path) -> list[str]:
        return self._command("orthologs", database)

    def annotate(self, case: Case, database: Path) -> list[str]:
        """For a synthetic pair, whose genes lie beside its genomes."""
        genes1, genes2 = (case.files[0].with_name(f"genes{number}.gff3") for number in (1, 2))
        return self._command("annotate", database, "--genes1", genes1, "--genes2", genes2)

    def lift(self, case: Case) -> list[str]:
        outputs = ["-o", "lifted.gff3", "--fates", "fates.tsv"]
        return self._command("lift", *case.files, "--genes", *case.genes, *outputs)

    def groups(self, case: Case) -> list[str]:
        return self._command("groups", *case.files, "-o", "groups")

    def compile(self) -> list[str]:
        return self._command("compile")

    def _command(self, *arguments: str | Path) -> list[str]:
        program = ["env", f"PYTHONPATH={self.checkout}", sys.executable, "-m", "orthoduck", "-v"]
        memory = ["--memory", self.memory] if self.memory else []
        return [*program, *map(str, arguments), "--threads", str(self.threads), *memory]
