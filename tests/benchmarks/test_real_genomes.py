"""Chromosomes are rebuilt from an alignment."""

import gzip

from benchmarks.real_genomes import ALIGNMENT, fetch


def test_aligned_pieces_return_to_their_coordinates(tmp_path):
    maf = "a\ns Hsap.22 2 3 + 10 Ac-G\n\na\ns Hsap.22 7 2 + 10 TT\ns Hsap.2 0 2 + 5 GG\n"
    (tmp_path / ALIGNMENT).write_bytes(gzip.compress(maf.encode()))
    fetch(tmp_path, ["human22.fa"])
    assert (tmp_path / "human22.fa").read_text() == ">22\nNNAcGNNTTN\n"
