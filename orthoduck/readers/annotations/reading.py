"""Tell an annotation's format by its content, read it, and choose genes by biotype."""

import hashlib
import logging
import os
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from orthoduck.errors import InputError
from orthoduck.readers import embl, genbank
from orthoduck.readers.annotations import ensembl, flat_files, tables
from orthoduck.readers.annotations.features import FileContent
from orthoduck.readers.annotations.gene_building import build_genes
from orthoduck.readers.annotations.records import UNREADABLE_CODE, Annotation
from orthoduck.readers.streams import PathLike, open_bytes
from orthoduck.readers.zip_files import ANNOTATION_FILES
from orthoduck.runtime.collector import collector_paused


def read_annotation(
    path: PathLike, biotypes: Sequence[str] = (), *, whole: bool = False, genetic_code: int | None = None
) -> Annotation:
    """Read the genes of a file, or of an Ensembl core dump's folder; of all biotypes if none is given.

    With `whole`, exons, non-coding transcripts and the source's attributes are kept too.
    """
    annotation = Annotation(os.fspath(path))
    with collector_paused():
        annotation.genes = build_genes(_content(annotation, whole), annotation, whole)
    if not annotation.genes:
        raise InputError(path, "it holds no gene, transcript or CDS. Give the genome's gene annotation.")
    if genetic_code is not None:
        _impose_code(annotation, genetic_code)
    if biotypes:
        _choose_biotypes(annotation, tuple(biotypes))
    return annotation


def _content(annotation: Annotation, whole: bool) -> FileContent:
    path = annotation.path
    if Path(path).is_dir():
        annotation.format = "Ensembl core"
        return FileContent(ensembl.read_features(annotation, whole))
    digest = hashlib.sha256()
    with open_bytes(path, digest.update, ANNOTATION_FILES) as source:
        if genbank.is_genbank(source.head):
            annotation.format = "GenBank"
            content = flat_files.read_content(genbank.records(source, path), annotation, whole)
        elif embl.is_embl(source.head):
            annotation.format = "EMBL"
            content = flat_files.read_content(embl.records(source, path), annotation, whole)
        else:
            content = tables.read_content(source, annotation, whole)
    annotation.sha256 = digest.hexdigest()
    return content


def _impose_code(annotation: Annotation, code: int) -> None:
    """Replace the file's usual code. An organelle that states another keeps it."""
    cdss = [cds for gene in annotation.genes for cds in gene.cdss]
    usual = [code for code, _ in Counter(cds.genetic_code for cds in cdss).most_common(1)]
    for cds in cdss:
        if cds.genetic_code in (None, UNREADABLE_CODE, *usual):
            cds.genetic_code = code


def _choose_biotypes(annotation: Annotation, biotypes: tuple[str, ...]) -> None:
    present = Counter(gene.biotype for gene in annotation.genes if gene.biotype)
    listing = ", ".join(f"{biotype} ({count:,})" for biotype, count in present.most_common())
    wanted = {biotype.casefold() for biotype in biotypes}
    chosen = {biotype for biotype in present if biotype.casefold() in wanted}
    if not present:
        raise InputError(annotation.path, "it gives no biotypes and no CDS to choose by. Drop --biotype.")
    found = {biotype.casefold() for biotype in chosen}
    if absent := " or ".join(repr(biotype) for biotype in biotypes if biotype.casefold() not in found):
        problem = f"no gene has the biotype {absent}. Choose among: {listing}."
        if not chosen:
            raise InputError(annotation.path, problem)
        logging.getLogger("orthoduck").warning(f"{annotation.path}: {problem}")
    kept = [gene for gene in annotation.genes if gene.biotype in chosen]
    annotation.left_out["gene", "of other biotypes"] = len(annotation.genes) - len(kept)
    annotation.genes = kept
    annotation.biotypes = biotypes
