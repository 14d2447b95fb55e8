"""Results in the formats of other tools."""

import os
from collections.abc import Iterable

from orthoduck.api.base import ComparisonFile, require_dna, require_ems, require_genes
from orthoduck.api.choices import check_choice
from orthoduck.database.schema import holds_groups
from orthoduck.errors import InputError, OrthoduckError
from orthoduck.exports.groups.request import OPTIONS_OF_GROUP_FORMAT, GroupRequest
from orthoduck.exports.request import CATEGORIES_OF_MATCHES, OPTIONS_OF_FORMAT, Request
from orthoduck.orthology.methods import VIEW_OF_METHOD

_OF_GENES = ("tsv", "anchors", "gene-bed", "orthoxml")
_ANCHORS_OF_GROUPS = (
    "For jcvi's files, `orthoduck compare` the two genomes and export that. "
    "Their blocks are listed here too, by `orthoduck blocks` with a --genome for each."
)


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
        groups: str | Iterable[str] = (),
        markers: bool = False,
        min_genomes: int | None = None,
    ) -> int:
        """Write matches, synteny blocks, orthologs or groups, and return how many were written.

        Args:
            format: for matches "paf", "bedpe", "bed", "mummer", "fasta", "parquet", "s1.1" or "s1.2";
                for blocks "chain"; for genes "tsv", "anchors", "gene-bed" or "orthoxml".
                From groups.duckdb: a file for each group with "proteins", "cds", "protein-alignments" or
                "codon-alignments"; one file with "core-proteins", "core-codons", "representative-proteins",
                "representative-cds" or "cafe".
            output: a file, compressed if it ends in .gz; by default standard output. A folder, for the
                formats that have a file for each group.
            region1, region2: keep what overlaps "NAME" or "NAME:FIRST-LAST" (from 1).
            min_length, max_length: bounds on the length of a match, or the span of a block in genome 1.
            matches: "nem" (the default), "mum", "em" or "nem+em".
            categories: keep only matches of these categories, from 1 to 6.
            blocks: write synteny blocks in place of matches, as "paf", "bedpe", "bed" or "parquet".
            genome: 1 (the default) or 2: the genome that a BED file lies on, or a chain lifts from.
            method: "best" (the default), "all" or "rbh", as in `orthologs`.
            groups: keep only these orthogroups, by id or symbol.
            markers: write a file for each marker, a lineal group of the core, in place of each orthogroup.
            min_genomes: take as markers the lineal groups that have sound genes in this many genomes.
        """
        from orthoduck.exports.run import run_export

        request = Request(
            format=check_choice("format", format, [*OPTIONS_OF_FORMAT, *OPTIONS_OF_GROUP_FORMAT]),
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
        named = [groups] if isinstance(groups, str) else list(groups)
        of_groups = GroupRequest(format, named, markers, min_genomes)
        if format in OPTIONS_OF_GROUP_FORMAT:
            _refuse_options(request.given_options(), format, "the database of a pair")
            return self._export_groups(of_groups, output)
        _refuse_options(of_groups.given_options(), format, "groups.duckdb")
        request.check()
        with self._reading_any() as database:
            if holds_groups(database):
                problem = f"it holds the groups of many genomes, and the format {format} is for a pair."
                choose = f"Choose among {', '.join(OPTIONS_OF_GROUP_FORMAT)}."
                remedy = _ANCHORS_OF_GROUPS if format in ("anchors", "gene-bed") else choose
                raise InputError(self.path, f"{problem} {remedy}")
            if format in _OF_GENES:
                require_genes(database)
            if method == "rbh" or format not in _OF_GENES:
                require_dna(database)
            if max(request.chosen_categories()) > 4:
                require_ems(database)
            return run_export(database, request, output)

    def _export_groups(self, request: GroupRequest, output: str | os.PathLike[str] | None) -> int:
        from orthoduck.exports.groups.run import run_group_export

        request.check()
        with self._reading_any() as database:
            if not holds_groups(database):
                problem = (
                    f"this is a pair, and the format {request.format} is for the groups of many genomes."
                )
                raise InputError(self.path, f"{problem} Make them with `orthoduck groups`.")
            return run_group_export(database, request, output)


def _refuse_options(options: list[str], format: str, owner: str) -> None:
    if options:
        raise OrthoduckError(f"--{options[0]} does not apply to {format}. It is for {owner}.")
