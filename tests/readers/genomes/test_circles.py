"""A circle that a file states outside its FASTA header is marked in its description."""

import pytest

from orthoduck.readers.genomes import fasta
from orthoduck.readers.genomes.genome_file import read_genome


@pytest.mark.parametrize("block_bytes", [7, 1000])
def test_a_gff3_with_its_sequences_marks_its_circles(tmp_path, monkeypatch, block_bytes):
    monkeypatch.setattr(fasta, "BLOCK_BYTES", block_bytes)
    (tmp_path / "a.gff3").write_text(
        "##gff-version 3\nring\t.\tregion\t1\t12\t.\t+\t.\tID=r;Is_circular=true\n"
        "##FASTA\n>rod\nACGTACGTAC\n>ring a plasmid\nACGTACGTACGT\n"
    )
    genome = read_genome(str(tmp_path / "a.gff3"))
    assert genome.lengths.tolist() == [10, 12]
    assert [text or "" for text in genome.descriptions] == ["", "a plasmid [topology=circular]"]
