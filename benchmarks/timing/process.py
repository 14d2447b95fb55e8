"""The wall time and peak memory of one process."""

import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

BYTES_PER_RSS_UNIT = 1 if sys.platform == "darwin" else 1024


@dataclass(frozen=True)
class Outcome:
    status: str  # "ok", "timeout" or "exit N"
    seconds: float
    cpu_seconds: float
    peak_bytes: int
    log: str


def time_process(command: list[str], timeout: float, folder: Path) -> Outcome:
    """Run `command` in `folder`. Its standard output is discarded, so that a peer pays for no disk."""
    with tempfile.TemporaryFile() as log:
        began = time.perf_counter()
        process = subprocess.Popen(
            command, cwd=folder, stdout=subprocess.DEVNULL, stderr=log, process_group=0
        )
        timer = threading.Timer(timeout, _kill_group, [process.pid])
        timer.start()
        try:
            _, wait_status, usage = os.wait4(process.pid, 0)
        except KeyboardInterrupt:
            _kill_group(process.pid)
            raise
        finally:
            timer.cancel()
        seconds = time.perf_counter() - began
        process.returncode = code = os.waitstatus_to_exitcode(wait_status)
        log.seek(0)
        text = log.read().decode(errors="replace")
    status = "ok" if code == 0 else "timeout" if seconds >= timeout else f"exit {code}"
    return Outcome(
        status, seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * BYTES_PER_RSS_UNIT, text
    )


def time_processes(commands: list[list[str]], timeout: float, folder: Path) -> Outcome:
    """Run the commands one after another, until one fails. Their times add up; the highest peak counts."""
    outcomes: list[Outcome] = []
    for command in commands:
        outcomes.append(time_process(command, timeout, folder))
        if outcomes[-1].status != "ok":
            break
    return Outcome(
        status=outcomes[-1].status,
        seconds=sum(outcome.seconds for outcome in outcomes),
        cpu_seconds=sum(outcome.cpu_seconds for outcome in outcomes),
        peak_bytes=max(outcome.peak_bytes for outcome in outcomes),
        log="".join(outcome.log for outcome in outcomes),
    )


def _kill_group(leader: int) -> None:
    with suppress(ProcessLookupError):
        os.killpg(leader, signal.SIGKILL)
