"""Time `orthoduck lift` beside miniprot, and score both against the annotation of the second genome.

TRUTH is a table with the columns gene1 and gene2; if it has a `type`, only its one2one rows count. A gene is
placed if half of the coding bases of its first transcript lie within its partner, and else misplaced. It is
also exact if one of its transcripts has the very coding exons of one of the partner's. A false alarm is
a gene of these pairs that orthoduck calls changed or lost.

With --plant, known mutations are put into the partners instead, and the verdicts on them are counted. TRUTH
may then be `self`, if the two genomes are one.
"""

import argparse
import gzip
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from benchmarks import planting
from benchmarks.groups import timed
from benchmarks.timing import machine
from benchmarks.timing.process import Outcome
from orthoduck.proteins.codons import translate
from orthoduck.readers.annotations import fit_annotation, read_annotation
from orthoduck.readers.annotations.records import Gene

Exons = list[tuple[str, int, int]]
Models = dict[str, list[Exons]]  # the coding exons of each transcript, by gene


class Score(NamedTuple):
    pairs: int
    placed: int
    exact: int
    misplaced: int


def score(lifted: Models, known: Models, truth: list[tuple[str, str]]) -> Score:
    pairs = [(lifted.get(one), known[two]) for one, two in truth if two in known]
    found = [(ours, theirs) for ours, theirs in pairs if ours]
    placed = [(ours, theirs) for ours, theirs in found if _lies_within(ours[0], theirs)]
    exact = sum(any(exons in theirs for exons in ours) for ours, theirs in placed)
    return Score(len(pairs), len(placed), exact, len(found) - len(placed))


def _lies_within(exons: Exons, partner: list[Exons]) -> bool:
    names, starts, ends = zip(*(exon for own in partner for exon in own), strict=True)
    low, high = min(starts), max(ends)
    shared = sum(max(min(end, high) - max(start, low), 0) for name, start, end in exons if name == names[0])
    return 2 * shared >= sum(end - start for _, start, end in exons)


def _exons(gene: Gene) -> list[Exons]:
    return [sorted(part[:3] for part in coding.parts) for coding in gene.cdss]


def read_models(path: Path) -> Models:
    return {gene.gene_id: _exons(gene) for gene in read_annotation(str(path), []).genes if gene.cdss}


def read_miniprot(path: Path) -> Models:
    """The best alignment of each protein, which is written first."""
    models: Models = {}
    for line in path.read_text().splitlines():
        fields = line.split("\t")
        if line[0] != "#" and fields[2] == "mRNA":
            exons: Exons = []
            models.setdefault(fields[8].partition("Target=")[2].split()[0], [exons])
        elif line[0] != "#" and fields[2] == "CDS":
            exons.append((fields[0], int(fields[3]) - 1, int(fields[4])))
            exons.sort()
    return models


def read_truth(path: Path) -> list[tuple[str, str]]:
    table = pd.read_csv(path, sep="\t", dtype=str)
    table = table[table["type"] == "one2one"] if "type" in table else table
    return list(zip(table["gene1"], table["gene2"], strict=True))


def read_bases(genome: Path) -> dict[str, bytes]:
    with (gzip.open if genome.suffix == ".gz" else open)(genome, "rb") as file:
        records = (record.partition(b"\n") for record in (b"\n" + file.read()).split(b"\n>")[1:])
        return {title.split()[0].decode(): b"".join(body.split()).upper() for title, _, body in records}


def read_fates(path: Path) -> pd.DataFrame:
    """The main row of each gene."""
    return (
        pd.read_csv(path, sep="\t", dtype=str, keep_default_na=False)
        .drop_duplicates("gene")
        .set_index("gene")
    )


def false_alarms(fates: pd.DataFrame, truth: list[tuple[str, str]]) -> int:
    return int(fates["status"].reindex([one for one, _ in truth]).isin(["changed", "lost"]).sum())


def write_longest_proteins(genome: Path, genes: Path, output: Path) -> None:
    letters = read_bases(genome)

    def gather(names: Sequence[str], starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
        pieces = (letters[name][start:end] for name, start, end in zip(names, starts, ends, strict=True))
        return np.frombuffer(b"".join(pieces), np.uint8)

    lengths = {name: len(own) for name, own in letters.items()}
    fitted = fit_annotation(read_annotation(str(genes), []), lengths, str(genome))
    cdss = {gene.gene_id: coding for gene in fitted.genes if (coding := gene.longest_cds)}
    proteins = zip(cdss, translate(list(cdss.values()), gather).letters(), strict=True)
    output.write_text("".join(f">{name}\n{protein}\n" for name, protein in proteins))


def run_orthoduck(options: argparse.Namespace, scratch: Path) -> tuple[Outcome, Models]:
    files = [options.genome1, options.genome2, "--genes", options.genes1, "-o", "lifted.gff3", "--force"]
    files += ["--fates", "fates.tsv"]
    command = [sys.executable, "-m", "orthoduck", "lift", *map(str, files), "--threads", str(options.threads)]
    return _quickest(command, scratch, options.runs), read_models(scratch / "lifted.gff3")


def run_miniprot(options: argparse.Namespace, scratch: Path) -> tuple[Outcome, Models]:
    """Its time includes its index, and leaves out making the proteins."""
    write_longest_proteins(options.genome1, options.genes1, scratch / "proteins.faa")
    words = [
        "miniprot",
        "--gff",
        f"-t{options.threads}",
        *shlex.split(options.miniprot),
        str(options.genome2),
    ]
    command = ["sh", "-c", f"exec {shlex.join(words)} proteins.faa > miniprot.gff3"]
    return _quickest(command, scratch, options.runs), read_miniprot(scratch / "miniprot.gff3")


def _quickest(command: list[str], scratch: Path, runs: int) -> Outcome:
    return min((timed(command, scratch) for _ in range(runs)), key=lambda outcome: outcome.seconds)


def print_planted(options: argparse.Namespace, scratch: Path) -> None:
    bases = read_bases(options.genome2)
    lengths = {name: len(own) for name, own in bases.items()}
    genes = fit_annotation(read_annotation(str(options.genes2), []), lengths, str(options.genome2)).genes
    if options.truth.name == "self":
        source_of = {gene.gene_id: gene.gene_id for gene in genes}
    else:
        source_of = {two: one for one, two in read_truth(options.truth)}
    mutated, planted = planting.plant(bases, genes, set(source_of), options.plant)
    options.genome2, options.runs = scratch / "planted.fa", 1
    options.genome2.write_bytes(
        b"".join(b">%b\n%b\n" % (name.encode(), own) for name, own in mutated.items())
    )
    run_orthoduck(options, scratch)
    fates = read_fates(scratch / "fates.tsv")
    outcomes: dict[str, list[bool]] = {kind: [] for kind in (*planting.RIGHT_STATUSES, "all")}
    for gene, kind in planted.items():
        fate = fates.loc[source_of[gene]]
        for row in (kind, "all"):
            outcomes[row].append(planting.is_right(kind, fate["status"], fate["mutations"]))
    print("| Mutation | Planted | Judged right |\n| --- | --- | --- |")
    for kind, own in outcomes.items():
        print(f"| {kind} | {len(own):,} | {sum(own):,} |")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    for name in ("genome1", "genome2", "genes1", "genes2", "truth"):
        parser.add_argument(name, type=lambda text: Path(text).resolve(), metavar=name.upper())
    parser.add_argument("--miniprot", default="", metavar="OPTIONS", help='such as --miniprot="-G 3000"')
    parser.add_argument("--alone", action="store_true", help="leave out miniprot")
    parser.add_argument("--threads", type=int, default=2, help="for both tools (%(default)s)")
    parser.add_argument("--runs", type=int, default=3, help="the quickest counts (%(default)s)")
    parser.add_argument("--plant", type=int, metavar="SEED", help="judge planted mutations instead")
    options = parser.parse_args()
    if options.plant is not None:
        with tempfile.TemporaryDirectory() as scratch:
            print_planted(options, Path(scratch))
        return
    if not options.alone and not shutil.which("miniprot"):
        parser.error("miniprot is not on PATH. Install it, or use --alone.")
    known, truth = read_models(options.genes2), read_truth(options.truth)
    print(
        "| Tool | True pairs | Placed | Exact | Misplaced | False alarms | Seconds | CPU seconds | Peak MB |"
    )
    print(f"{'| --- ' * 9}|")
    for run in [run_orthoduck, run_miniprot][: 2 - options.alone]:
        with tempfile.TemporaryDirectory() as scratch:
            outcome, lifted = run(options, Path(scratch))
            fates = Path(scratch, "fates.tsv")
            alarms = f"{false_alarms(read_fates(fates), truth):,}" if fates.exists() else ""
        counts = " | ".join(f"{count:,}" for count in score(lifted, known, truth))
        costs = f"{outcome.seconds:.1f} | {outcome.cpu_seconds:.1f} | {outcome.peak_bytes / 1e6:,.0f}"
        print(f"| {run.__name__.removeprefix('run_')} | {counts} | {alarms} | {costs} |")
    versions = list(machine.describe([]).values())
    if not options.alone:
        versions.append("miniprot " + subprocess.check_output(["miniprot", "--version"], text=True).strip())
    print("\n" + "; ".join(versions))


if __name__ == "__main__":
    main()
