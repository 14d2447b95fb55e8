"""The stages of the main job that need genes. A job without any does not import them."""

from pathlib import Path

from orthoduck.alignment import protein_pairs
from orthoduck.core.text import Text
from orthoduck.database.steps import Database
from orthoduck.jobs.job import Job
from orthoduck.orthology.comparison import GeneComparison
from orthoduck.proteins.cds_files import gather_within
from orthoduck.proteins.search import BYTES_PER_RESIDUE
from orthoduck.proteins.translation import add_annotation, store_protein_rows
from orthoduck.readers.annotations import Annotation, fit_annotation, read_annotation
from orthoduck.readers.genomes.genome import Genome
from orthoduck.runtime.collector import collector_paused
from orthoduck.runtime.progress import stage
from orthoduck.runtime.threads import Meanwhile, idle

_LARGE_BYTES = 4_000_000  # as stored; one thread takes half a second or more to read as much


class Genes:
    def __init__(self, job: Job) -> None:
        self.job = job
        self.annotations: dict[int, Annotation] = {}
        self.comparison: GeneComparison | None = None
        self.are_fitted = False
        self._residues = self._longest = 0

    def read_if_small(self) -> None:
        """Large files would keep the sort waiting, and are read beside it."""
        paths = [Path(path) for path in self.job.gene_paths.values()]
        if not all(map(Path.is_file, paths)) or sum(path.stat().st_size for path in paths) < _LARGE_BYTES:
            self.read()

    def read(self) -> dict[int, Annotation]:
        job = self.job
        if not self.annotations:
            with stage("Reading genes"):
                self.annotations = {
                    genome: read_annotation(path, job.biotypes, genetic_code=job.genetic_codes.get(genome))
                    for genome, path in job.gene_paths.items()
                }
        return self.annotations

    def fit(self, genomes: list[Genome]) -> None:
        if self.are_fitted:
            return
        self.are_fitted = True
        self.read()
        with stage("Fitting genes"), collector_paused():
            self._fit(genomes)

    def _fit(self, genomes: list[Genome]) -> None:
        sizes = [dict(zip(genome.names, genome.lengths.tolist(), strict=True)) for genome in genomes]
        self.annotations = {
            number: fit_annotation(
                annotation,
                sizes[number - 1],
                genomes[number - 1].path,
                sizes[2 - number],
                self.annotations.get(3 - number),
                dict(zip(genomes[number - 1].names, genomes[number - 1].descriptions, strict=True)),
            )
            for number, annotation in self.annotations.items()
        }
        if len(self.annotations) == 2:
            lengths = [length for own in self.annotations.values() for length in _protein_lengths(own)]
            self._residues, self._longest = sum(lengths), max(lengths, default=0)

    def memory(self) -> int:
        return sum(map(Annotation.memory, self.annotations.values()))

    def protein_memory(self) -> int:
        """About the least that matching the proteins needs, beside DuckDB."""
        return BYTES_PER_RESIDUE * self._residues + protein_pairs.memory(self._longest)

    def add(self, database: Database, genomes: list[Genome], text: Text, meanwhile: Meanwhile = idle) -> None:
        """Store the annotations, which frees their memory, and match their proteins."""
        are_both_annotated = len(self.job.gene_paths) == 2
        with stage("Storing and translating genes"), collector_paused():
            proteins = []
            for number in sorted(self.annotations):
                gather = gather_within(
                    text.words, (0, genomes[0].base_count)[number - 1], genomes[number - 1]
                )
                proteins.append(add_annotation(database, number, self.annotations.pop(number), gather))
            if are_both_annotated:
                store_protein_rows(database, proteins)
            del proteins
        if are_both_annotated:
            self.comparison = GeneComparison(database, self.job.listener)
            self.comparison.align_proteins(meanwhile)

    def call(self) -> None:
        if self.comparison:
            self.comparison.call_orthologs()


def _protein_lengths(annotation: Annotation) -> list[int]:
    return [cds.length // 3 for gene in annotation.genes if (cds := gene.longest_cds)]
