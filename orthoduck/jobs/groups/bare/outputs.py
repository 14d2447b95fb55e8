"""The lifted annotations in the output folder.

Each holds a checksum of its name and content. So a file that the user has put there, copied or edited is told
from ours, and is never deleted.
"""

import hashlib
import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from orthoduck.errors import InputError
from orthoduck.exports.destination import check_destination, move_into_place
from orthoduck.jobs.groups.cache import Cache
from orthoduck.jobs.groups.job import FolderJob

FOLDER = "annotations"
_OPENING = b"##gff-version 3\n# Lifted by orthoduck groups. Checksum: "


def final_path(job: FolderJob, genome: str) -> Path:
    return job.output / FOLDER / f"{genome}.gff3"


def write_draft(cache: Cache, genome: str, gff3: str) -> Path:
    """`gff3` lacks the line of the version."""
    path, body = _drafts(cache) / f"{genome}.gff3", gff3.encode()
    digest = hashlib.sha256(os.fsencode(path.name) + body)
    with cache.naming_errors():
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(_OPENING + digest.hexdigest().encode() + b"\n" + body)
    return path


def own_annotations(output: Path) -> list[Path]:
    """Those that a run has written, and that are still as it left them."""
    return [path for path in sorted((output / FOLDER).glob("*.gff3")) if _is_ours(path)]


def check_annotations(job: FolderJob, genomes: Iterable[str]) -> None:
    for genome in genomes:
        path = final_path(job, genome)
        if path.parent.exists() and not path.parent.is_dir():
            raise InputError(path.parent, "this is a file, where a folder of results belongs. Move it.")
        if not path.exists():
            continue
        check_destination(path)
        if not job.force and not _is_ours(path):
            raise InputError(
                path,
                f"the genes lifted to {genome} belong here, and no run left this file as it is. Move it "
                "beside the assembly to have it read, or use --force to replace it.",
            )


def publish_annotations(job: FolderJob, cache: Cache, genomes: list[str]) -> None:
    """Those of earlier runs go, if their genomes are no longer lifted."""
    check_annotations(job, genomes)
    written = [final_path(job, genome) for genome in genomes]
    for path in written:
        path.parent.mkdir(exist_ok=True)
        move_into_place(_drafts(cache) / path.name, path)
    for path in own_annotations(job.output):
        if path not in written:
            path.unlink()
            with suppress(OSError):  # it holds other files
                path.parent.rmdir()


def _drafts(cache: Cache) -> Path:
    return cache.path / f"{FOLDER}.partial"


def _is_ours(path: Path) -> bool:
    if not path.is_file():
        return False
    with suppress(OSError), path.open("rb") as file:
        if file.read(len(_OPENING)) == _OPENING:
            stated = file.readline().rstrip(b"\n")
            digest = hashlib.file_digest(file, lambda: hashlib.sha256(os.fsencode(path.name)))
            return stated == digest.hexdigest().encode()
    return False
