"""Count the instructions that each kernel runs for a base, from reading two genomes to the end of the sort.

valgrind's callgrind counts them, so the figures do not drift with the machine's load. It does not know
AVX-512, so the kernels are those for AVX2. It is slow, so only one pass is sorted: a sixteenth of the
partitions, as in a run on large genomes.
"""

import argparse
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path
from typing import Any
from unittest import mock

from orthoduck.core.partitioned import engine
from orthoduck.core.rows import open_sink
from orthoduck.core.rules import KEEP_NEM, Search
from orthoduck.core.text import join_text
from orthoduck.readers.genomes.genome_file import read_genome
from orthoduck.runtime.kernels.functions import Kernel

PASSES, MEMORY = 16, 1 << 33
KERNELS_OF_A_PASS = ("scatter_seeds", "find_live_groups", "sort_groups")
# Kernels are entered through libffi. Two idle calls of the C library tell callgrind when one starts and ends.
CALLGRIND = "--tool=callgrind --toggle-collect=ffi_call --zero-before=getppid --dump-before=getpgrp"


def marked_sort(paths: list[str]) -> None:
    """Runs under callgrind. Prints each kernel called, and then the bases and the share that was sorted."""
    prepare = Kernel._prepare

    def prepare_with_marks(kernel: Kernel, *details: Any) -> Any:
        call = prepare(kernel, *details)

        def marked_call(*arguments: Any) -> Any:
            os.getppid()
            result = call(*arguments)
            os.getpgrp()
            print(kernel.function.__name__)
            return result

        return marked_call

    with mock.patch.object(Kernel, "_prepare", prepare_with_marks):
        genomes = [read_genome(path) for path in paths]
        text = join_text([g.packed for g in genomes], [g.segments.end - g.segments.start for g in genomes])
        sorter = engine.PartitionedEngine(text, Search(20, KEEP_NEM, True), 1)
        last_pass = range(sorter.partition_count)[-max(1, sorter.partition_count // PASSES) :]
        sorter.run(last_pass, lambda _: open_sink(len), 1, MEMORY)
    print(text.size, sorter.sizes[last_pass].sum() / sorter.sizes.sum())


def instructions_per_base(paths: list[str]) -> dict[str, float]:
    command = [sys.executable, __file__, "--marked", *paths]
    environment = os.environ | {"NUMBA_CPU_NAME": "x86-64-v3", "OPENBLAS_NUM_THREADS": "1"}
    # callgrind would count each byte of a `rep stosb` as an instruction.
    environment["GLIBC_TUNABLES"] = f"glibc.cpu.x86_rep_stosb_threshold={1 << 30}"
    subprocess.run(
        command, env=environment, check=True, stdout=subprocess.DEVNULL
    )  # this compiles the kernels
    with tempfile.TemporaryDirectory() as folder:
        dumps = Path(folder, "dumps")
        valgrind = [
            "valgrind",
            "-q",
            *CALLGRIND.split(),
            "--combine-dumps=yes",
            f"--callgrind-out-file={dumps}",
        ]
        printed = subprocess.check_output([*valgrind, *command], env=environment, text=True)
        *totals, _at_exit = re.findall(r"(?m)^totals: (\d+)", dumps.read_text())
    *names, bases, share = printed.split()
    counts = defaultdict[str, float](float)
    for name, total in zip(names, totals, strict=True):
        counts[name] += int(total) / int(bases) / (float(share) if name in KERNELS_OF_A_PASS else 1)
    return counts


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("genomes", nargs=2, help="two genomes")
    parser.add_argument("--marked", action="store_true", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.marked:
        marked_sort(options.genomes)
        return
    if not shutil.which("valgrind"):
        parser.error("valgrind is missing. Install it.")
    counts = instructions_per_base(options.genomes)
    print("| Kernel | Instructions a base |\n|---|---|")
    for name, count in [*counts.items(), ("All", sum(counts.values()))]:
        print(f"| {name} | {count:.1f} |")


if __name__ == "__main__":
    main()
