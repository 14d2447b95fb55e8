"""The choice among loci that are made up, with nothing aligned."""

import duckdb
import numpy as np
import pytest

from orthoduck.database.steps import Database
from orthoduck.lifting.placing.choice import LocusChoice
from orthoduck.lifting.placing.loci import BY_NEMS, Locus
from tests.lifting.genomes import make_genome
from tests.lifting.stages import inputs_of

INPUTS = inputs_of(
    make_genome(7, seed=1, sizes=[600], strand="+"), {"chr": ["A" * 9000], "far": ["A" * 9000]}
)
HOME, ELSEWHERE = 0, 2  # strands


def locus(gene, start, strand_id=HOME, score=1000, significance=300, identity=0.9, coverage=1):
    made = Locus(gene, strand_id, None, 0, BY_NEMS, 0, score, significance, identity, coverage)
    made.block_starts, made.block_ends = np.array([start]), np.array([start + 600])
    return made


@pytest.fixture(scope="module")
def database():
    with duckdb.connect(config={"threads": 1}) as connection:
        connection.execute(
            "CREATE TABLE sequence AS FROM (VALUES (0, 9000), (1, 9000)) AS own(sequence_id, length)"
        )
        yield Database(connection, None)


def chosen(database, *loci):
    """Gene 3 has these loci, and the others one each, in order."""
    choice = LocusChoice(database, INPUTS)
    choice.add([*(locus(gene, 1000 * (gene + 1)) for gene in (0, 1, 2, 4, 5, 6)), *loci])
    choice.choose()
    return choice


@pytest.mark.parametrize(("score", "winner"), [(1490, HOME), (1510, ELSEWHERE)])
def test_neighbours_are_worth_half_of_a_score(database, score, winner):
    choice = chosen(database, locus(3, 4000), locus(3, 4000, ELSEWHERE, score))
    assert choice.placements()[3].locus.strand_id == winner


@pytest.mark.parametrize(
    ("strand_id", "evidence", "is_placed"),
    [
        (HOME, {"significance": 14, "coverage": 0.1}, True),
        (HOME, {"significance": 13.9, "coverage": 0.1}, False),
        (ELSEWHERE, {"coverage": 0.3, "identity": 0.45}, True),
        (ELSEWHERE, {"coverage": 0.29}, False),
        (ELSEWHERE, {"identity": 0.44}, False),
        (ELSEWHERE, {"significance": 12}, False),
    ],
)
def test_a_locus_needs_more_evidence_without_neighbours(database, strand_id, evidence, is_placed):
    placement = chosen(database, locus(3, 4000, strand_id, **evidence)).placements()[3]
    assert (placement.locus is not None) == is_placed


@pytest.mark.parametrize(("overlap", "is_displaced"), [(239, False), (240, True)])
def test_of_two_loci_that_overlap_much_the_better_is_taken(database, overlap, is_displaced):
    placement = chosen(database, locus(3, 3600 - overlap, score=900)).placements()[3]
    assert (placement.is_displaced, placement.locus is None) == (is_displaced, is_displaced)


def test_a_gene_without_a_locus_is_expected_between_its_neighbours_and_sought_again(database):
    choice = chosen(database)
    assert choice.intervals_to_search() == [(3, HOME, 3600, 5000, 0.9)]
    assert np.flatnonzero(choice.reopen_unsettled()).tolist() == [3]


def test_a_copy_must_be_nearly_as_good_as_its_gene(database):
    good = locus(3, 1000, ELSEWHERE, significance=211, coverage=0.8)
    poor = locus(3, 3000, ELSEWHERE, significance=209), locus(3, 5000, ELSEWHERE, coverage=0.79)
    assert chosen(database, locus(3, 4000), good, *poor).choose_copies(set()) == [good]
