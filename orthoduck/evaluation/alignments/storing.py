"""Store an alignment as its exact runs, a batch at a time."""

import logging
from contextlib import closing

from orthoduck.database.genomes import StoredGenomes
from orthoduck.database.steps import Database
from orthoduck.database.text import as_text
from orthoduck.evaluation.alignments.fit import Fitter, GenomeIndex, Laid, Target
from orthoduck.evaluation.alignments.sides import ByOrder, BySpecies, SideChooser, Sides
from orthoduck.evaluation.alignments.verdict import judge
from orthoduck.readers.alignments.blocks import batches
from orthoduck.readers.alignments.files import AlignmentFiles

_log = logging.getLogger("orthoduck")


def store_alignment(
    database: Database, files: AlignmentFiles, name: str, species1: str | None, species2: str | None
) -> None:
    fitter = _fitter(database)
    chooser = SideChooser(fitter, files.path, species1, species2)
    unmasked = database.value("evaluation/alignments/genomes_without_mask")
    name = as_text(name)
    alignment_id, is_replaced = database.rows("evaluation/alignments/id_for_name", name=name)[0]
    database.apply("evaluation/alignments/remove", alignment_id=alignment_id)
    with closing(files.records()) as records:
        for batch in batches(records):
            pairs = chooser.pairs(batch, files.format)
            if laid := fitter.lay(pairs, chooser.fit):
                _insert(database, alignment_id, laid, unmasked)
    fit = chooser.fit
    if not fit.fitting + fit.left_out:
        raise chooser.nothing_paired()
    judge(fit, files.path, [index.by_name for index in fitter.indexes])
    species = chooser.chosen if isinstance(chooser.chosen, BySpecies) else (species1, species2)
    database.apply(
        "evaluation/alignments/record",
        alignment_id=alignment_id,
        name=name,
        path=as_text(files.path),
        format=files.format,
        sha256=files.digest.hexdigest(),
        species1=species[0],
        species2=species[1],
        records=fit.fitting,
        records_left_out=fit.left_out,
    )
    if not (species1 and species2):
        _tell_sides(chooser.chosen)
    runs = database.value("evaluation/alignments/count_runs", alignment_id=alignment_id)
    verb = "Replaced" if is_replaced else "Added"
    _log.info("%s the alignment %s: %s records, %s exact runs.", verb, name, f"{fit.fitting:,}", f"{runs:,}")


def _fitter(database: Database) -> Fitter:
    targets: dict[int, list[Target]] = {1: [], 2: []}
    for genome, name, length, _, sequence_id in database.rows("database/genomes/sequences"):
        targets[genome].append(Target(sequence_id, name, length))
    indexes = [GenomeIndex(own) for own in targets.values()]
    return Fitter(indexes, StoredGenomes.load(database), database.value("evaluation/alignments/min_length"))


def _insert(database: Database, alignment_id: int, laid: Laid, unmasked_genomes: list[int]) -> None:
    with database.staged(new_run=laid.runs):
        database.apply("evaluation/alignments/insert_runs", alignment_id=alignment_id)
    for genome, mask in enumerate(laid.masks, start=1):
        if genome in unmasked_genomes:
            with database.staged(new_mask=mask):
                database.apply("evaluation/alignments/insert_mask", alignment_id=alignment_id)


def _tell_sides(sides: Sides | None) -> None:
    if isinstance(sides, BySpecies):
        _log.info("Genome 1 is the species %s of the alignment, and genome 2 is %s.", *sides)
    elif isinstance(sides, ByOrder) and sides.is_swapped:
        _log.info("The alignment has genome 2 as its target, so its two sides were swapped.")
