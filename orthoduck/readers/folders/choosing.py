"""Choose which of a genome's files to read."""

from pathlib import Path
from typing import NamedTuple

from orthoduck.errors import InputError
from orthoduck.readers.folders.kinds import Kind, has_bases, sequence_names, unknown_bases
from orthoduck.readers.folders.listing import DataFile

_ANNOTATIONS = (Kind.GFF, Kind.FLAT_FILE, Kind.BED)


class GenomeFiles(NamedTuple):
    name: str
    sequences: Path
    genes: Path | None
    is_protein: bool
    unused: list[Path]
    is_cds: bool = False  # the records of `sequences` look like coding sequences
    more_sequences: tuple[Path, ...] = ()  # of a genome whose DNA comes in several files
    dna: tuple[Path, ...] = ()  # the assembly, where given proteins are read and an annotation places them
    lifted_from: tuple[str, ...] = ()  # the genomes that gave `genes` to a bare assembly


def choose_files(name: str, files: list[DataFile], stem: str) -> GenomeFiles | None:
    """Given proteins come first, since they need no genetic code; then a genome with its annotation."""
    files = _best_first(files, stem)

    def of_kind(*kinds: Kind) -> list[DataFile]:
        return [file for file in files if file.kind in kinds]

    proteins, dna, annotations = of_kind(Kind.PROTEINS), of_kind(Kind.DNA), of_kind(*_ANNOTATIONS)
    genes = annotations[0] if annotations else None
    if proteins and not (proteins[0].is_second_choice and dna and genes):
        chosen = proteins[:1]
    elif dna and genes and not (genes.kind == Kind.FLAT_FILE and has_bases(genes.path, genes.kind)):
        chosen = _whole_genome(dna)
    elif whole := next((file for file in annotations if has_bases(file.path, file.kind)), None):
        chosen, genes = [whole], whole
    else:  # the reader will say what a damaged file lacks, or a flat file without bases
        chosen = (of_kind(Kind.CDS) or of_kind(Kind.FLAT_FILE, Kind.DAMAGED_FASTA))[:1]
    if not chosen:
        return None
    if genes and genes.is_part:
        _refuse_parts([file for file in annotations if file.kind == genes.kind and file.is_part])
    sequences, *more = chosen
    assembly = _assembly_of(genes, dna) if genes and sequences.kind == Kind.PROTEINS else []
    return GenomeFiles(
        name,
        sequences.path,
        genes.path if genes else None,
        is_protein=sequences.kind == Kind.PROTEINS,
        unused=[file.path for file in files if file not in (*chosen, genes, *assembly)],
        is_cds=sequences.kind == Kind.CDS,
        more_sequences=tuple(file.path for file in more),
        dna=tuple(file.path for file in assembly),
    )


def choose_bare_files(name: str, files: list[DataFile], stem: str) -> GenomeFiles | None:
    """For files that make no genome by themselves: the assembly among them, if there is one."""
    files = _best_first(files, stem)
    if not (dna := [file for file in files if file.kind == Kind.DNA]):
        return None
    first, *more = chosen = _whole_genome(dna)
    unused = [file.path for file in files if file not in chosen]
    return GenomeFiles(
        name, first.path, None, False, unused, more_sequences=tuple(file.path for file in more)
    )


def _best_first(files: list[DataFile], stem: str) -> list[DataFile]:
    def rank(file: DataFile) -> tuple[object, ...]:
        is_gtf = ".gtf" in file.path.name.lower()
        return file.is_second_choice, file.is_part, file.stem != stem, file.kind, is_gtf, len(file.stem)

    return sorted(files, key=rank)


def _assembly_of(annotation: DataFile, dna: list[DataFile]) -> list[DataFile]:
    """The files with the bases that the annotation lies on. A flat file's own are surely the right ones."""
    if (annotation.kind == Kind.FLAT_FILE or not dna) and has_bases(annotation.path, annotation.kind):
        return [annotation]
    return _whole_genome(dna) if dna else []


def _whole_genome(files: list[DataFile]) -> list[DataFile]:
    """The best file, and each other whose sequences are new, as when there is a file for each chromosome."""
    if len(files) == 1:
        return files
    first_names = {file: sequence_names(file.path, only_first=True) for file in files}

    def rank(file: DataFile) -> tuple[object, ...]:
        copies = [other for other in files if first_names[other] == first_names[file]]
        is_masked = unknown_bases(file.path) > min(unknown_bases(copy.path) for copy in copies)
        size = file.path.stat().st_size if first_names[file] else 0
        return file.is_second_choice or is_masked, file.is_part, -size

    best, *others = sorted(files, key=rank)
    others = [file for file in others if first_names[file] and first_names[file] != first_names[best]]
    chosen, known = [best], sequence_names(best.path) if others else set()
    for file in others:
        # The names in another format are not known, so that file is taken for the whole genome.
        if (
            known
            and known.isdisjoint(first_names[file])
            and known.isdisjoint(own := sequence_names(file.path))
        ):
            chosen.append(file)
            known |= own
    return chosen


def _refuse_parts(parts: list[DataFile]) -> None:
    if len(parts) > 1:
        raise InputError(
            parts[0].path,
            f"this is one of {len(parts)} files that each annotate a part of the genome. Join them with cat "
            f"into {parts[0].stem}{''.join(parts[0].path.suffixes[-1:])}, or download the whole annotation.",
        )
