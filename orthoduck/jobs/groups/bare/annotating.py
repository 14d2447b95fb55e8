"""From the bare assemblies of a folder to their annotations: survey each, lift from its donors, and merge."""

import logging
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from orthoduck.database.method import cache_key
from orthoduck.errors import BudgetError, InputError
from orthoduck.jobs.groups.bare.lifts import Lift, LiftRunner, lift_memory
from orthoduck.jobs.groups.bare.merging import MergedGenes, locus_tag_prefix
from orthoduck.jobs.groups.bare.outputs import check_annotations, write_draft
from orthoduck.jobs.groups.bare.survey import SCAN_MEMORY, Survey, Surveyor
from orthoduck.jobs.groups.cache import Cache
from orthoduck.jobs.groups.checksums import checksum, checksum_of_sequences
from orthoduck.jobs.groups.job import FolderJob
from orthoduck.jobs.lift_comparison import silenced
from orthoduck.pangenome.donors import further_donor, nearest_donor, shared_fraction
from orthoduck.pangenome.relatives import kmer_hashes
from orthoduck.parameters.pangenome import BARE_ASSEMBLIES
from orthoduck.readers.folders.pairing import GenomeFiles, Pairing
from orthoduck.runtime.progress import stage
from orthoduck.runtime.resources import RUNTIME_MEMORY, Resources
from orthoduck.runtime.threads import map_threads

if TYPE_CHECKING:
    from orthoduck.jobs.groups.reading import ReadGenome

KEY_PREFIX = "lift-"
_BARE = "it is DNA without an annotation"
_BYTES_PER_STORED_BYTE = 3  # of an assembly, while it is read


@dataclass
class _Assembly:
    files: GenomeFiles
    checksum: str
    bases: int
    fractions: list[float]  # of each genome's k-mers, those in its six frames; 0 if it cannot be a donor
    unexplained: np.ndarray  # the hashes of those k-mers that no lifted protein has
    donors: list[int] = field(default_factory=list)


def annotate_assemblies(
    pairing: Pairing, genomes: Sequence["ReadGenome"], job: FolderJob, cache: Cache, client: Any
) -> list[GenomeFiles]:
    """The assemblies that got genes, each with a draft of its GFF3. The pairing loses the others."""
    annotator = _Annotator(pairing, genomes, job, cache, client)
    assemblies = annotator.survey()
    check_annotations(job, [assembly.files.name for assembly in assemblies])
    assemblies = annotator.lift(assemblies)
    annotated = [annotator.merge(assembly) for assembly in assemblies]
    cache.keep_only(lambda key: key in annotator.keys or not key.startswith(KEY_PREFIX))
    return annotated


class _Annotator:
    """Genomes go by their places in a list whose order follows from their content, and breaks all ties."""

    def __init__(
        self, pairing: Pairing, genomes: Sequence["ReadGenome"], job: FolderJob, cache: Cache, client: Any
    ) -> None:
        self._pairing, self._job, self._cache = pairing, job, cache
        self._genomes = sorted(genomes, key=lambda genome: (genome.digest, genome.key, genome.files.name))
        self._bases = [genome.genes.dna.assembly.size if genome.genes.dna else 0 for genome in self._genomes]
        self._resources = job.resources.holding(sum(genome.memory() for genome in genomes))
        self._runner = LiftRunner(self._resources, cache, client)
        self.keys: set[str] = set()  # of what is still wanted in the cache

    def survey(self) -> list[_Assembly]:
        """The assemblies that have a donor. A file that no genome could serve is not even read."""
        candidates = []
        for files in list(self._pairing.assemblies):
            if not any(self._bases):
                self._pairing.leave_out(
                    files, f"{_BARE}, and no genome here has both DNA and genes to lift to it"
                )
            elif _stored_bytes(files) > BARE_ASSEMBLIES.max_size_ratio * max(self._bases):
                self._pairing.leave_out(files, f"{_BARE}, and far larger than any annotated genome here")
            else:
                candidates.append(files)
        if not candidates:
            return []
        strays = {}
        for path in self._pairing.stray_annotations:
            with suppress(InputError):  # it is left out anyway
                strays[checksum(path)] = path
        surveyor = Surveyor(self._genomes, strays, self._job, self._cache)
        assemblies = []
        for files, found in zip(candidates, self._surveys(candidates, surveyor), strict=True):
            if isinstance(found, InputError):
                self._pairing.leave_out(files, f"{_BARE}, and cannot be read: {found}".removesuffix("."))
            elif reason := self._why_not_new(files, found[1], surveyor.strays):
                self._pairing.leave_out(files, reason)
            elif assembly := self._with_nearest_donor(files, *found):
                assemblies.append(assembly)
        return assemblies

    def _surveys(
        self, candidates: list[GenomeFiles], surveyor: Surveyor
    ) -> list[tuple[str, Survey] | InputError]:
        """Each with the checksum of its assembly."""
        free = self._resources.memory - RUNTIME_MEMORY
        largest = SCAN_MEMORY + _BYTES_PER_STORED_BYTE * max(map(_stored_bytes, candidates))
        threads = max(1, min(self._resources.threads, len(candidates), free // largest))

        def survey_all(threads: int) -> list[tuple[str, Survey] | InputError]:
            share = self._resources.holding(free - free // threads)
            return map_threads(lambda files: survey(files, share), candidates, threads)

        def survey(files: GenomeFiles, resources: Resources) -> tuple[str, Survey] | InputError:
            try:
                own = checksum_of_sequences(files)
                self.keys.add(surveyor.key(own))
                return own, surveyor.survey(files, own, resources)
            except InputError as error:
                return error
            finally:
                advance(1)

        with stage("Choosing relatives", self._job.listener, len(candidates)) as advance, silenced():
            try:
                return survey_all(threads)
            except BudgetError:
                if threads == 1:
                    raise
                return survey_all(1)

    def _why_not_new(self, files: GenomeFiles, survey: Survey, strays: list[Path]) -> str | None:
        if survey.copy_of >= 0:
            return f"it is a second copy of the DNA of {self._genomes[survey.copy_of].files.name}"
        if survey.annotated_by >= 0:
            annotation = strays[survey.annotated_by]
            return f"{annotation} is its annotation, under another name. Give the two files one name"
        if survey.dna_of >= 0:
            owner = self._genomes[survey.dna_of].files.name
            return f"the annotation of {owner} lies on it. Name it {owner} too, to have it searched"
        return None

    def _with_nearest_donor(self, files: GenomeFiles, own_checksum: str, survey: Survey) -> _Assembly | None:
        shared = [shared_fraction(genome.genes.sketch, survey.hashes) for genome in self._genomes]
        # In a far larger assembly, a genome's k-mers occur by chance.
        fractions = [
            fraction if survey.bases <= BARE_ASSEMBLIES.max_size_ratio * bases else 0.0
            for fraction, bases in zip(shared, self._bases, strict=True)
        ]
        nearest = nearest_donor(fractions, [genome.residues for genome in self._genomes])
        if nearest is None:
            self._pairing.leave_out(
                files, f"{_BARE}, and no genome of a close relative here has both DNA and genes to lift to it"
            )
            return None
        for genome, fraction in zip(self._genomes, shared, strict=True):
            is_nearer = fraction > fractions[nearest] and fraction >= BARE_ASSEMBLIES.min_all_kmers
            if is_nearer and not genome.genes.dna:
                logging.getLogger("orthoduck").warning(
                    f"{files.name} encodes nearly all the proteins of {genome.files.name}. Both are kept. "
                    "If they are one genome, give their files one name."
                )
        return _Assembly(files, own_checksum, survey.bases, fractions, survey.hashes, [nearest])

    def lift(self, assemblies: list[_Assembly]) -> list[_Assembly]:
        """In rounds, since what a further donor could add shows only after the lifts before it."""
        self._lift_round(assemblies, "Lifting genes")
        assemblies = growing = [assembly for assembly in assemblies if self._has_enough_genes(assembly)]
        for _ in range(BARE_ASSEMBLIES.max_donors - 1):
            growing = [assembly for assembly in growing if self._add_donor(assembly)]
            self._lift_round(growing, "Lifting further genes")
        return assemblies

    def _lift_round(self, assemblies: list[_Assembly], title: str) -> None:
        if assemblies:
            lifts = [self._lift_of(assembly, assembly.donors[-1]) for assembly in assemblies]
            self.keys.update(lift.key for lift in lifts)
            with stage(title, self._job.listener, len(lifts)) as advance:
                self._runner.run(lifts, advance)

    def _lift_of(self, assembly: _Assembly, donor: int) -> Lift:
        genome = self._genomes[donor]
        assert genome.files.genes
        return Lift(
            key=KEY_PREFIX + cache_key(genome.key, assembly.checksum),
            source=genome.files.dna or _sequence_files(genome.files),
            annotation=genome.files.genes,
            target=_sequence_files(assembly.files),
            biotypes=self._job.biotypes,
            genetic_code=self._job.genetic_code,
            memory=lift_memory(self._bases[donor] + assembly.bases, len(genome.genes.labels.gene_id)),
        )

    def _has_enough_genes(self, assembly: _Assembly) -> bool:
        """A plasmid or a single chromosome would count as a genome that has lost most genes."""
        donor = self._genomes[assembly.donors[0]]
        name, genes = donor.files.name, len(donor.genes.labels.gene_id)
        lifted = self._runner.result(self._lift_of(assembly, assembly.donors[0]))
        merged = MergedGenes()
        merged.add(name, lifted.gff3)
        if lifted.source_fault:
            problem = lifted.source_fault.removesuffix(".")
            self._pairing.leave_out(
                assembly.files, f"{_BARE}, and the genes of {name} cannot be lifted: {problem}"
            )
            return False
        if merged.coding_genes < BARE_ASSEMBLIES.min_lifted_genes * genes:
            self._pairing.leave_out(
                assembly.files,
                f"{_BARE}, and has only {merged.coding_genes:,} of the {genes:,} genes of its nearest "
                f"relative, {name}. If it is a whole genome, put an annotation beside it",
            )
            return False
        return True

    def _add_donor(self, assembly: _Assembly) -> bool:
        if not len(assembly.unexplained):
            return False
        lifted = self._runner.result(self._lift_of(assembly, assembly.donors[-1]))
        explained = kmer_hashes(lifted.residues(), int(assembly.unexplained[-1]))
        assembly.unexplained = np.setdiff1d(assembly.unexplained, explained)
        assembly.fractions[assembly.donors[-1]] = 0.0
        sketches = [genome.genes.sketch for genome in self._genomes]
        donor = further_donor(assembly.fractions, sketches, assembly.unexplained)
        if donor is not None:
            assembly.donors.append(donor)
        return donor is not None

    def merge(self, assembly: _Assembly) -> GenomeFiles:
        merged, name = MergedGenes(), assembly.files.name
        for donor in assembly.donors:
            lifted = self._runner.result(self._lift_of(assembly, donor))
            merged.add(self._genomes[donor].files.name, lifted.gff3)
        draft = write_draft(self._cache, name, merged.gff3(locus_tag_prefix(name)))
        return assembly.files._replace(genes=draft, lifted_from=merged.donors)


def _sequence_files(files: GenomeFiles) -> tuple[Path, ...]:
    return files.sequences, *files.more_sequences


def _stored_bytes(files: GenomeFiles) -> int:
    return sum(path.stat().st_size for path in _sequence_files(files))
