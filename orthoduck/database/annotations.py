"""Store the genes of a fitted annotation."""

import logging
from array import array
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from orthoduck.database.steps import Database
from orthoduck.database.text import as_text
from orthoduck.readers.annotations.records import Annotation, Gene

_FEWEST_CHECKED, _MOST_CHECKED = 100, 2000  # fewer prove nothing, and more add nothing
_LEAST_WITH_STOP = 0.4  # chance gives about a tenth


def sequence_lengths(database: Database, genome: int) -> dict[str, int]:
    return dict(database.rows("database/annotations/sequence_lengths", genome=genome))


def store_annotation(database: Database, genome: int, annotation: Annotation) -> None:
    """Replace the genes of a genome. The caller recomputes whatever was derived from them."""
    genes = annotation.genes
    with database.staged(new_gene=_genes(genes), new_coding=_codings(genes), new_piece=_pieces(genes)):
        database.apply(
            "database/annotations/replace_genes",
            genome=genome,
            path=as_text(annotation.path),
            format=annotation.format,
            sha256=annotation.sha256,
            biotypes=list(map(as_text, annotation.biotypes)),
        )
    _check_stop_codons(database, genome, annotation.path)


def _check_stop_codons(database: Database, genome: int, path: str) -> None:
    """Names and lengths can fit by chance between related assemblies; reading frames do not."""
    ((checked, with_stop),) = database.rows(
        "database/annotations/count_stop_codons", genome=genome, most=_MOST_CHECKED
    )
    if checked >= _FEWEST_CHECKED and with_stop < _LEAST_WITH_STOP * checked:
        logging.getLogger("orthoduck").warning(
            f"{path}: only {with_stop:,} of {checked:,} coding sequences checked end at a stop codon in "
            f"genome {genome}. It is probably the annotation of another assembly: check that, and replace it."
        )


def _texts(values: list[str] | list[str | None]) -> pd.Series:
    return pd.Series(values, dtype="string[python]")


def _genes(genes: Sequence[Gene]) -> dict[str, Any]:
    texts = ("gene_id", "sequence", "name", "biotype", "description")
    return {
        "gene_number": np.arange(len(genes)),
        **{column: _texts([getattr(gene, column) for gene in genes]) for column in texts},
        "start": np.array([gene.start for gene in genes], np.int64),
        "end": np.array([gene.end for gene in genes], np.int64),
        "direction": np.array([gene.strand or 0 for gene in genes], np.int8),
    }


def _codings(genes: Sequence[Gene]) -> dict[str, Any]:
    codings = [coding for gene in genes for coding in gene.codings]
    return {
        "coding_number": np.arange(len(codings)),
        "gene_number": np.repeat(np.arange(len(genes)), [len(gene.codings) for gene in genes]),
        "transcript": _texts([coding.label for coding in codings]),
        "genetic_code": pd.array([coding.genetic_code for coding in codings], dtype="Int32"),
    }


def _pieces(genes: Sequence[Gene]) -> dict[str, Any]:
    numbers, sizes = array("q"), array("q")
    for gene in genes:
        for coding in gene.codings:
            numbers.extend(number for part in coding.parts for number in part[1:])
            sizes.append(len(coding.parts))
    start, end, direction, phase = np.array(numbers).reshape(-1, 4).T.copy()
    counts = np.array(sizes)
    return {
        "coding_number": np.repeat(np.arange(len(counts)), counts),
        "piece": np.arange(len(start)) - np.repeat(np.cumsum(counts) - counts, counts),
        "start": start,
        "end": end,
        "direction": direction,
        "phase": phase,
    }
