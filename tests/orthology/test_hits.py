from unittest import mock

import pytest
from hypothesis import given
from hypothesis import strategies as st

from orthoduck.orthology import hits
from tests.helpers import kept_open, random_dna, reverse_complement
from tests.orthology import hit_twin as twin
from tests.orthology.hit_cases import Case, by_pair, case_of, compared, random_case
from tests.orthology.hit_twin import Gene

HITS = """
SELECT one.gene_id AS gene1, two.gene_id AS gene2, score, rival1, rival2
FROM hit JOIN gene AS one ON one.gene_key = gene_key1 JOIN gene AS two ON two.gene_key = gene_key2
"""
RBH_COLUMNS = ("score", "runner_up1", "runner_up2", "tied")


@given(
    seed=st.integers(0, 10**6),
    keep=st.sampled_from(["nem", "non-nested", "all"]),
    bin_width=st.sampled_from([7, 1, 16, 256]),
    batch=st.sampled_from([60, 10**6]),
    memory_share=st.sampled_from([0, 0.2]),
    threads=st.sampled_from([1, 3]),
)
def test_hits_and_rbhs_equal_the_twins(tmp_path_factory, seed, keep, bin_width, batch, memory_share, threads):
    case = random_case(seed)
    sizes = {"BATCH_OCCURRENCES": batch, "BATCH_REGIONS": batch // 10, "LEAST_COVERAGE_BYTES": 40}
    sizes |= {"SLICE_SHARE": memory_share, "COVERAGE_SHARE": memory_share}
    with mock.patch.multiple(hits, NARROWEST_BIN=bin_width, WIDEST_BIN=bin_width, **sizes):
        pair = compared(tmp_path_factory.mktemp("case"), case, keep=keep, threads=threads)
    with kept_open(pair):
        scored, rbhs = pair.sql(HITS), pair.orthologs("rbh")
    scores = twin.hit_scores(case)
    assert by_pair(scored, "score", "rival1", "rival2") == {
        genes: (score, *twin.rivals(scores, genes)) for genes, score in scores.items()
    }
    assert by_pair(rbhs, *RBH_COLUMNS) == twin.reciprocal_best_hits(scores)

    covered = twin.covered_bases(case)
    lengths = {gene.gene_id: gene.end - gene.start for genes in case.genes for gene in genes}
    for genes, coverages in by_pair(rbhs, "coverage1", "coverage2").items():
        shares = [bases / lengths[gene] for bases, gene in zip(covered[genes], genes, strict=True)]
        assert coverages == pytest.approx(shares, abs=1e-4)


def test_the_random_cases_hold_what_is_hard():
    cases = [random_case(seed) for seed in range(15)]
    assert {match[5:] for case in cases for match in case.matches} >= {
        (strand, category) for strand in "+-" for category in (1, 4, 5, 6)
    }
    best = [hit for case in cases for hit in twin.reciprocal_best_hits(twin.hit_scores(case)).values()]
    assert {tied for *_, tied in best} == {True, False}
    assert any(gene.end > len(case.genomes[0][gene.chrom]) for case in cases for gene in case.genes[0])


def test_a_reverse_match_joins_the_start_of_one_to_the_end_of_the_other(tmp_path):
    letters = random_dna(100)
    genes = [Gene("a", "c", 0, 40)], [Gene("facing", "c", 70, 100), Gene("level", "c", 0, 40)]
    pair = compared(tmp_path, case_of(({"c": letters}, {"c": reverse_complement(letters)}), genes, 20))
    assert by_pair(pair.sql(HITS), "score") == {("a", "facing"): (30,)}
    assert by_pair(pair.orthologs("rbh"), "coverage1", "coverage2") == {("a", "facing"): (0.75, 1.0)}


def test_identical_copies_tie_and_an_embedded_one_does_not_score(tmp_path):
    letters = random_dna(60)
    genomes = {"c": letters}, {"x": letters, "y": letters, "part": letters[5:55]}
    genes = [Gene("a", "c", 10, 50)], [Gene(chrom, chrom, 0, 50) for chrom in genomes[1]]
    pair = compared(tmp_path, case_of(genomes, genes, 20), keep="all")
    assert by_pair(pair.orthologs("rbh"), *RBH_COLUMNS) == {("a", copy): (40, 40, 0, True) for copy in "xy"}
    assert set(pair.rbhs("nem+em").gene2) == {"x", "y", "part"}
    assert pair.rbhs("mum").empty


def test_identical_genes_are_scored_once_and_listed_all(tmp_path):
    letters, copies = random_dna(60), 30
    genome = {"c": "N".join([letters, reverse_complement(letters)] * (copies // 2))}
    starts = [61 * copy + 10 for copy in range(copies)]  # alternately odd, and so on the reverse strand
    genes = [[Gene(f"{side}{start}", "c", start, start + 40) for start in starts] for side in "ab"]
    pair = compared(tmp_path, Case((genome, genome), genes, 20, []))
    assert len(pair.sql("FROM class_hit")) == len(pair.sql("FROM class_coverage")) == 1
    assert pair.summary().loc[0, "rbhs"] == copies**2
    assert by_pair(pair.orthologs("rbh"), *RBH_COLUMNS, "coverage1", "coverage2") == {
        (one.gene_id, two.gene_id): (40, 40, 40, True, 1, 1) for one in genes[0] for two in genes[1]
    }
