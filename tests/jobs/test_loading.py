"""Loading while the sort goes on gives the tables of loading after it."""

import random
import threading
import weakref

import numpy as np
import pytest

import orthoduck
from orthoduck.database.files import creating
from orthoduck.jobs import loading, schedule
from orthoduck.runtime.resources import Resources
from tests.helpers import listing, table_contents
from tests.orthology.proteomes import drifted, random_genes, write
from tests.proteins.samples import random_protein


def compare_watching(genomes, output, **options):
    """Also gives the stage in which each load ran."""
    stages, loads, load = [], [], loading.load_occurrences

    def watched(*arguments, **keywords):
        loads.append(stages[-1])
        return load(*arguments, **keywords)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(loading, "FEWEST_ROWS", 1)
        patch.setattr(loading, "load_occurrences", watched)
        pair = orthoduck.compare(*genomes, output, progress=lambda stage, _: stages.append(stage), **options)
    return pair, loads


def test_partitions_are_loaded_beside_the_sort_when_there_is_room(genomes, whole, output, monkeypatch):
    loaded, find, load = threading.Event(), schedule.find_maxmers, loading.load_occurrences

    def find_and_linger(*arguments):
        find(*arguments)
        assert loaded.wait(60)

    monkeypatch.setattr(schedule, "find_maxmers", find_and_linger)
    monkeypatch.setattr(loading, "load_occurrences", lambda *a, **k: (load(*a, **k), loaded.set())[0])
    pair, loads = compare_watching(genomes, output, threads=3, memory="2GB")
    assert "Sorting suffixes" in loads
    assert table_contents(pair) == whole


def test_a_tight_budget_loads_only_after_the_sort(genomes, whole, output):
    pair, loads = compare_watching(genomes, output, memory="600MB")
    assert loads == ["Classifying"]
    assert table_contents(pair) == whole


def test_a_failure_while_loading_early_ends_the_job_and_keeps_the_partitions(genomes, output, monkeypatch):
    def fail(*arguments, **keywords):
        raise orthoduck.OrthoduckError("no room")

    monkeypatch.setattr(loading, "FEWEST_ROWS", 1)
    monkeypatch.setattr(loading, "load_occurrences", fail)
    with pytest.raises(orthoduck.OrthoduckError, match="no room"):
        orthoduck.compare(*genomes, output, threads=2, memory="2GB")
    assert listing(output.parent) == ["pair.duckdb.work"]


def test_a_batch_is_freed_before_the_transaction_ends(output):
    with creating(output, Resources.choose()) as database:
        bits = np.arange(1000)
        batch = weakref.ref(bits)
        with database.staged(new_bases={"chunk": np.arange(1000), "bits": bits}):
            database.apply("database/genomes/store_bases")
        del bits
        assert database.rows("database/genomes/bases", first=999, stop=1000) == [(999, 999)]
        assert batch() is None


@pytest.mark.parametrize("memory", ["8GB", "700MB"])
def test_large_annotations_give_the_same_beside_the_sort_or_before_it(genomes, tmp_path, monkeypatch, memory):
    bed = tmp_path / "genes.bed"
    name = genomes[0].read_text().split()[0].removeprefix(">")
    bed.write_text("".join(f"{name}\t{start}\t{start + 500}\tg{start}\n" for start in range(0, 9000, 1000)))
    options = {"genes1": bed, "genes2": bed, "threads": 2, "force": True}
    expected = orthoduck.compare(genomes[0], genomes[0], tmp_path / "pair.duckdb", **options).orthologs()
    monkeypatch.setattr("orthoduck.jobs.genes._LARGE_BYTES", 0)
    pair = orthoduck.compare(genomes[0], genomes[0], tmp_path / "pair.duckdb", memory=memory, **options)
    assert len(expected) == 9
    assert pair.orthologs().equals(expected)


def test_more_threads_than_the_budget_can_give_an_aligner_change_nothing(tmp_path):
    genes = [*random_genes(5, seed=1), ("long", random_protein(random.Random(2), 3000))]
    files = [write(tmp_path, name, drifted(genes, 0.1, name))[0] for name in "ab"]
    few = orthoduck.compare(*files, tmp_path / "few.duckdb", threads=1).orthologs()
    many = orthoduck.compare(*files, tmp_path / "many.duckdb", threads=64, memory="700MB").orthologs()
    assert len(few) == 6
    assert many.equals(few)
