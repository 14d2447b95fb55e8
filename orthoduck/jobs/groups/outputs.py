"""The files of the output folder: checked before the work, and replaced together once all are whole."""

import re
import shutil
from contextlib import suppress
from pathlib import Path

from orthoduck.database import files
from orthoduck.database.schema import holds_groups
from orthoduck.errors import InputError, OrthoduckError
from orthoduck.exports.destination import check_destination, output_path
from orthoduck.exports.groups.folder import FASTA_FOLDER, FILES, GENE_TREES, HIERARCHY_FOLDER, SPECIES_TREE
from orthoduck.jobs.groups.cache import Cache
from orthoduck.jobs.groups.job import FolderJob
from orthoduck.jobs.output import check_output, publish

# Any other file in these folders is the user's.
_NAMES_IN_FOLDER = {FASTA_FOLDER: re.compile(r"OG\d{7,}\.faa"), HIERARCHY_FOLDER: re.compile(r"N\d+_*\.tsv")}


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
    if not database.exists():
        foreign, reason = present, f"no {database.name} shows it to be from an earlier run"
    elif _has_trees(database):
        return
    else:
        foreign = [
            path
            for path in present
            if path.name in (SPECIES_TREE, GENE_TREES) or _NAMES_IN_FOLDER[HIERARCHY_FOLDER].match(path.name)
        ]
        reason = "the earlier run in this folder wrote no trees"
    if foreign:
        raise InputError(
            foreign[0],
            f"the file exists, and {reason}. Move it, choose another folder, or use --force to replace it.",
        )


def _has_trees(path: Path) -> bool:
    """Refuses a file that holds no groups."""
    with suppress(OrthoduckError), files.reading_any(path) as database:
        if holds_groups(database):
            return bool(database.value("database/groups/has_trees"))
    raise InputError(path, "this file holds no groups. Move it, or use --force to replace it.")


def publish_outputs(job: FolderJob, cache: Cache) -> None:
    """The database goes first, so that a run that is killed here can be repeated without --force."""
    check_outputs(job)
    publish(cache.database, job.database)
    for name in FILES:
        if (cache.drafts / name).exists():
            with output_path(job.output / name) as partial:
                shutil.move(cache.drafts / name, partial)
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
