"""Check that an annotation belongs to a genome, and keep the genes that lie on it."""

import logging
from collections.abc import Collection, Mapping
from dataclasses import replace

from orthoduck.errors import InputError
from orthoduck.readers.annotations.measuring import Fit, measure, overrun_text, resized_text
from orthoduck.readers.annotations.patches import patch_like
from orthoduck.readers.annotations.placing import placed
from orthoduck.readers.annotations.records import Annotation, Gene, counted, examples
from orthoduck.readers.references.gene_ids import without_prefix


def fit_annotation(
    annotation: Annotation,
    lengths: Mapping[str, int],
    genome_label: str,
    other_lengths: Mapping[str, int] | None = None,
    other_annotation: Annotation | None = None,
    descriptions: Mapping[str, str | None] | None = None,
) -> Annotation:
    """The genes that lie on a genome, under its names. Those that need no change are shared, not copied.

    The other genome's lengths and annotation show files that were swapped, and `descriptions` show patches.
    """
    annotation = replace(annotation, left_out=annotation.left_out.copy())
    fit = measure(_without_patches(annotation, lengths, descriptions or {}), lengths)
    suits_other = False
    if other_lengths and (fit.absent or fit.overrunning or fit.resized):
        other = measure(fit.annotation, other_lengths)
        suits_other = len(other.fitting) >= len(fit.fitting) and other.is_flawless()
    if problem := fit.problem(suits_other):
        remedy = "Give the annotation of this very assembly, with the same sequence names."
        if _names_transcripts(annotation, lengths):
            remedy = (
                f"{genome_label} holds its transcripts or coding sequences, and no genome. "
                "Give the genome's DNA, or translate them and give the proteins."
            )
        elif suits_other and other_annotation is None:
            remedy = "It fits the other genome, so the options look swapped: give it as that genome's."
        elif suits_other and other_annotation and measure(other_annotation, lengths).is_flawless():
            remedy = "It fits the other genome, so the files look swapped: exchange --genes1 and --genes2."
        raise InputError(annotation.path, f"it does not fit {genome_label}: {problem}. {remedy}")
    _report(fit, genome_label)
    homes = {name: (name, length) for name, length in lengths.items()}
    homes |= {ours: homes[theirs] for ours, theirs in fit.names.items()}
    genes = [placed(gene, homes, gene.sequence in annotation.circular) for gene in fit.fitting]
    lost = sum(
        bool(old.cdss) and not new.cdss for old, new in zip(fit.fitting, genes, strict=True) if old is not new
    )
    annotation.left_out["protein", "beyond a sequence's end"] = lost
    annotation.left_out["gene", "on sequences that the genome lacks"] = len(fit.absent)
    annotation.left_out["gene", "beyond a sequence's end"] = len(fit.overrunning)
    return replace(annotation, genes=genes, lengths={}, least_lengths={}, circular=set(), patches=set())


def _names_transcripts(annotation: Annotation, sequences: Collection[str]) -> bool:
    """Whether most sequences go by the ids of genes, transcripts or proteins, with or without a version."""
    ids = {without_prefix(name) for gene in annotation.genes for name in (gene.gene_id, *gene.aliases)}
    named = sum(
        not ids.isdisjoint((without_prefix(name), name.rpartition(".")[0], *name.split("|")))
        or "_cds_" in name  # NCBI's cds_from_genomic
        for name in sequences
    )
    return 2 * named > len(sequences)


def _warn(annotation: Annotation, text: str) -> None:
    logging.getLogger("orthoduck").warning(f"{annotation.path}: {text}")


def _without_patches(
    annotation: Annotation, lengths: Mapping[str, int], descriptions: Mapping[str, str | None]
) -> Annotation:
    sequences = {gene.sequence for gene in annotation.genes}
    patches = {
        name
        for name in sequences
        if name in annotation.patches or patch_like(name, descriptions.get(name) or "")
    }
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
    annotation.left_out["gene", "on patches"] = len(copies)
    return replace(annotation, genes=kept)


def _report(fit: Fit, genome_label: str) -> None:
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
        _warn(annotation, f"{resized_text(fit)}. Check that it is for the assembly of {genome_label}.")
    if fit.overrunning:
        _warn(annotation, f"{overrun_text(fit)} in {genome_label}, and were left out. Check the assembly.")
    if fit.presumed_circular:
        _warn(
            annotation,
            f"took {counted(len(fit.presumed_circular), 'gene')} over a sequence's end "
            f"({examples(gene.gene_id for gene in fit.presumed_circular)}) to cross the origin of a circle. "
            "If the sequence is linear, check the assembly.",
        )
