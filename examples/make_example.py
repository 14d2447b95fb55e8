"""Write a small pair of related genomes with their genes: one.fa, two.fa, one.gff3 and two.gff3.

usage: python examples/make_example.py FOLDER

Both descend from one random ancestor with a family of repeats. Genome two has an inversion, has lost
a gene, and holds a second copy of another. Orthologous genes have the same Name.
"""

import itertools
import random
import sys
from dataclasses import dataclass, replace
from pathlib import Path

STOPS = ("TAA", "TAG", "TGA")
CODONS = [codon for codon in map("".join, itertools.product("ACGT", repeat=3)) if codon not in STOPS]
GENES_PER_CHROMOSOME = 40
SEED = 2015


@dataclass(frozen=True)
class Part:
    """A segment of a chromosome: a gene if it has a name."""

    bases: str
    name: str | None = None
    strand: str = "+"

    def reversed(self) -> "Part":
        return replace(self, strand="-" if self.strand == "+" else "+")

    def forward_bases(self) -> str:
        complement = str.maketrans("ACGTacgt", "TGCAtgca")
        return self.bases if self.strand == "+" else self.bases.translate(complement)[::-1]


def mutated(part: Part, rate: float, chance: random.Random) -> Part:
    if part.name:
        codons = [part.bases[start : start + 3] for start in range(0, len(part.bases), 3)]
        inner = [chance.choice(CODONS) if chance.random() < rate else codon for codon in codons[1:-1]]
        return replace(part, bases="".join([codons[0], *inner, codons[-1]]))
    alphabet = "acgt" if part.bases.islower() else "ACGT"
    bases = (chance.choice(alphabet) if chance.random() < rate else base for base in part.bases)
    return replace(part, bases="".join(bases))


def ancestor(chance: random.Random) -> dict[str, list[Part]]:
    repeat = Part("".join(chance.choices("acgt", k=300)))
    chromosomes: dict[str, list[Part]] = {"chr1": [], "chr2": [], "chr3": []}
    numbers = itertools.count(1)
    for parts in chromosomes.values():
        for _ in range(GENES_PER_CHROMOSOME):
            coding = (
                "ATG" + "".join(chance.choices(CODONS, k=chance.randint(150, 600))) + chance.choice(STOPS)
            )
            parts.append(Part("".join(chance.choices("ACGT", k=chance.randint(300, 1500)))))
            parts.append(Part(coding, f"abc{next(numbers)}", chance.choice("+-")))
            if chance.random() < 0.3:
                parts.append(mutated(repeat, 0.05, chance))
    return chromosomes


def rearranged(chromosomes: dict[str, list[Part]]) -> dict[str, list[Part]]:
    one, two, three = chromosomes.values()
    copied = next(part for part in one if part.name == "abc7")
    return {
        "chr1": [part for part in one if part.name != "abc20"],
        "chr2": two[:30] + [part.reversed() for part in reversed(two[30:60])] + two[60:],
        "chr3": [*three[:45], replace(copied, name="abc7-copy"), Part("N" * 500), *three[45:]],
    }


def write_genome(folder: Path, name: str, chromosomes: dict[str, list[Part]]) -> None:
    fasta, gff, numbers = [], ["##gff-version 3"], itertools.count(1)
    for chromosome, parts in chromosomes.items():
        bases = ""
        for part in parts:
            if part.name:
                span, gene = (
                    f"{len(bases) + 1}\t{len(bases) + len(part.bases)}",
                    f"{name}_{next(numbers):03}",
                )
                attributes = f"ID={gene};Name={part.name};biotype=protein_coding"
                gff.append(f"{chromosome}\texample\tgene\t{span}\t.\t{part.strand}\t.\t{attributes}")
                gff.append(f"{chromosome}\texample\tCDS\t{span}\t.\t{part.strand}\t0\tParent={gene}")
            bases += part.forward_bases()
        fasta += [f">{chromosome}", *(bases[start : start + 60] for start in range(0, len(bases), 60))]
    (folder / f"{name}.fa").write_text("\n".join(fasta) + "\n")
    (folder / f"{name}.gff3").write_text("\n".join(gff) + "\n")


def write_example(folder: Path | str) -> None:
    folder, chance = Path(folder), random.Random(SEED)
    folder.mkdir(parents=True, exist_ok=True)
    common = ancestor(chance)
    for name, chromosomes in (("one", common), ("two", rearranged(common))):
        evolved = {
            key: [mutated(part, 0.015, chance) for part in parts] for key, parts in chromosomes.items()
        }
        write_genome(folder, name, evolved)


if __name__ == "__main__":
    if len(sys.argv) != 2 or sys.argv[1].startswith("-"):
        sys.exit(__doc__)
    write_example(sys.argv[1])
