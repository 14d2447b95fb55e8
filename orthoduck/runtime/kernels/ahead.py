"""Build every kernel of the package for every level of processor."""

import os
from concurrent.futures import as_completed
from pathlib import Path

from orthoduck.errors import OrthoduckError
from orthoduck.runtime.kernels import cache, machine
from orthoduck.runtime.kernels.request import Request, recorded_lines
from orthoduck.runtime.kernels.workers import STAGE, CompileQueue, NotCompiledError
from orthoduck.runtime.progress import Listener, stage
from orthoduck.runtime.resources import Resources


def build_ahead(resources: Resources | None = None, listener: Listener | None = None) -> tuple[Path, int]:
    """Returns the folder, which is NUMBA_CACHE_DIR or else within the install, and the number of kernels."""
    folder = cache.chosen_folder() or cache.BUILT_AHEAD
    _require_writable(folder)
    requests = [Request.from_line(line) for line in recorded_lines()]
    wanted = [request._replace(level=level) for level in machine.LEVELS for request in requests]
    missing = [request for request in wanted if not cache.read(folder, request.key)]
    with stage(STAGE, listener, len(missing)) as advance:
        for level in machine.LEVELS:
            own = {request.key: request for request in missing if request.level == level}
            with CompileQueue(level, resources, keep=False) as queue:
                queue.submit(own.values())
                keys = {future: key for key, future in queue.futures.items()}
                for future in as_completed(keys):
                    try:
                        cache.write(folder, keys[future], future.result())
                    except NotCompiledError as reason:
                        raise OrthoduckError(
                            f"The kernel {own[keys[future]].name} cannot be built ahead: {reason}. "
                            "Jobs can still compile it as they run. Another version of numba may build it."
                        ) from None
                    advance(1)
    if folder == cache.BUILT_AHEAD:
        cache.drop_all_but(folder, [request.key for request in wanted])
    return folder, len(requests)


def _require_writable(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        is_writable = os.access(folder, os.W_OK)
    except OSError:
        is_writable = False
    if not is_writable:
        raise OrthoduckError(
            f"{folder} cannot be written. Run this as the owner of the install, "
            "or set NUMBA_CACHE_DIR to a folder of your own, now and for the jobs."
        )
