from benchmarks import blocks
from tests.orthology.proteomes import compare, drifted, random_genes


def test_the_blocks_of_mcscanx_are_read_pair_by_pair():
    text = (
        "# MATCH_SIZE: 5\n## Alignment 0: score=100.0 e_value=0 N=2 aa0&bb1 plus\n"
        "  0-  0:\tg0\tg1\t      0\n  0-  1:\tg2\tg13\t      0\n"
        "## Alignment 1: score=50.0 e_value=0 N=1 aa0&bb1 minus\n  1-  0:\tg40\tg7\t      0\n"
    )
    assert blocks.read_collinearity(text) == [[(0, 1), (2, 13)], [(40, 7)]]


def test_genes_in_order_are_one_block_and_none_once_shuffled(tmp_path, capsys, monkeypatch):
    genes = random_genes(30, seed=1)
    pair = compare(tmp_path, genes, drifted(genes, 0.1, seed=2))
    monkeypatch.setenv("PATH", "")
    blocks.main([str(pair.path), "--shuffles", "1"])
    printed = capsys.readouterr().out
    assert "| orthoduck | 1 | 30 | 100.0% | 100.0% | 0.0 | 0.0 |" in printed
    assert "Not on the PATH: MCScanX_h" in printed
