"""Read a bare assembly, for the k-mers that it shares with each genome and for signs that it is not new."""

import os
from collections import defaultdict
from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace
from functools import cache, cached_property
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from orthoduck.database.method import cache_key
from orthoduck.errors import InputError
from orthoduck.jobs.groups.cache import Cache
from orthoduck.jobs.groups.job import FolderJob
from orthoduck.pangenome.assemblies import Fetcher
from orthoduck.pangenome.donors import hashes_in_six_frames, shared_fraction
from orthoduck.parameters.pangenome import BARE_ASSEMBLIES
from orthoduck.proteins.cds_files import gather_from
from orthoduck.proteins.codons import Gather, translate
from orthoduck.proteins.genetic_codes import STANDARD
from orthoduck.readers.annotations import Annotation, fit_annotation, read_annotation
from orthoduck.readers.folders.pairing import GenomeFiles
from orthoduck.readers.genomes.genome_file import read_genome_parts
from orthoduck.runtime.resources import MB, RUNTIME_MEMORY, Resources

if TYPE_CHECKING:
    from orthoduck.jobs.groups.reading import ReadGenome

KEY_PREFIX = "lift-survey-"
SCAN_MEMORY = 60 * MB  # for a block of bases and its frames
_BLOCK = 1 << 20  # bases
_CODE_OF_LETTER = np.zeros(256, np.uint8)
_CODE_OF_LETTER[list(b"ACGTacgt")] = [1, 2, 3, 4] * 2
_NONE = -1


class Survey(NamedTuple):
    """Genomes and annotations go by their places in the lists of the `Surveyor`."""

    bases: int
    hashes: np.ndarray  # of the genomes' sketches, those in its six frames
    copy_of: int = _NONE  # the genome that has its DNA
    dna_of: int = _NONE  # the proteome whose annotation lies on it
    annotated_by: int = _NONE  # the stray annotation that lies on it


class _Dna(NamedTuple):
    lengths: dict[str, int]
    gather: Gather


class Surveyor:
    """`strays` are the annotations that go by no genome's name, each under its checksum."""

    def __init__(
        self, genomes: Sequence["ReadGenome"], strays: dict[str, Path], job: FolderJob, cache_folder: Cache
    ) -> None:
        self._genomes, self._job, self._cache = genomes, job, cache_folder
        self.strays = [strays[checksum] for checksum in sorted(strays)]
        self._context = cache_key([genome.key for genome in genomes], sorted(strays))
        self._sample_of = cache(_sample_of_genes)

    def key(self, checksum: str) -> str:
        return KEY_PREFIX + cache_key(checksum, self._context)

    def survey(self, files: GenomeFiles, checksum: str, resources: Resources) -> Survey:
        if arrays := self._cache.load(self.key(checksum)):
            bases, *places = arrays["numbers"].tolist()
            return Survey(bases, arrays["hashes"], *places)
        survey = self._survey(_read_dna(files, resources))
        numbers = np.array([survey.bases, survey.copy_of, survey.dna_of, survey.annotated_by])
        self._cache.store(self.key(checksum), {"numbers": numbers, "hashes": survey.hashes})
        return survey

    @cached_property
    def _sketched(self) -> np.ndarray:
        return np.unique(np.concatenate([genome.genes.sketch for genome in self._genomes]))

    def _survey(self, dna: _Dna) -> Survey:
        hashes = hashes_in_six_frames(self._sketched, *dna, self._job.genetic_code or STANDARD)
        survey = Survey(sum(dna.lengths.values()), hashes)
        for place, genome in enumerate(self._genomes):
            if self._is_copy(dna, genome):
                return survey._replace(copy_of=place)
        for place, path in enumerate(self.strays):
            if _lies_on(self._sample_of(path), dna):
                return survey._replace(annotated_by=place)
        for place, genome in enumerate(self._genomes):
            if genome.genes.dna or not genome.files.genes:
                continue
            is_close = shared_fraction(genome.genes.sketch, hashes) >= BARE_ASSEMBLIES.min_own_kmers
            if is_close and _lies_on(self._sample_of(genome.files.genes), dna):
                return survey._replace(dna_of=place)
        return survey

    def _is_copy(self, dna: _Dna, genome: "ReadGenome") -> bool:
        """Whether the genome has nearly all of it, under any names and with any masking."""
        if not genome.genes.dna:
            return False
        of_length = defaultdict(list)
        for sequence, length in enumerate(genome.genes.dna.assembly.lengths):
            of_length[length].append(sequence)
        spare = (1 - BARE_ASSEMBLIES.min_copied) * sum(dna.lengths.values())
        spare -= sum(length for length in dna.lengths.values() if length not in of_length)
        path = self._cache.assembly(genome.key)
        with closing(Fetcher()) as fetcher:
            for name, length in dna.lengths.items():
                if spare < 0:
                    break
                twins = of_length.get(length)
                if twins and not any(_has_same_bases(dna, name, fetcher, path, twin) for twin in twins):
                    spare -= length
        return spare >= 0


def _read_dna(files: GenomeFiles, resources: Resources) -> _Dna:
    def require(memory: int) -> None:
        resources.require(RUNTIME_MEMORY + SCAN_MEMORY + memory, "to read these genomes")

    paths = [os.fspath(path) for path in (files.sequences, *files.more_sequences)]
    genome = read_genome_parts(paths, require)
    return _Dna(dict(zip(genome.names, genome.lengths.tolist(), strict=True)), gather_from(genome))


def _has_same_bases(dna: _Dna, name: str, fetcher: Fetcher, path: Path, sequence: int) -> bool:
    """Wherever both know the base."""
    length = dna.lengths[name]
    for start in range(0, length, _BLOCK):
        end = min(start + _BLOCK, length)
        own = _CODE_OF_LETTER.take(dna.gather([name], np.array([start]), np.array([end])))
        other = np.frombuffer(fetcher.fetch(str(path), sequence, start, end), np.uint8)
        if np.any((own != other) & (own > 0) & (other > 0)):
            return False
    return True


def _sample_of_genes(path: Path) -> Annotation | None:
    """Coding genes from all over an annotation. None if it has none, or cannot be read."""
    try:
        annotation = read_annotation(path)
    except InputError:
        return None
    coding = [gene for gene in annotation.genes if gene.cdss and not gene.stated_flaw]
    step = 1 + len(coding) // BARE_ASSEMBLIES.sampled_genes
    return replace(annotation, genes=coding[::step]) if coding else None


def _lies_on(sample: Annotation | None, dna: _Dna) -> bool:
    """Assemblies often have the same names for their sequences, so the reading frames decide."""
    if sample is None:
        return False
    try:
        genes = fit_annotation(sample, dna.lengths, "").genes
    except InputError:
        return False
    cdss = [cds for gene in genes if (cds := gene.longest_cds)]
    if not cdss:
        return False
    proteins = translate(cdss, dna.gather)
    # Either will do: the genetic code may be another, and some files leave the stop codons out.
    is_in_frame = proteins.ends_at_stop | ~proteins.has_inner_stop
    return bool(np.count_nonzero(is_in_frame) >= BARE_ASSEMBLIES.min_in_frame * len(sample.genes))
