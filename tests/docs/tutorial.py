"""Run the `console` blocks of the tutorial, and of the pages that use its data.

`python -m tests.docs.tutorial` writes their present output into the pages, and saves their figures.
"""

import contextlib
import itertools
import os
import re
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.helpers import invoke

ROOT = Path(__file__).parents[2]
_NAMES = ["tutorial", "orthologs", "copies", "blocks", "overlaps", "control", "concordance", "exports"]
_NAMES += ["net-concordance", "report", "lift"]
PAGES = [ROOT / "docs" / f"{name}.md" for name in _NAMES]
_BLOCK = re.compile(r"(?<=^```console\n).*?(?=^```)", re.M | re.S)
_COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n", re.M)
_DURATION = re.compile(r"\b\d+(\.\d+)? (s|min)\b")


def refreshed(folder):
    """The text of each page with what its commands print now. They run in turn, from an empty folder."""
    (folder / "examples").symlink_to(ROOT / "examples")

    def transcript(block):
        return "".join(f"$ {command}\n{_output(command)}" for command in _COMMAND.findall(block[0]))

    with contextlib.chdir(folder):
        return {page: _BLOCK.sub(transcript, page.read_text(encoding="utf-8")) for page in PAGES}


def without_durations(text):
    return _DURATION.sub("TIME", text)


def _output(command):
    """orthoduck runs in this process, and the rest of its pipe in a shell. Notices come first."""
    first, _, rest = command.replace("\\\n", "").partition(" | ")
    program, *arguments = shlex.split(first)
    if program == "cd":
        os.chdir(*arguments)
        return ""
    if program == "orthoduck":
        result = invoke(*arguments)
        assert result.returncode == 0, f"{command}\n{result.stderr}"
        notices = _in_steady_order(result.stderr.splitlines())
        printed = _shell(rest, result.stdout) if rest else result.stdout
    else:
        notices, printed = [], _shell(re.sub("^python", shlex.quote(sys.executable), command))
    return "".join(f"{line}\n" for line in _lined_up(notices + printed.splitlines()))


def _in_steady_order(notices):
    """Genomes are read side by side, so the notices of their genes may come in any order."""
    steady = []
    for of_genes, run in itertools.groupby(notices, key=lambda line: "translated cleanly" in line):
        lines = list(run)
        steady += sorted(lines) if of_genes else lines
    return [line for line in steady if not line.startswith("Compiling")]


def _shell(script, text=""):
    result = subprocess.run(["sh", "-c", script], input=text, capture_output=True, text=True, check=False)
    assert (result.returncode, result.stderr) == (0, ""), script
    return result.stdout


def _lined_up(lines):
    for _, table in itertools.groupby(lines, key=lambda line: line.count("\t")):
        rows = [line.split("\t") for line in table]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        for row in rows:
            yield "  ".join(map(str.ljust, row, widths)).rstrip()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for page, text in refreshed(Path(scratch)).items():
            page.write_text(text, encoding="utf-8")
        for figure in Path(scratch).rglob("groups-*.svg"):
            (ROOT / "docs/images" / figure.name).write_bytes(figure.read_bytes())
