"""The rules of the blocks of genes, on gene orders that are written straight into the tables."""

import random
from collections import defaultdict

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from orthoduck.database.files import creating
from orthoduck.runtime.resources import Resources
from orthoduck.synteny.gene_blocks import stage_gene_blocks
from tests.synteny import gene_twin
from tests.synteny.gene_twin import Gene

FILL = """
DELETE FROM sequence; DELETE FROM gene; DELETE FROM co_ortholog;
INSERT INTO sequence
SELECT row_number() OVER (ORDER BY min(key)), key % 2 + 1 AS genome, chrom, '', 0
FROM genes GROUP BY genome, chrom;
INSERT INTO gene BY NAME
SELECT key AS gene_key, genome, key AS gene_id, sequence_id, start, start + 900 AS "end",
       strand::VARCHAR AS strand
FROM genes JOIN sequence ON name = chrom AND genome = key % 2 + 1;
INSERT INTO co_ortholog
SELECT key, family, 1, coalesce(called_with::INTEGER, -1), called_with IS NOT NULL, '', '', 0, 0
FROM genes WHERE family IS NOT NULL;
"""


def genes_of(one, two):
    """A genome is a dict of lists of families: negative on the reverse strand, as text without a strand, and
    0 for a gene without an ortholog. The first genes of a family in both genomes are its call."""
    sides = []
    for side, genome in enumerate((one, two)):
        placed = [(chrom, at, family) for chrom in genome for at, family in enumerate(genome[chrom])]
        sides.append([])
        for rank, (chrom, at, family) in enumerate(placed):
            strand = None if isinstance(family, str) else "-+"[family > 0]
            sides[-1].append(Gene(2 * rank + side, chrom, 1000 * at, strand, abs(int(family)) or None))
    firsts = [{gene.family: gene.key for gene in reversed(genes) if gene.family} for genes in sides]
    return [
        [
            gene._replace(called_with=other.get(gene.family)) if own.get(gene.family) == gene.key else gene
            for gene in genes
        ]
        for genes, own, other in zip(sides, firsts, firsts[::-1], strict=True)
    ]


@pytest.fixture(scope="module")
def database(tmp_path_factory):
    with creating(tmp_path_factory.mktemp("orders") / "pair.duckdb", Resources.choose(1)) as database:
        yield database


def stage(database, one, two):
    genes1, genes2 = genes_of(one, two)
    database.connection.register("genes", pd.DataFrame(genes1 + genes2, dtype=object))
    database.connection.execute(FILL)
    stage_gene_blocks(database)
    return database.connection


@pytest.fixture
def blocks(database):
    """Each block's sequences, strand and count of pairs."""
    listing = "SELECT chrom1, chrom2, strand, genes FROM gene_block ORDER BY block_id"
    return lambda one, two: stage(database, one, two).execute(listing).fetchall()


def run(first, last):
    return list(range(first, last + 1))


def inverted(families):
    return [family if isinstance(family, str) else -family for family in reversed(families)]


def evolved(generator, ancestor):
    genes = list(ancestor)
    for _ in range(generator.randrange(12)):
        start = generator.randrange(len(genes))
        end = start + generator.choice([1, 1, 2, 3, 8, 22, 35])
        segment = genes[start:end]
        event = generator.choice(["invert", "invert", "move", "copy", "lose", "array", "spread", "gain"])
        if event == "invert":
            genes[start:end] = inverted(segment)
        elif event == "array":
            genes[start:start] = [genes[start], *inverted(segment[:1])][: generator.randint(1, 2)] * 2
        elif event == "spread":
            for _ in range(generator.choice([3, 15, 16])):
                genes.insert(generator.randrange(len(genes)), segment[0])
        elif event == "gain":
            genes[start:start] = [0] * len(segment)
        else:
            if event != "copy" and len(segment) < len(genes):
                del genes[start:end]
            if event != "lose":
                place = generator.randrange(len(genes))
                genes[place:place] = segment
    cuts = [0, *sorted(generator.choices(range(len(genes)), k=generator.randrange(3))), len(genes)]
    return {f"chr{number}": genes[cuts[number] : cuts[number + 1]] for number in range(len(cuts) - 1)}


@given(st.integers(0, 10**6))
def test_the_blocks_equal_the_twins(database, seed):
    generator = random.Random(seed)
    kinds = generator.choice([[int], [int, int, str], [str]])
    ancestor = [generator.choice(kinds)(family) for family in run(1, generator.choice([30, 130]))]
    one, two = evolved(generator, ancestor), evolved(generator, ancestor)
    connection = stage(database, one, two)
    pairs = defaultdict(list)
    for block_id, *keys in connection.execute(
        "SELECT block_id, gene_key1, gene_key2 FROM gene_block_pair ORDER BY ALL"
    ).fetchall():
        pairs[block_id].append(tuple(keys))
    genes1, genes2 = genes_of(one, two)
    expected = gene_twin.blocks(genes1, genes2)
    assert list(pairs.values()) == [own for _, own in expected]

    gene_of = {gene.key: gene for gene in genes1 + genes2}
    rows = []
    for block_id, (strand, own) in enumerate(expected):
        sides = [[gene_of[key] for key in sorted(keys)] for keys in zip(*own, strict=True)]
        extents = [(genes[0].chrom, genes[0].start, genes[-1].start + 900) for genes in sides]
        rows.append((block_id, *extents[0], *extents[1], strand, len(own)))
    assert database.rows("synteny/genes/list_of_pair") == rows


@pytest.mark.parametrize("written", [int, str], ids=["with strands", "without strands"])
def test_a_short_inversion_keeps_all_its_genes_within_the_block_around_it(blocks, written):
    genes = list(map(written, run(1, 65)))
    other = genes[:30] + inverted(genes[30:35]) + genes[35:]
    assert blocks({"a": genes}, {"b": other}) == [("a", "b", "+", 60), ("a", "b", "-", 5)]


def test_a_long_inversion_parts_the_block_around_it(blocks):
    found = blocks({"a": run(1, 90)}, {"b": run(1, 30) + inverted(run(31, 61)) + run(62, 90)})
    assert found == [("a", "b", "+", 30), ("a", "b", "-", 31), ("a", "b", "+", 29)]


def test_a_gene_that_is_inverted_in_place_stays_in_its_block(blocks):
    assert blocks({"a": run(1, 20)}, {"b": [*run(1, 9), -10, *run(11, 20)]}) == [("a", "b", "+", 20)]


def test_each_copy_of_a_doubled_region_is_a_block_though_they_share_few_genes(blocks):
    copies = {"x": [n for n in run(1, 60) if n % 2 or n % 10 == 0], "y": inverted(run(1, 60)[1::2])}
    assert blocks({"a": run(1, 60)}, copies) == [("a", "x", "+", 36), ("a", "y", "-", 30)]
    assert blocks(copies, {"a": run(1, 60)}) == [("x", "a", "+", 36), ("y", "a", "-", 30)]


def test_a_tandem_array_neither_breaks_a_block_nor_counts_by_its_square(blocks):
    one, two = ([*run(1, 10), *[11] * copies, *run(12, 20)] for copies in (300, 200))
    assert blocks({"a": one}, {"b": two}) == [("a", "b", "+", 19 + 300)]
    assert blocks({"a": [1] * 50}, {"b": [1] * 50}) == []


def test_an_island_of_genes_without_orthologs_does_not_break_a_block(blocks):
    assert blocks({"a": run(1, 20)}, {"b": run(1, 10) + [0] * 100 + run(11, 20)}) == [("a", "b", "+", 20)]


def test_scattered_repeats_make_no_blocks_of_their_own(blocks):
    genes = [family for gene in run(1, 100) for family in (gene, 1000, 1001, 1002)]
    assert blocks({"a": genes}, {"b": genes}) == [("a", "b", "+", 103)]


def test_a_circle_that_is_opened_elsewhere_has_a_block_on_each_side_of_the_origin(blocks):
    found = blocks({"a": run(1, 100)}, {"b": run(41, 100) + run(1, 40)})
    assert found == [("a", "b", "+", 40), ("a", "b", "+", 60)]


def test_a_contig_of_three_genes_is_a_block_and_one_of_two_is_not(blocks):
    contigs = {f"c{first}": run(first, first + 2) for first in range(1, 300, 3)} | {"short": [301, 302]}
    assert blocks(contigs, contigs) == [(name, name, "+", 3) for name in contigs if name != "short"]


@pytest.mark.parametrize("chromosomes", [1, 10])
def test_genes_that_are_shuffled_within_their_chromosomes_make_no_block(blocks, chromosomes):
    generator, size = random.Random(chromosomes), 3000 // chromosomes
    one = {f"chr{n}": run(n * size + 1, (n + 1) * size) for n in range(chromosomes)}
    two = {
        name: [generator.choice([1, -1]) * gene for gene in generator.sample(genes, size)]
        for name, genes in one.items()
    }
    assert blocks(one, two) == []
