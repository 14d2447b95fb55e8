"""The hardware and the versions behind a measurement."""

import os
import platform
import re
import subprocess
from importlib.metadata import version
from pathlib import Path

from benchmarks.timing.inputs import CHECKOUT


def describe(peers: list[str]) -> dict[str, str]:
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    return {
        "machine": f"{_processor()}, {os.cpu_count()} cores, {memory / 1e9:.0f} GB, {platform.system()}",
        "commit": _first_line("git", "-C", str(CHECKOUT), "describe", "--always", "--dirty"),
        "python": platform.python_version(),
        **{package: version(package) for package in ("orthoduck", "duckdb", "numba", "numpy")},
        # Not every peer can tell its own version.
        **{peer: _first_line("dpkg-query", "--show", "--showformat=${Version}", peer) for peer in peers},
    }


def _processor() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", cpuinfo.read_text()) if cpuinfo.exists() else None
    return model[1] if model else platform.machine()


def _first_line(*command: str) -> str:
    try:
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout.partition("\n")[0]
    except (OSError, subprocess.CalledProcessError):
        return "unknown"
