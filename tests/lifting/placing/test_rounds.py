"""Which locus each gene takes, and what is said of one that has none."""

import random

import pytest

from tests.helpers import random_dna
from tests.lifting.genomes import evolved, laid_out, lift, make_gene, make_genome
from tests.orthology.genomes import SENSE, codons

GENOME = make_genome(20, seed=1)
OTHER = evolved(GENOME, 0.05, seed=2)


def at(number):
    return 2 * number + 1


def test_neighbours_choose_the_lineal_copy_and_the_other_is_written_on_request(tmp_path):
    (copy,) = evolved([GENOME[at(9)]], 0.01, seed=3)
    two = {"chr": OTHER, "plasmid": [random_dna(300, 4), copy._replace(name="g9_copy1"), random_dna(300, 5)]}
    expected = laid_out(two)[1]
    fates, genes = lift(tmp_path, GENOME, two, copies=True)
    assert genes == expected
    assert fates["copy"].to_dict() == dict.fromkeys(expected, 0) | {"g9_copy1": 1}
    assert "ID=g9_copy1;copy=1;" in (tmp_path / "b.gff3").read_text()
    assert set(lift(tmp_path, GENOME, two)[1]) == set(expected) - {"g9_copy1"}


def test_asking_for_copies_moves_no_gene(tmp_path):
    chance = random.Random(40)
    family = [evolved([GENOME[at(5)]], 0.04 * n, seed=n)[0]._replace(name=f"kin{n}") for n in range(1, 9)]
    spaced = [part for gene in family for part in (gene, random_dna(300, chance.random()))]
    one, two = [*GENOME, *spaced[:6]], {"chr": OTHER, "other": evolved(spaced, 0.1, seed=41)}
    plain, _ = lift(tmp_path, one, two)
    fates, _ = lift(tmp_path, one, two, copies=True)
    assert fates["copy"].any()
    assert fates[fates["copy"] == 0].to_csv(float_format="%g") == plain.to_csv(float_format="%g")


@pytest.mark.parametrize(("rate", "status"), [(0.3, "intact"), (0.62, "lost")])
def test_a_lone_locus_far_less_alike_than_the_others_is_an_old_paralog(tmp_path, rate, status):
    one = [*GENOME[: at(10)], gene := make_gene("x", 42, [2400]), random_dna(400, 43), *GENOME[at(10) :]]
    elsewhere = [random_dna(300, 44), *evolved([gene], rate, seed=45), random_dna(300, 46)]
    fates, _ = lift(tmp_path, one, {"chr": OTHER, "other": elsewhere})
    assert fates.loc["x", "status"] == status


def test_two_genes_do_not_take_one_locus(tmp_path):
    (paralog,) = evolved([GENOME[at(3)]], 0.1, seed=6)
    one = [*GENOME[: at(12)], paralog._replace(name="paralog"), random_dna(400, 7), *GENOME[at(12) :]]
    fates, genes = lift(tmp_path, one, OTHER)
    assert genes == laid_out(OTHER)[1]
    assert fates.loc["paralog", ["status", "cause"]].tolist() == ["lost", "its best locus is another gene's"]


def test_a_gene_beyond_the_reach_of_seeds_is_found_between_its_neighbours(tmp_path):
    chance, gene = random.Random(8), make_gene("x", 9, [600])
    old = codons(gene.pieces[0][1])
    faint = "".join(
        codon if n % 3 == 0 or n == len(old) - 1 else chance.choice(SENSE) for n, codon in enumerate(old)
    )
    one, two = (
        [*own[: at(10)], new, *own[at(10) + 1 :]]
        for own, new in ((GENOME, gene), (OTHER, gene.changed(0, faint)))
    )
    fates, genes = lift(tmp_path, one, two)
    assert (genes["x"][2][0], fates.loc["x", "found_by"]) == (laid_out(two)[1]["x"][2][0], "neighbours")


def test_a_loss_is_told_from_a_gap(tmp_path):
    two = list(OTHER)
    two[at(4)], two[at(10)] = "", "N" * 700
    long = make_gene("long", 10, [200, 200, 200])
    one, two = [*GENOME, long, random_dna(300, 11)], [*two, long.changed(2, "N" * 200), random_dna(300, 11)]
    fates, _ = lift(tmp_path, one, two)
    assert fates.loc[["g4", "g10", "long"], ["status", "cause"]].values.tolist() == [
        ["lost", "its neighbours are there without it"],
        ["not found", "a gap lies in its place"],
        ["partial", "gap"],
    ]


def test_in_a_shuffled_draft_whole_genes_are_placed_and_split_ones_come_in_parts(tmp_path):
    (letters,), genes = laid_out(OTHER)[0].values(), laid_out(OTHER)[1]
    starts = random.Random(12).sample(range(0, len(letters), 1500), -(-len(letters) // 1500))
    fates, lifted = lift(tmp_path, GENOME, {f"c{start}": [letters[start : start + 1500]] for start in starts})
    split = 0
    for name, (_, strand, coding, _) in genes.items():
        contig = (coding[0][0] - 1) // 1500 * 1500
        if coding[-1][1] <= contig + 1500:
            assert lifted[name][:3] == (f"c{contig}", strand, [(a - contig, b - contig) for a, b in coding])
            assert fates.loc[name, "status"] == "intact"
            continue
        assert fates.loc[name, "status"] == "partial"
        bases = [base <= contig + 1500 for start, end in coding for base in range(start, end + 1)]
        if min(sum(bases), len(bases) - sum(bases)) >= 90:
            assert {lifted[name][0], lifted[f"{name}_part2"][0]} == {f"c{contig}", f"c{contig + 1500}"}
            split += 1
    assert split >= 3
