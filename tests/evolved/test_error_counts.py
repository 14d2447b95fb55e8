"""The errors that the defaults make on evolved genomes.

Wrong and missed pairs are held apart, since a mistuned threshold often trades one for the other. A count may
not fall either without its record being lowered, or the record would soon notice nothing.
"""

from typing import NamedTuple

import pytest

import orthoduck
from tests.evolved import Rates, evolve, pairs_within, write_genomes, write_proteomes

PAIRS = {
    "close": "(a:0.2,b:0.2);",  # orthologs are about 70% identical
    "distant": "(a:0.4,b:0.4);",  # about 50%
}
FIVE_GENOMES = "(((a:0.1,b:0.15):0.1,c:0.25):0.1,(d:0.2,e:0.2):0.15);"


class Errors(NamedTuple):
    wrong_calls: int  # in the view ortholog, though not orthologs
    missed_calls: int  # one-to-one orthologs that it lacks
    wrong_pairs: int  # in the view ortholog_pair, though not orthologs
    missed_pairs: int  # orthologs and co-orthologs that it lacks
    lineal_not_called: int  # unlike missed_calls, this counts a copy that is called in place of its parent


def about(**counts):
    return pytest.approx(counts, abs=1, rel=0.01)


def gene_pairs(frame):
    return set(zip(frame.gene1, frame.gene2, strict=True))


def errors_of(pair, history):
    orthologs = history.orthologs("a", "b")
    calls, all_pairs = pair.orthologs(), pair.orthologs("all")
    return Errors(
        wrong_calls=len(gene_pairs(calls) - orthologs),
        missed_calls=len(history.one_to_one("a", "b") - gene_pairs(calls)),
        wrong_pairs=len(gene_pairs(all_pairs) - orthologs),
        missed_pairs=len(orthologs - gene_pairs(all_pairs)),
        lineal_not_called=len(history.lineal_orthologs("a", "b") - gene_pairs(calls)),
    )


@pytest.fixture(scope="module")
def histories():
    return {name: evolve(tree, 1, Rates(founders=1000)) for name, tree in PAIRS.items()}


@pytest.mark.parametrize(
    ("distance", "positions", "recorded"),
    [
        ("close", True, Errors(4, 17, 14, 25, 30)),
        ("close", False, Errors(11, 61, 22, 63, 89)),
        ("distant", True, Errors(8, 68, 44, 107, 106)),
        ("distant", False, Errors(30, 151, 52, 201, 210)),
    ],
)
def test_the_errors_between_two_proteomes(histories, tmp_path, output, distance, positions, recorded):
    write_proteomes(histories[distance], tmp_path)
    genes = {"genes1": tmp_path / "a.bed", "genes2": tmp_path / "b.bed"} if positions else {}
    pair = orthoduck.compare(tmp_path / "a.faa", tmp_path / "b.faa", output, **genes)
    assert errors_of(pair, histories[distance])._asdict() == about(**recorded._asdict())


def test_the_errors_between_two_genomes_with_introns(tmp_path, output):
    history = evolve(PAIRS["close"], 2, Rates(founders=500))
    write_genomes(history, tmp_path)
    genes = {"genes1": tmp_path / "a.gff3", "genes2": tmp_path / "b.gff3"}
    pair = orthoduck.compare(tmp_path / "a.fa", tmp_path / "b.fa", output, **genes)
    assert errors_of(pair, history)._asdict() == about(**Errors(7, 22, 12, 26, 29)._asdict())


@pytest.mark.parametrize(("positions", "wrong", "missed"), [(True, 85, 97), (False, 441, 102)])
def test_the_errors_of_the_orthogroups_of_five_genomes(tmp_path, positions, wrong, missed):
    history = evolve(FIVE_GENOMES, 2, Rates(founders=300))
    table = orthoduck.groups(write_proteomes(history, tmp_path / "genomes", positions), tmp_path / "groups")
    rows = table.drop(columns="Orthogroup").fillna("").values
    found = pairs_within(" ".join(row).replace(",", "").split() for row in rows)
    true = pairs_within(history.orthogroups())
    assert {"wrong": len(found - true), "missed": len(true - found)} == about(wrong=wrong, missed=missed)
