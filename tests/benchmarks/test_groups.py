"""The scores of groups, and the simulated bacteria and strains."""

import numpy as np

from benchmarks import groups_bacteria as bacteria
from benchmarks import groups_strains as strains
from benchmarks.groups_scores import count_errors, read_groups


def test_errors_are_missed_pairs_and_wrong_ones_among_listed_genes(tmp_path):
    (tmp_path / "groups").write_text("# Species\ta.faa\tb.faa\n2\ta1,a2\tb1,unlisted\n1\t*\tb2\n")
    truths = {("a", "b"): {("a1", "b1"), ("a2", "b2"), ("a3", "b3")}}
    assert count_errors(read_groups(tmp_path / "groups"), truths) == (2, 1)


def test_descendants_differ_from_their_root_and_survive_their_files(tmp_path):
    chance = np.random.default_rng(1)
    root = [[bacteria.Gene(chance.integers(1, 21, 100 + n, np.uint8), True, 1.0) for n in range(600)]]
    leaves = [genes for (genes,) in bacteria.descend(root, 5, chance)]
    origins = [[len(gene.residues) - 100 for gene in genes] for genes in leaves]
    assert len(leaves) == 5
    assert any(len(set(own)) < 600 for own in origins)
    assert any(len(set(own)) < len(own) for own in origins)
    assert any(not gene.is_forward for genes in leaves for gene in genes)
    alike = [np.mean(gene.residues == root[0][len(gene.residues) - 100].residues) for gene in leaves[0]]
    assert 0.6 < np.mean(alike) < 1
    bacteria.write(tmp_path, "leaf", [leaves[0]])
    (again,) = bacteria.read(tmp_path, "leaf", chance)
    assert [(bytes(gene[0]), gene[1]) for gene in again] == [(bytes(gene[0]), gene[1]) for gene in leaves[0]]


def test_a_family_of_the_strains_is_exact_only_as_one_whole_pure_group(tmp_path):
    sizes = strains.make(tmp_path, count=3, genes=4, transpositions=2)
    ids = [line[1:] for path in tmp_path.glob("*.faa") for line in path.read_text().split() if ">" in line]
    assert sizes.total() == len(ids) > sizes["IS"] > 0
    whole, split, *mixed = ([gene for gene in ids if gene.endswith(f"_f{n}")] for n in range(4))
    groups = [whole, split[:1], split[1:], mixed[0] + mixed[1]]
    assert strains.count_exact([{"Orthogroup": ["OG1"], "all": genes} for genes in groups], sizes) == (1, 4)
