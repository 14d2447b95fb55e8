"""The command and the function: their files, their seeds and their refusals."""

import io
import json
import math
import re

import pandas as pd
import pytest

import orthoduck
from tests.helpers import assert_one_error, invoke, listing, obey_permissions, run

SMALL = {"length": 20_000, "duplication_length": 100, "overwrites": 0}
FIGURES = ["chains", "mums", "nems", "overlaps", "repeats"]


def _table(path, **options):
    return pd.read_csv(path, sep="\t", **options)


def _letters(path):
    header, *lines = path.read_text().splitlines()
    assert header == ">chr"
    return "".join(lines)


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    folder = tmp_path_factory.mktemp("simulation") / "out"
    options = "--length 2e4 --duplication-length 100 --overwrites 0 --ratio inf --ratio 0 --distance 0.3"
    result = invoke("simulate", "-o", folder, "--genomes", *options.split())
    assert result.returncode == 0, result.stderr
    return folder, _table(io.StringIO(result.stdout))


def test_the_folder_holds_the_tables_the_figures_and_the_parameters(written):
    folder, printed = written
    assert listing(folder) == sorted(
        [f"{figure}.{ending}" for figure in FIGURES for ending in ("png", "svg")]
        + ["ancestor.fa", "parameters.json", "repeats.tsv", "scores.tsv"]
        + ["ratio-0.0_distance-0.3", "ratio-inf_distance-0.3"]
    )
    pd.testing.assert_frame_equal(printed, _table(folder / "scores.tsv"), atol=1e-6)
    assert printed["regime"].tolist() == ["n=0", "m=0"]
    assert printed["uncovered"].tolist() == pytest.approx([0.3, 0.3], abs=0.05)
    parameters = json.loads((folder / "parameters.json").read_text())
    assert parameters.items() >= (SMALL | {"seed": 0, "orthoduck": orthoduck.__version__}).items()
    for words in ("P(lo | nem)", "P(em | cop)", "n=0", "m=0"):
        assert words in (folder / "nems.svg").read_text()


def test_without_substitutions_the_ancestry_rebuilds_both_genomes(written):
    ancestor, pair = _letters(written[0] / "ancestor.fa"), written[0] / "ratio-inf_distance-0.3"
    genomes = [_letters(pair / f"genome{genome}.fa") for genome in (1, 2)]
    rebuilt = "".join(
        ancestor[run.ancestor_start :][: run.end - run.start]
        for run in _table(pair / "ancestry.tsv").itertuples()
    )
    assert rebuilt == genomes[0] + genomes[1] != 2 * ancestor
    copies = _table(pair / "duplications.tsv")
    overwritten = {site for copy in copies.itertuples() for site in range(copy.target_start, copy.target_end)}
    lineal = _table(pair / "lineal.bed", names=["chrom", "start", "end"])
    untouched = {site for run in lineal.itertuples() for site in range(run.start, run.end)}
    assert untouched == set(range(20_000)) - overwritten


def test_a_row_depends_on_the_seed_and_not_on_the_other_rows_or_the_threads(written):
    expected = _table(written[0] / "scores.tsv").iloc[1]
    same, other = (
        orthoduck.simulate(ratios=0, distances=distances, seed=seed, threads=1, **SMALL).scores.iloc[-1]
        for seed, distances in ((0, [0.3, 0.1]), (1, 0.3))
    )
    assert same.tolist() == pytest.approx(expected.tolist(), nan_ok=True)
    assert other["uncovered"] != same["uncovered"]


def test_identical_genomes_are_one_lineal_nem(tmp_path):
    simulation = orthoduck.simulate(ratios=0.1, distances=0, **SMALL)
    row = simulation.scores.iloc[0]
    assert row[["uncovered", "nems", "lo_given_nem", "nem_given_lo"]].tolist() == [0, 1, 1, 1]
    assert math.isnan(row["cop_given_em"])
    with pytest.raises(orthoduck.OrthoduckError, match="mums"):
        simulation.plot("figure 6")
    with pytest.raises(orthoduck.InputError, match="does not exist"):
        simulation.plot().save(tmp_path / "missing" / "nems.svg")


@pytest.mark.parametrize(
    ("options", "phrase"),
    [
        ("--length 1500", "two duplications (2,000 bases)"),
        ("--length 3e9", "2,147,483,647"),
        ("--length 5000.5", "whole number"),
        ("--length nan", "whole number"),
        ("--length 1e9 --memory 2GB", "It needs --memory"),
        ("--duplication-length 0", "at least 1 base"),
        ("--min-length 5", "chance matches every site"),
        ("--overwrites -1", "overwrites"),
        ("--overwrites 1e308", "overwrites"),
        ("--seed -1", "seed"),
        ("--ratio -0.1", "0 or more"),
        ("--ratio nan", "0 or more"),
        ("--distance 1", "below 1"),
        ("--distance nan", "below 1"),
        ("--threads 0", "threads"),
    ],
)
def test_impossible_parameters_are_refused_before_anything_is_written(tmp_path, options, phrase):
    assert_one_error(invoke("simulate", "-o", tmp_path / "out", *options.split()), phrase)
    assert listing(tmp_path) == []


@pytest.mark.parametrize(
    ("options", "phrase"),
    [
        ({"ratios": []}, "at least one ratio"),
        ({"ratios": "high"}, "A ratio must be a number, not 'high'"),
        ({"distances": [0.1, None]}, "A distance must be a number, not None"),
        ({"genomes": True}, "need a folder"),
    ],
)
def test_the_function_refuses_what_it_cannot_use(options, phrase):
    with pytest.raises(orthoduck.OrthoduckError, match=re.escape(phrase)):
        orthoduck.simulate(**options)


def test_an_unusable_folder_is_refused_and_left_alone(tmp_path):
    notes = tmp_path / "notes.txt"
    notes.write_text("mine")
    assert_one_error(invoke("simulate", "-o", tmp_path), "not empty", "--force")
    assert_one_error(invoke("simulate", "-o", notes, "--force"), "is a file")
    assert_one_error(invoke("simulate", "-o", notes / "out"), "cannot be written")
    assert_one_error(invoke("simulate", "-o", tmp_path / "missing" / "out"), "does not exist")
    assert listing(tmp_path) == ["notes.txt"]
    assert notes.read_text() == "mine"


def test_a_read_only_folder_is_refused(tmp_path):
    tmp_path.chmod(0o555)
    assert_one_error(run("simulate", "-o", tmp_path, preexec_fn=obey_permissions), "cannot be written")


def test_an_interrupted_run_keeps_its_finished_rows_and_no_scratch(tmp_path):
    def interrupt(stage, share):
        if stage.startswith("Diverging") and share > 0:
            raise KeyboardInterrupt

    (tmp_path / "notes.txt").touch()
    with pytest.raises(KeyboardInterrupt):
        orthoduck.simulate(tmp_path, force=True, progress=interrupt, **SMALL)
    assert listing(tmp_path) == ["notes.txt", "parameters.json", "repeats.tsv", "scores.tsv"]
    assert _table(tmp_path / "scores.tsv")["distance"].tolist() == [0.05]
