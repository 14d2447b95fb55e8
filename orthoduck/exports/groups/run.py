"""One export of the groups of many genomes: choose the groups, and write their sequences or counts."""

import logging
import os
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from itertools import chain, groupby
from pathlib import Path
from typing import TextIO

from orthoduck.database.steps import Database
from orthoduck.errors import InputError, OrthoduckError
from orthoduck.exports.destination import Destination, is_file_name, output_file, output_folder
from orthoduck.exports.groups.alignments import aligned_units, partition_lines, write_concatenated
from orthoduck.exports.groups.names import tree_words
from orthoduck.exports.groups.request import GroupRequest
from orthoduck.exports.groups.sequences import Unit, choose_groups, stage_markers, staged_units, streamed
from orthoduck.exports.inputs import Inputs
from orthoduck.exports.spreadsheet import plain_cell, spreadsheet_line
from orthoduck.phylogeny.multiple_alignment import KERNELS
from orthoduck.readers.annotations.records import counted, examples
from orthoduck.runtime.kernels.workers import expecting_kernels

_ENDING_OF_FORMAT = {
    "proteins": ".faa",
    "cds": ".fna",
    "protein-alignments": ".aln.faa",
    "codon-alignments": ".aln.fna",
}
_logger = logging.getLogger("orthoduck")


def run_group_export(database: Database, request: GroupRequest, output: Destination) -> int:
    """Gives the number of groups or markers that were written."""
    if request.format in _ENDING_OF_FORMAT and os.fspath(output or "-") == "-":
        raise OrthoduckError(f"The format {request.format} has a file for each group. Name a folder with -o.")
    genomes = [name for (name,) in database.rows("database/groups/names")]
    word_of = dict(zip(genomes, tree_words(genomes), strict=True))
    inputs = database.rows("database/groups/inputs")
    is_representative = request.format.startswith("representative-")
    without_dna = [name for (name,) in database.rows("exports/groups/without_dna")]
    if request.is_dna:
        _check_dna(database, without_dna, len(genomes))
    choose_groups(database, request.groups, with_unassigned=is_representative)
    labels = dict(database.rows("exports/groups/chosen_labels"))
    if request.format == "cafe":
        with output_file(output, inputs) as file:
            return _write_cafe(database, labels, word_of, file)

    if request.markers or request.is_core:
        stage_markers(database, request.min_genomes)
    else:
        database.execute("exports/groups/stage_orthogroups")
    if is_representative:
        database.execute("exports/groups/stage_representatives")
    units = _units(database, request, len(labels), set(without_dna))
    if is_representative:
        with output_file(output, inputs) as file:
            return _write_representatives(units, labels, word_of, file)
    with expecting_kernels(KERNELS, database.resources):
        if request.is_core:
            return _write_core(units, request, word_of, output, inputs, database.threads)
        return _write_files(units, request, word_of, Path(output or ""), inputs, database.threads)


def _check_dna(database: Database, lacking: list[str], genome_count: int) -> None:
    if len(lacking) == genome_count:
        if database.value("database/groups/has_matrix"):
            reason = "no genome came with its DNA. Export proteins, or run `orthoduck groups` on genomes."
        else:
            reason = "the release that made it kept none. Export proteins, or run `orthoduck groups` again."
        raise InputError(database.path, f"it has no coding sequences: {reason}")
    if lacking:
        _logger.warning(f"Left out, for lack of DNA: {examples(lacking, 5)}.")


def _units(
    database: Database, request: GroupRequest, chosen_count: int, without_dna: set[str]
) -> Iterator[Unit]:
    """Refuses at once an export that would be empty."""
    are_markers = request.markers or request.is_core
    if not are_markers and (unsound := chosen_count - len(database.rows("exports/groups/unit_sizes"))):
        _logger.info(f"Left out: {counted(unsound, 'group')} without a sound annotated gene.")
    units = staged_units(database, with_dna=request.is_dna)
    if request.is_dna:
        units = _with_dna(units, without_dna)
    if (first := next(units, None)) is not None:
        return chain([first], units)
    if are_markers:
        problem = "no lineal group has sound genes in enough genomes. Give a lower --min-genomes."
    else:
        problem = f"no chosen group has a sound gene{' with DNA' if request.is_dna else ''} to export."
    raise InputError(database.path, problem)


def _with_dna(units: Iterable[Unit], without_dna: set[str]) -> Iterator[Unit]:
    """A protein that was given beside the DNA may be of another isoform than the CDS."""
    misfits = []
    for name, members in units:
        fitting = []
        for member in members:
            if member.bases and len(member.bases) // 3 - len(member.protein) in (0, 1):
                fitting.append(member)
            elif member.genome not in without_dna:
                misfits.append(member.gene_id)
        if fitting:
            yield Unit(name, fitting)
    if misfits:
        _logger.warning(f"Left out, since no CDS fits the protein: {examples(misfits, 5)}.")


def _write_files(
    units: Iterable[Unit],
    request: GroupRequest,
    word_of: dict[str, str],
    folder: Path,
    inputs: Inputs,
    threads: int,
) -> int:
    """A header is one word, since codeml takes the whole line for the name."""
    ending = _ENDING_OF_FORMAT[request.format]
    if request.format.endswith("-alignments"):
        aligned = aligned_units(units, threads, as_codons=request.is_dna)
        texts = ((unit, [row.tobytes().decode() for row in rows]) for unit, rows in aligned)
    else:
        texts = ((unit, [own.bases or own.protein for own in unit.members]) for unit in units)
    written = set()
    with output_folder(folder, inputs) as drafts:
        for (name, members), sequences in texts:
            if request.markers:
                headers = [word_of[member.genome] for member in members]
            else:
                headers = tree_words([f"{member.genome}_{member.gene_id}" for member in members])
            records = map(">{}\n{}\n".format, headers, sequences)
            (drafts / f"{name}{ending}").write_text("".join(records), encoding="utf-8")
            written.add(name)
    stems = {path.name.removesuffix(ending) for path in folder.glob(f"OG*{ending}")}
    if others := sorted(f"{stem}{ending}" for stem in stems - written if "." not in stem):
        _logger.warning(f"{folder} also holds files that this export did not write: {examples(others)}.")
    _logger.info(f"Wrote {counted(len(written), 'file')} to {folder}.")
    return len(written)


def _write_core(
    units: Iterable[Unit],
    request: GroupRequest,
    word_of: dict[str, str],
    output: Destination,
    inputs: Inputs,
    threads: int,
) -> int:
    path = Path(output) if output is not None and is_file_name(output) else None
    with ExitStack() as stack:
        file = stack.enter_context(output_file(output, inputs))
        if path:
            beside = path.with_name(f"{path.name.removesuffix('.gz')}.partitions")
            partitions = stack.enter_context(output_file(beside, inputs))
        aligned = aligned_units(units, threads, as_codons=request.is_dna)
        widths = write_concatenated(aligned, word_of, file, path.parent if path else None)
        if path:
            partitions.writelines(partition_lines(widths, "DNA" if request.is_dna else "LG"))
    where = f"The partitions are in {beside}." if path else "For the partitions, name a file with -o."
    _logger.info(f"Joined {counted(len(widths), 'marker')} into {sum(widths.values()):,} columns. {where}")
    return len(widths)


def _write_representatives(
    units: Iterable[Unit], labels: dict[str, str], word_of: dict[str, str], file: TextIO
) -> int:
    count = 0
    for name, (member,) in units:
        header = plain_cell(f"{name} {word_of[member.genome]} {member.gene_id} {labels[name]}".rstrip())
        file.write(f">{header}\n{member.bases or member.protein}\n")
        count += 1
    return count


def _write_cafe(database: Database, labels: dict[str, str], word_of: dict[str, str], file: TextIO) -> int:
    file.write(spreadsheet_line(["Desc", "Family ID", *word_of.values()]))
    count = 0
    for orthogroup, rows in groupby(streamed(database, "exports/groups/cafe"), lambda row: row[0]):
        genes = dict.fromkeys(word_of, 0) | {genome: number for _, genome, number in rows}
        opening = spreadsheet_line([labels[orthogroup] or "(null)", orthogroup]).removesuffix("\n")
        file.write("\t".join([opening, *map(str, genes.values())]) + "\n")
        count += 1
    return count
