"""What the page of a pair holds about its genes, against the commands that list the same."""

import random

from orthoduck.report.gene_dots import choose_pairs
from orthoduck.report.layout import lay_out, start_plot
from orthoduck.report.page_genes import gene_data
from tests.helpers import compare, mutate, random_dna

GENE, STEP = 150, 170


def compared_and_packed(tmp_path, rates):
    """120 genes, drawn from a few ancestors and changed or not, with short matches by chance."""
    chance = random.Random(1)
    shared = [random_dna(GENE, seed) for seed in range(15)]
    genomes, files = [], {}
    for genome in (1, 2):
        ancestors = shared + [random_dna(GENE, 100 * genome + seed) for seed in range(15)]
        genes = [
            mutate(chance.choice(ancestors), chance.choice(rates), chance.randrange(10**6)) for _ in range(60)
        ]
        genomes.append({"c": ("N" * (STEP - GENE)).join(genes)})
        files[f"genes{genome}"] = path = tmp_path / f"{genome}.bed"
        path.write_text("".join(f"c\t{STEP * at}\t{STEP * at + GENE}\tg{genome}_{at}\n" for at in range(60)))
    pair = compare(tmp_path, *genomes, min_length=11, **files)
    with pair._reading() as database:
        start_plot(database)
        choose_pairs(database)
        lay_out(database)
        return pair, gene_data(database)


def ids(data, rows):
    return ["" if row is None else data["genes"]["id"][row] for row in rows]


def test_the_reasons_are_those_of_why_among_identical_genes(tmp_path):
    pair, data = compared_and_packed(tmp_path, rates=[0, 0, 0.05])
    why, reasons = pair.why().fillna({"partner": "", "partner_prefers": ""}), data["reasons"]
    assert {"only chance matches", "no match"} < set(why["reason"])
    assert len(pair.sql("FROM identical_gene")) > 10
    assert reasons["reason"] == list(why["reason"])
    for packed, listed in (("gene", "gene"), ("partner", "partner"), ("preferred", "partner_prefers")):
        assert ids(data, reasons[packed]) == list(why[listed])


def test_each_rival_has_the_score_of_the_runner_up(tmp_path):
    pair, data = compared_and_packed(tmp_path, rates=[0.02, 0.05])
    scores = pair.sql("""SELECT one.gene_id, two.gene_id, score FROM candidate
        JOIN gene AS one ON one.gene_key = gene_key1 JOIN gene AS two ON two.gene_key = gene_key2""")
    score_of = {frozenset((one, two)): score for one, two, score in scores.values}
    calls = pair.orthologs()
    for side in "12":
        rivals = ids(data, data["calls"][f"rival{side}"])
        assert any(rivals)
        found = [score_of.get(frozenset(two), 0) for two in zip(calls[f"gene{side}"], rivals, strict=True)]
        assert found == list(calls[f"runner_up{side}"])
