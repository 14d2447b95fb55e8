"""Finished work is reused: after a kill, when the set changes, and when a worker of a cluster is lost."""

import os
import signal
import subprocess
import sys

import distributed

import orthoduck
from orthoduck.jobs.groups import pairs, reading
from orthoduck.jobs.groups.cache import NAME
from orthoduck.parameters import orthology
from orthoduck.runtime.processes import Helpers
from tests.helpers import listing
from tests.jobs.groups.samples import cached, tables, write_genomes
from tests.jobs.test_cluster import local_cluster

KILLED_AFTER_A_PAIR = """
import os, signal, sys, orthoduck
def listen(stage, share):
    if stage == "Comparing pairs" and share:
        os.kill(os.getpid(), signal.SIGKILL)
orthoduck.groups(*sys.argv[1:], threads=1, progress=listen)
"""


def test_adding_a_genome_reuses_the_others_and_removing_it_drops_its_files(folder, out, finished):
    table = orthoduck.groups(write_genomes(folder, "d"), out)
    assert table["d"].notna().all()
    assert cached(out).items() > cached(finished).items()
    (folder / "d.faa").unlink()
    orthoduck.groups(folder, out)
    assert (cached(out), tables(out)) == (cached(finished), tables(finished))


def test_a_changed_genome_is_read_and_compared_anew(folder, out, finished):
    (folder / "a.faa").write_text((folder / "a.faa").read_text().split(">a_g11")[0])
    assert orthoduck.groups(folder, out)["a"].isna().sum() == 1
    assert len(cached(out)) == 6
    assert len(cached(out).items() & cached(finished).items()) == 3  # b, c and their pair


def test_links_of_another_version_are_not_used(folder, out, finished, monkeypatch):
    monkeypatch.setattr(orthology, "CALLS", orthology.CALLS._replace(chance_calls=0.04))
    orthoduck.groups(folder, out)
    assert len(cached(out, "links0")) == len(cached(out, "links")) == 3


def test_damaged_files_are_made_again(folder, out, finished):
    one, two, three = (
        out / NAME / name for name in (*sorted(cached(out, "genes"))[:2], min(cached(out, "links")))
    )
    content = bytearray(one.read_bytes())
    content[len(content) // 3] ^= 1
    one.write_bytes(content)
    two.write_bytes(b"")
    three.write_bytes(three.read_bytes()[:-9])
    (out / NAME / "0123.partial").touch()
    orthoduck.groups(folder, out)
    assert tables(out) == tables(finished)
    assert listing(out / NAME) == listing(finished / NAME)
    assert len(cached(out).items() - cached(finished).items()) == 3


def test_a_killed_run_goes_on_from_its_finished_pairs(folder, finished, tmp_path):
    out = tmp_path / "out"
    killed = subprocess.run([sys.executable, "-c", KILLED_AFTER_A_PAIR, folder, out], check=False)
    assert (killed.returncode, len(cached(out, "links"))) == (-signal.SIGKILL, 1)
    before = cached(out)
    orthoduck.groups(folder, out)
    assert cached(out).items() > before.items()
    assert tables(out) == tables(finished)


def test_a_cluster_gives_the_same_groups_though_a_worker_is_killed(folder, finished, tmp_path, monkeypatch):
    mark = tmp_path / "killed"

    def die_in_the_first_pair():
        from orthoduck.jobs.groups import pairs

        def compare(*arguments, original=pairs.compare_gene_sets):
            try:
                mark.touch(exist_ok=False)
            except FileExistsError:
                return original(*arguments)
            return os.kill(os.getpid(), signal.SIGKILL)

        pairs.compare_gene_sets = compare

    monkeypatch.delattr(pairs, "compare_gene_sets")  # nothing may be compared here
    with local_cluster(2) as running, distributed.Client(running, set_as_default=False) as client:
        workers = set(client.run(die_in_the_first_pair))
        orthoduck.groups(folder, tmp_path / "out", scheduler=running.scheduler_address)
        assert len(workers - set(client.nthreads())) == 1
    assert tables(tmp_path / "out") == tables(finished)


def test_helper_processes_give_the_same_groups(folder, finished, tmp_path, monkeypatch):
    started, start = [], Helpers._start
    monkeypatch.setattr(Helpers, "_start", lambda helpers: started.append(helpers) or start(helpers))
    monkeypatch.setattr(reading, "_FEWEST_FOR_PROCESSES", 1)
    monkeypatch.setattr(reading, "_readers", lambda *_: 2)
    monkeypatch.setattr(pairs, "_MOST_THREADS", 0)
    orthoduck.groups(folder, tmp_path / "out", threads=1, memory="4GB", progress=lambda *_: None)
    assert len(set(started)) == 2  # for reading, and for comparing
    assert tables(tmp_path / "out") == tables(finished)
