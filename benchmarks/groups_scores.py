"""Score groups of genes against true pairs."""

import re
from collections import defaultdict
from pathlib import Path

import pandas as pd

Truths = dict[tuple[str, str], set[tuple[str, str]]]
Groups = list[dict[str, list[str]]]  # the genes of each genome


def read_groups(path: Path) -> Groups:
    """A table with a column a genome, as all the tools write it."""
    table = pd.read_table(path, dtype=str, keep_default_na=False)
    return [
        {str(name).removesuffix(".faa"): re.split(r", ?", cell) for name, cell in row.items()}
        for row in table.to_dict("records")
    ]


def read_truths(folder: Path) -> Truths:
    truths = {}
    for path in folder.glob("truth.*.tsv*"):
        _, one, two = path.name.partition(".tsv")[0].split(".")
        table = pd.read_table(path, dtype=str)
        truths[one, two] = set(zip(table["gene1"], table["gene2"], strict=True))
    return truths


def count_errors(groups: Groups, truths: Truths) -> tuple[int, int]:
    """The true pairs that are missed, and the pairs that are wrongly joined.

    Both genes of a wrong pair are in some truth, and at least one is in that of these two genomes.
    """
    known: dict[str, set[str]] = defaultdict(set)
    for names, truth in truths.items():
        for name, genes in zip(names, zip(*truth, strict=True), strict=True):
            known[name].update(genes)
    missed = wrong = 0
    for (one, two), truth in truths.items():
        made = {(a, b) for group in groups for a in group[one] for b in group[two]}
        listed1, listed2 = map(set, zip(*truth, strict=True))
        missed += len(truth - made)
        wrong += sum(
            a in known[one] and b in known[two] and (a in listed1 or b in listed2) for a, b in made - truth
        )
    return missed, wrong
