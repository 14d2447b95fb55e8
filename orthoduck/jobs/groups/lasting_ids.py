"""Number the groups so that those of an earlier run in the same folder keep their ids."""

import logging
from collections import defaultdict
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from orthoduck.database.files import reading_any
from orthoduck.database.groups import Columns
from orthoduck.database.steps import Database
from orthoduck.errors import OrthoduckError
from orthoduck.phylogeny.results import NONE, GeneFates
from orthoduck.runtime.resources import Resources

Genome = tuple[str, str]  # its name, and the digest of its content


class EarlierRun(NamedTuple):
    genomes: list[Genome]
    genes: Columns  # of the step database/groups/ids/earlier_genes
    next_orthogroup: int
    next_lineal_group: int


class GroupIds(NamedTuple):
    orthogroup: np.ndarray  # of each gene. An unassigned one has a number of its own, as in OrthoFinder
    lineal_group: np.ndarray  # or NONE
    next_orthogroup: int
    next_lineal_group: int


def read_earlier_run(path: Path, resources: Resources) -> EarlierRun:
    if path.exists():
        try:
            with reading_any(path, resources) as database:
                genomes = database.rows("database/groups/ids/earlier_genomes")
                genes = database.execute("database/groups/ids/earlier_genes").fetchnumpy()
                (unused,) = database.rows("database/groups/ids/unused_numbers")
            return EarlierRun(genomes, {name: np.asarray(own) for name, own in genes.items()}, *unused)
        except OrthoduckError:  # it is being replaced by force
            logging.getLogger("orthoduck").warning(
                f"No groups could be read from {path}, so the new ones are numbered afresh."
            )
    columns = ("place", "gene_id", "gene_key", "orthogroup", "lineal_group")
    return EarlierRun([], dict.fromkeys(columns, np.empty(0, np.int64)), 0, 1)


def number_groups(
    database: Database, earlier: EarlierRun, genomes: Sequence[Genome], genes: Columns, fates: GeneFates
) -> GroupIds:
    """`genes` has the key and the id of each gene, and the place of its genome."""
    present_place = _match_genomes(earlier.genomes, genomes)
    present = {name: genes[name] for name in ("gene_key", "gene_id")}
    present["place"] = np.where(np.isin(genes["place"], present_place), genes["place"], NONE)
    before = {name: earlier.genes[name] for name in ("gene_key", "gene_id")}
    before["place"] = present_place[earlier.genes["place"]]

    def number(found: np.ndarray, kind: str, first_unused: int) -> tuple[np.ndarray, int]:
        with database.staged(
            present_gene=present | {"found": found}, earlier_gene=before | {"number": earlier.genes[kind]}
        ):
            result = database.execute("database/groups/ids/number", first_unused=first_unused)
            numbers = np.asarray(result.fetchnumpy()["number"])
        return numbers, max(first_unused, int(numbers.max()) + 1)

    own_group = fates.orthogroup.max() + 1 + genes["gene_key"]
    found = np.where(fates.orthogroup == NONE, own_group, fates.orthogroup)
    orthogroup, next_orthogroup = number(found, "orthogroup", earlier.next_orthogroup)
    lineal_group, next_lineal_group = number(fates.lineal_group, "lineal_group", earlier.next_lineal_group)
    return GroupIds(orthogroup, lineal_group, next_orthogroup, next_lineal_group)


def _match_genomes(earlier: Sequence[Genome], present: Sequence[Genome]) -> np.ndarray:
    """The present place of each earlier genome, or NONE. Content outranks the name, which may be swapped."""
    matched = np.full(len(earlier), NONE)
    keys: list[Callable[[Genome], object]] = [
        lambda genome: genome,
        lambda genome: genome[1],
        lambda genome: genome[0],
    ]
    for key in keys:
        taken, free = set(matched.tolist()), defaultdict(list)
        for place, genome in enumerate(present):
            if place not in taken:
                free[key(genome)].append(place)
        for at, genome in enumerate(earlier):
            if matched[at] == NONE and free[key(genome)]:
                matched[at] = free[key(genome)].pop(0)
    return matched
