"""Real Dask schedulers and worker processes, on the loopback interface."""

import logging
import os
import signal
import socket
import sys

import distributed
import pytest

import orthoduck
from orthoduck.jobs import cluster
from tests.helpers import assert_one_error, invoke, listing, table_contents


def local_cluster(workers, **options):
    return distributed.LocalCluster(
        host="127.0.0.1",
        n_workers=workers,
        threads_per_worker=1,
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
        silence_logs=logging.CRITICAL,
        **{"memory_limit": "2GB"} | options,
    )


@pytest.fixture(scope="module")
def workers():
    with local_cluster(2) as running, distributed.Client(running, set_as_default=False) as client:
        yield client


def test_a_cluster_gives_the_same_database_without_compiling_anew(genomes, whole, output, workers):
    def libraries():
        import sys

        return {"llvmlite", "numba"} & set(sys.modules)

    result = invoke("compare", *genomes, "-o", output, "--scheduler", workers.scheduler.address)
    assert result.returncode == 0, result.stderr
    assert table_contents(orthoduck.open(output)) == whole
    assert set().union(*workers.run(libraries).values()) == {"llvmlite"}  # which loads what is cached


@pytest.mark.parametrize("options", [{"keep": "all"}, {"engine": "suffix-array"}])
def test_every_mode_runs_on_a_cluster(genomes, output, workers, options):
    there = orthoduck.compare(*genomes, output, scheduler=workers.scheduler.address, **options)
    here = orthoduck.compare(*genomes, output.with_name("here"), **options)
    assert table_contents(there) == table_contents(here)


def test_a_worker_of_another_version_is_refused(genomes, output, workers, monkeypatch):
    monkeypatch.setattr(cluster, "__version__", "0.0.0")
    result = invoke("compare", *genomes, "-o", output, "--scheduler", workers.scheduler.address)
    assert_one_error(result, f"orthoduck {orthoduck.__version__}, not 0.0.0")


def test_a_worker_killed_midway_changes_nothing(genomes, whole, output, workers):
    def slow_down():
        import time

        from orthoduck.core.partitioned.engine import PartitionedEngine

        run = PartitionedEngine.run
        PartitionedEngine.run = lambda *arguments: (time.sleep(0.2), run(*arguments))

    workers.run(slow_down)
    processes, killed = workers.run(os.getpid), []

    def listen(stage, share):
        if stage == "Sorting suffixes" and share > 0.1 and not killed:
            killed.append(max((tasks := workers.processing()), key=lambda worker: len(tasks[worker])))
            assert tasks[killed[0]]
            os.kill(processes[killed[0]], signal.SIGKILL)

    pair = orthoduck.compare(*genomes, output, scheduler=workers.scheduler.address, progress=listen)
    assert killed[0] not in workers.nthreads()
    assert table_contents(pair) == whole


def test_the_text_is_sent_again_when_its_only_holder_dies(genomes, whole, output, caplog):
    with local_cluster(0) as running, caplog.at_level(logging.INFO, "orthoduck"):
        killed = []

        def start_worker(record):
            if "Waiting for a worker" in record.getMessage() and not killed:
                running.scale(1)
            return True

        def listen(stage, share):
            if stage == "Sorting suffixes" and share > 0 and not killed:
                killed.extend(nanny.pid for nanny in running.workers.values())
                os.kill(killed[0], signal.SIGKILL)

        caplog.handler.addFilter(start_worker)
        try:
            pair = orthoduck.compare(*genomes, output, scheduler=running.scheduler_address, progress=listen)
        finally:
            caplog.handler.removeFilter(start_worker)
    assert killed
    assert table_contents(pair) == whole


def test_a_small_worker_is_refused_with_what_it_needs(genomes, output):
    with local_cluster(1, memory_limit="450MB") as running:
        result = invoke("compare", *genomes, "-o", output, "--scheduler", running.scheduler_address)
    assert_one_error(result, "too little memory. Give each")


def test_a_scheduler_that_goes_away_leaves_work_to_resume(genomes, whole, output, monkeypatch):
    monkeypatch.setattr(cluster, "_CONNECT_SECONDS", 2)
    with local_cluster(1) as running:

        def listen(stage, share):
            if stage == "Sorting suffixes" and share > 0:
                running.close()

        with pytest.raises(orthoduck.OrthoduckError, match="scheduler went away"):
            orthoduck.compare(*genomes, output, scheduler=running.scheduler_address, progress=listen)
    assert "Resuming" in invoke("compare", *genomes, "-o", output).stderr
    assert table_contents(orthoduck.open(output)) == whole


@pytest.mark.parametrize("address", ["tcp://127.0.0.1:{}", "http://127.0.0.1:{}", "127.0.0.1:port{}"])
def test_an_unreachable_scheduler_is_named(genomes, output, monkeypatch, address):
    monkeypatch.setattr(cluster, "_CONNECT_SECONDS", 0.3)
    with socket.socket() as reserved:  # bound and not listening, so that nothing else can answer there
        reserved.bind(("127.0.0.1", 0))
        address = address.format(reserved.getsockname()[1])
        result = invoke("compare", *genomes, "-o", output, "--scheduler", address)
    assert_one_error(result, f"No Dask scheduler answers at {address}")
    assert listing(output.parent) == []


def test_the_missing_extra_is_named(genomes, output, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    result = invoke("compare", *genomes, "-o", output, "--scheduler", "tcp://127.0.0.1:0")
    assert_one_error(result, "needs Dask", "[cluster]")
