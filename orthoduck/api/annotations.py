"""Add, replace and list the genes of a comparison."""

import logging
from collections.abc import Iterable

import pandas as pd

from orthoduck.api.base import ComparisonFile, require_dna
from orthoduck.database.annotations import sequence_descriptions, sequence_lengths
from orthoduck.database.group_queries import list_genes
from orthoduck.database.schema import holds_groups
from orthoduck.errors import InputError, OrthoduckError
from orthoduck.readers.annotations import fit_annotation, read_annotation
from orthoduck.readers.annotations.records import counted
from orthoduck.readers.streams import PathLike
from orthoduck.runtime.progress import stage


class AnnotationMethods(ComparisonFile):
    def annotate(
        self,
        genes1: PathLike | None = None,
        genes2: PathLike | None = None,
        *,
        biotypes: str | Iterable[str] = (),
        genetic_code1: int | None = None,
        genetic_code2: int | None = None,
    ) -> None:
        """Add or replace the genes of either genome, and call orthologs anew. A failure changes nothing.

        Args:
            genes1, genes2: GFF3, GTF, GFF2, BED, GenBank or EMBL files, or folders of Ensembl core dumps.
            biotypes: keep only the genes of these biotypes, such as "protein_coding", from the files given.
            genetic_code1, genetic_code2: NCBI's translation table, in place of the annotation's usual one.
        """
        from orthoduck.orthology.comparison import GeneComparison
        from orthoduck.proteins.genetic_codes import chosen_codes
        from orthoduck.proteins.translation import add_annotation, store_proteins

        paths = {genome: path for genome, path in ((1, genes1), (2, genes2)) if path is not None}
        if not paths:
            raise OrthoduckError("No annotation was given. Name one with --genes1, --genes2 or both.")
        chosen = [biotypes] if isinstance(biotypes, str) else list(biotypes)
        codes = chosen_codes((genetic_code1, genetic_code2), paths)
        with self._reading() as database:
            require_dna(database, "Compare again with --genes1 and --genes2, which place the proteins.")
            descriptions = {genome: sequence_descriptions(database, genome) for genome in paths}
            lengths = {genome: sequence_lengths(database, genome) for genome in (1, 2)}
            labels = {
                genome: database.value("database/annotations/genome_path", genome=genome) for genome in paths
            }
        with stage("Reading genes"):
            read = {
                genome: read_annotation(path, chosen, genetic_code=codes.get(genome))
                for genome, path in paths.items()
            }
        with stage("Fitting genes"):
            fitted = {
                genome: fit_annotation(
                    annotation,
                    lengths[genome],
                    labels[genome],
                    lengths[3 - genome],
                    read.get(3 - genome),
                    descriptions[genome],
                )
                for genome, annotation in read.items()
            }
        called = None
        with self._writing() as database:
            with stage("Storing and translating genes"):
                for genome, annotation in fitted.items():
                    add_annotation(database, genome, annotation)
                are_both_annotated = len(database.value("database/annotated_genomes")) == 2
                if are_both_annotated:
                    store_proteins(database)
            if are_both_annotated:
                GeneComparison(database).run()
                called = database.value("orthology/calls/count")
        if called is not None:
            logging.getLogger("orthoduck").info(f"{counted(called, 'orthologous pair')} called.")

    def genes(self, genome: int | str | None = None) -> pd.DataFrame:
        """The genes of genome 1, of genome 2, or of both, in order of position.

        Columns: genome, gene_id, name, biotype, chrom, start, end, strand, description. In a set of genomes
        each goes by its name, and its genes have protein_id, orthogroup and lineal_group, but no biotype.
        """
        with self._reading_any() as database:
            if holds_groups(database):
                return list_genes(database, None if genome is None else str(genome)).df()
            if genome not in (None, 1, 2, "1", "2"):
                raise OrthoduckError(f"There is no genome {genome!r}. Choose 1 or 2.")
            genes = database.frame("database/annotations/list_genes", genome=genome and int(genome))
        if genes.empty:
            which = f"genome {genome} has no" if genome else "neither genome has"
            command = f"orthoduck annotate DATABASE --genes{genome or 1} FILE"
            raise InputError(self.path, f"{which} genes. Add them with `{command}`.")
        return genes
