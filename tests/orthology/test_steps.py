"""The list of steps, and the parameters, tell the truth about the SQL."""

import re

import pytest

from orthoduck.database import method
from orthoduck.database.steps import step_text
from orthoduck.orthology import steps
from orthoduck.parameters import orthology
from orthoduck.parameters.listing import bindings, list_parameters

STEPS = [step for step in vars(steps).values() if isinstance(step, steps.Step)]
STAGED = {"numbered_gene", "new_alignment", "new_slice", "new_sum", "shared_kmers", "covered"}
SCHEMA = "".join(path.read_text() for path in method.SQL_FOLDER.glob("database/schema/pair/[tv]*/*.sql"))
STORED = set(re.findall(r"CREATE (?:TABLE|OR REPLACE VIEW) (\w+)", SCHEMA))
TABLES = STORED | STAGED | {table for step in STEPS for table in step.gives.split()}


def code(step):
    return re.sub(r"--.*", "", step_text(step.name))


def tables_behind_macros(step):
    """The macros of `FIND_NEIGHBOURS` read these."""
    uses_neighbours = re.search(r"(neighbours_of|agreeing_calls)\(", code(step))
    return {"neighbourhood", "called_gene"} if uses_neighbours else set()


@pytest.mark.parametrize("step", STEPS, ids=lambda step: step.name)
def test_a_step_takes_and_gives_what_the_list_says(step):
    gives = set(re.findall(r"(?:TEMP (?:TABLE|VIEW)|INSERT INTO|UPDATE|DELETE FROM) (\w+)", code(step)))
    read = set(re.findall(r"(?:FROM|JOIN) (\w+)", code(step))) & TABLES | tables_behind_macros(step)
    within = set(re.findall(r"(\w+) AS (?:MATERIALIZED )?\(", code(step)))
    assert (set(step.takes.split()), set(step.gives.split())) == (read - gives - within, gives)


def test_a_step_takes_only_what_is_stored_or_was_given_before():
    known = STORED | STAGED
    for step in STEPS:
        assert set(step.takes.split()) <= known, step.name
        known |= set(step.gives.split())


def test_every_parameter_is_used():
    bound = {name for step in STEPS for name in re.findall(r"\$(\w+)", code(step))}
    used_in_python = {"context_rounds", "nem_margin_bits"}
    assert set(bindings(orthology)) - bound == used_in_python


def test_every_parameter_has_a_unit_and_a_reason():
    assert [each.name for each in list_parameters() if not (each.unit and len(each.reason) > 8)] == []


def test_a_changed_parameter_changes_the_hash_and_every_key(monkeypatch):
    before = method.method_sha256(), method.cache_key("genes")
    monkeypatch.setattr(orthology, "CALLS", orthology.CALLS._replace(chance_calls=1))
    assert not {*before} & {method.method_sha256(), method.cache_key("genes")}


def test_changed_sql_changes_the_hash(monkeypatch, tmp_path):
    hashes = set()
    for name in ("one", "two"):
        (tmp_path / name).mkdir()
        (tmp_path / name / "step.sql").write_text(f"SELECT '{name}'")
        monkeypatch.setattr(method, "SQL_FOLDER", tmp_path / name)
        hashes.add(method.method_sha256())
    assert len(hashes) == 2
