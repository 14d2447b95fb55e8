"""The user's species tree: checked against the genomes before any work."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from difflib import get_close_matches
from pathlib import Path
from typing import NamedTuple

import numpy as np

from orthoduck.errors import InputError
from orthoduck.phylogeny.results import NONE, SpeciesTree
from orthoduck.readers.annotations.records import examples
from orthoduck.readers.newick import Tree, read_newick

_MOST_NAMED = 8


class GivenTree(NamedTuple):
    tree: Tree
    genome_of_leaf: dict[int, str]

    def of_genomes(self, names: Sequence[str]) -> SpeciesTree:
        """With the genomes numbered in this order. Inner nodes may have more than two children."""
        place = {name: at for at, name in enumerate(names)}
        genome = np.full(len(self.tree.parent), NONE)
        for leaf, name in self.genome_of_leaf.items():
            genome[leaf] = place[name]
        return SpeciesTree(
            np.array(self.tree.parent), genome, np.array(self.tree.length), np.array(self.tree.support)
        )


def read_given_tree(path: Path, genomes: Sequence[str]) -> GivenTree:
    tree = read_newick(path)
    leaves = sorted(set(range(len(tree.parent))) - set(tree.parent))
    names = _genomes_named([tree.name[leaf] for leaf in leaves], genomes)
    if problems := _misfits(names, genomes):
        remedy = "Each leaf must have the name of one genome, as in the headings of orthogroups.tsv."
        raise InputError(path, f"the tree does not fit the genomes. {' '.join(problems)} {remedy}")
    if (branches := tree.parent.count(0)) > 2:
        raise InputError(
            path,
            f"the tree is unrooted: it has {branches} branches at the top. Root it on an outgroup, as in "
            "((A,B),C); or leave out --species-tree.",
        )
    return GivenTree(tree, dict(zip(leaves, names, strict=True)))


def named_in_tree(path: Path, genomes: Sequence[str]) -> set[str]:
    tree = read_newick(path)
    leaves = set(range(len(tree.parent))) - set(tree.parent)
    return set(_genomes_named([tree.name[leaf] for leaf in leaves], genomes)) & set(genomes)


def _genomes_named(labels: list[str], genomes: Sequence[str]) -> list[str]:
    """Newick writes a space as an underscore, and programs differ in whether they turn it back."""
    exact, by_spelling = set(genomes), defaultdict(list)
    for genome in genomes:
        by_spelling[genome.replace(" ", "_")].append(genome)
    names = []
    for label in labels:
        alike = by_spelling[label.replace(" ", "_")]
        names.append(alike[0] if label not in exact and len(alike) == 1 else label)
    return names


def _misfits(names: list[str], genomes: Sequence[str]) -> list[str]:
    counts, known = Counter(names), set(genomes)
    missing = [genome for genome in genomes if genome not in counts]
    unknown = [name for name in counts if name not in known]
    kinds = {
        "Not a genome": [_with_near_miss(name, missing or genomes) for name in unknown[: _MOST_NAMED + 1]],
        "Missing from the tree": list(map(repr, missing)),
        "Repeated": [repr(name) for name, count in counts.items() if count > 1],
    }
    return [f"{kind}: {examples(found, _MOST_NAMED)}." for kind, found in kinds.items() if found]


def _with_near_miss(name: str, genomes: Sequence[str]) -> str:
    by_lower_case, lower = {genome.lower(): genome for genome in genomes}, name.lower()
    similar = get_close_matches(lower, by_lower_case, 1) or [
        genome for genome in by_lower_case if genome.startswith(lower) or lower.startswith(genome)
    ]
    return f"{name!r} (did you mean {by_lower_case[similar[0]]!r}?)" if similar else repr(name)
