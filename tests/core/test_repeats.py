"""Inputs on which a naive method is quadratic, at sizes where that would never end."""

import pytest

from tests.helpers import compare, match_rows, random_dna

UNIT = random_dna(171, seed=171)


@pytest.mark.parametrize(("unit", "strands"), [("A", "+"), ("AT", "+-"), (UNIT, "+")], ids=["A", "AT", "171"])
def test_a_long_perfect_repeat_matches_itself_whole(tmp_path, unit, strands):
    letters = unit * (1_000_000 // len(unit))
    found = [row[:6] for row in match_rows(compare(tmp_path, letters, letters).nems())]
    assert found == [("chr", 0, "chr", 0, len(letters), strand) for strand in strands]


def test_quadratic_nems_stay_occurrences_and_still_give_a_summary_and_hits(tmp_path):
    copies, genes = 20_000, tmp_path / "genes.bed"
    letters = (UNIT[:49] + "N") * copies
    genes.write_text(f"chr\t0\t{50 * 15_000}\tlarge\nchr\t{50 * 15_000}\t{len(letters)}\tsmall\n")
    pair = compare(tmp_path, letters, letters, genes1=genes, genes2=genes)
    assert pair.summary().loc[0, ["nems", "category3"]].tolist() == [copies**2] * 2
    assert pair.sql("SELECT count(*) FROM occurrence").iloc[0, 0] == 2 * copies
    assert pair.orthologs("rbh")[["gene1", "gene2", "score"]].values.tolist() == [
        ["large", "large", 49 * 15_000**2]
    ]
