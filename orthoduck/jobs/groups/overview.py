"""Show the genomes of a folder as one table, and then what is amiss with its files."""

import logging
from collections.abc import Iterable, Mapping
from pathlib import Path

from orthoduck.database.text import as_text
from orthoduck.jobs.groups.genes import Genes
from orthoduck.jobs.groups.notes import Notes, show_warnings
from orthoduck.pangenome.flaws import BROKEN
from orthoduck.readers.annotations.records import counted, examples
from orthoduck.readers.folders.pairing import GenomeFiles, Pairing

_HEADINGS = ("Genome", "Genes", "Placed", "Broken", "Code", "Files")
_MOST_NAMED = 8
_logger = logging.getLogger("orthoduck")


def show_overview(
    pairing: Pairing, folder: Path, genes: Mapping[str, Genes], notes: Mapping[str, Notes]
) -> None:
    """`genes` and `notes` go by a genome's name, and lack those that were not read."""
    rows = [
        (files.name, *_counts(genes.get(files.name), notes.get(files.name)), _files_text(files, folder))
        for files in pairing.genomes
    ]
    if rows:
        title = f"{counted(len(rows), 'genome')} in {as_text(str(folder))}:"
        _logger.info("\n".join([title, *_aligned([_HEADINGS, *rows])]))
    _tell_of_lifted([files for files in pairing.genomes if files.lifted_from])
    if pairing.passed_over:
        _logger.info(f"Passed over: {examples(_short(pairing.passed_over, folder), _MOST_NAMED)}")
    _warn_of_unpaired(pairing)
    proteomes = [files for files in pairing.genomes if files.is_protein or files.is_cds]
    if unplaced := [files.name for files in proteomes if not files.genes]:
        _logger.warning(
            f"There are no positions for {examples(unplaced, 5)}. Neighbours help to tell copies apart: "
            "put a BED, GFF3 or GTF of the same name beside each proteome."
        )
    show_warnings(pairing.genomes, notes)


def _tell_of_lifted(genomes: list[GenomeFiles]) -> None:
    if genomes and genomes[0].genes:
        _logger.info(
            f"The genes of {examples((files.name for files in genomes), 5)} are lifted from relatives, and "
            f"written to {as_text(str(genomes[0].genes.parent))}. Genes that those relatives lack cannot be "
            "found this way."
        )


def _counts(genes: Genes | None, notes: Notes | None) -> list[str]:
    if genes is None or notes is None:
        return ["-"] * 4
    proteins = genes.gene_set.letters
    placed = sum(chrom is not None for chrom in genes.labels.chrom)
    broken = sum(flaw.status == BROKEN for flaw in genes.flaws.values())
    codes = ",".join(map(str, notes.genetic_codes)) or "-"
    return [f"{len(proteins):,}", f"{placed:,}", f"{broken:,}", codes]


def _files_text(files: GenomeFiles, folder: Path) -> str:
    def name(path: Path) -> str:
        """The first file shows the folder for those beside it."""
        return as_text(path.name) if path.parent == files.sequences.parent else _short([path], folder)[0]

    sequences = examples([*_short([files.sequences], folder), *map(name, files.more_sequences)])
    genes = name(files.genes) if files.genes and not files.lifted_from else None
    if files.is_protein or files.is_cds:
        positions = f"positions {genes}" if genes else "no positions"
        text = f"{'CDSs' if files.is_cds else 'proteins'} {sequences}, {positions}"
        if files.dna:
            text += f", DNA {examples(map(name, files.dna))}"
    elif not files.genes:  # a damaged file, of which its reader will say more
        text = sequences
    elif files.lifted_from:
        text = f"DNA {sequences}, genes lifted from {', '.join(files.lifted_from)}"
    elif files.genes == files.sequences:
        text = f"DNA and genes {sequences}"
    else:
        text = f"DNA {sequences}, genes {genes}"
    if files.unused:
        text += f" (not used: {examples(map(name, files.unused))})"
    return text


def _short(paths: Iterable[Path], folder: Path) -> list[str]:
    return [as_text(str(path.relative_to(folder)) + ("/" if path.is_dir() else "")) for path in paths]


def _aligned(rows: list[tuple[str, ...]]) -> list[str]:
    """The names to the left, the numbers to the right, and the files as they come."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = []
    for name, *numbers, files in rows:
        cells = [name.ljust(widths[0]), *map(str.rjust, numbers, widths[1:]), files]
        lines.append("  " + "  ".join(cells))
    return lines


def _warn_of_unpaired(pairing: Pairing) -> None:
    for reason in dict.fromkeys(reason for _, reason in pairing.unpaired):
        first, *others = (as_text(str(path)) for path, own in pairing.unpaired if own == reason)
        likewise = (
            f" Likewise {counted(len(others), 'file')}: {examples(others, _MOST_NAMED)}" if others else ""
        )
        _logger.warning(f"{first} is left out: {reason}.{likewise}")
