"""Measure the page of a folder: its size, the cost of writing it, and the time to open it and to show a gene.

  animals   12 proteomes with positions, of about 250,000 genes in all
  bacteria  500 genomes with DNA, of about 2 million genes

Gene families evolve along a random species tree, and their rows are written straight into the database.
Databases are kept in the folder and reused. The exit status is 1 if a page takes 30 MB or 5 seconds.
"""

import argparse
import random
import re
import shutil
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np
from playwright.sync_api import sync_playwright

import orthoduck
from benchmarks.database import QUERIES
from orthoduck.database import files
from orthoduck.database.groups import store_trees
from orthoduck.database.schema import GROUPS
from orthoduck.jobs.groups.tree_columns import gene_tree_columns, leaf_columns, species_columns
from orthoduck.phylogeny.results import NONE, GeneTrees, Role, SpeciesTree
from orthoduck.runtime.resources import Resources

MAX_BYTES, MAX_SECONDS = 30 * 10**6, 5.0


class Case(NamedTuple):
    genomes: int
    old_families: int
    young_families: int  # each begins on a random branch
    unassigned: int  # in each genome
    duplication: float  # the chance on each branch, like the next
    loss: float
    chromosomes: int
    inversions: int  # on each branch


CASES = {
    "animals": Case(12, 15_000, 8_000, 1_500, 0.09, 0.04, 24, 60),
    "bacteria": Case(500, 4_000, 25_000, 20, 0.002, 0.008, 3, 1),
}


def random_tree(genomes: int, chance: random.Random) -> tuple[SpeciesTree, list[list[int]]]:
    """With the children of each node."""
    parents: list[int] = []
    children: list[list[int]] = []
    waiting = [(NONE, genomes)]
    while waiting:
        parent, leaves = waiting.pop()
        if parent != NONE:
            children[parent].append(len(parents))
        if leaves > 1:
            first = chance.randrange(1, leaves)
            waiting += [(len(parents), leaves - first), (len(parents), first)]
        parents.append(parent)
        children.append([])
    is_leaf = np.array([not own for own in children])
    lengths = np.array([chance.expovariate(100) for _ in parents])
    genome = np.where(is_leaf, is_leaf.cumsum() - 1, NONE)
    return SpeciesTree(np.array(parents), genome, lengths, np.where(is_leaf, np.nan, 1.0)), children


def evolved_families(case: Case, children: list[list[int]], chance: random.Random) -> list[tuple[int, ...]]:
    """The nodes of all gene trees in preorder: the parent, species node, family, lineal group and role."""

    def descend(species: int, is_origin: bool = False) -> tuple | None:
        if species and chance.random() < case.duplication:
            below, is_duplication = [descend(species), descend(species)], True
        elif not is_origin and chance.random() < case.loss:
            return None
        elif not children[species]:
            return species, False, []
        else:
            below, is_duplication = [descend(child) for child in children[species]], False
            chance.shuffle(below)  # so that the leaves do not simply follow the species tree
        kept = [child for child in below if child]
        return (species, is_duplication, kept) if len(kept) == 2 else kept[0] if kept else None

    nodes: list[tuple[int, ...]] = []
    origins = [0] * case.old_families + chance.choices(range(1, len(children)), k=case.young_families)
    trees = [tree for origin in origins if (tree := descend(origin, True)) and tree[2]]
    for family, tree in enumerate(trees):
        waiting = [(tree, NONE, len(nodes), Role.NO_COPY)]
        while waiting:
            (species, is_duplication, below), parent, lineal_group, role = waiting.pop()
            number = len(nodes)
            nodes.append((parent, species, family, lineal_group, role, is_duplication, not below))
            if is_duplication:
                waiting += [
                    (below[1], number, number + 1, Role.COLLATERAL),
                    (below[0], number, lineal_group, Role.LINEAL),
                ]
            else:
                waiting += [(child, number, lineal_group, Role.NO_COPY) for child in below]
    return nodes


def gene_orders(tree: SpeciesTree, loci: int, inversions: int, rng: np.random.Generator) -> list[np.ndarray]:
    """For each genome, the place of each locus counted from 1, and negative if it is reversed."""
    orders = [rng.permutation(loci) + 1]
    for parent in tree.parent[1:]:
        order = orders[parent].copy()
        for start in rng.integers(0, loci, inversions):
            end = min(loci, start + int(rng.exponential(loci / 10 / inversions**0.5)))
            order[start:end] = -order[start:end][::-1]
        orders.append(order)
    places = []
    for node in np.flatnonzero(tree.genome != NONE):
        place = np.empty(loci, np.int32)
        place[np.abs(orders[node]) - 1] = np.sign(orders[node]) * np.arange(1, loci + 1)
        places.append(place)
    return places


def make_database(path: Path, case: Case, is_animal: bool) -> None:
    chance, rng = random.Random(1), np.random.default_rng(1)
    species, children = random_tree(case.genomes, chance)
    nodes = np.array(evolved_families(case, children, chance), np.int32).T
    parent, species_node, family, lineal_group, role, is_duplication, is_leaf = nodes
    leaves, extra = np.flatnonzero(is_leaf), case.genomes * case.unassigned
    genome = np.concatenate([species.genome[species_node[leaves]], np.arange(extra) % case.genomes])
    lineal_groups, locus = np.unique(lineal_group[leaves], return_inverse=True)
    places = np.array(gene_orders(species, len(lineal_groups), case.inversions, rng))
    place = places[genome, np.concatenate([locus, rng.integers(0, len(lineal_groups), extra)])]
    by_key = np.lexsort((np.abs(place), genome))
    gene_of_node = np.full(len(parent), NONE)
    gene_of_node[leaves] = np.argsort(by_key)[: len(leaves)]
    lengths = rng.exponential(species.length[species_node])  # none is 0, which is the worst case for the page
    trees = GeneTrees(parent, gene_of_node, species_node, is_duplication.astype(bool), role, lengths)
    none = np.full(extra, NONE)
    genes = leaf_columns(trees, len(genome)) | {
        "gene_key": np.arange(len(genome)),
        "place": genome[by_key],
        "orthogroup": np.concatenate([family[leaves], none])[by_key],
        "lineal_group": np.concatenate([np.where(np.bincount(locus)[locus] > 1, locus, NONE), none])[by_key],
        "chromosome": ((np.abs(place) - 1) * case.chromosomes // len(lineal_groups))[by_key],
        "is_reversed": (place < 0)[by_key],
    }
    names = [
        f"Animal_{number}" if is_animal else f"GCF_{chance.randrange(10**9):09d}.1"
        for number in range(case.genomes)
    ]
    with files.creating(
        draft := path.with_suffix(".partial"), Resources.choose(None, "4GB"), GROUPS
    ) as database:
        database.connection.register("new_gene", genes)
        database.connection.register(
            "new_genome", {"place": np.arange(len(names)), "name": np.array(names, object)}
        )
        values = {"format_version": GROUPS.version, "is_animal": is_animal}
        for statement in database.connection.extract_statements((QUERIES / "fill_groups.sql").read_text()):
            database.connection.execute(
                statement, {name: values[name] for name in statement.named_parameters}
            )
        database.execute("database/groups/store_content", bits=len(lineal_groups) + 2)
        tree_columns = gene_tree_columns(trees, species, genes["orthogroup"])
        store_trees(database, species_columns(species, names), tree_columns)
    draft.replace(path)


def browsing_seconds(path: Path, gene: str, chromium: str) -> list[float]:
    """The time and the CPU time of the page's process to open it, and then the CPU time to show a gene."""
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium).new_page()
        session = page.context.new_cdp_session(page)
        session.send("Performance.enable")

        def cpu_seconds() -> float:
            metrics = session.send("Performance.getMetrics")["metrics"]
            return next(row["value"] for row in metrics if row["name"] == "ProcessTime")

        page.goto(path.resolve().as_uri(), timeout=120_000)
        page.wait_for_selector("body[data-ready]", timeout=120_000)
        opening, opening_cpu = int(page.evaluate("document.body.dataset.ready")) / 1000, cpu_seconds()
        page.evaluate("gene => address.go({ gene }, 'gene')", gene)
        page.wait_for_selector("#gene .gene-tree svg")
        return [opening, opening_cpu, cpu_seconds() - opening_cpu]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path, help="for the databases and the pages")
    parser.add_argument("--case", choices=CASES, action="append", help="repeatable (default: both)")
    parser.add_argument("--scale", type=float, default=1, help="a share of the families, for a trial")
    parser.add_argument("--memory", default="4GB", help="for writing the page (default: 4GB)")
    options = parser.parse_args()
    if not 0.001 <= options.scale <= 10:
        parser.error("--scale must lie between 0.001 and 10.")
    if not (chromium := shutil.which("chromium") or shutil.which("chromium-browser")):
        parser.error("Chromium is not on the PATH. Install it, as with `apt install chromium`.")
    options.folder.mkdir(parents=True, exist_ok=True)
    print("case\tgenes\torthogroups\twriting_cpu_s\tpage_mb\topening_s\topening_cpu_s\tgene_cpu_s\tleft_out")
    missed = False
    for name in options.case or CASES:
        case, database = CASES[name], options.folder / f"{name}-{options.scale:g}x.duckdb"
        counts = ("old_families", "young_families", "unassigned")
        if not database.exists():
            scaled = {field: max(1, round(getattr(case, field) * options.scale)) for field in counts}
            make_database(database, case._replace(**scaled), name == "animals")
        groups = orthoduck.open(database, memory=options.memory)
        facts = groups.summary().iloc[0]
        started = time.process_time()
        page = groups.report()
        writing, size = time.process_time() - started, page.stat().st_size
        gene = groups.sql("SELECT gene_id FROM gene WHERE leaf = 0").iloc[0, 0]
        browsing = browsing_seconds(page, str(gene), chromium)
        left_out = "".join(re.findall(r"this page leaves out (.*)\.", page.read_text(encoding="utf-8")))
        figures = (f"{figure:.2f}" for figure in (writing, size / 1e6, *browsing))
        print(
            name, facts["genes"], facts["orthogroups"], *figures, left_out or "nothing", sep="\t", flush=True
        )
        missed |= size >= MAX_BYTES or browsing[0] >= MAX_SECONDS
    raise SystemExit(int(missed))


if __name__ == "__main__":
    main()
