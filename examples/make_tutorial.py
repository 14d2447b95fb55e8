"""Write the data of docs/tutorial.md: the example pair, an assembly without genes, and a folder of genomes.

usage: python -m examples.make_tutorial FOLDER     (in the clone)
"""

import random
import sys
from dataclasses import replace
from pathlib import Path

from examples.make_example import SEED, Part, ancestor, mutated, rearranged, write_example, write_genome

Genome = dict[str, list[Part]]


def diverged(genome: Genome, rate: float, chance: random.Random) -> Genome:
    return {name: [mutated(part, rate, chance) for part in parts] for name, parts in genome.items()}


def without(genome: Genome, gene: str) -> Genome:
    return {name: [part for part in parts if part.name != gene] for name, parts in genome.items()}


def damaged(part: Part) -> Part:
    if part.name == "abc5":  # a premature stop codon
        return replace(part, bases=part.bases[:150] + "TAA" + part.bases[153:])
    if part.name == "abc50":  # a frameshift
        return replace(part, bases=part.bases[:300] + part.bases[301:])
    if part.name == "abc90":  # an assembly gap over the second half
        half = len(part.bases) // 2
        return replace(part, bases=part.bases[:half] + "N" * half)
    return part


def write_assembly(folder: Path, common: Genome, chance: random.Random) -> None:
    """It has lost one gene, and three others are damaged."""
    genome = without(diverged(common, 0.03, chance), "abc30")
    write_genome(folder, "new", {name: list(map(damaged, parts)) for name, parts in genome.items()})
    (folder / "new.gff3").unlink()


def write_four_genomes(folder: Path, common: Genome, chance: random.Random) -> None:
    """The tree is ((ash, birch), (cedar, fir)). The first two lost abc20 and copied abc7; fir lost abc60."""
    folder.mkdir(exist_ok=True)
    left, right = diverged(rearranged(common), 0.04, chance), diverged(common, 0.04, chance)
    for name, parent in (("ash", left), ("birch", left), ("cedar", right), ("fir", without(right, "abc60"))):
        write_genome(folder, name, diverged(parent, 0.03, chance))


def write_tutorial(folder: Path) -> None:
    write_example(folder)
    common, chance = ancestor(random.Random(SEED)), random.Random(SEED + 1)
    write_assembly(folder, common, chance)
    write_four_genomes(folder / "genomes", common, chance)


if __name__ == "__main__":
    if len(sys.argv) != 2 or sys.argv[1].startswith("-"):
        sys.exit(__doc__)
    write_tutorial(Path(sys.argv[1]))
