"""Find the genomes of a folder, read and check them, and name all bad files at once."""

from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from orthoduck.database.method import cache_key
from orthoduck.database.text import as_text
from orthoduck.errors import BudgetError, InputError, OrthoduckError
from orthoduck.exports.groups.folder import FASTA_FOLDER, HIERARCHY_FOLDER
from orthoduck.jobs.groups import budget
from orthoduck.jobs.groups.bare.outputs import final_path, own_annotations
from orthoduck.jobs.groups.cache import Cache
from orthoduck.jobs.groups.checks import check_genomes
from orthoduck.jobs.groups.checksums import checksum, checksum_of_sequences
from orthoduck.jobs.groups.gene_reading import read_genes
from orthoduck.jobs.groups.genes import Genes
from orthoduck.jobs.groups.given_tree import named_in_tree
from orthoduck.jobs.groups.job import FolderJob
from orthoduck.jobs.groups.notes import Notes
from orthoduck.jobs.groups.overview import show_overview
from orthoduck.readers.annotations.records import counted
from orthoduck.readers.folders.pairing import GenomeFiles, Pairing, pair_folder
from orthoduck.readers.streams import stored_status
from orthoduck.runtime.processes import Helpers
from orthoduck.runtime.progress import Advance, stage
from orthoduck.runtime.resources import RUNTIME_MEMORY
from orthoduck.runtime.threads import map_threads

_HEADINGS = ("Orthogroup", "Total", "group", "genomes", "transitive", "problem")  # of the tables
FEWEST_FOR_PROCESSES = 12  # parsing holds the GIL, but a process takes a second to start


class ReadGenome(NamedTuple):
    files: GenomeFiles
    checksums: tuple[str, str | None]  # of its sequences' file and of its annotation's
    key: str  # in the cache
    genes: Genes
    digest: str
    residues: int

    def memory(self) -> int:
        loci = sum(column.nbytes for column in self.genes.dna.loci) if self.genes.dna else 0
        return budget.memory_once_read(len(self.genes.labels.gene_id), self.residues) + loci


def find_genomes(job: FolderJob) -> Pairing:
    if not job.folder.is_dir():
        stored_status(job.folder)
        raise InputError(
            job.folder, "this is a file. Name a folder of genomes, or each genome followed by its annotation."
        )
    results = [job.output, job.output / FASTA_FOLDER, job.output / HIERARCHY_FOLDER]
    pairing = pair_folder(job.folder, [*results, *own_annotations(job.output)])
    taken = set(_HEADINGS)
    for found in (pairing.genomes, pairing.assemblies):
        for at, genome in enumerate(found):
            name = as_text(genome.name)
            while name in taken:
                name += "_"
            taken.add(name)
            found[at] = genome._replace(name=name)
    if job.species_tree and pairing.assemblies:
        named = named_in_tree(job.species_tree, sorted(taken))
        for files in [files for files in pairing.assemblies if files.name not in named]:
            pairing.leave_out(files, "it is DNA without an annotation, and the species tree does not name it")
    if not pairing.genomes:
        for files in list(pairing.assemblies):
            pairing.leave_out(
                files, "it is DNA without an annotation, and no genome here has genes to lift to it"
            )
    if len(pairing.genomes) + len(pairing.assemblies) < 2:
        show_overview(pairing, job.folder, {}, {})
        _refuse_too_few(pairing, job)
    return pairing


def _refuse_too_few(pairing: Pairing, job: FolderJob) -> None:
    if len(pairing.genomes) < 2:
        raise InputError(
            job.folder,
            f"it holds {counted(len(pairing.genomes), 'genome')}, and groups need at least two. Each is a "
            "FASTA of proteins or CDSs, a genome with an annotation of the same name, a GenBank file, or "
            "the assembly of an annotated genome's relative.",
        )


def read_genomes(pairing: Pairing, job: FolderJob, cache: Cache, client: Any = None) -> list[ReadGenome]:
    """In an order that follows from their genes alone. The assemblies that get genes join the pairing's."""
    errors: dict[str, list[InputError]] = {}
    notes: dict[str, Notes] = {}
    held: list[int] = []
    proteins: dict[str, str] = {}  # strains share most of theirs, which are held once

    def read(helpers: Helpers, advance: Advance, files: GenomeFiles) -> ReadGenome | None:
        genome = None
        try:
            checksums = (checksum_of_sequences(files), checksum(files.genes) if files.genes else None)
            of_dna = sorted(map(checksum, files.dna))
            key = "genes-" + cache_key(checksums, of_dna, sorted(job.biotypes), job.genetic_code)
            if cached := _load_genes(cache, key):
                genes, notes[files.name] = cached
            else:
                genes, notes[files.name] = helpers.call(
                    read_genes, files, replace(job, listener=None), sum(held), cache, key
                )
                cache.store(key, genes.as_arrays() | {"notes": notes[files.name].as_array()})
            genes.gene_set.letters[:] = [proteins.setdefault(own, own) for own in genes.gene_set.letters]
            residues = sum(map(len, genes.gene_set.letters))
            genome = ReadGenome(files, checksums, key, genes, genes.digest(), residues)
            held.append(genome.memory())
            job.resources.require(RUNTIME_MEMORY + sum(held), budget.PURPOSE)
        except* InputError as group:
            errors[files.name] = [error for error in group.exceptions if isinstance(error, InputError)]
        advance(1)
        return genome

    def read_all(found: list[GenomeFiles], title: str) -> list[ReadGenome]:
        readers = _readers(found, job)
        in_processes = readers > 1 and len(found) >= FEWEST_FOR_PROCESSES
        with stage(title, job.listener, len(found)) as advance, Helpers(in_processes) as helpers:
            try:
                return list(filter(None, map_threads(partial(read, helpers, advance), found, readers)))
            except BudgetError:  # name a budget that is enough for the rest of the job too
                everything = [*pairing.genomes, *pairing.assemblies]
                job.resources.require(budget.enough_for_files(everything), budget.PURPOSE)
                raise

    genomes = read_all(pairing.genomes, "Reading genomes")
    if pairing.assemblies and not errors:
        from orthoduck.jobs.groups.bare.annotating import annotate_assemblies  # slow to import

        if drafted := annotate_assemblies(pairing, genomes, job, cache, client):
            for genome in read_all(drafted, "Reading lifted genes"):
                files = genome.files._replace(genes=final_path(job, genome.files.name))
                genomes.append(genome._replace(files=files))
                pairing.genomes.append(files)
        pairing.genomes.sort(key=lambda files: files.name)
        for files in [files for files in pairing.assemblies if files.name in errors]:
            problem = errors.pop(files.name)[0].problem.partition(". ")[0]  # its remedy is for a user's file
            pairing.leave_out(files, f"the genes that were lifted to it cannot be used: {problem}")
    genes_by_name = {genome.files.name: genome.genes for genome in genomes}
    show_overview(pairing, job.folder, genes_by_name, notes)
    _refuse([error for name in sorted(errors) for error in errors[name]])
    _refuse_too_few(pairing, job)
    check_genomes(genes_by_name)
    genomes.sort(key=lambda genome: (genome.digest, genome.genes.labels.gene_id, genome.files.name))
    return genomes


def _load_genes(cache: Cache, key: str) -> tuple[Genes, Notes] | None:
    arrays = cache.load(key)
    if not arrays or "notes" not in arrays:
        return None
    genes = Genes.of_arrays(arrays)
    if genes.dna and not genes.dna.is_cached(cache, key):
        return None
    return genes, Notes.of_array(arrays["notes"])


def _readers(found: list[GenomeFiles], job: FolderJob) -> int:
    largest = max(map(budget.memory_while_reading, found))
    fitting = (job.resources.memory - RUNTIME_MEMORY) // 2 // (largest + RUNTIME_MEMORY)
    return max(1, min(job.resources.threads, len(found) // 2, fitting))


def _refuse(errors: list[InputError]) -> None:
    if len(errors) == 1:
        raise errors[0]
    if errors:
        listed = "".join(f"\n  {error}" for error in errors)
        raise OrthoduckError(f"{len(errors)} files cannot be used. Mend them, or move them away:{listed}")
