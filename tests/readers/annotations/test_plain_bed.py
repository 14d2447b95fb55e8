"""The short way for BED without blocks gives what the general rules give."""

import random

import pytest

from orthoduck.readers.annotations import assembly, bed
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
    return bed.read_features(enumerate(map(separator.join, rows), start=1), "\t", "genes")


@pytest.mark.parametrize("whole", [False, True])
def test_plain_lines_give_the_genes_of_the_general_rules(whole):
    for seed in range(60):
        rows, annotation = list(random_rows(seed)), Annotation("genes", "BED")
        padded = features(rows, " \t")
        expected = assembly._Assembly(padded, annotation, whole).genes()
        assert assembly.assemble(features(rows), annotation, whole) == expected
