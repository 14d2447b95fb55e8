"""Check that an annotation belongs to a genome, and keep the genes that lie on it."""

import logging
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from orthoduck.errors import InputError
from orthoduck.readers.annotations.names import renamings
from orthoduck.readers.annotations.patches import patch_like
from orthoduck.readers.annotations.placing import placed
from orthoduck.readers.annotations.records import Annotation, Gene, counted, examples

_LEAST_SHARED = 0.25  # of the genes or else of the bases: either side may be a part of the other
_MOST_OVERRUNNING = 0.25  # of the genes on shared sequences, or of those sequences
_MANY_OVERRUNNING, _MANY_OVERRUNNING_SHARE = 20, 0.01  # both together show another assembly
_MOST_RESIZED = 0.5  # of the genes on shared sequences
_NO_ACCIDENT = 3  # so many genes or sequences that do not fit are more than a stray line


@dataclass
class _Fit:
    """How an annotation lies on a genome. Sequences go by the annotation's names."""

    annotation: Annotation
    genome_lengths: Mapping[str, int]
    names: dict[str, str] = field(default_factory=dict)  # the genome's name for each shared sequence
    fitting: list[Gene] = field(default_factory=list)
    absent: list[Gene] = field(default_factory=list)
    overrunning: list[Gene] = field(default_factory=list)
    presumed_circular: list[Gene] = field(default_factory=list)
    resized: dict[str, int] = field(default_factory=dict)  # genes on each sequence of another stated length

    def length(self, sequence: str) -> int:
        return self.genome_lengths[self.names[sequence]]


def fit_annotation(
    annotation: Annotation,
    lengths: Mapping[str, int],
    genome_label: str,
    other_lengths: Mapping[str, int] | None = None,
) -> Annotation:
    """The genes that lie on a genome, under its names. `other_lengths` shows files that were swapped."""
    fit = _measure(_without_patches(annotation, lengths), lengths)
    other = None
    if other_lengths and (fit.absent or fit.overrunning or fit.resized):
        other = _measure(fit.annotation, other_lengths)
    _refuse_misfit(fit, other, genome_label)
    _report(fit, genome_label)
    circular = annotation.circular
    genes = [
        placed(gene, fit.names[gene.sequence], fit.length(gene.sequence), gene.sequence in circular)
        for gene in fit.fitting
    ]
    return replace(annotation, genes=genes, lengths={}, circular=set(), patches=set())


def _warn(annotation: Annotation, text: str) -> None:
    logging.getLogger("orthoduck").warning(f"{annotation.path}: {text}")


def _without_patches(annotation: Annotation, lengths: Mapping[str, int]) -> Annotation:
    sequences = {gene.sequence for gene in annotation.genes}
    patches = {name for name in sequences if name in annotation.patches or patch_like(name)}
    if patches and all(name in patches or patch_like(name) for name in lengths):
        return annotation  # the patches are what the user compares
    kept: list[Gene] = []
    copies: list[Gene] = []
    for gene in annotation.genes:
        (copies if gene.sequence in patches or gene.biotype == "LRG_gene" else kept).append(gene)
    if not copies or not kept:
        return annotation
    _warn(
        annotation,
        f"left out {counted(len(copies), 'gene')} on patches, alternative haplotypes or LRGs "
        f"({examples(gene.sequence for gene in copies)}), lest a copy take a gene's ortholog.",
    )
    return replace(annotation, genes=kept)


def _measure(annotation: Annotation, lengths: Mapping[str, int]) -> _Fit:
    by_sequence: dict[str, list[Gene]] = {}
    for gene in annotation.genes:
        by_sequence.setdefault(gene.sequence, []).append(gene)
    fit = _Fit(annotation, lengths, {name: name for name in by_sequence if name in lengths})
    fit.names |= renamings(by_sequence, lengths)
    for sequence, genes in by_sequence.items():
        if sequence in fit.names:
            _measure_sequence(fit, sequence, genes)
        else:
            fit.absent += genes
    return fit


def _measure_sequence(fit: _Fit, sequence: str, genes: list[Gene]) -> None:
    length = fit.length(sequence)
    if fit.annotation.lengths.get(sequence, length) != length:
        fit.resized[sequence] = len(genes)
    beyond = [gene for gene in genes if gene.end > length]
    is_circular = sequence in fit.annotation.circular
    # Not every file marks its circles: a short gene or two over the end, and none past it, suggest one.
    seems_circular = len(beyond) < _NO_ACCIDENT and all(
        gene.start < length and 2 * (gene.end - gene.start) < length for gene in beyond
    )
    wraps = (is_circular or seems_circular) and sequence not in fit.resized
    for gene in genes:
        fits = gene.end <= length or (wraps and gene.start < length and gene.end - gene.start <= length)
        (fit.fitting if fits else fit.overrunning).append(gene)
    if wraps and not is_circular:
        fit.presumed_circular += beyond


def _names_problem(fit: _Fit) -> str | None:
    total = len(fit.annotation.genes)
    shared_bases = sum(map(fit.length, fit.names))
    if fit.names and (
        total - len(fit.absent) >= _LEAST_SHARED * total
        or shared_bases >= _LEAST_SHARED * sum(fit.genome_lengths.values())
    ):
        return None
    shared = set(fit.names.values())
    return (
        f"{len(fit.absent):,} of its {counted(total, 'gene')} lie on sequences that the genome lacks. "
        f"The annotation has {examples(gene.sequence for gene in fit.absent)}; "
        f"the genome has {examples(name for name in fit.genome_lengths if name not in shared)}"
    )


def _resized_text(fit: _Fit) -> str:
    cases = (
        f"{name} has {fit.annotation.lengths[name]:,} bases in the annotation and {fit.length(name):,} "
        "in the genome"
        for name in fit.resized
    )
    return f"the stated length differs for {counted(len(fit.resized), 'sequence')} ({examples(cases, 2)})"


def _overrun_text(fit: _Fit) -> str:
    last = {gene.sequence: gene for gene in sorted(fit.overrunning, key=lambda gene: gene.end)}
    cases = (
        f"{gene.gene_id} ends at {gene.end:,} but {fit.names[name]} has {fit.length(name):,} bases"
        for name, gene in last.items()
    )
    total = counted(len(fit.annotation.genes), "gene")
    return f"{len(fit.overrunning):,} of its {total} lie beyond a sequence's end ({examples(cases, 2)})"


def _coordinates_problem(fit: _Fit, suits_other: bool) -> str | None:
    shared_genes = len(fit.fitting) + len(fit.overrunning)
    if fit.resized and (suits_other or sum(fit.resized.values()) > _MOST_RESIZED * shared_genes):
        return _resized_text(fit)
    overrun_sequences = len({gene.sequence for gene in fit.overrunning})
    if (
        len(fit.overrunning) > _MOST_OVERRUNNING * shared_genes
        or len(fit.overrunning) >= max(_MANY_OVERRUNNING, _MANY_OVERRUNNING_SHARE * shared_genes)
        or overrun_sequences >= max(_NO_ACCIDENT, _MOST_OVERRUNNING * len(fit.names))
        or (suits_other and len(fit.overrunning) >= _NO_ACCIDENT)
    ):
        return _overrun_text(fit)
    return None


def _refuse_misfit(fit: _Fit, other: _Fit | None, genome_label: str) -> None:
    suits_other = bool(
        other
        and len(other.fitting) >= len(fit.fitting)
        and not (other.overrunning or other.resized or _names_problem(other))
    )
    if problem := _names_problem(fit) or _coordinates_problem(fit, suits_other):
        remedy = (
            "It fits the other genome, so the files look swapped: exchange --genes1 and --genes2."
            if suits_other
            else "Give the annotation of this very assembly, with the same sequence names."
        )
        raise InputError(fit.annotation.path, f"it does not fit {genome_label}: {problem}. {remedy}")


def _report(fit: _Fit, genome_label: str) -> None:
    annotation = fit.annotation
    if renamed := [f"{ours} as {theirs}" for ours, theirs in fit.names.items() if ours != theirs]:
        count = counted(len(renamed), "sequence name")
        _warn(annotation, f"read {count} as {genome_label} spells them ({examples(renamed)}).")
    if fit.absent:
        missing = dict.fromkeys(gene.sequence for gene in fit.absent)
        _warn(
            annotation,
            f"left out {len(fit.absent):,} of {counted(len(annotation.genes), 'gene')}, on "
            f"{counted(len(missing), 'sequence')} that {genome_label} lacks ({examples(missing)}).",
        )
    if fit.resized:
        _warn(annotation, f"{_resized_text(fit)}. Check that it is for the assembly of {genome_label}.")
    if fit.overrunning:
        _warn(annotation, f"{_overrun_text(fit)} in {genome_label}, and were left out. Check the assembly.")
    if fit.presumed_circular:
        _warn(
            annotation,
            f"took {counted(len(fit.presumed_circular), 'gene')} over a sequence's end "
            f"({examples(gene.gene_id for gene in fit.presumed_circular)}) to cross the origin of a circle. "
            "If the sequence is linear, check the assembly.",
        )
