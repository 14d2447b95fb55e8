"""The hardware and the versions behind a measurement."""

import os
import platform
import re
import subprocess
from importlib.metadata import version
from pathlib import Path

from benchmarks.timing.inputs import CHECKOUT
from benchmarks.timing.peers import PEERS


def describe(peers: list[str]) -> dict[str, str]:
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    return {
        "machine": f"{_processor()}, {os.cpu_count()} cores, {memory / 1e9:.0f} GB, {platform.system()}",
        "commit": commit(CHECKOUT),
        "python": platform.python_version(),
        **{package: version(package) for package in ("orthoduck", "duckdb", "numba", "numpy")},
        **{peer: _peer_version(peer) for peer in peers},
    }


def commit(checkout: Path) -> str:
    return _first_line("git", "-C", str(checkout), "describe", "--always", "--dirty")


def _peer_version(name: str) -> str:
    if name in PEERS and (option := PEERS[name].version_option):
        number = re.search(r"\d+\.\d\S*", _first_line(name, option))
        return number[0] if number else "unknown"
    return _first_line("dpkg-query", "--show", "--showformat=${Version}", name)


def _processor() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", cpuinfo.read_text()) if cpuinfo.exists() else None
    return model[1] if model else platform.machine()


def _first_line(*command: str) -> str:
    try:
        printed = subprocess.run(command, capture_output=True, text=True, check=True).stdout
        return printed.strip().partition("\n")[0]
    except (OSError, subprocess.CalledProcessError):
        return "unknown"
