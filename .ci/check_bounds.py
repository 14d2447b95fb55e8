"""Take generated genomes through the gene stages with bounds checks, and require the usual results.

usage: python .ci/check_bounds.py
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent))

from examples.make_example import write_example
from tests.evolved import Rates, evolve, write_genomes

SPECIES_TREE = "((a:0.03,b:0.03):0.25,(c:0.1,d:0.1):0.2);"
# Genome b is close to a, and c is distant: their genes are found by different kernels.
COMMANDS = (
    "compare ../in/a.fa ../in/c.fa --genes1 ../in/a.gff3 --genes2 ../in/c.gff3 -o pair.duckdb",
    "orthologs pair.duckdb --method all -o orthologs.tsv",
    "lift ../in/a.fa ../in/b.fa --genes ../in/a.gff3 --copies -o close.gff3",
    "lift ../in/a.fa ../in/c.fa --genes ../in/a.gff3 -o distant.gff3",
    "groups ../in -o groups",
    "export groups/groups.duckdb -f core-codons -o core.fna",
    # In the example, the DNA between genes is conserved too, and one gene has a young copy.
    "compare ../one.fa ../two.fa --genes1 ../one.gff3 --genes2 ../two.gff3 -o example.duckdb",
    "blocks example.duckdb -o blocks.tsv",
    "lift ../one.fa ../two.fa --genes ../noncoding.gff3 --copies -o noncoding.gff3",
)
RESULTS = (
    "orthologs.tsv",
    "close.gff3",
    "distant.gff3",
    "groups/orthogroups.tsv",
    "core.fna",
    "blocks.tsv",
    "noncoding.gff3",
)


def write_inputs(folder: Path) -> None:
    write_genomes(evolve(SPECIES_TREE, seed=1, rates=Rates(founders=120)), folder / "in")
    write_example(folder)
    coding = (folder / "one.gff3").read_text()
    noncoding = coding.replace("\tCDS\t", "\texon\t").replace("protein_coding", "lncRNA")
    (folder / "noncoding.gff3").write_text(noncoding)


def results_in(folder: Path, checks_bounds: bool) -> dict[str, bytes]:
    folder.mkdir()
    environment = os.environ | {"ORTHODUCK_CHECK_BOUNDS": "1" if checks_bounds else "0"}
    for command in COMMANDS:
        print(f"{folder.name}: orthoduck {command}", flush=True)
        arguments = [sys.executable, "-m", "orthoduck", "--quiet", *command.split()]
        subprocess.run(arguments, cwd=folder, env=environment, stdout=subprocess.DEVNULL, check=True)
    return {name: (folder / name).read_bytes() for name in RESULTS}


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        write_inputs(Path(scratch))
        checked = results_in(Path(scratch, "checked"), checks_bounds=True)
        usual = results_in(Path(scratch, "usual"), checks_bounds=False)
    if differing := [name for name in RESULTS if checked[name] != usual[name]]:
        sys.exit(f"With bounds checks these results differ: {', '.join(differing)}")
    print("No index is out of bounds, and the results are the usual ones.")


if __name__ == "__main__":
    main()
