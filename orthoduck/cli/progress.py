"""One progress bar on a terminal, and none in a pipe."""

import logging
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from orthoduck.cli.messages import logger


@contextmanager
def progress_bar() -> Iterator[Callable[[str, float | None], None] | None]:
    if not sys.stderr.isatty() or not logger.isEnabledFor(logging.INFO):
        yield None
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

    columns = (
        TextColumn("{task.description}", markup=False),
        BarColumn(),
        TaskProgressColumn(),
        TimeElapsedColumn(),
    )
    console = Console(stderr=True, soft_wrap=True)
    with Progress(*columns, console=console, transient=True, refresh_per_second=4) as bar:
        task, shown = bar.add_task("Starting", total=None), "Starting"

        def update(stage: str, share: float | None) -> None:
            nonlocal task, shown
            if stage != shown:
                bar.remove_task(task)
                task, shown = bar.add_task(stage, total=None if share is None else 1), stage
            bar.update(task, completed=share or 0)

        yield update
