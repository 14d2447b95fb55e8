"""The synthetic pair has the properties that the benchmarks rely on."""

import csv
import io

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.checking.search import reverse_complement
from benchmarks.fasta import read_records, write_record
from benchmarks.mammal import write_pair
from benchmarks.mutate import write_mutated_copy
from benchmarks.synthetic import dna, evolution, genomes, satellites
from benchmarks.synthetic.evolution import DISTANCES
from benchmarks.synthetic.repeats import Transposons

BASES = 3_000_000


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("mammal")
    write_pair(folder, BASES, DISTANCES["chimp"], seed=1)
    return folder


@pytest.fixture(scope="module")
def pair(folder):
    return [
        {name: bytes(letters).upper() for name, letters in read_records(folder / f"genome{number}.fa")}
        for number in (1, 2)
    ]


def words(text, width=20):
    return {text[start : start + width] for start in range(len(text) - width + 1)}


def test_the_seed_decides_every_file(tmp_path):
    def files(name, seed):
        write_pair(tmp_path / name, 500_000, DISTANCES["mouse"], seed)
        return {path.name: path.read_bytes() for path in (tmp_path / name).iterdir()}

    assert files("first", 5) == files("again", 5) != files("other", 6)


def test_gaps_leave_over_three_billion_bases_in_a_full_genome(pair):
    for genome in pair:
        joined = b"".join(genome.values())
        assert len(genome) == 24
        assert 3.0 / 3.1 < (len(joined) - joined.count(b"N")) / BASES < 0.995


def test_planted_matches_are_maximal_and_on_both_strands_of_every_chromosome(folder, pair):
    rows = list(csv.DictReader(io.StringIO((folder / "planted.tsv").read_text()), delimiter="\t"))
    assert len({(row["chrom2"], row["strand"]) for row in rows}) == 48
    for row in rows:
        one, two = (
            genome[row[f"chrom{number}"]][int(row[f"start{number}"]) - 1 : int(row[f"end{number}"]) + 1]
            for number, genome in enumerate(pair, 1)
        )
        two = two if row["strand"] == "+" else reverse_complement(two)
        assert one[1:-1] == two[1:-1] and one[0] != two[0] and one[-1] != two[-1]


def test_genes_follow_their_sequence_through_indels_inversions_and_moves():
    rng = np.random.default_rng(1)
    ancestor, starts = dna.uniform(200_000, rng), np.arange(0, 199_000, 2000)
    genes = evolution.Intervals(starts, starts + 300, np.zeros(len(starts), bool))
    distance = evolution.Distance(0, 0.002, 0, 1e-4, 0.5, 0, 0, 0)
    conserved = evolution.choose_conserved(ancestor, 0, rng)
    bases, moved = evolution.restructure(ancestor.copy(), genes, conserved, distance, rng)
    shared = []
    for origin, start, end, is_reverse in zip(
        starts, moved.starts, moved.ends, moved.is_reverse, strict=True
    ):
        text = dna.to_letters(bases[start:end])
        original = words(dna.to_letters(ancestor[origin : origin + 300]))
        shared.append(len(original & words(reverse_complement(text) if is_reverse else text)) / len(original))
    assert moved.is_reverse.any()
    assert np.mean(shared) > 0.9


@pytest.mark.parametrize(("name", "least", "most"), [("chimp", 0.011, 0.0135), ("mouse", 0.30, 0.35)])
def test_neutral_sites_differ_as_much_as_the_distance_says(name, least, most):
    rng, distance = np.random.default_rng(1), DISTANCES[name]
    ancestor = next(genomes.ancestors(30_000_000, Transposons.ancestral(rng), distance, rng))
    one, two = (
        evolution.diverge(ancestor.bases, ancestor.conserved, distance.substitutions, rng) for _ in "12"
    )
    conserved = np.repeat(ancestor.conserved, evolution.WINDOW)[: len(one)]
    assert least < (one != two)[~conserved].mean() < most
    assert conserved.mean() == pytest.approx(distance.conserved, abs=0.01)


def test_a_full_genome_has_a_million_alu_copies_and_a_seventh_in_l1():
    rng = np.random.default_rng(1)
    alu, l1 = Transposons.ancestral(rng).copies(3.1e9, rng)
    assert len(alu.lengths) == pytest.approx(1e6, rel=0.1)
    assert l1.lengths.sum() / 3.1e9 == pytest.approx(0.15, abs=0.01)


def test_higher_order_copies_are_far_more_alike_than_monomers():
    rng, bases = np.random.default_rng(1), np.zeros(2_000_000, np.uint8)
    (array,) = satellites.lay_arrays(bases, [1_000_000], dna.background(171, rng), rng)
    text = array.within(bases)
    assert (text[array.period :] != text[: -array.period]).mean() < 0.01
    assert 0.1 < (text[171:] != text[:-171]).mean() < 0.3


def test_a_mutated_copy_keeps_its_gaps_and_most_of_its_words(tmp_path):
    text = dna.to_letters(dna.background(100_000, np.random.default_rng(7)))
    (tmp_path / "a.fa").write_bytes(b">empty\n>x y\n" + b"N" * 5000 + text)
    write_mutated_copy(tmp_path / "a.fa", tmp_path / "b.fa", DISTANCES["chimp"], seed=1)
    copy = dict(read_records(tmp_path / "b.fa"))
    assert list(copy) == ["empty", "x"] and copy["x"].count(b"N") == 5000
    assert 0.7 < len(words(text) & words(bytes(copy["x"]))) / len(text) < 0.85


@settings(deadline=None, max_examples=40)
@given(st.lists(st.integers(0, 4000), min_size=1, max_size=4))
def test_written_records_are_read_back(tmp_path_factory, lengths):
    rng, path = np.random.default_rng(1), tmp_path_factory.getbasetemp() / "records.fa"
    records = [
        (f"r{index}", dna.to_letters(dna.uniform(length, rng))) for index, length in enumerate(lengths)
    ]
    with path.open("wb") as file:
        for record in records:
            write_record(file, *record)
    assert list(read_records(path)) == records
    assert max(map(len, path.read_bytes().splitlines())) <= 60
