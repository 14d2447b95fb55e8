import os

import pytest

from orthoduck.runtime import resources
from orthoduck.runtime.resources import Resources, parse_size

GB = 10**9


@pytest.mark.parametrize(
    ("membership", "files", "expected"),
    [
        ("", {}, (16, 32 * GB)),
        ("0::/", {"memory.max": "max", "cpu.max": "max 100000"}, (16, 32 * GB)),
        ("0::/", {"memory.max": 8 * GB, "cpu.max": "250000 100000"}, (3, 4 * GB)),
        ("0::/", {"memory.max": "max", "memory.high": 8 * GB}, (16, 4 * GB)),
        (
            "0::/job",
            {"memory.high": 6 * GB, "job/memory.max": 8 * GB, "job/memory.high": "max"},
            (16, 3 * GB),
        ),
        ("0::/", {"memory.max": 6 * GB, "memory.high": 8 * GB}, (16, 3 * GB)),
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
