"""The Python API on the example pair.

usage: python examples/explore.py FOLDER     (after make_example.py has written the pair there)
"""

import sys
from pathlib import Path

import orthoduck


def explore(folder: Path) -> None:
    pair = orthoduck.compare(
        folder / "one.fa",
        folder / "two.fa",
        folder / "pair.duckdb",
        genes1=folder / "one.gff3",
        genes2=folder / "two.gff3",
        force=True,
    )
    print("The longest nems", pair.nems().nlargest(3, "length"), sep="\n", end="\n\n")
    print("Synteny blocks, with the inversion", pair.blocks(), sep="\n", end="\n\n")
    print("Genes without an ortholog", pair.why(), sep="\n", end="\n\n")
    print("Parent and daughter copies", pair.copies(), sep="\n", end="\n\n")
    pair.report(folder / "report.html")
    print(f"Open {folder / 'report.html'} in a browser.")


if __name__ == "__main__":
    if len(sys.argv) != 2 or sys.argv[1].startswith("-"):
        sys.exit(__doc__)
    explore(Path(sys.argv[1]))
