"""What the views derive from the trees, against the definitions on random histories."""

import itertools
from collections import Counter, defaultdict

import numpy as np
import pytest

from orthoduck.database.files import reading_any
from orthoduck.database.group_queries import explain_genes, ortholog_results
from orthoduck.jobs.groups.identity import nearest_relatives
from tests.helpers import MIN_EXAMPLES
from tests.jobs.groups.histories import as_phylogeny, lineal_groups, random_history, store


@pytest.fixture(scope="module", params=range(MIN_EXAMPLES))
def case(request, tmp_path_factory):
    history = random_history(request.param, genomes=2 + request.param % 9)
    inner = (node for node in history.species.preorder() if node.children)
    for number, node in enumerate(inner):
        node.name = f"N{number}"
    with reading_any(store(history, tmp_path_factory.mktemp("history"))) as database:
        yield history, database


def rows(database, query):
    return database.connection.execute(query).fetchall()


def path_to(leaf, node):
    """From the node down to the leaf."""
    below = [child for child in node.children if leaf in child.leaves()]
    return [node, *path_to(leaf, below[0])] if below else [node]


def last_shared(one, two, tree):
    return [node for node in path_to(one, tree) if node in path_to(two, tree)][-1]


def groups_at(species, tree):
    """Two genes of a clade descend from one gene of its ancestor if they parted at it or below it."""
    genes = [leaf for leaf in tree.leaves() if leaf.species in species.leaves()]

    def are_together(one, two):
        parting = last_shared(one, two, tree)
        is_above = parting.is_duplication and parting.species is species
        return parting.species in species.preorder() and not is_above

    return {frozenset(two.name for two in genes if are_together(one, two)) for one in genes}


def test_hierarchical_groups_descend_from_one_gene_of_their_node(case):
    history, database = case
    found = rows(database, "SELECT node, list(gene) FROM hierarchical_group GROUP BY node, hog")
    assert Counter((node, frozenset(genes)) for node, genes in found) == Counter(
        (species.name, group)
        for species in history.species.preorder()
        for tree in history.trees
        for group in groups_at(species, tree)
    )


def test_orthologs_are_parted_by_a_speciation(case):
    history, database = case
    expected = []
    for tree in history.trees:
        pairs = {
            (one, two): parting
            for one, two in itertools.permutations(tree.leaves(), 2)
            if not (parting := last_shared(one, two, tree)).is_duplication
        }
        partners = Counter((one, two.species) for one, two in pairs)
        collateral = {node.children[1] for node in tree.preorder() if node.is_duplication and node.is_decided}
        for (one, two), parting in pairs.items():
            copies = partners[two, one.species], partners[one, two.species]
            relation = "-to-".join("one" if count == 1 else "many" for count in copies)
            is_lineal = None
            if any(one in group and two in group for group in lineal_groups(tree)):
                is_lineal = True
            elif collateral & {*path_to(one, parting)[1:], *path_to(two, parting)[1:]}:
                is_lineal = False
            expected.append((one.species.name, one.name, two.species.name, two.name, relation, is_lineal))
    found = rows(database, "SELECT genome1, gene1, genome2, gene2, relation, is_lineal FROM ortholog_pair")
    assert Counter(found) == Counter(expected)


def test_the_commands_agree_with_the_view(case):
    history, database = case
    pairs = rows(database, "SELECT * EXCLUDE (gene_key1, gene_key2) FROM ortholog_pair WHERE genome1 = 's0'")
    (listed,) = (result.fetchall() for result in ortholog_results(database, "all", ["s0"]))
    assert Counter(listed) == Counter(pairs)
    genomes = dict(rows(database, "SELECT gene1, count(DISTINCT genome2) FROM ortholog_pair GROUP BY gene1"))
    names = {gene.name for gene in history.genes()}
    assert {row[1] for row in explain_genes(database, "best", []).fetchall()} == names - set(genomes)
    assert {row[1]: row[6] for row in explain_genes(database, "best", names).fetchall() if row[6]} == genomes


def test_each_branch_has_its_duplications_gains_and_losses(case):
    history, database = case
    duplications, gains, losses, genes = Counter(), Counter(), Counter(), Counter()
    for tree in history.trees:
        gains[tree.species] += 1
        duplications.update(node.species for node in tree.preorder() if node.is_duplication)
        for species in tree.species.preorder():
            for group in groups_at(species, tree):
                genes[species] += 1
                holders = {leaf.species for leaf in tree.leaves() if leaf.name in group}
                losses.update(child for child in species.children if not holders & set(child.leaves()))
    assert rows(database, "SELECT node, duplications, gains, losses, genes FROM branch_event") == [
        (node.name, duplications[node], gains[node], losses[node], genes[node])
        for node in history.species.preorder()
    ]


def test_similarity_counts_the_groups_that_two_genomes_share(case):
    history, database = case
    orthogroups, lineal = defaultdict(set), defaultdict(set)
    for tree in history.trees + history.unassigned:
        for leaf in tree.leaves():
            orthogroups[leaf.species.name].add(tree)
        for group in lineal_groups(tree):
            for leaf in group:
                lineal[leaf.species.name].add(group[0])
    expected = []
    for one, two in itertools.permutations(sorted(orthogroups), 2):
        shared, either = len(orthogroups[one] & orthogroups[two]), len(orthogroups[one] | orthogroups[two])
        expected.append((one, two, shared, shared / either, len(lineal[one] & lineal[two])))
    assert rows(database, "SELECT * EXCLUDE identity FROM similarity") == expected
    ((aligned, alignable),) = rows(
        database, "SELECT count(identity), count(*) FILTER (orthologs > 0) FROM similarity"
    )
    assert aligned == alignable if len(orthogroups) <= 8 else 0 < aligned <= 2 * len(orthogroups)


@pytest.mark.parametrize("seed", range(MIN_EXAMPLES))
def test_the_nearest_relative_is_nearest_along_the_branches(seed):
    history = random_history(seed, genomes=9, families=0)
    tree, leaves = as_phylogeny(history)[1].species_tree, history.species.leaves()
    tree.length[:] = np.random.default_rng(seed).exponential(size=len(tree.length))
    length = dict(zip(history.species.preorder(), tree.length, strict=True))
    paths = [set(path_to(leaf, history.species)) for leaf in leaves]
    assert nearest_relatives(tree) == {
        one: min(set(range(9)) - {one}, key=lambda two: sum(map(length.get, paths[one] ^ paths[two])))
        for one in range(9)
    }
