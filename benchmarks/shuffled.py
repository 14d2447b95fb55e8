"""Count the calls between the proteins of a comparison once each is shuffled. Every such call is false.

The genes keep their order, so that chance calls can find neighbours.
"""

import argparse
import random
import tempfile
from pathlib import Path

import orthoduck
from benchmarks.database import query


def shuffled(protein: str, share: float, chance: random.Random) -> str:
    """Residues are turned into Q or N until these make up the share, if they do not already."""
    others = [letter for letter in protein if letter not in "QN"]
    kept = chance.sample(others, min(len(others), round((1 - share) * len(protein))))
    letters = kept + [letter for letter in protein if letter in "QN"]
    letters += chance.choices("QN", k=len(protein) - len(letters))
    chance.shuffle(letters)
    return "".join(letters)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("database", type=Path, help="a comparison with proteins")
    parser.add_argument("--share", type=float, default=0, help="the least share of Q and N in each protein")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    chance = random.Random(options.seed)
    with tempfile.TemporaryDirectory() as scratch:
        proteomes, places = ([Path(scratch, f"{side}.{end}") for side in (1, 2)] for end in ("faa", "bed"))
        for genome, proteome, place in zip((1, 2), proteomes, places, strict=True):
            genes = query(options.database, "placed_proteins", genome=genome)
            proteome.write_text(
                "".join(f">{own['id']}\n{shuffled(own['letters'], options.share, chance)}\n" for own in genes)
            )
            place.write_text("".join(f"{own['bed']}\n" for own in genes))
        pair = orthoduck.compare(
            proteomes[0], proteomes[1], Path(scratch, "pair.duckdb"), genes1=places[0], genes2=places[1]
        )
        calls, pairs = pair.orthologs(), pair.orthologs("all")
    print(
        f"{len(calls)} calls, {(calls['confidence'] == 'high').sum()} of them high; {len(pairs)} pairs in all"
    )


if __name__ == "__main__":
    main()
