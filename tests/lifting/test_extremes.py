"""Gaps of every size and place, and inputs at the ends of what the kernels take."""

import random

import pytest

from tests.helpers import random_dna
from tests.lifting.genomes import Gene, evolved, gff_text, intron, laid_out, lift, make_gene, make_genome

GENOME = make_genome(12, seed=1)
OTHER = evolved(GENOME, 0.05, seed=2)


@pytest.mark.parametrize("size", [1, 4, 10, 100, 30_000])
def test_a_gap_is_never_called_a_loss(tmp_path, size):
    """In every third gene, a stretch that may reach beyond it gives way to a gap."""
    chance, one = random.Random(size), make_genome(150, seed=3)
    sequences, genes = laid_out(evolved(one, 0.03, seed=4))
    bases, hit = sequences["chr"], list(genes)[4:-4:3]
    for name in reversed(hit):
        low, high = genes[name][3][0][0], genes[name][3][-1][1]
        start, end = sorted(chance.choice([low - 50, high + 50, chance.randint(low, high)]) for _ in "ab")
        bases = bases[:start] + "N" * size + bases[end:]
    fates, _ = lift(tmp_path, one, [bases])
    assert set(fates.loc[hit, "status"]) - {"intact"} == {"partial", "not found"}
    assert set(fates.drop(hit).query("part == 1")["status"]) == {"intact"}


def test_a_gene_in_an_intron_that_became_a_gap_is_not_lost(tmp_path):
    host, inner = make_gene("host", 5, [300, 300], strand="+"), make_gene("inner", 6, [300], strand="+")
    edges = intron(random.Random(7), 800)
    one, two = (
        [*own[:13], host.changed(1, edges[:400] + middle + edges[400:]), random_dna(400, 8), *own[13:]]
        for own, middle in ((GENOME, inner.pieces[0][1]), (OTHER, "N" * 100))
    )
    genes = laid_out(one)[1]
    span = [(genes["host"][2][0][1] + 401, genes["host"][2][0][1] + 700)]
    fates, _ = lift(tmp_path, one, two, gff_text(genes | {"inner": ("chr", "+", span, span)}))
    assert fates.loc["inner", ["status", "cause"]].tolist() == ["not found", "a gap lies in its place"]


def test_genes_that_no_alignment_would_give_come_back_onto_themselves(tmp_path):
    odd = [make_gene("first", 9, [1, 299]), Gene("codon", [("CDS", "ATG")]), make_gene("tiny", 10, [9])]
    odd.append(make_gene("sites", 11, [8, 200, 5]).changed(1, "C" * 60).changed(3, "AT" * 11))
    one = [*GENOME, *(part for seed, gene in enumerate(odd) for part in (gene, random_dna(300, seed)))]
    fates, genes = lift(tmp_path, one, one)
    assert genes == laid_out(one)[1]
    assert fates[["status", "identity", "coverage"]].drop_duplicates().values.tolist() == [["intact", 1, 1]]


@pytest.mark.parametrize("kind", ["CDS", "UTR"])
def test_an_annotation_may_have_one_gene_that_fills_its_sequence_and_need_not_code(tmp_path, kind):
    one = [Gene("only", [(kind, make_gene("only", 12, [600]).pieces[0][1])])]
    two = {"a": ["A"], "n": ["N" * 50], "own": evolved(one, 0.03, seed=13), "b": ["ATGAA"]}
    fates, genes = lift(tmp_path, one, two)
    assert (genes, fates["status"].tolist()) == (laid_out(two)[1], ["intact"])


def test_contigs_may_be_shorter_than_any_exon(tmp_path):
    bases = laid_out(OTHER)[0]["chr"]
    crumbs = {f"c{at}": [bases[at : at + 1 + at % 61]] for at in range(5000, len(bases), 59)}
    fates, genes = lift(tmp_path, GENOME, {"chr": [bases[:5000]], **crumbs})
    whole = {name: own for name, own in laid_out(OTHER)[1].items() if own[3][-1][1] < 5000}
    assert {name: genes[name] for name in whole} == whole
    assert set(fates.drop(list(whole))["status"]) <= {"partial", "not found"}


@pytest.mark.parametrize("codons", [36_000, 61_000])
def test_a_giant_protein_is_lifted(tmp_path, codons):
    one = [*GENOME, make_gene("giant", 14, [codons] * 3), random_dna(300, 15)]
    two = evolved(one, 0.02, seed=16)
    assert lift(tmp_path, one, two)[1] == laid_out(two)[1]


def test_an_intron_may_be_longer_than_the_window(tmp_path):
    gene = make_gene("long", 17, [600, 300], strand="+")
    gene = gene.changed(1, "GTAAGT" + "N" * 4_300_000 + "TTTCTTTTTTGCAG")
    one, two = [*GENOME, gene], [*OTHER, gene.changed(0, "ATGGCCGCC" + gene.pieces[0][1][9:])]
    fates, genes = lift(tmp_path, one, two)
    assert genes["long"] == laid_out(two)[1]["long"]
    assert fates.loc["long", "status"] == "intact"


def test_a_gene_across_an_origin_comes_back_in_one_piece(tmp_path):
    bases = laid_out(GENOME)[0]["chr"]
    coding = make_gene("x", 19, [600]).pieces[0][1]
    circle = [coding[400:] + bases + coding[:400]]
    span = [(len(bases) + 201, len(bases) + 800)]
    genes = {"x": ("chr", "+", span, span)}
    region = f"chr\t.\tregion\t1\t{len(circle[0])}\t.\t+\t.\tIs_circular=true\n"
    assert lift(tmp_path, circle, circle, gff_text(genes) + region)[1] == genes
