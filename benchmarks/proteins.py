"""Write the longest protein of each gene under the gene's id, as the peers that take proteins need them."""

import argparse
from pathlib import Path

from benchmarks.lift import write_longest_proteins


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ("genome", "genes", "output"):
        parser.add_argument(name, type=Path, metavar=name.upper())
    options = parser.parse_args()
    partial = options.output.with_suffix(".partial")
    write_longest_proteins(options.genome, options.genes, partial)
    partial.replace(options.output)


if __name__ == "__main__":
    main()
