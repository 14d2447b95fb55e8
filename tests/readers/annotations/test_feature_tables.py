"""The entries of a feature table, split all at once and line by line; and the genes of its plain pairs."""

import random

import pytest

from orthoduck.readers.annotations import flat_files
from orthoduck.readers.annotations.feature_tables import entries_of_lines, read_entries
from orthoduck.readers.annotations.records import PackedParts
from tests.readers.annotations.writing import genbank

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


QUALIFIERS = [
    *(
        '/gene="a"',
        '/gene="NA"',
        '/gene=""',
        '/gene="t1"',
        '/product="p"',
        '/note="+a+b"',
        '/note="n"',
        "/pseudo",
    ),
    *(
        '/protein_id="p.1"',
        "/codon_start=2",
        "/transl_table=4",
        '/old_locus_tag="o"',
        '/gene="ENSG00000000001"',
    ),
]


def random_features(chance):
    for number in range(10):
        tag, place = f"t{chance.choice([number] * 9 + [0])}", f"{30 * number + 1}..{30 * number + 45}"
        place = chance.choice([place, place, f"complement({place})", f"<{place}"])
        for kind in chance.choice(
            [["gene", "CDS"]] * 5 + [["CDS"], ["gene", "mRNA", "CDS"], ["gene", "CDS", "CDS"]]
        ):
            tags = [f'/locus_tag="{tag}"'] if chance.random() < 0.95 else []
            yield kind, place, *tags, *chance.sample(QUALIFIERS, chance.randrange(3))


def test_a_plain_pair_gives_the_gene_of_the_general_rules(read, monkeypatch):
    def outcomes():
        for seed in range(100):
            annotation = read(genbank("c", "A" * 400, list(random_features(random.Random(seed)))))
            yield annotation, [set(gene.synonyms) - {None, ""} for gene in annotation.genes]

    fast = list(outcomes())
    assert sum(isinstance(c.parts, PackedParts) for own, _ in fast for g in own.genes for c in g.cdss) > 100
    monkeypatch.setattr(flat_files, "take_plain_pairs", lambda _, entries: ({}, entries))
    assert fast == list(outcomes())
