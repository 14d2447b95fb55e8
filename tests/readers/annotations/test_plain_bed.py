"""BED without blocks, which is read by a short way."""

import random

import pytest

from orthoduck import InputError
from orthoduck.readers.annotations import bed, gene_building
from orthoduck.readers.annotations.features import FileContent
from orthoduck.readers.annotations.records import Annotation

NAMES = ("a", "b", "gene:a", "transcript:b", "a_dup1", ".", "c d")


def random_rows(seed):
    chance = random.Random(seed)
    for _ in range(chance.randint(1, 25)):
        start = chance.choice((0, 40, 900_000, 3_000_000)) + chance.randrange(3)
        end = start + chance.randint(1, 3)
        row = [chance.choice("xy"), str(start), str(end), chance.choice(NAMES), "0", chance.choice("+-.")]
        yield row[: chance.choice((3, 4, 6, 6))]


def features(rows, separator="\t"):
    return FileContent(bed.read_features(enumerate(map(separator.join, rows), start=1), "\t", "genes"))


@pytest.mark.parametrize("whole", [False, True])
def test_plain_lines_give_the_genes_of_the_general_rules(whole):
    for seed in range(60):
        rows, annotation = list(random_rows(seed)), Annotation("genes", "BED")
        padded = features(rows, " \t")
        expected = gene_building._GeneBuilder(padded, annotation, whole).genes()
        assert gene_building.build_genes(features(rows), annotation, whole) == expected


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        ("abac", [("a", 0, 50), ("b", 100, 150), ("a", 200, 250), ("c", 300, 350)]),  # copies
        ("aabc", [("a", 0, 150), ("b", 200, 250), ("c", 300, 350)]),
        ("abba", [("a", 0, 350), ("b", 100, 250)]),  # exons, and a gene in an intron
    ],
)
def test_lines_of_one_id_are_joined_over_other_genes_only_if_most_ids_recur(read, caplog, names, expected):
    annotation = read("".join(f"c\t{100 * at}\t{100 * at + 50}\t{name}\n" for at, name in enumerate(names)))
    assert [(gene.gene_id, gene.start, gene.end) for gene in annotation.genes] == expected
    assert ("the same id (a)" in caplog.text) == (names == "abac")


@pytest.mark.parametrize(("rest", "strand"), [("-", -1), ("0\t-1", -1), ("0\t1", 1), ("1", None)])
def test_strands_as_other_tables_give_them(read, rest, strand):
    assert read(f"c\t0\t50\ta\t{rest}\n").genes[0].strand == strand


def test_a_bad_start_in_the_first_of_twelve_columns_is_named(read):
    with pytest.raises(InputError, match="line 1: the start is 'NA'"):
        read("c\tNA\t30\ta\t0\t+\t0\t30\t0\t1\t30,\t0,\n")
