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


def sequence_ids(database: Database, genome: int) -> dict[str, int]:
    return dict(database.rows("database/annotations/sequence_ids", genome=genome))


def store_annotation(database: Database, genome: int, annotation: Annotation) -> np.ndarray:
    """Replace the genes of a genome, and give their keys. The caller recomputes what follows from them."""
    ids, genes = sequence_ids(database, genome), annotation.genes
    places = [(ids[gene.sequence], gene.start, gene.end, gene.gene_id) for gene in genes]
    order = sorted(range(len(genes)), key=places.__getitem__)
    genes, keys = [genes[number] for number in order], 2 * np.arange(len(genes)) + genome - 1
    keyed = list(zip(keys.tolist(), genes, strict=True))

    cdss = [(key, coding) for key, gene in keyed for coding in gene.cdss]
    parts = [(key, ids[part.sequence], part.start, part.end) for key, gene in keyed for part in gene.parts]
    exceptions = [
        (key, cds.label, *codon) for key, cds in cdss if cds.transl_except for codon in cds.recoded()
    ]
    aliases = {
        "gene_key": np.repeat(keys, np.array([len(gene.aliases) for gene in genes], np.int64)),
        "alias": _texts([alias for gene in genes for alias in gene.aliases]),
    }
    with database.staged(
        new_gene={"gene_key": keys} | _genes(genes, ids),
        new_piece=_pieces(cdss, ids),
        new_alias=aliases,
        new_part=_columns(parts, gene_key=int, sequence_id=int, start=int, end=int),
        new_exception=_columns(exceptions, gene_key=int, transcript=str, bases_before=int, amino_acid=str),
    ):
        database.apply(
            "database/annotations/replace_genes",
            genome=genome,
            path=as_text(annotation.path),
            format=annotation.format,
            sha256=annotation.sha256,
            biotypes=list(map(as_text, annotation.biotypes)),
        )
    return keys[np.argsort(order)]


def _columns(rows: Sequence[tuple[Any, ...]], **types: type) -> dict[str, Any]:
    columns = {name: [row[index] for row in rows] for index, name in enumerate(types)}
    return {
        name: _texts(values) if types[name] is str else np.array(values, np.int64)
        for name, values in columns.items()
    }


def _texts(values: list[str]) -> np.ndarray:
    return np.fromiter(values, object, len(values))


def _genes(genes: Sequence[Gene], ids: dict[str, int]) -> dict[str, Any]:
    """An empty text stands for none, since DuckDB guesses a column's type from a sample."""
    texts = ("gene_id", "name", "biotype", "description")
    return {
        **{column: _texts([text or "" for text in map(attrgetter(column), genes)]) for column in texts},
        "protein_id": _texts(
            [(cds and cds.protein_id) or "" for cds in map(attrgetter("longest_cds"), genes)]
        ),
        "sequence_id": np.array([ids[gene.sequence] for gene in genes], np.int64),
        "start": np.array([gene.start for gene in genes], np.int64),
        "end": np.array([gene.end for gene in genes], np.int64),
        "direction": np.array([gene.strand or 0 for gene in genes], np.int8),
    }


def _pieces(keyed: Sequence[tuple[int, Cds]], ids: dict[str, int]) -> dict[str, Any]:
    cdss = [cds for _, cds in keyed]
    names, parts = parts_of(cdss)
    cds_of_part = parts.group
    codes = np.array([-1 if cds.genetic_code is None else cds.genetic_code for cds in cdss], np.int64)
    return {
        "gene_key": np.array([key for key, _ in keyed], np.int64)[cds_of_part],
        "transcript": _texts([cds.label for cds in cdss])[cds_of_part],
        "piece": np.arange(len(names)) - parts.bounds[cds_of_part],
        "sequence_id": np.fromiter(map(ids.__getitem__, names), np.int64, len(names)),
        "start": parts.start,
        "end": parts.end,
        "direction": parts.strand,
        "phase": parts.phase,
        "genetic_code": codes[cds_of_part],
    }
