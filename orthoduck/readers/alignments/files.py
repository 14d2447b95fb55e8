"""Find the alignments in a file, a folder, or a tar or zip archive, and tell their format by content."""

import hashlib
import io
import logging
import os
import re
import tarfile
from collections.abc import Generator, Iterator
from pathlib import Path

from orthoduck.errors import InputError
from orthoduck.readers.alignments import axt, chain, maf, paf
from orthoduck.readers.alignments.records import Record, content_lines
from orthoduck.readers.streams import PathLike, Source, numbered_lines, open_bytes, unpacked, zipped_files
from orthoduck.readers.zip_files import is_zip
from orthoduck.runtime import limits

_FORMATS = {"maf": maf, "axt": axt, "chain": chain, "paf": paf}
_PACKING = r"(\.(tar|tgz|gz|bgz|bz2|xz|zst|zip))*$"
_FORMAT_ENDING = re.compile(rf"\.({'|'.join(_FORMATS)}){_PACKING}", re.IGNORECASE)
_TAR_MAGIC = slice(257, 262)
_SKIPPED_SHOWN = 3


def default_name(path: PathLike) -> str:
    """The name of the file or folder without its format endings."""
    if os.fspath(path) == "-":
        return "stdin"
    name = Path(os.path.normpath(Path(path).absolute())).name
    return re.sub(_PACKING, "", _FORMAT_ENDING.sub("", name)) or name


class AlignmentFiles:
    """Everything under one path. `format` and `digest` are known once `records` has been read through."""

    def __init__(self, path: PathLike) -> None:
        self.path = os.fspath(path)
        self.format: str | None = None
        self.digest = hashlib.sha256()
        self._skipped: list[str] = []

    def records(self) -> Generator[Record, None, None]:
        is_folder = self.path != "-" and Path(self.path).is_dir()
        paths = sorted(filter(Path.is_file, Path(self.path).rglob("*"))) if is_folder else [self.path]
        for path in map(os.fspath, paths):
            with open_bytes(path, self.digest.update, in_zip=None) as source:
                if is_zip(source.head):
                    for place, content in zipped_files(source, path):
                        yield from self._file(content, place, is_member=True)
                elif source.head[_TAR_MAGIC] == b"ustar":
                    yield from self._archive(source, path)
                else:
                    yield from self._file(source, path, is_member=is_folder)
        if self.format is None:
            raise InputError(self.path, "there is no MAF, axt, chain or PAF file in here. Check the path.")
        if self._skipped:
            shown = ", ".join(self._skipped[:_SKIPPED_SHOWN])
            logging.getLogger("orthoduck").info(
                "Files skipped as not alignments: %d (%s).", len(self._skipped), shown
            )

    def _archive(self, source: Source, path: str) -> Iterator[Record]:
        stream = io.BufferedReader(source)
        try:
            with tarfile.open(fileobj=stream, mode="r|") as archive:
                for member in archive:
                    if member.isfile() and (file := archive.extractfile(member)):
                        place = f"{path}/{member.name}"
                        with unpacked(file, place) as content:
                            yield from self._file(content, place, is_member=True)
        except tarfile.TarError as error:
            problem = f"the archive is truncated or damaged ({error}). Download it again."
            raise InputError(path, problem) from None
        source.drain()  # the checksum of a compressed archive comes after its last member

    def _file(self, source: Source, path: str, *, is_member: bool) -> Iterator[Record]:
        name = Path(path).name
        is_aside = is_member and name.upper().startswith(("README", "."))
        found = None if is_aside else _format_of(source.head, name)
        if found is None:
            if not is_member:
                raise InputError(path, _why_unreadable(source.head))
            self._skipped.append(name)
            return
        if self.format not in (None, found):
            problem = (
                f"this is {found}, but the files before it are {self.format}. Add each format by itself."
            )
            raise InputError(path, problem)
        self.format = found
        yield from _FORMATS[found].read(numbered_lines(source, path, limits.MAX_ALIGNMENT_LINE_BYTES), path)


def _first_fields(head: bytes) -> list[str]:
    return next(content_lines(enumerate(head.decode(errors="replace").splitlines())), (0, []))[1]


def _format_of(head: bytes, name: str) -> str | None:
    if head.startswith(b"##maf"):
        return "maf"
    fields = _first_fields(head)
    for found, reader in _FORMATS.items():
        if fields and reader.opens(fields):
            return found
    # The name is the last resort: its reader can say what is wrong with the first line.
    ending = _FORMAT_ENDING.search(name)
    return ending[1].lower() if ending else None


def _why_unreadable(head: bytes) -> str:
    fields = _first_fields(head)
    if not fields:
        return "there is no alignment in this file. Check that the aligner finished."
    if fields[0] == "net":
        return "a UCSC net file lacks the aligned blocks. Give the net.axt or the over.chain file instead."
    if fields[0] in ("@HD", "@SQ") or head.startswith(b"BAM\1"):
        return "this is SAM or BAM. Convert it to PAF, as by paftools.js sam2paf."
    return "this is not a MAF, axt, chain or PAF alignment. Check the path, or convert the file."
