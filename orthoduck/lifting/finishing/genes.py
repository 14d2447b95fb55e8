"""Finish the lifted genes for writing."""

from dataclasses import dataclass

from orthoduck.lifting.bases import GenomeBases, strand_id_of
from orthoduck.lifting.finishing.anticodons import lift_anticodons
from orthoduck.lifting.finishing.isoforms import merge_isoforms
from orthoduck.lifting.finishing.qualifiers import CdsQualifiers, ReadingFrame, qualify_cds, read_frames
from orthoduck.lifting.finishing.recodings import check_recodings
from orthoduck.lifting.finishing.stated import is_stated_pseudo
from orthoduck.lifting.inputs import LiftInputs
from orthoduck.lifting.verdicts.fates import LiftedGene
from orthoduck.lifting.verdicts.status import CHANGED, PARTIAL
from orthoduck.readers.annotations.records import Cds, Gene

_GENES_PER_BATCH = 1000
_CODON_LENGTH = 3


@dataclass(slots=True, eq=False)
class FinishedGene:
    lifted: LiftedGene
    gene: Gene  # as it stands in the target
    is_pseudo: bool
    is_restored: bool  # a pseudogene of the source, whose broken frame is whole here
    qualifiers: dict[str, CdsQualifiers]  # by the label of each CDS
    anticodons: dict[str | None, str]  # by the id of each transcript
    merged_isoforms: dict[str, list[str]]  # likewise
    # Where the assembly cuts the gene off, as forward positions.
    hidden_start: int | None = None
    hidden_end: int | None = None


def finish_genes(inputs: LiftInputs, lifted: list[LiftedGene], keeps_duplicates: bool) -> list[FinishedGene]:
    """Those that have a locus. With `keeps_duplicates`, isoforms that were equal in the source all stay."""
    placed = [(each, each.gene) for each in lifted if each.gene]
    numbers = {name: number for number, name in enumerate(inputs.target.names)}
    finished = []
    for first in range(0, len(placed), _GENES_PER_BATCH):
        batch = placed[first : first + _GENES_PER_BATCH]
        merged = [merge_isoforms(each.source, gene, keeps_duplicates) for each, gene in batch]
        for each, gene in batch:
            for cds in gene.cdss:
                if cds.transl_except:
                    check_recodings(inputs, _source_cds(each, cds), cds)
        frames = iter(read_frames(inputs, inputs.target, [cds for _, gene in batch for cds in gene.cdss]))
        for (each, gene), own_merged in zip(batch, merged, strict=True):
            done = _finish(inputs, each, gene, [next(frames) for _ in gene.cdss], own_merged)
            if each.fate.status == PARTIAL:
                _find_hidden_ends(done, inputs.target, strand_id_of(numbers[gene.sequence], False))
            finished.append(done)
    return finished


def _source_cds(lifted: LiftedGene, cds: Cds) -> Cds:
    return next(own for own in lifted.source.cdss if own.label == cds.label)


def _finish(
    inputs: LiftInputs,
    lifted: LiftedGene,
    gene: Gene,
    frames: list[ReadingFrame],
    merged_isoforms: dict[str, list[str]],
) -> FinishedGene:
    source = lifted.source
    was_pseudo = _is_pseudogene(source)
    is_restored = was_pseudo and _is_restored(inputs, lifted, frames)
    is_inactive = (was_pseudo and not is_restored) or (lifted.fate.status == CHANGED and bool(source.cdss))
    source_cdss = {cds.label: cds for cds in source.cdss}
    qualifiers = {
        cds.label: qualify_cds(source_cdss[cds.label], cds, frame, is_inactive)
        for cds, frame in zip(gene.cdss, frames, strict=True)
    }
    return FinishedGene(
        lifted=lifted,
        gene=gene,
        is_pseudo=is_inactive or (bool(qualifiers) and all(own.is_pseudo for own in qualifiers.values())),
        is_restored=is_restored,
        qualifiers=qualifiers,
        anticodons=lift_anticodons(inputs, source, gene),
        merged_isoforms=merged_isoforms,
    )


def _is_pseudogene(source: Gene) -> bool:
    if "pseudogene" in source.type or (source.biotype or "").endswith("pseudogene"):
        return True
    if is_stated_pseudo(source.attributes):
        return True
    return bool(source.cdss) and all(is_stated_pseudo(cds.attributes) for cds in source.cdss)


def _is_restored(inputs: LiftInputs, lifted: LiftedGene, frames: list[ReadingFrame]) -> bool:
    """A whole frame alone does not prove a working gene: the source's must have been broken."""
    if not any(frame.is_whole for frame in frames):
        return False
    return not any(frame.is_whole for frame in read_frames(inputs, inputs.source.genome, lifted.source.cdss))


def _find_hidden_ends(finished: FinishedGene, target: GenomeBases, strand_id: int) -> None:
    """An end of the gene is hidden if less than a codon parts it from a gap or the sequence's end."""
    gene = finished.gene
    first, stop = target.readable(strand_id)
    if gene.start - _CODON_LENGTH < first or target.has_gap(
        strand_id, gene.start - _CODON_LENGTH, gene.start
    ):
        finished.hidden_start = gene.start
    if gene.end + _CODON_LENGTH > stop or target.has_gap(strand_id, gene.end, gene.end + _CODON_LENGTH):
        finished.hidden_end = gene.end
