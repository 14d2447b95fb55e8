import os
import resource
import signal
import subprocess

import pytest

import orthoduck
from tests.cli.terminal import on_terminal
from tests.helpers import assert_one_error, command, compare, invoke, run


def test_a_pipe_gets_tsv_with_a_header(pair):
    query = r"SELECT 2 ** 0.5 > 1 AS yes, NULL AS nothing, 9007199254740993 AS big, E'a\tb\nc' AS text"
    assert invoke("query", pair.path, query).stdout == (
        "yes\tnothing\tbig\ttext\ntrue\t\t9007199254740993\ta\\tb\\nc\n"
    )
    assert invoke("query", pair.path, "SELECT start1, end1 FROM nem LIMIT 0").stdout == "start1\tend1\n"
    assert invoke("query", pair.path, "FROM range(25000)").stdout.split()[1:] == list(map(str, range(25000)))


def test_a_terminal_gets_a_table_of_the_first_rows(pair):
    query = "SELECT range + 1000 AS n, '[red]x' || chr(27) AS name FROM range(150)"
    code, shown = on_terminal("query", pair.path, query)
    assert code == 0
    assert "──" in shown
    assert "1099  [red]x\\x1b" in shown
    assert "1100" not in shown
    assert "first 100 rows" in shown


def test_columns_that_do_not_fit_the_terminal_are_named_and_not_squeezed(pair):
    columns = ", ".join(f"repeat('{letter}', 33) AS {letter}" for letter in "abcd")
    _, shown = on_terminal("query", pair.path, f"SELECT 1 / 3 AS share, {columns}")
    assert f"0.333333  {'a' * 33}  {'b' * 33}  {'c' * 33}" in shown
    assert "no room for d." in shown


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("SELEC 1", "syntax error"),
        ("FROM block", "orthoduck blocks"),
        ("FROM nems", "does not exist"),
        ("DELETE FROM occurrence", "read-only"),
        (" ; ", "empty"),
        (" -- a comment", "empty"),
        ("SELECT 'caf\udce9'", "UTF-8"),
    ],
)
def test_a_bad_query_gets_its_cause(pair, query, message):
    result = invoke("query", pair.path, query)
    assert (result.returncode, result.stdout) == (1, "")
    assert result.stderr.startswith("Error: ")
    assert message in result.stderr


def test_a_query_may_ask_for_the_time(pair):
    assert invoke("query", pair.path, "SELECT now()").stdout.startswith("now()\n2")


def test_a_users_words_are_not_taken_for_a_fault_of_the_file(pair):
    assert "does not exist" in invoke("query", pair.path, 'FROM "version number already open"').stderr


@pytest.mark.parametrize("query", ["FROM em", "SELECT count(*) FROM em", "FROM em WHERE length > 30"])
def test_ems_that_were_not_kept_are_an_error(tmp_path, query):
    assert_one_error(invoke("query", compare(tmp_path, "ACGT", "ACGT").path, query), "--keep all")


@pytest.mark.parametrize(("ending", "code", "said"), [("close", 0, b""), ("ctrl-c", 130, b"Interrupted.\n")])
def test_an_endless_result_can_be_left(pair, ending, code, said):
    arguments = command("query", pair.path, "FROM range(1000000000000)")
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.readline() == b"range\n"
        if ending == "close":
            process.stdout.close()
        else:
            process.send_signal(signal.SIGINT)
            process.stdout.read()
        assert (process.stderr.read(), process.wait()) == (said, code)


def test_a_result_that_fills_the_disk_is_an_error(pair, tmp_path):
    with (tmp_path / "result.tsv").open("w") as file:
        result = subprocess.run(
            command("query", pair.path, "FROM nem"),
            stdout=file,
            stderr=subprocess.PIPE,
            text=True,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100)),
        )
    assert_one_error(result, "Free some space")


def test_results_are_utf8_whatever_the_locale(pair):
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    assert run("query", pair.path, "SELECT chr(233) AS e", env=environment).stdout == "e\né\n"


def test_the_summary_counts_what_the_views_list(pair):
    nems, ems, words = pair.nems(), pair.ems(), invoke("summary", pair.path).stdout
    assert "two: 20,900 bases (and 10 N) in 2 sequences" in words
    assert f"{len(nems):,} non-embedded matches (likely lineal orthologs)" in words
    assert f"{len(ems):,} embedded matches (likely paralogs and copies)" in words
    assert all(f"{matches.length.sum():,} bases in all" in words for matches in (nems, ems))
    figures = dict(line.split("\t") for line in invoke("summary", pair.path, "--table").stdout.splitlines())
    for category in range(1, 7):
        listed = (nems.category == category).sum() + (ems.category == category).sum()
        assert figures[f"category{category}"] == str(listed)
    assert (float(figures["em_bases"]), figures["genes1"]) == (ems.length.sum(), "")


def test_the_summary_of_no_match_says_what_to_try(tmp_path):
    assert "lower --min-length" in invoke("summary", compare(tmp_path, "AAAA", "CCCC").path).stdout


def test_a_dataframe_beyond_the_memory_is_refused(pair, monkeypatch):
    monkeypatch.setattr("orthoduck.api.matches._FRAME_BYTES_PER_MATCH", 10**8)
    with pytest.raises(orthoduck.OrthoduckError, match=f"The {len(pair.sql('FROM em')):,} ems would take"):
        orthoduck.open(pair.path, memory="1GB").ems()
