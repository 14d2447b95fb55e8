import os
import resource
import shutil

import pytest

import orthoduck
from tests.cli.terminal import on_terminal
from tests.helpers import assert_one_error, invoke, listing, run, table_contents


def test_an_existing_file_is_replaced_only_with_force(genomes, existing):
    before = existing.read_bytes()
    assert_one_error(invoke("compare", *genomes, "-o", existing), "--force")
    assert existing.read_bytes() == before
    existing.with_name("pair.duckdb.wal").write_bytes(b"the log of the old database")
    assert invoke("compare", *genomes, "-o", existing, "--force", "--min-length", 33).returncode == 0
    assert listing(existing.parent) == ["pair.duckdb"]
    assert orthoduck.open(existing).summary().min_length[0] == 33


def test_a_file_that_appears_meanwhile_is_not_replaced(genomes, output):
    with pytest.raises(orthoduck.InputError, match="--force"):
        orthoduck.compare(*genomes, output, progress=lambda stage, share: output.write_text("mine"))
    assert output.read_text() == "mine"


@pytest.mark.parametrize("most_bytes", [1000, 100_000], ids=["while sorting", "while storing"])
def test_a_full_disk_leaves_the_old_file_whole(genomes, pair, existing, most_bytes):
    def fill_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (most_bytes, most_bytes))

    arguments = ["compare", *genomes, "-o", existing, "--force", "--keep", "all"]
    assert_one_error(run(*arguments, preexec_fn=fill_disk), "pair.duckdb", "Free some space")
    assert existing.read_bytes() == pair.path.read_bytes()
    assert list(existing.parent.rglob("*.duckdb")) == [existing]
    assert invoke(*arguments).returncode == 0
    assert table_contents(orthoduck.open(existing)) == table_contents(pair)
    assert listing(existing.parent) == ["pair.duckdb"]


@pytest.mark.parametrize("link", [None, os.symlink, os.link])
def test_an_input_is_never_the_output(genomes, tmp_path, link):
    output = genome = shutil.copy(genomes[0], tmp_path / "one.fa")
    if link:
        link(genome, output := tmp_path / "alias")
    assert_one_error(invoke("compare", genome, genomes[1], "-o", output, "--force"), "one of the inputs")
    assert genome.read_bytes() == genomes[0].read_bytes()


def test_an_input_is_not_the_output_when_redirected_either(genomes, tmp_path):
    genome = shutil.copy(genomes[0], tmp_path / "one.fa")
    with genome.open() as redirected:
        result = run("compare", "-", genomes[1], "-o", genome, "--force", stdin=redirected)
    assert_one_error(result, "one of the inputs")


@pytest.mark.parametrize(
    ("name", "message"),
    [
        (".", "is a folder"),
        ("absent/pair.duckdb", "does not exist"),
        ("fifo", "ordinary file"),
        ("-", "a pipe"),
    ],
)
def test_an_impossible_output_is_refused(genomes, tmp_path, monkeypatch, name, message):
    monkeypatch.chdir(tmp_path)
    os.mkfifo("fifo")
    assert_one_error(invoke("compare", *genomes, "-o", name, "--force"), message)
    assert listing(tmp_path) == ["fifo"]


def test_an_output_that_is_a_link_is_written_where_it_points(genomes, output):
    (disk := output.with_name("large disk")).mkdir()
    output.symlink_to(disk / "real.duckdb")
    orthoduck.compare(*genomes, output)
    assert output.is_symlink()
    assert listing(disk) == ["real.duckdb"]


@pytest.mark.parametrize("name", ['it\'s a "b" |*[1] é漢', "wh?t", "back\\slash", "latin\udce9"])
def test_odd_paths_serve_for_inputs_and_databases(genomes, pair, tmp_path, name):
    (folder := tmp_path / name).mkdir()
    genome, output = shutil.copy(genomes[0], folder / f"{name}.fa"), folder / f"{name}.duckdb"
    result = run("compare", genome, genomes[1], "-o", output, "--keep", "all", errors="surrogateescape")
    assert result.returncode == 0, result.stderr
    odd = orthoduck.open(output)
    assert odd.nems().equals(pair.nems())
    assert odd.summary().genome1[0] == name.replace("\udce9", "\\xe9")
    assert len(odd.blocks()) == len(odd.sql("FROM block")) == 2
    assert listing(folder) == [output.name, genome.name]
    assert listing(tmp_path) == [name]


def test_a_comparison_survives_a_change_of_folder(genomes, pair, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    made, opened = orthoduck.compare(*genomes, "pair.duckdb"), orthoduck.open("pair.duckdb")
    monkeypatch.chdir(tmp_path.parent)
    assert len(made.nems()) == len(opened.nems()) == len(pair.nems())


def test_a_terminal_shows_progress_and_then_the_summary(genomes, output):
    code, shown = on_terminal("compare", *genomes, "-o", output)
    assert code == 0
    assert shown.index("Sorting suffixes ━") < shown.index("Classifying ━") < shown.index("Genome 1")


def test_a_pipe_gets_the_summary_alone(genomes, pair, output):
    result = run("compare", *genomes, "-o", output)
    assert (result.returncode, result.stderr) == (0, "")
    assert result.stdout == invoke("summary", output).stdout
    assert result.stdout.replace("\n", "").isprintable()
