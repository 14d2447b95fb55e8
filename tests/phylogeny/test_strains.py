"""What goes wrong only among many genomes that are nearly the same."""

import random

from orthoduck.parameters.phylogeny import FAMILIES
from orthoduck.phylogeny import shortlists
from tests.orthology.proteomes import drifted, random_genes
from tests.phylogeny.samples import Inferred

ANCESTOR = random_genes(50, seed=1)


def test_identical_paralogs_keep_their_loci_though_some_strains_have_tandem_copies():
    chance, strains = random.Random(1), {}
    genes = [(name, ANCESTOR[12][1] if name == "g37" else protein) for name, protein in ANCESTOR]
    for strain in range(40):
        own = strains[f"s{strain}"] = []
        for name, protein in genes:
            if name in ("g12", "g37"):
                own += [(name, protein), *[(f"{name}copy", protein)] * (chance.random() < 0.2)]
            elif chance.random() > 0.05:
                own.append((name, protein))
    inferred = Inferred(strains)
    for locus in ("g12", "g37"):
        alone = {f"{name}:{locus}" for name, own in strains.items() if f"{locus}copy" not in dict(own)}
        assert alone <= inferred.group_of(min(alone)) <= {name for name in inferred.names if locus in name}


def test_unrelated_genes_that_strains_gained_in_one_place_are_no_faint_orthologs():
    strains = {}
    for strain in range(20):
        gained = random_genes(30, seed=100 + strain, prefix="new")
        strains[f"s{strain}"] = [gene for pair in zip(ANCESTOR, gained, strict=False) for gene in pair]
    expected = {frozenset(f"{strain}:{name}" for strain in strains) for name, _ in ANCESTOR[:30]}
    assert Inferred(strains).groups() == expected


def test_the_shortlists_of_a_giant_family_find_each_copy_in_its_place(monkeypatch):
    """In c and d, the copies have all changed alike, so their leaf is not that of a and b."""
    transposase = random_genes(1, seed=2)
    kinds = dict.fromkeys("ab", transposase) | dict.fromkeys("cd", drifted(transposase, 0.04, 1))
    spacers = random_genes(60, seed=3)
    strains = {name: list(spacers) for name in kinds}
    for name, [(_, protein)] in kinds.items():
        strains[name][5::10] = [(f"copy{number}", protein) for number in range(6)]
        strains[name][:3] = drifted(spacers[:3], 0.02, name in "ab")
    plain = Inferred(strains).groups()
    monkeypatch.setattr(shortlists, "FAMILIES", FAMILIES._replace(max_giant_leaves=2))
    assert Inferred(strains).groups() == plain
    assert plain >= {frozenset(f"{name}:copy{number}" for name in "abcd") for number in range(6)}
