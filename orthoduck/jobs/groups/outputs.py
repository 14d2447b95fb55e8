"""The files of the output folder: checked before the work, and replaced together once all are whole."""

import re
import shutil
from contextlib import suppress
from pathlib import Path

from orthoduck.database import files
from orthoduck.database.schema import holds_groups
from orthoduck.errors import InputError, OrthoduckError
from orthoduck.exports.destination import check_destination, move_into_place
from orthoduck.exports.groups.folder import (
    FASTA_FOLDER,
    FILES,
    GENE_TREES,
    HIERARCHY_FOLDER,
    MATRICES,
    SPECIES_TREE,
)
from orthoduck.jobs.groups.cache import Cache
from orthoduck.jobs.groups.job import FolderJob
from orthoduck.jobs.output import check_output, publish

# Any other file in these folders is the user's.
_NAMES_IN_FOLDER = {
    FASTA_FOLDER: re.compile(r"OG\d{7,}(_\d+)?\.faa"),
    HIERARCHY_FOLDER: re.compile(r"N\d+_*\.tsv"),
}


def check_outputs(job: FolderJob) -> None:
    """The groups of an earlier run are replaced without asking: that is how a set grows."""
    if not job.output.exists():
        return
    if not job.output.is_dir():
        raise InputError(job.output, "this is a file. Name a folder for the groups.")
    for name in _NAMES_IN_FOLDER:
        is_written = name != FASTA_FOLDER or job.single_copy_fasta
        if is_written and (job.output / name).exists() and not (job.output / name).is_dir():
            raise InputError(job.output / name, "this is a file, where a folder of results belongs. Move it.")
    present = [path for name in FILES if (path := job.output / name).exists()]
    present += _files_in(job.output, HIERARCHY_FOLDER)
    for path in present:
        check_destination(path)
        if job.species_tree and job.species_tree.exists() and path.samefile(job.species_tree):
            raise InputError(path, "the run would replace this tree. Give --species-tree a copy of it.")
    if job.database.exists():
        check_output(job.database, [], force=True)
    if not job.force:
        _refuse_foreign(job.database, present + _files_in(job.output, FASTA_FOLDER))


def _refuse_foreign(database: Path, present: list[Path]) -> None:
    reasons = dict.fromkeys(present, f"no {database.name} shows it to be from an earlier run")
    if database.exists():
        has_trees, has_matrix = _written_beside(database)
        reasons = {}
        for path in present:
            is_of_trees = path.name in (SPECIES_TREE, GENE_TREES) or path.parent.name == HIERARCHY_FOLDER
            if is_of_trees and not has_trees:
                reasons[path] = "the earlier run in this folder wrote no trees"
            elif path.name in MATRICES and not has_matrix:
                reasons[path] = "the earlier run in this folder wrote no matrix"
    for path, reason in reasons.items():
        raise InputError(
            path,
            f"the file exists, and {reason}. Move it, choose another folder, or use --force to replace it.",
        )


def _written_beside(path: Path) -> tuple[bool, bool]:
    """Whether the run that made this database wrote trees, and a matrix. Refuses one that holds no groups."""
    with suppress(OrthoduckError), files.reading_any(path) as database:
        if holds_groups(database):
            return database.value("database/groups/has_trees"), database.value("database/groups/has_matrix")
    raise InputError(path, "this file holds no groups. Move it, or use --force to replace it.")


def publish_outputs(job: FolderJob, cache: Cache) -> None:
    """The database goes first, so that a run that is killed here can be repeated without --force."""
    check_outputs(job)
    publish(cache.database, job.database)
    for name in FILES:
        if (cache.drafts / name).exists():
            move_into_place(cache.drafts / name, job.output / name)
        else:
            (job.output / name).unlink(missing_ok=True)
    for name in _NAMES_IN_FOLDER:
        for path in _files_in(job.output, name):  # their groups or nodes may be gone
            path.unlink()
        if (cache.drafts / name).exists():
            (job.output / name).mkdir(exist_ok=True)
            for path in _files_in(cache.drafts, name):
                shutil.move(path, job.output / name)
        else:
            with suppress(OSError):  # it is not there, or holds the user's files
                (job.output / name).rmdir()


def _files_in(output: Path, folder: str) -> list[Path]:
    return sorted(
        path for path in (output / folder).glob("*") if _NAMES_IN_FOLDER[folder].fullmatch(path.name)
    )
