"""Machine code on disk.

An index file (.nbi) is named for a kernel, its fingerprint and a level of processor. It tells the shape of
the result, and names the object file (.nbc) by a checksum of both. Whatever is damaged counts as missing.
"""

import hashlib
import json
import os
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from orthoduck.runtime.files import atomic_write

BUILT_AHEAD = Path(__file__).with_name("built")
MOST_BYTES = 64 << 20


class Compiled(NamedTuple):
    code: bytes
    result: Any  # its shape

    def checksum(self, key: str) -> str:
        return hashlib.sha256(json.dumps([key, self.result]).encode() + self.code).hexdigest()[:32]


def chosen_folder() -> Path | None:
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    return Path(chosen, "orthoduck-kernels") if chosen else None


def _folders() -> list[Path]:
    """The places for the cache, up to the first that can be written."""
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")  # noqa: PTH111 (never raises)
    users = Path(home, "orthoduck", "kernels") if Path(home).is_absolute() else None
    folders = []
    for folder in filter(None, (chosen_folder(), users, Path(__file__).with_name("__pycache__") / "kernels")):
        folders.append(folder)
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
            if os.access(folder, os.W_OK):
                break
    return folders


def find(key: str) -> Compiled | None:
    return read(BUILT_AHEAD, key) or next(filter(None, (read(folder, key) for folder in _folders())), None)


def read(folder: Path, key: str) -> Compiled | None:
    try:
        checksum, result = json.loads((folder / f"{key}.nbi").read_bytes())
        compiled = Compiled((folder / f"{checksum}.nbc").read_bytes(), result)
    except (OSError, ValueError, TypeError):
        return None
    if compiled.checksum(key) != checksum:
        return None
    with suppress(OSError):  # what is in use is the last to be dropped
        for name in (f"{key}.nbi", f"{checksum}.nbc"):
            os.utime(folder / name)
    return compiled


def keep(key: str, compiled: Compiled) -> None:
    """With no room or no right to write, the next run compiles again."""
    with suppress(OSError):
        folder = _folders()[-1]
        write(folder, key, compiled)
        _drop_least_used(folder)


def keep_refusal(key: str, reason: str) -> None:
    """Remember why a kernel cannot stand alone, so that later runs start no worker for it."""
    keep(f"{key}-refused", Compiled(b"", reason))


def find_refusal(key: str) -> str | None:
    refusal = find(f"{key}-refused")
    return refusal.result if refusal else None


def keep_file(key: str, content: bytes) -> None:
    """Keep something other than a kernel that is slow to make. Its key must cover all that it depends on."""
    keep(key, Compiled(content, None))


def find_file(key: str) -> bytes | None:
    found = find(key)
    return found.code if found else None


def write(folder: Path, key: str, compiled: Compiled) -> None:
    checksum = compiled.checksum(key)
    index = json.dumps([checksum, compiled.result]).encode()
    for name, content in ((f"{checksum}.nbc", compiled.code), (f"{key}.nbi", index)):
        with atomic_write(folder / name, sync=False) as draft:
            draft.write_bytes(content)


def drop_all_but(folder: Path, keys: list[str]) -> None:
    wanted = {*keys, *(compiled.checksum(key) for key in keys if (compiled := read(folder, key)))}
    for file in folder.iterdir():
        if file.stem not in wanted:
            file.unlink()


def _drop_least_used(folder: Path) -> None:
    files = [(file.stat(), file) for file in folder.iterdir()]
    total = 0
    for status, file in sorted(files, key=lambda pair: -pair[0].st_mtime):
        total += max(status.st_size, 4096)
        if total > MOST_BYTES:
            file.unlink(missing_ok=True)
