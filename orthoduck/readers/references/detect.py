"""Read a reference from files of any supported format, told by content."""

import logging
import os
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path

from orthoduck.errors import InputError
from orthoduck.readers.references import biomart, compara, homology_tsv, orthofinder, pair_list
from orthoduck.readers.references.gene_ids import EXACT, GeneIds, listed
from orthoduck.readers.references.pairs import Pair, Request, fitted, ids_by_genome
from orthoduck.readers.references.table import open_table
from orthoduck.readers.streams import PathLike

logger = logging.getLogger("orthoduck")


@dataclass(frozen=True)
class Reference:
    """Ortholog pairs, spelled as in the annotations where those have the gene. A pair may recur."""

    paths: list[str]
    formats: list[str]
    pairs: list[Pair]


def read_reference(paths: Sequence[PathLike], request: Request) -> Reference:
    names = [os.fspath(path) for path in paths]
    formats: dict[str, None] = {}
    pairs: dict[Pair, None] = {}
    with ExitStack() as stack:
        for format_name, found in _readers(paths, request, stack):
            formats[format_name] = None
            pairs.update(dict.fromkeys(found))
    place = ", ".join(names)
    if not pairs:
        raise InputError(place, "no orthologs join the two genomes. Use a reference for these two species.")
    respelled = fitted(pairs, request.annotations, place)
    for side, ids in enumerate(ids_by_genome(pairs)):
        _report_fit(side + 1, ids, request.annotations[side])
    return Reference(names, list(formats), respelled)


def _readers(
    paths: Sequence[PathLike], request: Request, stack: ExitStack
) -> Iterator[tuple[str, Iterator[Pair]]]:
    homology_tables = []
    for path in paths:
        if folder := compara.dump_folder(Path(path)):
            yield compara.FORMAT, compara.read_compara(folder, request)
            continue
        table = stack.enter_context(open_table(path))
        if homology_tsv.find_header(table):
            homology_tables.append(table)  # read together: one file alone may lack a species
        elif header := biomart.find_header(table):
            yield biomart.FORMAT, biomart.read_biomart(table, header, request)
        elif header := orthofinder.find_header(table):
            yield orthofinder.FORMAT, orthofinder.read_orthofinder(table, header, request)
        else:
            yield pair_list.FORMAT, pair_list.read_pair_list(table, request)
    if homology_tables:
        yield homology_tsv.FORMAT, homology_tsv.read_homology_tsv(homology_tables, request)


def _report_fit(genome: int, ids: list[str], genes: GeneIds) -> None:
    inexact = [(gene, match) for gene in ids if (match := genes.find(gene)) and match.how != EXACT]
    for how, count in Counter(match.how for _, match in inexact).items():
        example = next(f"{gene} is {match.gene_id}" for gene, match in inexact if match.how == how)
        logger.info("Matched %s ids of genome %d %s: %s.", f"{count:,}", genome, how, example)
    if unknown := [gene for gene in ids if gene not in genes]:
        logger.warning(
            "%s of the reference's %s ids for genome %d name no single gene of its annotation (%s). "
            "Their pairs count as missed.",
            f"{len(unknown):,}",
            f"{len(ids):,}",
            genome,
            listed(unknown),
        )
