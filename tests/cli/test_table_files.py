"""-o FILE: a guarded table, and never in place of an input."""

import csv
import shutil

import pytest

import orthoduck
from tests.helpers import assert_one_error, invoke, random_dna, write_pair

INPUTS = ["one.fa", "two.fa", "one.bed", "two.bed", "pairs.tsv", "nets/a.paf", "b.paf"]
WRITERS = ["genes", "query SELECT(1)", "export -f paf", "export -f parquet", "report --force", "plot"]


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    folder = tmp_path_factory.mktemp("made")
    write_pair(folder, random_dna(300), random_dna(300) + "ACGT")
    (folder / "nets").mkdir()
    paf = "chr\t304\t0\t{0}\t+\tchr\t300\t0\t{0}\t{0}\t{0}\t60\tcg:Z:{0}M\n"
    texts = ["chr\t0\t300\tg\n", "chr\t0\t300\th\n", "g\th\n", paf.format(300), paf.format(200)]
    for name, text in zip(INPUTS[2:], texts, strict=True):
        (folder / name).write_text(text)
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        pair = orthoduck.compare("one.fa", "two.fa", "pair.duckdb", genes1="one.bed", genes2="two.bed")
        pair.add_reference("pairs.tsv")
        pair.add_alignment("nets")
        pair.add_alignment("b.paf")
    return folder


@pytest.fixture
def data(made, tmp_path, monkeypatch):
    """Moved since the comparison, and seen from another folder."""
    monkeypatch.chdir(tmp_path)
    return shutil.copytree(made, tmp_path / "data")


def write(writer, output):
    name, *rest = writer.split()
    return invoke(name, "data/pair.duckdb", *rest, "-o", output)


def test_a_file_is_guarded_and_a_pipe_is_not(pair, tmp_path):
    query = """SELECT '=1+1' AS "@a", '"big' AS b, '-' AS c, -1.5 AS d, NULL AS e, ['x,=1'] AS f"""
    assert invoke("query", pair.path, query, "-o", tmp_path / "out.tsv").stdout == ""
    assert list(csv.reader((tmp_path / "out.tsv").read_text().splitlines(), delimiter="\t")) == [
        ["'@a", "b", "c", "d", "e", "f"],
        ["'=1+1", '"big', "-", "-1.5", "", "['x,'=1']"],
    ]
    for piped in ([], ["-o", "-"]):
        assert "\n=1+1\t\"big\t-\t-1.5\t\t['x,=1']\n" in invoke("query", pair.path, query, *piped).stdout


@pytest.mark.parametrize("writer", ["orthologs", "summary", "summary --table", "concordance", "lengths"])
def test_a_file_gets_what_a_pipe_would(data, writer):
    assert write(writer, "out.tsv").returncode == 0
    assert (data.parent / "out.tsv").read_text() == write(writer, "-").stdout != ""


@pytest.mark.parametrize("writer", WRITERS)
def test_no_writer_replaces_an_input_or_the_database(data, writer):
    link = data.with_name("link.svg" if writer == "plot" else "link")
    for name in ["pair.duckdb", "pairs.tsv", "one.fa"] if writer == "plot" else ["pair.duckdb", *INPUTS]:
        before = (data / name).read_bytes()
        link.symlink_to(data / name)
        assert_one_error(write(writer, link), "a database" if name == "pair.duckdb" else "one of the inputs")
        assert (data / name).read_bytes() == before
        link.unlink()


def test_an_input_is_known_after_an_edit_or_a_new_name(data):
    (data / "one.bed").write_text("edited")
    (data / "two.bed").rename("renamed.bed")
    for path in ("data/one.bed", "renamed.bed"):
        assert_one_error(write("genes", path), "one of the inputs")


def test_a_namesake_of_an_input_is_replaced(data):
    (namesake := data.with_name("one.bed")).write_text("old")
    assert write("export -f gene-bed", "one.bed").returncode == 0
    assert namesake.read_text().startswith("chr\t0\t300\tg")


def test_a_reference_is_not_replaced_by_its_own_census(data):
    (data / "new.tsv").write_text("g\th\n")
    assert_one_error(write("add-reference data/new.tsv", "data/new.tsv"), "one of the inputs")
    assert len(orthoduck.open(data / "pair.duckdb").sql("FROM reference")) == 1
