"""Run every block of docs/cookbook.md, and check the answers against what was planted."""

import contextlib
import io
import re
import shlex
from pathlib import Path

import pandas as pd
import pytest

import orthoduck
from examples.make_example import write_example
from tests.docs.ensembl_files import UNLISTED, write_ensembl_files
from tests.exports.samples import genomes_of
from tests.helpers import invoke, reverse_complement

ROOT = Path(__file__).parents[2]


def read_recipes():
    """The blocks under each heading, as (language, text)."""
    sections = re.split(r"^#+ (.*)\n", (ROOT / "docs/cookbook.md").read_text(encoding="utf-8"), flags=re.M)[
        1:
    ]
    return {
        heading: re.findall(r"^```(\w*)\n(.*?)^```", body, flags=re.M | re.S)
        for heading, body in zip(sections[::2], sections[1::2], strict=True)
    }


RECIPES = read_recipes()
SET_UP, *QUESTIONS, WORKFLOW = RECIPES


def run_script(script, folder):
    """In this process: each line is a command of orthoduck, or one that writes the example."""
    with contextlib.chdir(folder):
        for line in script.replace("\\\n", "").splitlines():
            match shlex.split(line):
                case ["python", "examples/make_example.py", target]:
                    write_example(target)
                case [program, *arguments]:
                    result = invoke(*arguments)
                    assert (program, result.returncode) == ("orthoduck", 0), result.stderr


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cookbook")
    run_script(dict(RECIPES[SET_UP])["sh"], folder)
    return folder


def answer(folder, language, code):
    if language == "sql":
        result = invoke("query", folder / "pair.duckdb", code)
        assert result.returncode == 0, result.stderr
        return result.stdout
    with contextlib.chdir(folder), contextlib.redirect_stdout(io.StringIO()) as printed:
        exec(dict(RECIPES[SET_UP])["python"] + code, {})
    return printed.getvalue()


def query_about(words):
    (heading,) = [heading for heading in QUESTIONS if words in heading]
    return dict(RECIPES[heading])["sql"]


@pytest.mark.parametrize("question", QUESTIONS)
def test_a_recipe_gives_the_answer_shown(folder, question):
    (language, code), (_, shown) = RECIPES[question]
    lines = answer(folder, language, code).splitlines()
    assert [line.split() for line in lines] == [line.split() for line in shown.splitlines()] != []


def test_the_coverage_counts_each_base_once(folder):
    pair = orthoduck.open(folder / "pair.duckdb")
    sites = {(nem.chrom1, at) for nem in pair.nems().itertuples() for at in range(nem.start1, nem.end1)}
    assert pair.sql(query_about("cover")).covered.sum() == len(sites)


def test_the_substitutions_are_single_differences(folder):
    pair = orthoduck.open(folder / "pair.duckdb")
    one, two = genomes_of(pair)
    sites = pair.sql(re.sub(r"AND chrom1 = .*", "", query_about("single base")))
    assert set(sites.strand) == {"+", "-"}
    for chrom, at1, at2, strand in sites.values:
        here, there = one[chrom][at1 - 5 : at1 + 6], two[chrom][at2 - 5 : at2 + 6]
        there = there if strand == "+" else reverse_complement(there)
        assert [place for place in range(11) if here[place] != there[place]] == [5]


def test_the_workflow_of_the_paper_recovers_the_planted_truth(tmp_path):
    pairs = write_ensembl_files(tmp_path)
    assert {language for language, _ in RECIPES[WORKFLOW]} == {"sh"}
    run_script("".join(script for _, script in RECIPES[WORKFLOW]), tmp_path)
    table = {path.stem: pd.read_csv(path, sep="\t") for path in tmp_path.glob("*.tsv")}

    assert set(zip(table["rbh"].gene1, table["rbh"].gene2, strict=True)) == set(pairs.values())
    net = table["table1"].query("measure == 'base pairs' and region == 'unmasked'")
    assert sorted(net.strand) == ["+", "-"]
    assert net[["p_net_given_nem", "p_nem_given_net"]].min(axis=None) > 0.97
    counts = table["table2"].query("type == 'any'").set_index("measure").pairs
    assert (counts["found"], counts["novel"], counts["errors"]) == (len(pairs) - 1, 1, 0)
    assert table["discrepancies"][["gene1", "gene2"]].values.tolist() == [list(pairs[UNLISTED])]
    changes = table["changes"].groupby("reference").pairs.sum()
    assert (changes["confirmed"], changes["retracted"], changes["listed"]) == (1, 1, len(pairs) - 2)
    control = table["table3"].query("min_length == 20")
    assert dict(zip(control.matches, control.in_reference, strict=True)) == {
        "nem": 40,
        "nem+em": 40,
        "mum": 40,
    }
    assert set(table["lengths"]["class"]) == {"nem", "em"}
