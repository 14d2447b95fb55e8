"""The parts of the hits and calls that `test_hits.py` does not see, each against a slow twin."""

import math
import random
from collections import Counter
from pathlib import Path
from unittest import mock

import duckdb
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from orthoduck.database import files
from orthoduck.database.steps import Database
from orthoduck.orthology import hits, steps
from orthoduck.orthology.region_sums import Weights, sum_regions
from orthoduck.orthology.regions import Regions
from orthoduck.orthology.shared_kmers import count_shared_kmers
from orthoduck.parameters.orthology import CONTEXT, EVIDENCE
from tests.helpers import random_dna, reverse_complement
from tests.orthology.hit_cases import Case, compared, random_case
from tests.orthology.hit_twin import Gene


@given(st.integers(0, 10**6), st.sampled_from([1, 5, 1000]))
def test_the_sums_are_those_of_the_regions_however_small_the_table(seed, most_rows):
    chance = random.Random(seed)
    weights = Weights(1.9, np.log2([chance.randint(30, 5000) for _ in range(10)]))
    rows = [
        (chance.randrange(10), chance.randrange(10), 0, chance.randint(1, 60), chance.randint(1, 3))
        for _ in range(200)
    ]
    bases, millibits = Counter(), Counter()
    for gene, other, _, length, copies in rows:
        bits = 1.9 * length - weights.position_bits[[gene, other]].sum() - EVIDENCE.nem_margin_bits
        bases[gene, other] += length * copies
        millibits[gene, other] += round(1000 * max(bits, 0))

    regions = Regions.allocate(len(rows))
    for column, values in zip(regions, zip(*rows, strict=True), strict=True):
        column[:] = values
    halves = [Regions(*(column[half] for column in regions)) for half in (slice(80), slice(80, None))]
    found_bases, found_millibits = Counter(), Counter()
    for sums in sum_regions(halves, weights, most_rows):
        for gene, other, own_bases, own_millibits in zip(*sums, strict=True):
            found_bases[gene, other] += own_bases
            found_millibits[gene, other] += own_millibits
    assert (found_bases, found_millibits) == (bases, millibits)


def test_the_hits_do_not_depend_on_the_order_of_the_occurrences(tmp_path):
    pair = compared(tmp_path, random_case(3))
    with files.writing(pair.path) as database:
        sql = database.connection.execute
        before = sql("FROM class_hit").fetchall()
        sql("CREATE TEMP TABLE shuffled AS FROM occurrence ORDER BY hash(start, strand)")
        sql("DELETE FROM occurrence; INSERT INTO occurrence FROM shuffled")
        with mock.patch.object(hits, "BATCH_OCCURRENCES", 20), hits.nem_hits(database) as found:
            found.score()
        assert sql("FROM class_hit").fetchall() == before != []


def test_a_base_is_worth_less_between_genomes_that_share_a_bias(tmp_path):
    chance = random.Random(1)
    genomes = [
        {"c": "".join(chance.choices("ATCG", [at, at, 1 - at, 1 - at], k=size))}
        for at, size in ((0.8, 32_000), (0.7, 6400))
    ]
    one, two = ((own["c"].count("C") + own["c"].count("G")) / len(own["c"]) for own in genomes)
    pair = compared(tmp_path, Case(genomes, [[Gene("a", "c", 0, 9)], [Gene("b", "c", 0, 9)]], 30, []))
    with files.reading(pair.path) as database:
        bits = steps.WEIGH_BASES.run(database)
    exact = -math.log2((one * two + (1 - one) * (1 - two)) / 2)
    assert bits == pytest.approx(exact)


def test_shared_kmers_are_counted_in_the_genes_own_bases_around_runs_of_n(tmp_path):
    letters = random_dna(900)
    gapped = letters[:333] + "N" * 40 + letters[373:600] + "N" + letters[601:]
    genomes = {"c": "NN" + gapped}, {"d": reverse_complement(letters)}
    spans = [(0, 902), (101, 345), (340, 360), (350, 777)]
    genes = [Gene(f"a{start}", "c", start, end) for start, end in spans], [Gene("b", "d", 150, 850)]
    pair = compared(tmp_path, Case(genomes, genes, 20, []))
    with files.reading(pair.path) as database:
        found = count_shared_kmers(database, np.array([0, 2, 4, 6]), np.array([1, 1, 1, 1]))
    own = [genomes[0]["c"][start:end] for start, end in spans]
    expected = [sum(bases[at : at + 16] in letters[50:750] for at in range(len(bases) - 15)) for bases in own]
    assert found.tolist() == expected
    assert expected[2] == 0 < expected[1]


def neighbours_by_definition(gene, ranks, partners):
    called = sorted((other for other in partners if other % 2 == gene % 2), key=ranks.get)
    before = [other for other in called if ranks[other] < ranks[gene]][-CONTEXT.neighbours_per_side :]
    after = [other for other in called if ranks[other] > ranks[gene]][: CONTEXT.neighbours_per_side]
    return {
        other for other in before + after if abs(ranks[other] - ranks[gene]) <= CONTEXT.max_neighbour_distance
    }


@given(st.integers(0, 10**6), st.sampled_from([0, 0.1, 0.9]))
def test_the_agreeing_calls_of_any_pair_follow_the_definition(seed, called_share):
    chance = random.Random(seed)
    ones, twos = range(0, 140, 2), range(1, 140, 2)
    first_end, second_end = chance.randrange(70), chance.randrange(70, 140)
    ranks = {
        gene: (((row > first_end) + (row >= 70) + (row > second_end)) << 32) + row
        for row, gene in enumerate([*ones, *twos])
    }
    moved = sorted(twos, key=lambda gene: gene + chance.gauss(0, 6))
    calls = [call for call in zip(ones, moved, strict=True) if chance.random() < called_share]
    partners = dict(calls) | {two: one for one, two in calls}
    around = {gene: neighbours_by_definition(gene, ranks, partners) for gene in ranks}
    expected = {
        (one, two): sum(partners[near] in around[two] for near in around[one]) for one in ones for two in twos
    }
    with duckdb.connect() as connection:
        sql = connection.execute
        sql(
            "CREATE TABLE ranked_gene AS SELECT unnest(?) AS gene_key, unnest(?) AS rank",
            [[*ranks], [*ranks.values()]],
        )
        sql(
            "CREATE TABLE pair AS FROM range(0, 140, 2) AS one(gene_key1), range(1, 140, 2) AS two(gene_key2)"
        )
        sql(
            "CREATE TABLE called_pair AS SELECT *, 0 AS neighbours FROM pair "
            "WHERE 1000 * gene_key1 + gene_key2 IN ?",
            [[-1, *(1000 * one + two for one, two in calls)]],
        )
        database = Database(connection, Path())
        for step in (steps.DEFINE_MACROS, steps.NUMBER_CALLS, steps.FIND_NEIGHBOURS):
            step.run(database)
        found = sql("FROM agreeing_calls('pair')").fetchall()
    assert {row[:2]: row[2] for row in found} == {pair: count for pair, count in expected.items() if count}
