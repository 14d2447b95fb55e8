"""Check a random sample of a database's nems against the definition, by searching the FASTA text.

For each row: the two substrings are equal; the match is maximal; neither interval, extended by a letter at
either end, occurs in the other genome; and the category is MUM exactly when the string is unique in both.
Each genome is read once for the substrings and searched once. The exit status is 1 if anything is wrong.
"""

import argparse
from collections import Counter
from pathlib import Path

import duckdb

from benchmarks.checking.definition import Genome, Match, find_faults
from benchmarks.database import query

FAULTS_SHOWN = 20


def check_sample(database: Path, fasta1: Path, fasta2: Path, rows: int, seed: int) -> list[str]:
    (space,) = query(database, "search_space")
    one, two = Genome(fasta1, frozenset(space["names1"])), Genome(fasta2, frozenset(space["names2"]))
    matches = [Match(**row) for row in query(database, "sample_nems", rows=rows, seed=seed)]
    faults = list(find_faults(matches, one, two, space["min_length"], space["both_strands"]))
    print(f"Sampled nems: {len(matches):,} checked, {len(dict(faults)):,} wrong")
    for category, count in sorted(Counter(match.category for match in matches).items()):
        print(f"  category {category}: {count:,}")
    return [f"{match}: {fault}" for match, fault in faults]


def check_planted(database: Path, path: Path) -> list[str]:
    planted = query(database, "planted_nems", path=str(path))
    far = [row for row in planted if (row["text_position"] or 0) >= 2**32]
    for title, rows in (("Planted matches", planted), ("  beyond position 2^32 of the joined text", far)):
        print(f"{title}: {sum(row['is_nem'] for row in rows):,} of {len(rows):,} found")
    return [f"{row}: it was planted, but is not a nem" for row in planted if not row["is_nem"]]


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("database", type=Path, help="written by orthoduck compare")
    parser.add_argument("genome1", type=Path, help="uncompressed FASTA")
    parser.add_argument("genome2", type=Path, help="uncompressed FASTA")
    parser.add_argument("--planted", type=Path, metavar="TSV", help="matches that must all be nems")
    parser.add_argument("--sample", type=int, default=1000, metavar="N", help="rows of each category (1000)")
    parser.add_argument("--seed", type=int, default=1, help="chooses the sample (1)")
    options = parser.parse_args(arguments)
    for path in (options.database, options.genome1, options.genome2, options.planted):
        if path and not path.is_file():
            parser.error(f"{path} is not a file.")
    if not 0 < options.sample < 1_000_000:
        parser.error("--sample must be between 1 and 999999.")
    try:
        faults = check_planted(options.database, options.planted) if options.planted else []
        faults += check_sample(
            options.database, options.genome1, options.genome2, options.sample, options.seed
        )
    except duckdb.Error as error:
        raise SystemExit(f"Cannot read the matches: {error}") from None
    for fault in faults[:FAULTS_SHOWN]:
        print(fault)
    return 1 if faults else 0


if __name__ == "__main__":
    raise SystemExit(main())
