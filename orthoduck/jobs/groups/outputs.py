"""The files of the output folder: checked before the work, and replaced together once all are whole."""

import re
import shutil
from contextlib import suppress
from pathlib import Path

from orthoduck.database import files
from orthoduck.database.schema import holds_groups
from orthoduck.errors import InputError
from orthoduck.exports.destination import check_destination, output_path
from orthoduck.exports.orthogroups import TABLES, XML_FILES
from orthoduck.jobs.groups.cache import Cache
from orthoduck.jobs.groups.job import FolderJob
from orthoduck.jobs.output import check_output, publish

REPORT, FASTA_FOLDER = "report.html", "single_copy"
_NAMES = (*TABLES, *XML_FILES, REPORT)
_FASTA_NAME = re.compile(r"OG\d{7,}\.faa")


def check_outputs(job: FolderJob) -> None:
    """The groups of an earlier run are replaced without asking: that is how a set grows."""
    if not job.output.exists():
        return
    if not job.output.is_dir():
        raise InputError(job.output, "this is a file. Name a folder for the groups.")
    fasta_folder = job.output / FASTA_FOLDER
    if job.single_copy_fasta and fasta_folder.exists() and not fasta_folder.is_dir():
        raise InputError(fasta_folder, "this is a file, where the FASTA files' folder belongs. Move it.")
    present = [path for name in _NAMES if (path := job.output / name).exists()]
    for path in present:
        check_destination(path)
    if job.database.exists():
        check_output(job.database, [], force=True)
        if not job.force and not _is_ours(job.database):
            raise InputError(
                job.database, "this file holds no groups. Move it, or use --force to replace it."
            )
    elif not job.force and (foreign := present + _fasta_files(fasta_folder)):
        raise InputError(
            foreign[0],
            f"the file exists, and no {job.database.name} shows it to be from an earlier run. "
            "Choose another folder, or use --force to replace it.",
        )


def publish_outputs(job: FolderJob, cache: Cache) -> None:
    """The database goes first, so that a run that is killed here can be repeated without --force."""
    check_outputs(job)
    publish(cache.database, job.database)
    for name in _NAMES:
        if (cache.drafts / name).exists():
            with output_path(job.output / name) as partial:
                shutil.move(cache.drafts / name, partial)
        else:
            (job.output / name).unlink(missing_ok=True)
    fasta_folder = job.output / FASTA_FOLDER
    for path in _fasta_files(fasta_folder):  # their numbers may now mean other groups
        path.unlink()
    if job.single_copy_fasta:
        fasta_folder.mkdir(exist_ok=True)
        for path in _fasta_files(cache.drafts / FASTA_FOLDER):
            shutil.move(path, fasta_folder)
    else:
        with suppress(OSError):  # it is not there, or holds the user's files
            fasta_folder.rmdir()


def _fasta_files(folder: Path) -> list[Path]:
    return sorted(path for path in folder.glob("*") if _FASTA_NAME.fullmatch(path.name))


def _is_ours(path: Path) -> bool:
    try:
        with files.reading_any(path) as database:
            return holds_groups(database)
    except InputError:
        return False
