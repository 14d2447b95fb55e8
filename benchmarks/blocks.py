"""Set the synteny blocks of genes beside MCScanX's, and count the blocks that each finds by chance.

DATABASE is that of a pair whose genes have positions. Both tools chain its rows of ortholog_pair. MCScanX_h
runs if it is on the PATH: with its defaults, which ask for five pairs in a block, and asking for three.
For the chance blocks, the genes of genome 2 trade places at random: anywhere, and within each sequence.
"""

import argparse
import re
import shutil
import subprocess
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import mean, median

from benchmarks.database import QUERIES
from orthoduck.database.files import reading
from orthoduck.database.steps import Database
from orthoduck.orthology.methods import prepared_view
from orthoduck.synteny.gene_blocks import stage_gene_blocks

Blocks = list[list[tuple[int, int]]]  # the keys of the two genes of each pair
COLUMNS = ["Tool", "Blocks", "Median pairs", "Calls in blocks", "Its pairs in orthoduck's blocks"]
COLUMNS += ["Blocks if shuffled", "If shuffled within sequences"]


def orthoduck_blocks(database: Database) -> Blocks:
    stage_gene_blocks(database)
    listing = "SELECT list((gene_key1, gene_key2)) FROM gene_block_pair GROUP BY block_id"
    return [pairs for (pairs,) in database.connection.execute(listing).fetchall()]


def mcscanx_blocks(database: Database, options: list[str]) -> Blocks:
    tables = {
        "pair.gff": (QUERIES / "placed_genes.sql").read_text(),
        "pair.homology": "SELECT 'g' || gene_key1, 'g' || gene_key2 FROM ortholog_pair ORDER BY ALL",
    }
    with tempfile.TemporaryDirectory() as scratch:
        for name, query in tables.items():
            rows = database.connection.execute(query).fetchall()
            Path(scratch, name).write_text("".join("\t".join(map(str, row)) + "\n" for row in rows))
        subprocess.run(["MCScanX_h", "-a", *options, "pair"], cwd=scratch, check=True, capture_output=True)
        return read_collinearity(Path(scratch, "pair.collinearity").read_text())


def read_collinearity(text: str) -> Blocks:
    """The gene of genome 1 comes first, as its sequence's name sorts first."""
    return [
        [(int(one), int(two)) for one, two in re.findall(r"\tg(\d+)\tg(\d+)\t", block)]
        for block in text.split("## Alignment")[1:]
    ]


def chance_blocks(
    database: Database, find: Callable[[Database], Blocks], within_sequences: bool, shuffles: int
) -> float:
    """The mean number of blocks in shuffled gene order."""
    shuffle = (QUERIES / "shuffle_genes.sql").read_text()
    counts = []
    for seed in range(shuffles):
        database.connection.execute(shuffle, {"within_sequences": within_sequences, "seed": seed}).fetchall()
        counts.append(len(find(database)))
    database.connection.execute("DROP TABLE temp.gene")
    return mean(counts)


def print_table(database: Database, tools: dict[str, Callable[[Database], Blocks]], shuffles: int) -> None:
    prepared_view(database, "all")
    database.connection.execute("CREATE TEMP TABLE stored_gene AS FROM gene")
    calls = set(database.connection.execute("SELECT gene_key1, gene_key2 FROM ortholog").fetchall())
    ours = {pair for block in orthoduck_blocks(database) for pair in block}
    print(f"{len(calls):,} calls\n\n| {' | '.join(COLUMNS)} |\n{'| --- ' * len(COLUMNS)}|")
    for name, find in tools.items():
        blocks = find(database)
        pairs = {pair for block in blocks for pair in block}
        cells = [name, f"{len(blocks):,}", f"{median(map(len, blocks)):g}" if blocks else ""]
        cells += [_share(calls & pairs, calls), _share(pairs & ours, pairs)]
        cells += [f"{chance_blocks(database, find, within, shuffles):.1f}" for within in (False, True)]
        print(f"| {' | '.join(cells)} |", flush=True)


def _share(part: set[tuple[int, int]], whole: set[tuple[int, int]]) -> str:
    return f"{len(part) / len(whole):.1%}" if whole else ""


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("database", type=Path, metavar="DATABASE")
    parser.add_argument("--shuffles", type=int, default=10, help="of each kind (%(default)s)")
    options = parser.parse_args(arguments)
    if options.shuffles < 1:
        parser.error("--shuffles must be at least 1.")
    tools: dict[str, Callable[[Database], Blocks]] = {"orthoduck": orthoduck_blocks}
    if shutil.which("MCScanX_h"):
        tools["MCScanX"] = partial(mcscanx_blocks, options=[])
        tools["MCScanX -s 3"] = partial(mcscanx_blocks, options=["-s", "3"])
    with reading(options.database) as database:
        print_table(database, tools, options.shuffles)
    if "MCScanX" not in tools:
        print("\nNot on the PATH: MCScanX_h")


if __name__ == "__main__":
    main()
