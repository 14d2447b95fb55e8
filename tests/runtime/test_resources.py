import logging
import os
import re
import shutil
from types import SimpleNamespace

import pytest

import orthoduck
from orthoduck.runtime import limits, resources
from orthoduck.runtime.resources import Resources, parse_size
from tests.helpers import assert_one_error, invoke, listing, table_contents

GB = 10**9


@pytest.mark.parametrize(
    ("membership", "files", "expected"),
    [
        ("", {}, (16, 32 * GB)),
        ("0::/", {"memory.max": "max", "cpu.max": "max 100000"}, (16, 32 * GB)),
        ("0::/", {"memory.max": 8 * GB, "cpu.max": "250000 100000"}, (3, 4 * GB)),
        ("0::/", {"memory.max": GB}, (16, 0.9 * GB)),
        (
            "0::/job/step",
            {"job/memory.max": 6 * GB, "job/step/memory.max": 20 * GB, "job/step/cpu.max": "50000 100000"},
            (1, 3 * GB),
        ),
        (
            "4:memory:/job\n2:cpu,cpuacct:/job",
            {
                "memory/job/memory.limit_in_bytes": 10 * GB,
                "memory/memory.limit_in_bytes": 2**63 - 4096,
                "cpu,cpuacct/cpu.cfs_quota_us": -1,
                "cpu,cpuacct/job/cpu.cfs_quota_us": 200000,
                "cpu,cpuacct/job/cpu.cfs_period_us": 50000,
            },
            (4, 5 * GB),
        ),
    ],
)
def test_the_defaults_follow_the_machine_and_its_cgroup(tmp_path, monkeypatch, membership, files, expected):
    for name, content in (files | {"membership": membership}).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(str(content))
    monkeypatch.setattr(resources, "_CGROUP_ROOT", tmp_path)
    monkeypatch.setattr(resources, "_CGROUP_MEMBERSHIP", tmp_path / "membership")
    monkeypatch.setattr(os, "sysconf", {"SC_PHYS_PAGES": 64 * 10**6, "SC_PAGE_SIZE": 1000}.get)
    monkeypatch.setattr(os, "sched_getaffinity", lambda process: range(16), raising=False)
    assert Resources.choose() == Resources(*expected)


@pytest.mark.parametrize(("text", "size"), [("4GB", 4 * GB), ("1.5 g", 1.5 * GB), ("512MiB", 2**29)])
def test_sizes_are_read_with_their_units(text, size):
    assert parse_size(text) == size


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--memory", "4"], "with a unit"),
        (["--threads", "0"], "at least 1"),
        (["--min-length", "0"], "between 1 and"),
    ],
)
def test_a_senseless_option_is_refused(genomes, output, options, message):
    assert_one_error(invoke("compare", *genomes, "-o", output, *options), message)
    assert listing(output.parent) == []


def refusal(genomes, output, **options):
    """The message of a comparison that fails before it sorts, and leaves nothing."""
    stages = set()
    with pytest.raises(orthoduck.OrthoduckError) as raised:
        orthoduck.compare(*genomes, output, progress=lambda stage, share: stages.add(stage), **options)
    assert "Sorting suffixes" not in stages
    assert listing(output.parent) == []
    return str(raised.value)


def test_a_small_budget_is_refused_with_one_that_works(genomes, whole, output):
    (needed,) = re.findall(r"--memory (\S+) or more", refusal(genomes, output, memory="50MB"))
    assert table_contents(orthoduck.compare(*genomes, output, memory=needed)) == whole


def test_a_small_disk_is_refused_with_what_is_needed(genomes, output, monkeypatch):
    monkeypatch.setattr(shutil, "disk_usage", lambda path: SimpleNamespace(free=20_000))
    assert re.search(r"needs about [\d.]+ [kM]B of disk, and 20 kB is free", refusal(genomes, output))


def test_many_occurrences_are_counted_and_announced_first(genomes, output, monkeypatch, caplog):
    monkeypatch.setattr(limits, "MANY_ROWS", 1000)
    said = {}
    pair = orthoduck.compare(
        *genomes, output, keep="all", progress=lambda stage, share: said.setdefault(stage, caplog.text)
    )
    assert f"lists {len(pair.sql('FROM occurrence')):,} occurrences" in said["Sorting suffixes"]
    with caplog.at_level(logging.WARNING):
        nems = pair.nems()
    assert f"Listing {len(nems):,} nems" in caplog.text


def test_too_many_occurrences_are_refused(genomes, output, monkeypatch):
    monkeypatch.setattr(limits, "MAX_ROWS", 1000)
    assert "the limit is 1,000. Raise --min-length" in refusal(genomes, output, keep="all")
