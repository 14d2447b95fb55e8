"""Pair the files of a folder into genomes, and choose the files to read for each."""

from collections import Counter, defaultdict
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from orthoduck.errors import InputError
from orthoduck.readers.folders.kinds import Kind, has_fasta_part
from orthoduck.readers.folders.listing import DataFile, list_folder
from orthoduck.readers.folders.names import extends

_ANNOTATIONS = (Kind.GFF, Kind.FLAT_FILE, Kind.BED)


class GenomeFiles(NamedTuple):
    name: str
    sequences: Path
    genes: Path | None
    is_protein: bool
    unused: list[Path]


@dataclass
class Pairing:
    genomes: list[GenomeFiles] = field(default_factory=list)  # by name
    unpaired: list[tuple[Path, str]] = field(default_factory=list)  # each with what it lacks
    passed_over: list[Path] = field(default_factory=list)


def pair_folder(folder: Path, skipped: Collection[Path] = ()) -> Pairing:
    listing = list_folder(folder, skipped)
    pairing, bundles = Pairing(passed_over=listing.passed_over), _bundles(listing.files, folder)
    orphans = [name for name, files in bundles.items() if not _has_sequences(files)]
    hosts = {name: files[0].stem for name, files in bundles.items() if name not in orphans}
    for name in orphans:
        files = bundles.pop(name)
        if host := _host(files[0].stem, hosts):
            bundles[host] += files
        else:
            pairing.unpaired += [(file.path, "no proteins or genome go by its name") for file in files]
    for name, files in sorted(bundles.items()):
        if genome := _choose(name, files, hosts[name]):
            pairing.genomes.append(genome)
        else:
            pairing.unpaired += [
                (file.path, "it is DNA, and no annotation goes by its name") for file in files
            ]
    return pairing


def _bundles(files: list[DataFile], top: Path) -> dict[str, list[DataFile]]:
    """The files of each stem. Where folders repeat a stem for one kind of file, each has its own genome."""
    by_stem: dict[str, list[DataFile]] = defaultdict(list)
    for file in files:
        by_stem[file.stem].append(file)
    bundles: dict[str, list[DataFile]] = defaultdict(list)
    for stem, own in by_stem.items():
        kinds = Counter(kind for kind, _ in {(file.kind, file.path.parent) for file in own})
        for file in own:
            folders = file.path.relative_to(top).parent.parts if max(kinds.values()) > 1 else ()
            bundles["_".join([*(name for name in folders if name != stem), stem])].append(file)
    return dict(bundles)


def _has_sequences(files: list[DataFile]) -> bool:
    return any(file.kind not in (Kind.GFF, Kind.BED) for file in files) or any(map(_is_whole, files))


def _is_whole(file: DataFile) -> bool:
    """Whether it holds both genes and bases. A damaged file passes, so that its reader will name it."""
    with suppress(InputError):
        return file.kind == Kind.FLAT_FILE or (file.kind == Kind.GFF and has_fasta_part(file.path))
    return True


def _host(stem: str, hosts: dict[str, str]) -> str | None:
    """The one genome with the longest stem that this one extends, or else the only one that extends it."""
    shorter = [name for name, own in hosts.items() if extends(stem, own)]
    longest = max((len(hosts[name]) for name in shorter), default=0)
    found = [name for name in shorter if len(hosts[name]) == longest]
    found = found or [name for name, own in hosts.items() if extends(own, stem)]
    return found[0] if len(found) == 1 else None


def _choose(name: str, files: list[DataFile], stem: str) -> GenomeFiles | None:
    """Given proteins come first, since they need no genetic code; then a genome with its annotation."""
    files = sorted(
        files,
        key=lambda file: (file.is_second_choice, file.stem != stem, file.kind, _is_gtf(file), len(file.stem)),
    )

    def first(*kinds: Kind) -> DataFile | None:
        return next((file for file in files if file.kind in kinds), None)

    proteins, dna, genes = first(Kind.PROTEINS), first(Kind.DNA), first(*_ANNOTATIONS)
    if proteins and not (proteins.is_second_choice and dna and genes):
        sequences: DataFile | None = proteins
    elif dna and genes and genes.kind != Kind.FLAT_FILE:
        sequences = dna
    elif whole := next(filter(_is_whole, files), None):
        sequences = genes = whole
    else:
        sequences = first(Kind.DAMAGED_FASTA)
    if sequences is None:
        return None
    unused = [file.path for file in files if file not in (sequences, genes)]
    return GenomeFiles(name, sequences.path, genes.path if genes else None, sequences is proteins, unused)


def _is_gtf(file: DataFile) -> bool:
    return ".gtf" in file.path.name.lower()
