"""Open a zip archive, and choose the file in it that is wanted, as in a package of NCBI Datasets."""

import io
import logging
import re
import shutil
import tempfile
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from typing import IO

from orthoduck.errors import InputError
from orthoduck.readers.source import PathLike, Source

# The names of files that may serve, from the most wanted to the least.
_FLAT_FILE = r"\.(gb|gbk|gbff|embl)"
GENOME_FILES = (
    r"(^|/)(?!(rna|cds|gene)\.fna|[^/]*(cds|rna)_from_)[^/]*\.(fna|fa|fas|fasta|fsa|2bit)",
    _FLAT_FILE,
    r"\.(faa|pep|aa)",
)
ANNOTATION_FILES = (r"\.gff3?", r"\.gtf", _FLAT_FILE, r"\.bed")
_ASIDE = re.compile(r"(?i)(^|/)(__MACOSX/|(\.|readme|md5sum)[^/]*$)|\.jsonl?$")
_DAMAGE = (zipfile.BadZipFile, NotImplementedError, RuntimeError, ValueError, OverflowError, OSError)
_NAMES_SHOWN = 4


def is_zip(head: bytes) -> bool:
    return head.startswith((b"PK\x03\x04", b"PK\x05\x06"))


@contextmanager
def open_zip(source: Source, path: PathLike) -> Iterator[zipfile.ZipFile]:
    """The list of files comes last in a zip, so one from a pipe is first copied to a temporary file."""
    with ExitStack() as stack:
        file = source.stream
        if isinstance(getattr(file, "raw", None), io.FileIO) and file.seekable():
            source.drain()
        else:
            file = stack.enter_context(tempfile.TemporaryFile(prefix="orthoduck-"))
            shutil.copyfileobj(source, file)
        with _explained(path):
            archive = stack.enter_context(zipfile.ZipFile(file))
        if {"[Content_Types].xml", "mimetype"} & set(archive.namelist()):
            raise InputError(path, "this is an Excel or other office file. Save it as plain text.")
        yield archive


def files_in(archive: zipfile.ZipFile) -> list[str]:
    return [name for name in archive.namelist() if not name.endswith("/") and not _ASIDE.search(name)]


def open_file(archive: zipfile.ZipFile, name: str, path: PathLike) -> IO[bytes]:
    with _explained(path):
        return archive.open(name)


def choose_file(archive: zipfile.ZipFile, wanted: Sequence[str], path: PathLike) -> str:
    names = files_in(archive)
    if len(names) == 1:
        return names[0]
    for pattern in wanted:
        if fitting := [name for name in names if re.search(rf"(?i){pattern}(\.(b?gz|xz|bz2|zst))?$", name)]:
            names = fitting
            break
    if len(names) == 1:
        logging.getLogger("orthoduck").info(f"{path}: reading {names[0]}.")
        return names[0]
    if not names:
        raise InputError(path, "this zip holds no data file. Download it again; if dehydrated, rehydrate it.")
    shown = ", ".join(map(repr, names[:_NAMES_SHOWN])) + ", ..." * (len(names) > _NAMES_SHOWN)
    raise InputError(
        path, f"it is not clear which file of this zip to read ({shown}). Unpack it, and name one."
    )


@contextmanager
def _explained(path: PathLike) -> Iterator[None]:
    try:
        yield
    except _DAMAGE as error:
        problem = f"the zip is truncated, damaged or locked ({error}). Download it again, or unpack it."
        raise InputError(path, problem) from None
