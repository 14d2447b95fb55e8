"""Write a copy of a genome with the substitutions, indels and inversions that part the synthetic pair."""

import argparse
from pathlib import Path

import numpy as np

from benchmarks.fasta import read_records, whole_file, write_record
from benchmarks.mammal import add_evolution_options
from benchmarks.synthetic import dna, evolution
from benchmarks.synthetic.evolution import DISTANCES, Distance, Intervals


def write_mutated_copy(source: Path, target: Path, distance: Distance, seed: int) -> None:
    rng = np.random.default_rng(seed)
    distance = distance.both_branches()  # the original stays as it is
    with whole_file(target) as file:
        for name, letters in read_records(source):
            bases = dna.from_letters(letters)
            if letters:
                conserved = evolution.choose_conserved(bases, distance.conserved, rng)
                bases = evolution.diverge(bases, conserved, distance.substitutions, rng)
                bases = evolution.restructure(bases, Intervals.none(), conserved, distance, rng)[0]
            write_record(file, name, dna.to_letters(bases))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", type=Path, help="an uncompressed FASTA file")
    parser.add_argument("target", type=Path, help="the FASTA file to write")
    add_evolution_options(parser)
    options = parser.parse_args()
    if not options.source.is_file():
        parser.error(f"{options.source} is not a file.")
    write_mutated_copy(options.source, options.target, DISTANCES[options.distance], options.seed)


if __name__ == "__main__":
    main()
