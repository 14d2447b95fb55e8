"""List the files of a folder that may belong to a genome."""

import re
from collections.abc import Collection
from pathlib import Path
from typing import NamedTuple

from orthoduck.errors import InputError
from orthoduck.readers.folders.kinds import Kind, kind_of
from orthoduck.readers.folders.names import ending, read_name

_OF_NCBI = re.compile(r"ncbi_dataset.*|GC[AF]_\d{9}.*")
# Folders of results, and the side folders of NCBI's FTP site and of TransDecoder.
_NO_GENOMES = re.compile(
    r"OrthoFinder|.*_assembly_structure|Gnomon_models|Annotation_comparison|.*_alignments|.*transdecoder_dir.*"
)
_CHROMOSOME = re.compile(r"chr[\dA-Z].*|unplaced\.scaf")
_HIDDEN = re.compile(r"\..*|__MACOSX|.*~|~\$.*")
_GENOMES = (Kind.PROTEINS, Kind.DNA, Kind.FLAT_FILE, Kind.CDS, Kind.DAMAGED_FASTA)


class DataFile(NamedTuple):
    path: Path
    kind: Kind
    stem: str
    is_second_choice: bool
    is_part: bool


class Listing(NamedTuple):
    files: list[DataFile]
    passed_over: list[Path]


def list_folder(folder: Path, skipped: Collection[Path]) -> Listing:
    """Beside several genomes, subfolders tend to hold results or old versions: only NCBI's are entered.

    `skipped` are folders and files.
    """
    listing = Listing([], [])
    _add(folder, listing, {path.resolve() for path in skipped} | {folder.resolve()})
    return listing


def _add(folder: Path, listing: Listing, seen: set[Path]) -> None:
    try:
        entries = sorted(path for path in folder.iterdir() if not _HIDDEN.fullmatch(path.name))
    except OSError as error:
        raise InputError(folder, f"cannot be read ({error.strerror}). Check its permissions.") from None
    files = []
    for path in entries:
        if not path.is_dir() and not _is_among(path, seen):
            if file := _data_file(path):
                files.append(file)
            else:
                listing.passed_over.append(path)
    files = _with_stems(files, folder)
    listing.files.extend(files)
    has_several = len({file.stem for file in files if file.kind in _GENOMES}) > 1
    for path in entries:
        if path.is_dir() and path.resolve() not in seen:
            is_wanted = not has_several or _OF_NCBI.fullmatch(path.name) or (path / "ncbi_dataset").is_dir()
            if is_wanted and not (path / "orthogroups.tsv").exists() and not _NO_GENOMES.fullmatch(path.name):
                seen.add(path.resolve())
                _add(path, listing, seen)
            else:
                listing.passed_over.append(path)


def _is_among(file: Path, skipped: set[Path]) -> bool:
    """A link that the user has made to a skipped file is read."""
    return file.parent.resolve() / file.name in skipped


def _data_file(path: Path) -> DataFile | None:
    is_special = path.exists() and not path.is_file()  # opening a pipe would wait for ever
    if is_special or ending(path.name) in ("bak", "orig", "old", "tmp", "part"):
        return None
    name, kind = read_name(path.name), kind_of(path)
    if kind is None or (name.is_derived and kind in (Kind.FLAT_FILE, Kind.DAMAGED_FASTA)):
        return None
    if name.is_derived and kind == Kind.DNA:
        kind = Kind.TRANSCRIPTS
    return DataFile(path, kind, name.stem, name.is_second_choice, name.is_part)


def _with_stems(files: list[DataFile], folder: Path) -> list[DataFile]:
    """Files like protein.faa and genomic.gff show a folder of one genome, which then gives the name.

    So do chr1.fa, chr2.fa and nothing else.
    """
    are_chromosomes = all(file.kind == Kind.DNA and _CHROMOSOME.fullmatch(file.stem) for file in files)
    if all(file.stem for file in files) and not (are_chromosomes and len(files) > 1):
        return files
    name = folder.absolute().name
    stems = {file.stem for file in files if file.stem and not _CHROMOSOME.fullmatch(file.stem)}
    is_of_one = len(stems) < 2 or _OF_NCBI.fullmatch(name)
    kinds = (Kind.PROTEINS, Kind.GFF, Kind.FLAT_FILE)  # DNA may come as a file a chromosome
    has_rivals = any(len({file.stem for file in files if file.kind == kind}) > 1 for kind in kinds)
    if is_of_one and not has_rivals:
        return [file._replace(stem=name) for file in files]
    return [file._replace(stem=file.stem or file.path.name.partition(".")[0]) for file in files]
