"""Broken genes and pieces in the trees, the counts and the events, against pruning by recursion."""

import random
from collections import Counter

import pytest

from orthoduck.database.files import reading_any
from orthoduck.exports.groups import genes as gene_lists
from orthoduck.exports.groups.folder import prepare_folder
from tests.helpers import MIN_EXAMPLES
from tests.jobs.groups.histories import random_history, store
from tests.jobs.groups.test_views import groups_at, rows


@pytest.fixture(scope="module", params=range(MIN_EXAMPLES))
def case(request, tmp_path_factory):
    """Some genes are broken, and some of those are further pieces of another gene of their genome."""
    history, chance = (
        random_history(request.param, genomes=2 + request.param % 6),
        random.Random(request.param),
    )
    for number, node in enumerate(node for node in history.species.preorder() if node.children):
        node.name = f"N{number}"
    broken = [gene for gene in history.genes() if chance.random() < 0.4]
    amendments = [f"UPDATE gene SET status = 'broken' WHERE gene_id IN {[gene.name for gene in broken]}"]
    pieces = set()
    for tree in history.trees:
        longest = {}
        for gene in (leaf for leaf in tree.leaves() if leaf in broken):
            if longest.setdefault(gene.species, gene) is not gene:
                pieces.add(gene)
                key = f"(SELECT gene_key FROM gene WHERE gene_id = '{longest[gene.species].name}')"
                amendments.append(f"UPDATE gene SET piece_of = {key} WHERE gene_id = '{gene.name}'")
    folder = tmp_path_factory.mktemp("flawed")
    with (
        reading_any(store(history, folder, ";".join(amendments))) as database,
        pytest.MonkeyPatch.context() as patch,
    ):
        patch.setattr(gene_lists, "_GENES_PER_BATCH", 1 + request.param)
        prepare_folder(database, folder / "out", with_fasta=False)()
        orthogroup_of = dict(rows(database, "SELECT gene_id, orthogroup FROM gene"))
        trees = {orthogroup_of[tree.leaves()[0].name]: tree for tree in history.trees}
        yield history, dict(sorted(trees.items())), set(broken), pieces, database, folder / "out"


def table(path):
    return [line.split("\t") for line in path.read_text().splitlines()]


def pruned(node, dropped, length=0.5):
    """The node that takes this one's place, the length of its branch, and the same for its children."""
    if not node.children:
        return None if node in dropped else (node, length, [])
    kept = [child for child in node.children if pruned(child, dropped)]
    if len(kept) == 2:
        return node, length, [pruned(child, dropped) for child in kept]
    return pruned(kept[0], dropped, length + 0.5) if kept else None


def newick(node, length, children, numbers):
    branch = f":{length:g}" if length else ""
    if not children:
        return f"{node.species.name}_{node.name}{branch}"
    tags = f"[&&NHX:S={node.species.name}:D=Y]" if node.is_duplication else ""
    return f"({','.join(newick(*child, numbers) for child in children)})n{numbers.index(node)}{branch}{tags}"


def test_written_trees_have_only_the_sound_genes(case):
    _, trees, broken, _, _, out = case
    assert table(out / "gene_trees.tsv")[1:] == [
        [name, newick(left[0], None, left[2], list(tree.preorder())) + ";"]
        for name, tree in trees.items()
        if (left := pruned(tree, broken))
    ]


def test_the_pieces_of_one_gene_count_once(case):
    _, trees, _, pieces, database, out = case
    counts = Counter(
        (name, leaf.species.name)
        for name, tree in trees.items()
        for leaf in tree.leaves()
        if leaf not in pieces
    )
    assert {(name, genome): genes for name, genome, genes in rows(database, "FROM gene_count")} == counts
    (_, *genomes, _), *lines = table(out / "orthogroups.GeneCount.tsv")
    by_genome = {name: [counts[name, genome] for genome in genomes] for name in trees}
    assert lines == [[name, *map(str, own), str(sum(own))] for name, own in by_genome.items()]
    totals = rows(database, "SELECT orthogroup, genes FROM orthogroup ORDER BY 1")
    assert totals == [(name, sum(own)) for name, own in by_genome.items()]


def test_a_further_piece_is_no_event(case):
    history, trees, _, pieces, database, _ = case
    duplications, genes, names = Counter(), Counter(), {piece.name for piece in pieces}
    for tree in trees.values():
        for node in tree.preorder():
            if node.is_duplication and all(set(child.leaves()) - pieces for child in node.children):
                duplications[node.species] += 1
        for species in tree.species.preorder():
            genes[species] += sum(bool(group - names) for group in groups_at(species, tree))
    found = rows(database, "SELECT duplications, genes FROM branch_event")
    assert [row[0] for row in found] == [duplications[node] for node in history.species.preorder()]
    for node, (_, count) in zip(history.species.preorder(), found, strict=True):
        assert node.children or count == genes[node]
    assert rows(database, "FROM branch_event WHERE losses < 0") == []


def test_the_hierarchical_tables_are_the_view_with_all_annotated_genes(case):
    *_, database, out = case
    listed = []
    for path in (out / "hierarchical_groups").iterdir():
        (_, _, _, *genomes), *lines = table(path)
        for hog, orthogroup, _, *cells in lines:
            listed += [(hog, orthogroup, *cell) for cell in zip(genomes, cells, strict=True) if cell[1]]
    query = "SELECT hog, orthogroup, genome, string_agg(gene, ', ' ORDER BY gene) FROM hierarchical_group"
    assert sorted(listed) == sorted(rows(database, f"{query} WHERE node LIKE 'N%' GROUP BY ALL"))
