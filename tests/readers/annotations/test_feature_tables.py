"""The entries of a feature table, split all at once and line by line."""

import random

import pytest

from orthoduck.readers.annotations.feature_tables import entries_of_lines, read_entries

INDENT = " " * 21
KEYS = [
    "     gene            1..90",
    "     CDS             join(1..9,",
    "   tRNA 5..6",
    "     CDS",
    "\tgene\t1..3",
]
USUAL = [
    '/locus_tag="a"',
    "/pseudo",
    '/translation="MK\nLV"',
    '/note="long-\nterm\n/use"',
    '/product="a ""b""\nc"',
]
ODD = [
    "20..30)",
    "1 ..2",
    '/note="open',
    " /gene=x",
    "/pseudo ",
    "/pseudo\nmore",
    "",
    '/gene= "é" ',
    'x"',
    "/gene=a- \nb",
]


@pytest.mark.parametrize("keys", [None, {"locus_tag", "note", "pseudo", "gene"}])
def test_a_run_of_lines_gives_the_entries_of_its_single_lines(keys):
    for seed in range(200):
        chance, lines = random.Random(seed), []
        for _ in range(8):
            lines.append(chance.choice(KEYS[:2] * 5 + KEYS))
            for item in chance.choices(USUAL * 6 + ODD, k=chance.randrange(4)):
                lines += [chance.choice([INDENT] * 30 + [" " * 12]) + line for line in item.split("\n")]
        cut = chance.randrange(1, len(lines))
        runs = [(1, "\n".join(lines[:cut])), (1 + cut, "\n".join(lines[cut:]))]
        assert list(read_entries(runs, keys)) == list(entries_of_lines(list(enumerate(lines, 1)), keys))
