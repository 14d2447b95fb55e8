import random

import pandas as pd

from benchmarks.scoring import Reference
from benchmarks.shuffled import shuffled


def table(*rows):
    return pd.DataFrame(
        [row.split() for row in rows], columns=["gene1", "gene2", "type"][: len(rows[0].split())]
    )


def test_calls_owe_the_one_to_one_pairs_and_co_orthologs_owe_all():
    reference = Reference.of(table("a A one2one", "b B one-to-one", "c C one2two", "c D one2two"))
    made = table("a A", "b X", "c C", "y Y")
    assert (reference.judge_calls(made), reference.judge_calls(made).errors) == ((4, 2, 1, 1), 2)
    assert (reference.judge_pairs(made), reference.judge_pairs(made).errors) == ((4, 4, 2, 1), 3)
    assert Reference.of(table("a A", "c D")).judge_calls(made) == (4, 2, 1, 1)


def test_shuffling_keeps_the_letters_or_raises_q_and_n_to_the_share():
    protein, chance = "ACDEFGHIKLMNPQRSTVWY" * 3, random.Random(0)
    plain, rich = shuffled(protein, 0, chance), shuffled(protein, 1 / 3, chance)
    assert plain != protein
    assert sorted(plain) == sorted(protein)
    assert (len(rich), rich.count("Q") + rich.count("N")) == (60, 20)
