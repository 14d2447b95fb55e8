"""The two estimates of the chance that a call joins paralogs, each against a slow twin."""

import random
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

import duckdb
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from orthoduck.database.steps import Database
from orthoduck.orthology import steps
from orthoduck.parameters.orthology import MISSING_PARTNERS


class Call(NamedTuple):
    gene_key1: int
    gene_key2: int
    identity: float | None
    neighbours: int
    holes: int


class Unpaired(NamedTuple):
    gene_key: int
    identity: float
    neighbours: int


def random_identity(chance):
    """In 64ths, so that ties are common, and none lies on the edge of a window."""
    return chance.randint(16, 64) / 64


def random_calls(chance):
    calls = []
    for number in range(chance.choice([0, 1, 10, 150])):
        identity = random_identity(chance) if chance.random() < 0.95 else None
        if chance.random() < 0.6:
            calls.append(Call(2 * number, 2 * number + 1, identity, chance.randint(1, 8), holes=0))
        else:
            calls.append(Call(2 * number, 2 * number + 1, identity and identity / 2, 0, chance.randrange(3)))
    return calls


def chances_by_sql(step, result, **tables):
    """Each table is its columns, as SQL declares them, and its rows."""
    with duckdb.connect() as connection:
        for name, (columns, rows) in tables.items():
            connection.execute(f"CREATE TABLE {name} ({columns})")
            if rows:
                connection.append(name, pd.DataFrame(rows))
        database = Database(connection, Path())
        steps.DEFINE_MACROS.run(database)
        step.run(database)
        return dict(connection.execute(f"SELECT gene_key1, paralog_chance FROM {result}").fetchall())


def chances_beside_holes(calls):
    calls = [call for call in calls if call.identity is not None]
    syntenic = [call.identity for call in calls if call.neighbours]
    percentile = {
        call: Fraction(2 * sum(other <= call.identity for other in syntenic) + 1, 2 * (len(syntenic) + 1))
        for call in calls
    }
    chances = {}
    for holes in (1, 2):
        alike = [call for call in calls if call.holes == holes]
        orthologs = 2 * (sum(percentile[call] > 0.5 for call in alike) + 1)
        excess = {}
        for call in alike:
            low, high = percentile[call] / 2, min(2 * percentile[call], 1)
            observed = sum(low <= percentile[other] <= high for other in alike)
            excess[call] = max(1 - orthologs * (high - low) / observed, 0)
        for call in alike:
            as_alike_or_more = [other for other in alike if percentile[other] >= percentile[call]]
            chances[call.gene_key1] = float(max(excess[other] for other in as_alike_or_more))
    return chances


@given(st.integers(0, 10**6))
def test_the_chance_beside_a_hole_is_the_excess_of_calls_at_its_percentile(seed):
    chance = random.Random(seed)
    calls = random_calls(chance)
    found = chances_by_sql(
        steps.WEIGH_HOLES,
        "displaced_call",
        called_pair=("gene_key1 INT, gene_key2 INT, neighbours INT", [(*c[:2], c.neighbours) for c in calls]),
        scored_pair=("gene_key1 INT, gene_key2 INT, identity DOUBLE", [call[:3] for call in calls]),
        hole=("gene_key INT", [key for call in calls for key in chance.sample(call[:2], call.holes)]),
    )
    assert found == pytest.approx(chances_beside_holes(calls))


def chances_from_unpaired_genes(calls, unpaired):
    calls = [call for call in calls if call.identity is not None]
    in_genome1 = sum(gene.gene_key % 2 == 0 for gene in unpaired)

    def count_alike(call, others):
        return sum(
            abs(other.identity - call.identity) <= MISSING_PARTNERS.identity_window
            and bool(other.neighbours) == bool(call.neighbours)
            for other in others
        )

    chances = {}
    for call in calls:
        false_calls = in_genome1 * (len(unpaired) - in_genome1) / len(calls)
        share_here = count_alike(call, unpaired) / len(unpaired) if unpaired else 0
        chances[call.gene_key1] = min(false_calls * share_here / count_alike(call, calls), 1)
    return chances


@given(st.integers(0, 10**6))
def test_the_chance_of_any_call_follows_from_the_genes_that_lack_a_partner(seed):
    chance = random.Random(seed)
    calls = random_calls(chance)
    without_call = [
        Unpaired(key, random_identity(chance), chance.randrange(2))
        for key in chance.sample(range(1000, 2000), chance.choice([0, 3, 60]))
    ]
    copies, fragments, unpaired = without_call[:1], without_call[1:2], without_call[2:]
    called = [(call[side], call[1 - side], call) for call in calls for side in (0, 1)]
    homologs = [(own, partner, call.identity, call.neighbours, True) for own, partner, call in called]
    for gene in without_call:
        homologs.append((gene.gene_key, 1 - gene.gene_key % 2, gene.identity, gene.neighbours, True))
        homologs.append((gene.gene_key, 3 - gene.gene_key % 2, 1.0, 8, False))
    found = chances_by_sql(
        steps.WEIGH_CALLS,
        "call_risk",
        homolog=("gene_key INT, ortholog_key INT, identity DOUBLE, neighbours INT, is_best BOOL", homologs),
        called_gene=("gene_key INT, partner_key INT", [row[:2] for row in called]),
        co_ortholog=("gene_key INT", [gene.gene_key for gene in copies]),
        fragment=("gene_key INT", [gene.gene_key for gene in fragments]),
    )
    assert found == pytest.approx(chances_from_unpaired_genes(calls, unpaired))
