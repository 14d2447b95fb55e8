"""Read-only connections. In one process, those to one file share a DuckDB instance, and so its settings.

Our limits are set only while nobody else is connected. A caller who connects during one of our calls gets
DuckDB's defaults back when the last of them ends.
"""

import atexit
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path

import duckdb

from orthoduck.database.steps import Database
from orthoduck.runtime.locks import OPENING, relocking
from orthoduck.runtime.resources import Resources


@dataclass
class _Instance:
    calls: int = 0
    spill: tempfile.TemporaryDirectory[str] | None = None  # None if the instance is the caller's
    settings: dict[str, str] = field(default_factory=dict)  # as we last set them


_INSTANCES: dict[Path, _Instance] = {}


class _Reader(Database):
    instance: _Instance

    def is_alone(self) -> bool:
        return self.value("database/connection_count") == 1

    def limit(self, resources: Resources) -> None:
        self.resources = resources
        with OPENING:
            if self.instance.spill and self.is_alone():
                super().limit(resources)
                self.instance.settings = dict(self.rows("database/shared_settings"))


@contextmanager
def read_only_connection(usable: Path, path: Path, resources: Resources) -> Iterator[Database]:
    """DuckDB opens `usable`, and messages name `path`."""
    with relocking(usable):
        reader = _Reader(duckdb.connect(str(usable), read_only=True), path)
        instance = reader.instance = _INSTANCES.setdefault(usable, _Instance())
        instance.calls += 1
    try:
        with OPENING:
            if not instance.settings and reader.is_alone():
                instance.spill = tempfile.TemporaryDirectory(prefix=".orthoduck-")
                reader.execute("database/configure", spill_folder=instance.spill.name)
            reader.limit(resources)
        yield reader
    finally:
        with relocking(usable):
            instance.calls -= 1
            if instance.calls:
                reader.connection.close()
            else:
                del _INSTANCES[usable]
                _close_last(reader)


def _close_last(reader: _Reader) -> None:
    spill, still_spills = reader.instance.spill, False
    # Fails if the user's SQL left a broken transaction, and must not hide that error.
    with reader.connection, suppress(duckdb.Error):
        if spill and not reader.is_alone():
            for name, value in reader.rows("database/shared_settings"):
                if reader.instance.settings.get(name) == value:
                    with suppress(duckdb.Error):  # a spill folder that has been used cannot be changed
                        reader.connection.execute(f"RESET {name}")
            still_spills = dict(reader.rows("database/shared_settings"))["temp_directory"] == spill.name
    if spill and still_spills:
        atexit.register(spill.cleanup)
    elif spill:
        spill.cleanup()
