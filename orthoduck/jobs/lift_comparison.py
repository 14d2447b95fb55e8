"""What a lift was asked to do, and the comparison that it rests on: made, reused, and kept or not."""

import logging
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from orthoduck.database import files
from orthoduck.errors import BudgetError, InputError
from orthoduck.jobs.job import Job
from orthoduck.jobs.lift_memory import LiftMemory, annotation_bytes
from orthoduck.jobs.pipeline import run_comparison
from orthoduck.readers.annotations import Annotation, fit_annotation
from orthoduck.readers.genomes.genome import Genome
from orthoduck.readers.genomes.genome_file import read_genome
from orthoduck.readers.proteomes.protein_file import ProteinFile
from orthoduck.runtime.files import file_sha256
from orthoduck.runtime.progress import Listener
from orthoduck.runtime.resources import RUNTIME_MEMORY, Resources

LARGE_GENES_BYTES = 1_000_000
_MEMORY_PER_GENE_BYTE, _MEMORY_PER_GENOME_BYTE = 150, 20  # of a file as stored, which may be compressed


@dataclass(frozen=True)
class LiftJob:
    paths: list[str]
    genes: str
    output: Path
    proteins: Path | None
    fates: Path | None
    database: Path | None
    biotypes: list[str]
    genetic_code: int | None
    with_copies: bool
    prefix: str | None
    resources: Resources
    force: bool
    listener: Listener | None


class _StoredGenome(NamedTuple):
    """A row of the look-up lifting/inputs."""

    sha256: str | None
    is_whole: bool
    has_genes: bool
    has_lifted_genes: bool
    min_length: int


@contextmanager
def compared(job: LiftJob, read_genes: Callable[[], Annotation]) -> Iterator[Path]:
    """Without --database the comparison lies beside the output. It outlasts an interruption, and no more."""
    with ExitStack() as stack:
        path = job.database or job.output.with_name(f"{job.output.name}.lift.duckdb")
        is_stream = str(job.output) == "-" or job.output.parts[:2] in (("/", "dev"), ("/", "proc"))
        if is_temporary := is_stream and not job.database:
            path = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="orthoduck-")), "pair.duckdb")

        if not (path.exists() and _is_reusable(job, path)):
            _compare(job, read_genes, path)
        try:
            yield path
        except BaseException as error:
            if isinstance(error, InputError) and error.path in (*job.paths, job.genes):
                if not job.database:  # of no use, since the inputs must change
                    path.unlink(missing_ok=True)
            elif not is_temporary:
                error.add_note(f"The comparison is kept in {path}; the same command goes on from there.")
            raise
        if not job.database:
            path.unlink()


def _compare(job: LiftJob, read_genes: Callable[[], Annotation], path: Path) -> None:
    is_read_later = _can_read_genes_later(job)
    lengths: list[dict[str, int]] = []

    def check_genomes(genomes: list[Genome | ProteinFile]) -> None:
        for genome in genomes:
            if isinstance(genome, ProteinFile):
                raise InputError(
                    genome.path, "this is protein, and genes are lifted between DNA. Give the assembly."
                )
            lengths.append(dict(zip(genome.names, genome.lengths.tolist(), strict=True)))
        if not is_read_later:
            check_genes()

    def check_genes() -> None:
        annotation = read_genes()
        with silenced():
            fit_annotation(annotation, lengths[0], job.paths[0], lengths[1])
        LiftMemory.of(annotation, *(list(own.values()) for own in lengths)).require(job.resources)

    comparison = Job(job.paths, path, job.resources, force=True, listener=job.listener, check=check_genomes)
    if is_read_later:
        comparison = replace(comparison, beside_sort=check_genes, held=job.resources.memory // 2)
    else:
        comparison = replace(comparison, held=annotation_bytes(read_genes()))
    try:
        run_comparison(comparison)
    except BudgetError:
        # What the comparison names is too little for the lift, whose need follows from the genomes' sizes.
        if not lengths and all(Path(given).is_file() for given in job.paths):
            sizes = (read_genome(given).lengths.tolist() for given in job.paths)
            LiftMemory.of(read_genes(), *sizes).require(job.resources)
        raise


def _can_read_genes_later(job: LiftJob) -> bool:
    """Beside the sort, if half the budget is ample for either. A small file is not worth a later message."""
    paths = [Path(path) for path in (job.genes, *job.paths)]
    if job.resources.threads == 1 or not all(path.is_file() for path in paths):
        return False
    genes, *genomes = (path.stat().st_size for path in paths)
    needed = max(_MEMORY_PER_GENE_BYTE * genes, _MEMORY_PER_GENOME_BYTE * sum(genomes)) + RUNTIME_MEMORY
    return genes >= LARGE_GENES_BYTES and 2 * needed < job.resources.memory


@contextmanager
def silenced() -> Iterator[None]:
    """For the early check, whose warnings will be given again."""
    logger = logging.getLogger("orthoduck")
    logger.addFilter(refuse := lambda record: False)
    try:
        yield
    finally:
        logger.removeFilter(refuse)


def _is_reusable(job: LiftJob, path: Path) -> bool:
    with files.reading(path, job.resources) as database:
        source, target = map(_StoredGenome._make, database.rows("lifting/inputs"))
    is_same = all(
        stored.sha256 and stored.sha256 == _checksum(given) and stored.is_whole
        for stored, given in zip((source, target), job.paths, strict=True)
    )
    if job.database and not job.force:
        if not is_same:
            raise InputError(
                path,
                "it is no whole comparison of these two files, in this order. Use --force to replace it.",
            )
        if target.has_genes and not target.has_lifted_genes:
            raise InputError(
                path, "genome 2 has genes there, which the lifted ones would replace. Use --force for that."
            )
    if is_same:
        logging.getLogger("orthoduck").info(f"Reusing the comparison in {path}.")
        if source.min_length > Job.min_length:
            logging.getLogger("orthoduck").warning(
                f"It holds no match under {source.min_length:,} bases, so some genes may be missed. "
                f"Name a new --database to search from {Job.min_length}."
            )
    return is_same


def _checksum(path: str) -> str | None:
    if path == "-" or not Path(path).is_file():
        return None
    return file_sha256(path)
