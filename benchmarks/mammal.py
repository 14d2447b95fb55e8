"""Write a seeded, synthetic pair of mammal-like genomes.

Each has 24 chromosomes, with Alu-like and L1-like repeats, microsatellites, satellite arrays, segmental
duplications and N gaps in human proportions. Repeats are soft-masked. The folder gets:

  genome1.fa, genome2.fa     the pair
  genes1.gff3, genes2.gff3   their genes; orthologs have the same Name
  planted.tsv                unique matches planted on both strands, as rows of the view nem
"""

import argparse
from contextlib import ExitStack
from pathlib import Path

import numpy as np

from benchmarks.fasta import whole_file, write_record
from benchmarks.sizes import parse_bases
from benchmarks.synthetic import dna, genomes, landmarks
from benchmarks.synthetic.evolution import DISTANCES, Distance
from benchmarks.synthetic.repeats import Transposons

FEWEST_BASES = 500_000


def write_pair(folder: Path, genome_bases: int, distance: Distance, seed: int) -> None:
    rng = np.random.default_rng(seed)
    transposons = Transposons.ancestral(rng)
    lineages = [transposons.successors(distance.substitutions, rng) for _ in range(2)]
    with ExitStack() as stack:
        # Opened first, it is renamed last: a folder with planted.tsv is complete.
        planted = stack.enter_context(whole_file(folder / "planted.tsv"))
        fastas = [stack.enter_context(whole_file(folder / f"genome{number}.fa")) for number in (1, 2)]
        gffs = [stack.enter_context(whole_file(folder / f"genes{number}.gff3")) for number in (1, 2)]
        planted.write(landmarks.PLANTED_HEADER.encode())
        for gff in gffs:
            gff.write(b"##gff-version 3\n")
        for ancestor in genomes.ancestors(genome_bases, transposons, distance, rng):
            pair = [genomes.descend(ancestor, young, distance, rng) for young in lineages]
            rows = landmarks.plant_matches(ancestor.name, pair[0][0], pair[1][0], rng)
            planted.write("".join(rows).encode())
            for number, fasta, gff in zip((1, 2), fastas, gffs, strict=True):
                bases, genes = pair.pop(0)
                write_record(fasta, ancestor.name, dna.to_letters(bases))
                lines = landmarks.gene_lines(number, ancestor.name, genes, ancestor.biotypes)
                gff.write("".join(lines).encode())


def add_evolution_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--distance",
        choices=DISTANCES,
        default="chimp",
        help="chimp (default): 1.2%% of sites differ; mouse: a third of the neutral sites, 5%% conserved",
    )
    parser.add_argument("--seed", type=int, default=1, help="the same seed gives the same files (default: 1)")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path, help="where to write the files")
    parser.add_argument("--bases", type=parse_bases, default="30M", help="of each genome (default: 30M)")
    add_evolution_options(parser)
    options = parser.parse_args()
    if options.bases < FEWEST_BASES:
        parser.error(f"24 chromosomes need at least {FEWEST_BASES:,} bases. Raise --bases.")
    write_pair(options.folder, options.bases, DISTANCES[options.distance], options.seed)


if __name__ == "__main__":
    main()
