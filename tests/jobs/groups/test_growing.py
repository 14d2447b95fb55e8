"""Finished work is reused: after a kill, when the set changes, and when a worker of a cluster is lost."""

import os
import signal
import subprocess
import sys

import distributed
import pytest

import orthoduck
from orthoduck.jobs.groups import reading, tasks
from orthoduck.jobs.groups.cache import NAME
from orthoduck.parameters import phylogeny
from orthoduck.runtime.processes import Helpers
from tests.helpers import listing
from tests.jobs.groups.samples import cached, tables, write_genomes
from tests.jobs.test_cluster import local_cluster

KILLED_WITHIN_THE_SEARCH = """
import os, signal, sys, orthoduck
def listen(stage, share):
    if stage == "Searching proteins" and share > 0.2:
        os.kill(os.getpid(), signal.SIGKILL)
orthoduck.groups(*sys.argv[1:], threads=1, progress=listen)
"""


def results(output):
    return tables(output) | {"species tree": (output / "species_tree.nwk").read_bytes()}


def test_a_rerun_reuses_the_genes_and_the_whole_search(folder, out, finished):
    orthoduck.groups(folder, out)
    assert cached(out, "task")
    assert (cached(out), results(out)) == (cached(finished), results(finished))


def test_adding_a_genome_reads_only_it_and_removing_it_drops_its_files(folder, out, finished):
    table = orthoduck.groups(write_genomes(folder, "d"), out)
    assert table["d"].notna().all()
    assert cached(out, "genes").items() > cached(finished, "genes").items()
    assert not cached(out, "task").keys() & cached(finished, "task").keys()
    (folder / "d.faa").unlink()
    table = orthoduck.groups(folder, out).fillna("")
    assert cached(out).keys() == cached(finished).keys()
    rows = (finished / "orthogroups.tsv").read_text().splitlines()[1:]
    assert sorted(table[[*"abc"]].values.tolist()) == sorted(row.split("\t")[1:] for row in rows)


def test_a_changed_genome_is_read_and_searched_anew(folder, out, finished):
    (folder / "a.faa").write_text((folder / "a.faa").read_text().split(">a_g11")[0])
    assert orthoduck.groups(folder, out)["a"].isna().sum() == 1
    assert len(cached(out, "genes")) == 3
    assert len(cached(out).items() & cached(finished).items()) == 2  # the genes of b and c


def test_a_changed_parameter_reuses_nothing(folder, out, finished, monkeypatch):
    monkeypatch.setattr(phylogeny, "HOMOLOG_SEARCH", phylogeny.HOMOLOG_SEARCH._replace(max_evalue=0.0123))
    orthoduck.groups(folder, out)
    assert len(cached(out)) == len(cached(finished))
    assert not cached(out).keys() & cached(finished).keys()


def test_damaged_files_are_made_again(folder, out, finished):
    names = *sorted(cached(out, "genes"))[:2], min(cached(out, "task")), max(cached(out, "task"))
    flipped_genes, emptied, cut_short, flipped_task = (out / NAME / name for name in names)
    for path in (flipped_genes, flipped_task):
        content = bytearray(path.read_bytes())
        content[len(content) // 3] ^= 1
        path.write_bytes(content)
    emptied.write_bytes(b"")
    cut_short.write_bytes(cut_short.read_bytes()[:-9])
    (out / NAME / "0123.partial").touch()
    orthoduck.groups(folder, out)
    assert results(out) == results(finished)
    assert listing(out / NAME) == listing(finished / NAME)
    assert {name for name, _ in cached(out).items() - cached(finished).items()} == set(names)
    for name in names[::2]:
        assert len((out / NAME / name).read_bytes()) == len((finished / NAME / name).read_bytes())


def test_a_killed_run_goes_on_from_its_finished_tasks(folder, finished, tmp_path):
    out = tmp_path / "out"
    killed = subprocess.run([sys.executable, "-c", KILLED_WITHIN_THE_SEARCH, folder, out], check=False)
    assert killed.returncode == -signal.SIGKILL
    assert 0 < len(cached(out, "task")) < len(cached(finished, "task"))
    before = cached(out)
    orthoduck.groups(folder, out)
    assert cached(out).items() > before.items()
    assert results(out) == results(finished)


KILLED_WHILE_PUBLISHING = """
import os, signal, sys
import orthoduck
from orthoduck.runtime import files

def put_in_place(finished, final, original=files.put_in_place, **options):
    if final.match("out/groups.tsv"):
        os.kill(os.getpid(), signal.SIGKILL)
    original(finished, final, **options)

files.put_in_place = put_in_place
orthoduck.groups(*sys.argv[1:])
"""


def test_a_run_that_is_killed_while_publishing_leaves_no_draft_after_the_next(folder, tmp_path):
    out = tmp_path / "out"
    subprocess.run([sys.executable, "-c", KILLED_WHILE_PUBLISHING, folder, out], check=False)
    assert len(list(out.glob("*.partial"))) == 1
    orthoduck.groups(folder, out)
    assert list(out.glob("*.partial")) == []


def test_a_cluster_gives_the_same_groups_though_a_worker_is_killed(folder, finished, tmp_path, monkeypatch):
    mark = tmp_path / "killed"

    def die_in_the_first_search():
        from orthoduck.phylogeny import homologs

        def search(*arguments, original=homologs.best_targets):
            try:
                mark.touch(exist_ok=False)
            except FileExistsError:
                return original(*arguments)
            return os.kill(os.getpid(), signal.SIGKILL)

        homologs.best_targets = search

    monkeypatch.delattr(tasks.TaskRunner, "_here")  # no task may run here
    with local_cluster(2) as running, distributed.Client(running, set_as_default=False) as client:
        workers = set(client.run(die_in_the_first_search))
        orthoduck.groups(folder, tmp_path / "out", scheduler=running.scheduler_address)
        assert len(workers - set(client.nthreads())) == 1
    assert results(tmp_path / "out") == results(finished)


@pytest.mark.parametrize("threads", [1, 3])
def test_small_tasks_on_any_threads_give_the_same_groups(folder, finished, tmp_path, monkeypatch, threads):
    monkeypatch.setattr("orthoduck.phylogeny.aligning._RESIDUES_PER_TASK", 2000)
    monkeypatch.setattr("orthoduck.phylogeny.homologs._QUERIES_PER_TASK", 5)
    monkeypatch.setattr("orthoduck.phylogeny.markers._MARKERS_PER_TASK", 5)
    monkeypatch.setattr("orthoduck.phylogeny.pipeline._GENES_PER_TASK", 5)
    orthoduck.groups(folder, tmp_path / "out", threads=threads)
    assert len(cached(tmp_path / "out")) > len(cached(finished))
    assert results(tmp_path / "out") == results(finished)


def test_helper_processes_give_the_same_groups(folder, finished, tmp_path, monkeypatch):
    started, start = [], Helpers._start
    monkeypatch.setattr(Helpers, "_start", lambda helpers: started.append(helpers) or start(helpers))
    monkeypatch.setattr(reading, "FEWEST_FOR_PROCESSES", 1)
    monkeypatch.setattr(reading, "_readers", lambda *_: 2)
    orthoduck.groups(folder, tmp_path / "out", threads=1, memory="4GB", progress=lambda *_: None)
    assert started
    assert results(tmp_path / "out") == results(finished)
