"""Measure how an annotation lies on a genome, and tell when it belongs to another."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from orthoduck.readers.annotations.names import renamings
from orthoduck.readers.annotations.records import Annotation, Gene, counted, examples

_LEAST_SHARED = 0.25  # of the genes or else of the bases: either side may be a part of the other
_MOST_OVERRUNNING = 0.25  # of the genes on shared sequences, or of those sequences
_MANY_OVERRUNNING, _MANY_OVERRUNNING_SHARE = 20, 0.01  # both together show another assembly
_MOST_RESIZED = 0.5  # of the genes on shared sequences
_NO_ACCIDENT = 3  # so many genes or sequences that do not fit are more than a stray line


@dataclass
class Fit:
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

    def problem(self, suits_other: bool) -> str | None:
        """Why the annotation is to be refused. Less is needed if it suits the other genome."""
        return _names_problem(self) or _coordinates_problem(self, suits_other)

    def is_flawless(self) -> bool:
        return not (self.overrunning or self.resized or _names_problem(self))


def measure(annotation: Annotation, lengths: Mapping[str, int]) -> Fit:
    by_sequence: dict[str, list[Gene]] = {}
    for gene in annotation.genes:
        by_sequence.setdefault(gene.sequence, []).append(gene)
    fit = Fit(annotation, lengths, {name: name for name in by_sequence if name in lengths})
    fit.names |= renamings(by_sequence, lengths)
    for sequence, genes in by_sequence.items():
        if sequence in fit.names:
            _measure_sequence(fit, sequence, genes)
        else:
            fit.absent += genes
    return fit


def _measure_sequence(fit: Fit, sequence: str, genes: list[Gene]) -> None:
    length = fit.length(sequence)
    stated, least = (
        fit.annotation.lengths.get(sequence, length),
        fit.annotation.least_lengths.get(sequence, 0),
    )
    # A region may reach past the end of a circle, with a gene across its origin.
    if stated != length or (least > length and sequence not in fit.annotation.circular):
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


def _names_problem(fit: Fit) -> str | None:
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


def resized_text(fit: Fit) -> str:
    stated = {name: f"at least {length:,}" for name, length in fit.annotation.least_lengths.items()}
    stated |= {name: f"{length:,}" for name, length in fit.annotation.lengths.items()}
    cases = (
        f"{name} has {stated[name]} bases in the annotation and {fit.length(name):,} in the genome"
        for name in fit.resized
    )
    return f"the stated length differs for {counted(len(fit.resized), 'sequence')} ({examples(cases, 2)})"


def overrun_text(fit: Fit) -> str:
    last = {gene.sequence: gene for gene in sorted(fit.overrunning, key=lambda gene: gene.end)}
    cases = (
        f"{gene.gene_id} ends at {gene.end:,} but {fit.names[name]} has {fit.length(name):,} bases"
        for name, gene in last.items()
    )
    total = counted(len(fit.annotation.genes), "gene")
    return f"{len(fit.overrunning):,} of its {total} lie beyond a sequence's end ({examples(cases, 2)})"


def _coordinates_problem(fit: Fit, suits_other: bool) -> str | None:
    shared_genes = len(fit.fitting) + len(fit.overrunning)
    if fit.resized and (suits_other or sum(fit.resized.values()) > _MOST_RESIZED * shared_genes):
        return resized_text(fit)
    overrun_sequences = len({gene.sequence for gene in fit.overrunning})
    if (
        len(fit.overrunning) > _MOST_OVERRUNNING * shared_genes
        or len(fit.overrunning) >= max(_MANY_OVERRUNNING, _MANY_OVERRUNNING_SHARE * shared_genes)
        or overrun_sequences >= max(_NO_ACCIDENT, _MOST_OVERRUNNING * len(fit.names))
        or (suits_other and len(fit.overrunning) >= _NO_ACCIDENT)
    ):
        return overrun_text(fit)
    return None
