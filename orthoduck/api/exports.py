"""Results in the formats of other tools."""

import os
from collections.abc import Iterable

from orthoduck.api.base import ComparisonFile, require_dna, require_ems, require_genes
from orthoduck.api.choices import check_choice
from orthoduck.exports.request import CATEGORIES_OF_MATCHES, OPTIONS_OF_FORMAT, Request
from orthoduck.orthology.methods import VIEW_OF_METHOD

_OF_GENES = ("tsv", "anchors", "gene-bed", "orthoxml")


class ExportMethods(ComparisonFile):
    def export(
        self,
        format: str,
        output: str | os.PathLike[str] | None = None,
        *,
        region1: str | Iterable[str] = (),
        region2: str | Iterable[str] = (),
        min_length: int | None = None,
        max_length: int | None = None,
        matches: str | None = None,
        categories: int | Iterable[int] = (),
        blocks: bool = False,
        genome: int | None = None,
        method: str | None = None,
    ) -> int:
        """Write matches, synteny blocks or orthologs, and return how many were written.

        Args:
            format: for matches "paf", "bedpe", "bed", "mummer", "fasta", "parquet", "s1.1" or "s1.2";
                for blocks "chain"; for genes "tsv", "anchors", "gene-bed" or "orthoxml".
            output: a file, compressed if it ends in .gz; by default standard output.
            region1, region2: keep what overlaps "NAME" or "NAME:FIRST-LAST" (from 1).
            min_length, max_length: bounds on the length of a match, or the span of a block in genome 1.
            matches: "nem" (the default), "mum", "em" or "nem+em".
            categories: keep only matches of these categories, from 1 to 6.
            blocks: write synteny blocks in place of matches, as "paf", "bedpe", "bed" or "parquet".
            genome: 1 (the default) or 2: the genome that a BED file lies on, or a chain lifts from.
            method: "best" (the default), "all" or "rbh", as in `orthologs`.
        """
        from orthoduck.exports.run import run_export

        request = Request(
            format=check_choice("format", format, list(OPTIONS_OF_FORMAT)),
            regions1=[region1] if isinstance(region1, str) else list(region1),
            regions2=[region2] if isinstance(region2, str) else list(region2),
            matches=None
            if matches is None
            else check_choice("matches", matches, list(CATEGORIES_OF_MATCHES)),
            categories=list(categories) if isinstance(categories, Iterable) else [categories],
            min_length=min_length,
            max_length=max_length,
            blocks=blocks,
            genome=genome,
            method=None if method is None else check_choice("method", method, list(VIEW_OF_METHOD)),
        )
        request.check()
        with self._reading() as database:
            if format in _OF_GENES:
                require_genes(database)
            if method == "rbh" or format not in _OF_GENES:
                require_dna(database)
            if max(request.chosen_categories()) > 4:
                require_ems(database)
            return run_export(database, request, output)
