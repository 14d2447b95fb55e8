"""Recognise the finished comparisons in a folder by what they were made from, whatever their names."""

from dataclasses import dataclass
from pathlib import Path

from orthoduck.database.files import reading
from orthoduck.errors import InputError
from orthoduck.readers.annotations import read_annotation
from orthoduck.readers.streams import stored_status
from orthoduck.runtime.files import file_sha256


@dataclass(frozen=True)
class Member:
    """An annotated genome, with the checksums that a database records of it."""

    name: str
    genome: str
    genes: str
    genome_sha256: str
    genes_sha256: str

    @staticmethod
    def of(name: str, genome: str, genes: str) -> "Member":
        genes_sha256 = read_annotation(genes, []).sha256 if Path(genes).is_dir() else _file_sha256(genes)
        return Member(name, genome, genes, _file_sha256(genome), genes_sha256)


@dataclass(frozen=True)
class FinishedPair:
    path: Path
    genomes: tuple[str, ...]
    genes: tuple[tuple[str | None, frozenset[str]], ...]  # the checksum and the biotypes


def finished_pairs(folder: Path, min_length: int) -> list[FinishedPair]:
    """Those of whole genomes, on both strands, at this minimum length."""
    pairs = []
    for path in sorted(folder.glob("*.duckdb")):
        try:
            with reading(path) as database:
                lengths, strands, genomes, are_whole, genes, biotypes = zip(
                    *database.rows("orthology/groups/describe_pair"), strict=True
                )
        except InputError:  # another program's file is left alone
            continue
        if (lengths[0], strands[0]) == (min_length, "both") and all(are_whole):
            chosen = (frozenset(types or ()) for types in biotypes)
            pairs.append(FinishedPair(path, genomes, tuple(zip(genes, chosen, strict=True))))
    return pairs


def _file_sha256(path: str) -> str:
    stored_status(path)
    if path == "-" or not Path(path).is_file():
        raise InputError(path, "each input is read once for every pair. Give an ordinary file, not a pipe.")
    return file_sha256(path)
