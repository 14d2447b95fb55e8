"""The threads and memory that a job may use."""

import ctypes
import math
import os
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from orthoduck.errors import BudgetError, OrthoduckError

MB = 10**6
# Python, numba, pandas and DuckDB when loaded and idle, with room for their small allocations.
RUNTIME_MEMORY = 330 * MB
SMALLEST_DATABASE_MEMORY = 100 * MB
_DEFAULT_SHARE = 0.5
_DATABASE_SHARE = 0.6  # DuckDB overshoots its limit: it does not count all that it allocates
_DATABASE_MEMORY_PER_THREAD = 100 * MB
_MEMORY_LIMITS = ("memory.max", "memory.high", "memory.limit_in_bytes")  # above the second, a job crawls
_CGROUP_ROOT = Path("/sys/fs/cgroup")
_CGROUP_MEMBERSHIP = Path("/proc/self/cgroup")


@dataclass(frozen=True)
class Resources:
    threads: int
    memory: int
    held: int = 0  # of the user's budget, beside `memory`

    @staticmethod
    def choose(threads: int | None = None, memory: int | str | None = None) -> "Resources":
        """What was asked for, or else all cores and half the memory of the machine or its cgroup."""
        if threads is not None and threads < 1:
            raise OrthoduckError(f"The number of threads must be at least 1, not {threads}.")
        if memory is None:
            available = available_memory()
            memory = max(int(available * _DEFAULT_SHARE), min(int(available * 0.9), 2000 * MB))
        return Resources(threads or available_cores(), parse_size(memory))

    def holding(self, memory: int) -> "Resources":
        return Resources(self.threads, self.memory - memory, self.held + memory)

    def database_memory(self) -> int:
        return max(SMALLEST_DATABASE_MEMORY, int((self.memory - RUNTIME_MEMORY) * _DATABASE_SHARE))

    def database_threads(self) -> int:
        return max(1, min(self.threads, self.database_memory() // _DATABASE_MEMORY_PER_THREAD))

    def require(self, needed: int, purpose: str) -> None:
        if needed > self.memory:
            enough = format_size(math.ceil((needed + self.held) * 1.01 / (100 * MB)) * 100 * MB)
            raise BudgetError(
                f"A memory budget of {format_size(self.memory + self.held)} is too small {purpose}. "
                f"It needs --memory {enough.replace(' ', '')} or more."
            )


def release_free_memory() -> None:
    """glibc keeps what a thread has freed, where no other thread can use it."""
    with suppress(AttributeError):
        ctypes.CDLL(None).malloc_trim(0)


def parse_size(size: int | str) -> int:
    """Bytes, from a number of bytes or a text such as 4GB, 1.5G or 512MiB."""
    if not isinstance(size, str):
        return int(size)
    found = re.fullmatch(r"(\d+\.?\d*|\.\d+)\s*(?:([KMGT])(I?)B?|B)", size.strip().upper())
    if not found:
        raise OrthoduckError(f"{size!r} is not a size. Write it with a unit, like 4GB or 800MB.")
    number, prefix, binary = found.groups()
    return int(float(number) * (1024 if binary else 1000) ** " KMGT".index(prefix or " "))


def format_size(size: float) -> str:
    for unit, scale in (("TB", 1e12), ("GB", 1e9), ("MB", 1e6), ("kB", 1e3)):
        if size >= scale:
            return f"{size / scale:.1f}".removesuffix(".0") + f" {unit}"
    return f"{size:.0f} B"


def available_memory() -> int:
    limits = [int(fields[0]) for fields in _cgroup_values("memory", *_MEMORY_LIMITS)]
    return min([os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"), *limits])


def available_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    quotas = [int(quota) / int(period) for quota, period in _cgroup_values("cpu", "cpu.max")]
    period = next(_cgroup_values("cpu", "cpu.cfs_period_us"), ["100000"])[0]
    quotas += [int(fields[0]) / int(period) for fields in _cgroup_values("cpu", "cpu.cfs_quota_us")]
    return min([cores, *map(math.ceil, quotas)])


def _cgroup_values(controller: str, *names: str) -> Iterator[list[str]]:
    """The fields of each limit that is set on this process's cgroup (version 1 or 2) or above it."""
    for line in _read(_CGROUP_MEMBERSHIP).splitlines():
        _, controllers, group = line.split(":", 2)
        if controllers and controller not in controllers.split(","):
            continue
        own = Path(group.lstrip("/"))
        for folder in (own, *own.parents):
            for name in names:
                fields = _read(_CGROUP_ROOT / controllers / folder / name).split()
                if fields and fields[0].isdigit():
                    yield fields


def _read(path: Path) -> str:
    try:
        return path.read_text()
    except OSError:
        return ""
