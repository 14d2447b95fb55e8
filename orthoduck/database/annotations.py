"""Store the genes of a fitted annotation."""

from collections.abc import Sequence
from operator import attrgetter
from typing import Any

import numpy as np

from orthoduck.database.steps import Database
from orthoduck.database.text import as_text
from orthoduck.readers.annotations.packed import parts_of
from orthoduck.readers.annotations.records import Annotation, Cds, Gene


def sequence_lengths(database: Database, genome: int) -> dict[str, int]:
    return dict(database.rows("database/annotations/sequence_lengths", genome=genome))


def sequence_descriptions(database: Database, genome: int) -> dict[str, str | None]:
    return dict(database.rows("database/annotations/sequence_descriptions", genome=genome))


def store_annotation(database: Database, genome: int, annotation: Annotation) -> None:
    """Replace the genes of a genome. The caller recomputes whatever was derived from them."""
    genes = annotation.genes
    cdss = [(n, coding) for n, gene in enumerate(genes) for t in gene.transcripts for coding in t.cdss]
    aliases = [(number, alias) for number, gene in enumerate(genes) for alias in gene.aliases]
    parts = [(number, *part[:3]) for number, gene in enumerate(genes) for part in gene.parts]
    exceptions = [(number, coding.label, *codon) for number, coding in cdss for codon in coding.recoded()]
    with database.staged(
        new_gene=_genes(genes),
        new_coding=_cdss(cdss),
        new_piece=_pieces([coding for _, coding in cdss], list(sequence_lengths(database, genome))),
        new_alias=_columns(aliases, gene_number=int, alias=str),
        new_part=_columns(parts, gene_number=int, sequence=str, start=int, end=int),
        new_exception=_columns(exceptions, gene_number=int, transcript=str, bases_before=int, amino_acid=str),
    ):
        database.apply(
            "database/annotations/replace_genes",
            genome=genome,
            path=as_text(annotation.path),
            format=annotation.format,
            sha256=annotation.sha256,
            biotypes=list(map(as_text, annotation.biotypes)),
        )


def _columns(rows: Sequence[tuple[Any, ...]], **types: type) -> dict[str, Any]:
    columns = {name: [row[index] for row in rows] for index, name in enumerate(types)}
    return {
        name: _texts(values) if types[name] is str else np.array(values, np.int64)
        for name, values in columns.items()
    }


def _texts(values: list[str]) -> np.ndarray:
    return np.array(values, object)


def _genes(genes: Sequence[Gene]) -> dict[str, Any]:
    """An empty text stands for none, since DuckDB guesses a column's type from a sample."""
    texts = ("gene_id", "sequence", "name", "biotype", "description")
    return {
        "gene_number": np.arange(len(genes)),
        **{column: _texts([text or "" for text in map(attrgetter(column), genes)]) for column in texts},
        "protein_id": _texts([_protein_id(gene) for gene in genes]),
        "start": np.array([gene.start for gene in genes], np.int64),
        "end": np.array([gene.end for gene in genes], np.int64),
        "direction": np.array([gene.strand or 0 for gene in genes], np.int8),
    }


def _protein_id(gene: Gene) -> str:
    cds = gene.longest_cds
    return (cds and cds.protein_id) or ""


def _cdss(cdss: Sequence[tuple[int, Cds]]) -> dict[str, Any]:
    return {
        "coding_number": np.arange(len(cdss)),
        "gene_number": np.array([number for number, _ in cdss], np.int64),
        "transcript": _texts([coding.label for _, coding in cdss]),
        "genetic_code": np.array([-1 if c.genetic_code is None else c.genetic_code for _, c in cdss], int),
    }


def _pieces(cdss: Sequence[Cds], sequences: list[str]) -> dict[str, Any]:
    names, parts = parts_of(cdss)
    ranks = {name: rank for rank, name in enumerate(sequences)}
    return {
        "coding_number": parts.group,
        "piece": np.arange(len(names)) - np.repeat(parts.bounds[:-1], parts.counts),
        "sequence_rank": np.fromiter(map(ranks.__getitem__, names), np.int64, len(names)),
        "start": parts.start,
        "end": parts.end,
        "direction": parts.strand,
        "phase": parts.phase,
    }
