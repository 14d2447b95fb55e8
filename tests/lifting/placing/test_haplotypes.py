"""Runs of genes on an assembly with two haplotypes, and the kinds of their copies."""

from itertools import pairwise, product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from orthoduck.lifting.placing.haplotypes import Option, cheapest_path, step_cost
from tests.helpers import random_dna
from tests.lifting.genomes import evolved, lift, make_genome

GENOME = make_genome(24, seed=1, sizes=[300, 300])
ONE, TWO = evolved(GENOME, 0.004, seed=2), evolved(GENOME, 0.004, seed=3)
LOCUS = st.tuples(st.integers(0, 2), st.sampled_from([0, 1000, 500_000]), st.sampled_from([0, 0.01, 0.1]))


def at(number):
    return 2 * number + 1


def with_stop(genome, number):
    gene = genome[at(number)]
    bases = gene.pieces[0][1]
    return [gene.changed(0, bases[:240] + "TAA" + bases[243:]) if part is gene else part for part in genome]


@given(st.lists(st.lists(LOCUS, min_size=1, max_size=3), min_size=1, max_size=5))
def test_the_path_is_the_cheapest_of_all(drawn):
    genes = [
        [Option(0, n, 0, 1000 * n, 1000 * n + 500, *locus) for locus in own] for n, own in enumerate(drawn)
    ]

    def cost(path):
        return sum(option.cost for option in path) + sum(step_cost(*pair) for pair in pairwise(path))

    assert cost(cheapest_path(genes)) == pytest.approx(min(map(cost, product(*genes))))


def test_a_run_stays_on_one_haplotype(tmp_path):
    fates, _ = lift(tmp_path, GENOME, {"one": ONE, "two": TWO})
    assert (len(fates), fates["chrom"].nunique()) == (24, 1)


def test_a_run_leaves_its_haplotype_only_for_a_gene_that_is_broken_or_missing(tmp_path):
    two = [*TWO[: at(17)], *TWO[at(17) + 1 :]]
    fates, _ = lift(tmp_path, GENOME, {"one": with_stop(ONE, 6), "two": two})
    assert set(fates["status"]) == {"intact"}
    assert fates["chrom"][["g6", "g17"]].tolist() == ["two", "one"]
    assert sum(one != other for one, other in pairwise(fates["chrom"])) == 1


def test_a_copy_is_an_allele_only_among_its_neighbours_and_has_its_own_status(tmp_path):
    stray = [random_dna(300, 4), *evolved([GENOME[at(3)]], 0.02, seed=5), random_dna(300, 6)]
    two = with_stop(TWO, 6)
    two.insert(at(12), *evolved([GENOME[at(12)]], 0.03, seed=7))
    fates, _ = lift(tmp_path, GENOME, {"one": ONE, "two": two, "stray": stray}, copies=True)
    copies = fates[fates["copy"] > 0]
    alleles, paralogs = (copies[copies["copy_type"] == kind] for kind in ("allele or homoeolog", "paralog"))
    assert alleles["gene"].tolist() == [f"g{n}" for n in range(24)]
    assert paralogs[["gene", "chrom"]].values.tolist() == [["g3", "stray"], ["g12", "two"]]
    assert fates["status"][["g6", "g6_copy1"]].tolist() == ["intact", "changed"]
    assert (
        "ID=g6_copy1;copy=1;copy_type=allele or homoeolog;status=changed" in (tmp_path / "b.gff3").read_text()
    )
