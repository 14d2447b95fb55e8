"""orthoduck beside the caller's own connections: their locks hold, and their settings stay."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from pathlib import Path

import duckdb
import pytest

import orthoduck
from orthoduck.database.files import writing

PROBE = "import fcntl, sys; fcntl.lockf(open(sys.argv[1], 'rb+'), fcntl.LOCK_EX | fcntl.LOCK_NB)"
SETTINGS = """SELECT current_setting('threads'), current_setting('memory_limit'),
    current_setting('temp_directory'), current_setting('autoinstall_known_extensions')"""


def is_locked(path):
    """As another process finds it."""
    probe = subprocess.run([sys.executable, "-SIc", PROBE, path], capture_output=True, text=True, check=False)
    assert probe.returncode == 0 or "BlockingIOError" in probe.stderr
    return probe.returncode != 0


@contextmanager
def own_connection(path, way, read_only):
    if way == "hard link":
        os.link(path, path := path.with_name("link.duckdb"))
    with duckdb.connect() if way == "attach" else duckdb.connect(path, read_only=read_only) as own:
        if way == "attach":
            own.execute(f"ATTACH '{path}' AS own (READ_ONLY {read_only})")
        yield own


def reading_rows(path, **resources):
    rows = orthoduck.open(path, **resources).rows("FROM range(100_000)")
    next(rows)
    return closing(rows)


def settings_of_a_call(path, **resources):
    return list(orthoduck.open(path, **resources).rows(SETTINGS))[1]


@pytest.mark.parametrize("read_only", [True, False])
@pytest.mark.parametrize("way", ["connect", "attach", "hard link"])
def test_no_call_drops_the_callers_lock(existing, pair, genomes, tmp_path, way, read_only):
    held, other = orthoduck.open(existing), tmp_path / "other.duckdb"
    other.write_bytes(existing.read_bytes())
    refused = [
        ("locked", lambda: held.blocks(min_span=5)),
        ("locked", lambda: orthoduck.compare(*genomes, existing, force=True)),
        ("is a database", lambda: pair.export("bed", existing)),
        ("is a database", lambda: pair.export("bed", f"{existing}.wal")),
        ("is a database", lambda: pair.report(existing, force=True)),
        ("pair.duckdb", lambda: pair.report(existing)),
        ("is a database", lambda: orthoduck.compare(existing, genomes[1], tmp_path / "new.duckdb")),
        ("is a database", lambda: orthoduck.open(other).annotate(existing)),
        ("is a database", lambda: orthoduck.open(other).add_alignment(existing)),
    ]
    with own_connection(existing, way, read_only):
        if read_only:
            assert len(held.summary()) == 1
        else:
            refused.append(("locked", held.summary))
        for number, (message, call) in enumerate(refused):
            assert is_locked(existing), number
            with pytest.raises(orthoduck.OrthoduckError, match=message):
                call()
        assert is_locked(existing)
    assert not is_locked(existing)


@pytest.mark.parametrize("name", ["pair.duckdb", "which?.duckdb", "back\\slash.duckdb"])
def test_our_own_lock_lasts_through_other_calls(existing, name):
    path = existing.rename(existing.with_name(name))
    with reading_rows(path):
        orthoduck.open(path).summary()
        assert is_locked(path)
    with writing(path):
        with pytest.raises(orthoduck.InputError, match="locked"):
            orthoduck.open(path)
        assert is_locked(path)
    assert not is_locked(path)


def test_a_call_by_itself_keeps_to_its_budget(existing):
    threads, memory, spill, installs = settings_of_a_call(existing, threads=1, memory="830MB")
    assert (threads, memory, installs) == (1, "286.1 MiB", False)
    assert not Path(spill).exists()


def test_the_callers_settings_hold_during_nested_and_concurrent_calls(existing):
    with duckdb.connect(existing, read_only=True) as own:
        own.execute("SET threads = 3; SET memory_limit = '1GiB'; SET temp_directory = 'own-spill'")
        before = own.execute(SETTINGS).fetchone()
        with reading_rows(existing, threads=1), ThreadPoolExecutor(4) as pool:
            seen = set(pool.map(lambda _: settings_of_a_call(existing, memory="700MB"), range(12)))
        assert seen == {before} == {own.execute(SETTINGS).fetchone()}


def test_a_caller_who_connects_during_a_call_is_left_with_defaults_and_own_choices(existing):
    with duckdb.connect(existing, read_only=True) as own:
        defaults = own.execute(SETTINGS).fetchone()
    with reading_rows(existing, threads=1, memory="700MB"):
        own = duckdb.connect(existing, read_only=True)
        own.execute("SET threads = 5")
    with own:
        threads, memory, spill, installs = own.execute(SETTINGS).fetchone()
    assert (threads, memory, installs) == (5, defaults[1], defaults[3])
    assert ".orthoduck-" not in spill


def test_overlapping_calls_share_a_spill_folder_until_the_last_ends(existing):
    first, second = reading_rows(existing, threads=1), reading_rows(existing, threads=2)
    with second:
        with first:
            during = settings_of_a_call(existing)
        assert settings_of_a_call(existing) == during
        assert Path(during[2]).is_dir()
    assert not Path(during[2]).exists()
