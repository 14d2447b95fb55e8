import os

import pyfaidx
import pytest

from orthoduck.readers.genomes.genome_file import read_genome
from orthoduck.readers.genomes.selection import Selection
from tests.helpers import fasta_text, random_dna
from tests.readers.genomes.test_fasta import as_letters
from tests.readers.packings import mutants

GENOME = {"a": random_dna(120), "b": random_dna(200, 1) + "NNacgt", "c": random_dna(61, 2)}
TEXT = fasta_text(GENOME).replace(">b", ">b the second")


def indexed(folder, text):
    path = folder / "genome.fa"
    path.write_bytes(text.encode())
    pyfaidx.Faidx(str(path)).close()
    return path


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_chosen_sequences_are_fetched_without_reading_the_rest(tmp_path, line_end):
    unreadable_a = TEXT.replace(GENOME["a"][:9], "123456789")
    genome = read_genome(str(indexed(tmp_path, unreadable_a.replace("\n", line_end))), Selection("[bc]"))
    assert as_letters(genome) == {name: GENOME[name] for name in "bc"}
    assert (genome.descriptions, genome.file_sha256) == (["the second", ""], None)


@pytest.mark.parametrize(
    ("when_indexed", "now"),
    [
        pytest.param(TEXT.replace("\n", " \n"), TEXT.replace("\n", " \n"), id="trailing spaces"),
        pytest.param(TEXT, TEXT.replace("\n", "\r"), id="CR"),
        pytest.param(fasta_text(GENOME, 50), TEXT, id="wrapped again"),
        pytest.param(TEXT[: TEXT.index(">c")], TEXT, id="a record added"),
        pytest.param(TEXT.rstrip() + "ACGT\n", TEXT, id="shortened"),
        pytest.param(TEXT.replace(">c", ">d"), TEXT, id="renamed"),
    ],
)
def test_an_index_that_does_not_fit_is_not_believed(tmp_path, when_indexed, now):
    path = indexed(tmp_path, when_indexed)
    path.write_bytes(now.encode())
    os.utime(path, (0, 0))
    index = (tmp_path / "genome.fa.fai").read_bytes()
    assert as_letters(read_genome(str(path), Selection("[bc]"))) == {name: GENOME[name] for name in "bc"}
    assert (tmp_path / "genome.fa.fai").read_bytes() == index


def test_no_index_is_written(tmp_path):
    (tmp_path / "genome.fa").write_text(TEXT)
    assert read_genome(str(tmp_path / "genome.fa"), Selection("b")).names == ["b"]
    assert [path.name for path in tmp_path.iterdir()] == ["genome.fa"]


@pytest.mark.parametrize("ending", ["gz", "bgz", "bz2", "zip"])
def test_the_name_of_an_indexed_file_plays_no_part(tmp_path, ending):
    path = indexed(tmp_path, TEXT).rename(tmp_path / f"genome.fa.{ending}")
    (tmp_path / "genome.fa.fai").rename(f"{path}.fai")
    genome = read_genome(str(path), Selection("b"))
    assert (as_letters(genome), genome.file_sha256) == ({"b": GENOME["b"]}, None)


def test_a_damaged_index_changes_nothing(tmp_path):
    path, index = indexed(tmp_path, TEXT), tmp_path / "genome.fa.fai"
    for content in mutants(index.read_bytes(), 300):
        index.write_bytes(content)
        assert as_letters(read_genome(str(path), Selection("[bc]"))) == {name: GENOME[name] for name in "bc"}
