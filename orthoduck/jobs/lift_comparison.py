"""What a lift was asked to do, and the comparison that it rests on: made, reused, and kept or not."""

import logging
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

from orthoduck.database import files
from orthoduck.errors import InputError
from orthoduck.jobs.job import Job
from orthoduck.jobs.pipeline import run_comparison
from orthoduck.readers.annotations import Annotation, fit_annotation
from orthoduck.readers.annotations.attributes import ColumnAttributes
from orthoduck.readers.genomes.genome import Genome
from orthoduck.readers.proteomes.protein_file import ProteinFile
from orthoduck.runtime.files import file_sha256
from orthoduck.runtime.progress import Listener
from orthoduck.runtime.resources import Resources

_BYTES_PER_ROW, _BYTES_PER_LETTER = 800, 3


@dataclass(frozen=True)
class LiftJob:
    paths: list[str]
    genes: str
    output: Path
    proteins: Path | None
    database: Path | None
    biotypes: list[str]
    genetic_code: int | None
    with_copies: bool
    resources: Resources
    force: bool
    listener: Listener | None


def annotation_bytes(annotation: Annotation) -> int:
    """Of one that was read whole. A transcript's attributes stand for those of its rows."""
    total = annotation.memory()
    for own in (transcript for gene in annotation.genes for transcript in gene.transcripts):
        rows = 2 + len(own.exons) + sum(len(coding.parts) for coding in own.codings)
        letters = len(own.attributes.text) if isinstance(own.attributes, ColumnAttributes) else 0
        total += rows * (_BYTES_PER_ROW + _BYTES_PER_LETTER * letters)
    return total


@contextmanager
def compared(job: LiftJob, annotation: Annotation) -> Iterator[Path]:
    """Without --database the comparison lies beside the output. It outlasts an interruption, and no more."""
    with ExitStack() as stack:
        path = job.database or job.output.with_name(f"{job.output.name}.lift.duckdb")
        is_stream = str(job.output) == "-" or job.output.parts[:2] in (("/", "dev"), ("/", "proc"))
        if is_passing := is_stream and not job.database:
            path = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="orthoduck-")), "pair.duckdb")

        def check(genomes: list[Genome | ProteinFile]) -> None:
            for genome in genomes:
                if isinstance(genome, ProteinFile):
                    raise InputError(
                        genome.path, "this is protein, and genes are lifted between DNA. Give the assembly."
                    )
            one, two = (dict(zip(g.names, g.lengths.tolist(), strict=True)) for g in genomes)  # type: ignore[union-attr]
            with silenced():
                fit_annotation(annotation, one, job.paths[0], two)

        if not (path.exists() and _is_reusable(job, path)):
            held = annotation_bytes(annotation)
            run_comparison(
                Job(job.paths, path, job.resources, force=True, listener=job.listener, check=check, held=held)
            )
        try:
            yield path
        except InputError:
            if not job.database:
                path.unlink(missing_ok=True)
            raise
        except BaseException as error:
            if not is_passing:
                error.add_note(f"The comparison is kept in {path}; the same command goes on from there.")
            raise
        if not job.database:
            path.unlink()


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
        stored = database.rows("lifting/inputs")
    is_same = all(
        sha256 and sha256 == _checksum(given) and is_whole
        for (sha256, is_whole, *_), given in zip(stored, job.paths, strict=True)
    )
    if job.database and not job.force:
        if not is_same:
            raise InputError(
                path,
                "it is no whole comparison of these two files, in this order. Use --force to replace it.",
            )
        if stored[1][2] and not stored[1][3]:
            raise InputError(
                path, "genome 2 has genes there, which the lifted ones would replace. Use --force for that."
            )
    if is_same:
        logging.getLogger("orthoduck").info(f"Reusing the comparison in {path}.")
        if (min_length := stored[0][4]) > Job.min_length:
            logging.getLogger("orthoduck").warning(
                f"It holds no match under {min_length:,} bases, so some genes may be missed. "
                f"Name a new --database to search from {Job.min_length}."
            )
    return is_same


def _checksum(path: str) -> str | None:
    if path == "-" or not Path(path).is_file():
        return None
    return file_sha256(path)
