"""The tasks of a run keep to its budget, and their stages are told once."""

import itertools
import re
import threading
import time
from collections import Counter

import pytest

import orthoduck
from orthoduck.errors import BudgetError
from orthoduck.jobs.groups import pipeline, tasks
from orthoduck.jobs.groups.job import FolderJob
from orthoduck.jobs.groups.turns import Turns
from orthoduck.phylogeny.tasks import Work
from orthoduck.proteins import search
from orthoduck.runtime.kernels.functions import Kernel
from orthoduck.runtime.kernels.request import usual_lines
from orthoduck.runtime.resources import MB, RUNTIME_MEMORY, Resources
from orthoduck.runtime.threads import map_threads
from tests.helpers import invoke
from tests.jobs.groups.samples import tables


def run_here(function, task_memory):
    resources = Resources(2, RUNTIME_MEMORY + 200 * MB)
    runner = tasks.TaskRunner(FolderJob(None, None, resources), resources, None, "", None)
    return runner.run(Work("Testing", function, None, range(len(task_memory)), task_memory))


def test_a_task_that_is_too_large_or_runs_out_of_memory_beside_others_runs_alone():
    events, together = [], threading.Barrier(2, timeout=60)

    def square(_, task):
        events.append(task)
        if task in (1, 2) and events.count(task) == 1:
            together.wait()
            if task == 1:
                raise MemoryError
        events.append(f"end {task}")
        return task * task

    assert run_here(square, [150 * MB, 0, 0, 0]) == [0, 1, 4, 9]
    assert events[-4:] == [0, "end 0", 1, "end 1"]


def test_on_a_worker_too_such_tasks_have_no_other_beside_them():
    turns, running, tries = Turns(), set(), Counter()

    def company_of(task):
        running.add(task)
        tries[task] += 1
        time.sleep(0.005)  # so that others would start
        company = running - {task}
        running.remove(task)
        if task % 4 == 1 and tries[task] == 1:
            raise MemoryError
        return company

    company = map_threads(lambda task: turns.run(lambda: company_of(task), task % 4 != 0), range(12), 4)
    assert company[0::4] == company[1::4] == [set()] * 3
    assert [tries[task] for task in range(12)] == [1, 2, 1, 1] * 3


def test_a_task_that_does_not_fit_even_alone_is_refused():
    with pytest.raises(BudgetError, match="--memory 700MB"):
        run_here(None, [0, 300 * MB])


@pytest.mark.parametrize("memory", ["100MB", "400MB", "500MB"], ids=["reading", "grouping", "searching"])
def test_the_first_budget_that_a_refusal_names_is_enough(folder, finished, tmp_path, monkeypatch, memory):
    monkeypatch.setattr(search, "BYTES_PER_RESIDUE", 50_000)  # as if the genomes were large
    with pytest.raises(BudgetError) as refusal:
        orthoduck.groups(folder, tmp_path / "out", memory=memory)
    orthoduck.groups(folder, tmp_path / "out", memory=re.search(r"--memory (\S+)", str(refusal.value))[1])
    assert tables(tmp_path / "out") == tables(finished)


def test_a_stage_of_many_steps_is_told_once_and_its_share_only_rises(folder, tmp_path):
    timed = Counter(
        re.findall(r"(?m)^ *(.*): .* processor", invoke("-v", "groups", folder, "-o", tmp_path).stderr)
    )
    assert [timed[name] for name in ("Collapsing proteins", "Searching proteins", "Comparing pairs")] == [
        1
    ] * 3
    heard = []
    orthoduck.groups(folder, tmp_path / "out", progress=lambda *told: heard.append(told))
    heard = [told for told in heard if told[0] != "Compiling kernels"]
    assert [name for name, _ in itertools.groupby(name for name, _ in heard)].count("Searching proteins") == 1
    shares = [share for name, share in heard if name == "Searching proteins"]
    assert shares == sorted(shares)
    assert (shares[0], shares[-1]) == (0, 1)


def test_every_kernel_of_a_run_is_expected_ahead(folder, tmp_path, monkeypatch):
    called, call = set(), Kernel.call
    monkeypatch.setattr(
        Kernel, "call", lambda kernel, values: called.add(kernel.name) or call(kernel, values)
    )
    orthoduck.groups(folder, tmp_path / "out")
    assert called
    assert called <= {line.split()[0] for line in usual_lines((*pipeline.KERNELS, *tasks.KERNELS))}
