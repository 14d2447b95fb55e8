"""Pair the files of a folder into genomes."""

from collections import Counter, defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from pathlib import Path

from orthoduck.readers.folders.choosing import GenomeFiles, choose_bare_files, choose_files
from orthoduck.readers.folders.kinds import Kind, has_bases
from orthoduck.readers.folders.listing import DataFile, list_folder
from orthoduck.readers.folders.names import differ_in_version, extends

__all__ = ["GenomeFiles", "Pairing", "pair_folder"]
_SIDE_FILES = (Kind.TRANSCRIPTS, Kind.ALIGNMENT)
_WHY_LEFT_OUT = {
    Kind.TRANSCRIPTS: "it holds transcripts. Translate them, as with TransDecoder, and give the proteins",
    Kind.ALIGNMENT: "it is an alignment",
}
_NO_SEQUENCES = "no proteins or genome go by its name"


@dataclass
class Pairing:
    genomes: list[GenomeFiles] = field(default_factory=list)  # by name
    assemblies: list[GenomeFiles] = field(default_factory=list)  # DNA without an annotation, by name
    stray_annotations: list[Path] = field(default_factory=list)  # those among the unpaired files
    unpaired: list[tuple[Path, str]] = field(default_factory=list)  # each with what it lacks
    passed_over: list[Path] = field(default_factory=list)

    def leave_out(self, assembly: GenomeFiles, reason: str) -> None:
        self.assemblies.remove(assembly)
        self.unpaired += [(path, reason) for path in (assembly.sequences, *assembly.more_sequences)]


def pair_folder(folder: Path, skipped: Collection[Path] = ()) -> Pairing:
    listing = list_folder(folder, skipped)
    pairing, bundles = Pairing(passed_over=listing.passed_over), _bundles(listing.files, folder)
    stems = {name: files[0].stem for name, files in bundles.items()}
    # An annotation's name may differ a little from its genome's, and so may that of the DNA beside proteins.
    for guest_kinds in ((*_SIDE_FILES, Kind.GFF, Kind.BED), (*_SIDE_FILES, Kind.DNA)):
        guests = [name for name, files in bundles.items() if _has_only(files, guest_kinds)]
        hosts = {name: stems[name] for name in bundles if name not in guests}
        for name in guests:
            host = _host(stems[name], hosts)
            if Kind.DNA in guest_kinds and host and not differ_in_version(stems[name], hosts[host]):
                continue  # strain_2.fna is not the DNA of strain.faa
            if host:
                bundles[host] += bundles.pop(name)
    for name, files in sorted(bundles.items()):
        if genome := choose_files(name, files, stems[name]):
            pairing.genomes.append(genome)
        elif assembly := choose_bare_files(name, files, stems[name]):
            pairing.assemblies.append(assembly)
        else:
            pairing.stray_annotations += [file.path for file in files if file.kind in (Kind.GFF, Kind.BED)]
            pairing.unpaired += [(file.path, _WHY_LEFT_OUT.get(file.kind, _NO_SEQUENCES)) for file in files]
    return pairing


def _bundles(files: list[DataFile], top: Path) -> dict[str, list[DataFile]]:
    """The files of each stem. Where folders repeat a stem for one kind of file, each has its own genome."""
    by_stem: dict[str, list[DataFile]] = defaultdict(list)
    for file in files:
        by_stem[file.stem].append(file)
    bundles: dict[str, list[DataFile]] = defaultdict(list)
    for stem, own in by_stem.items():
        best = [file for file in own if not file.is_second_choice and file.kind not in _SIDE_FILES]
        kinds = Counter(kind for kind, _ in {(file.kind, file.path.parent) for file in best})
        is_repeated = any(count > 1 for count in kinds.values())
        for file in own:
            folders = file.path.relative_to(top).parent.parts if is_repeated else ()
            bundles["_".join([*(name for name in folders if name != stem), stem])].append(file)
    return dict(bundles)


def _has_only(files: list[DataFile], kinds: Collection[Kind]) -> bool:
    """An annotation that holds its bases is a genome, and of none of these kinds."""
    return all(file.kind in kinds for file in files) and not any(
        has_bases(file.path, file.kind) for file in files
    )


def _host(stem: str, hosts: dict[str, str]) -> str | None:
    """The one genome with the longest stem that this one extends, or else the only one that extends it."""
    shorter = [name for name, own in hosts.items() if extends(stem, own)]
    longest = max((len(hosts[name]) for name in shorter), default=0)
    found = [name for name in shorter if len(hosts[name]) == longest]
    found = found or [name for name, own in hosts.items() if extends(own, stem)]
    found = found or [name for name, own in hosts.items() if differ_in_version(stem, own)]
    return found[0] if len(found) == 1 else None
