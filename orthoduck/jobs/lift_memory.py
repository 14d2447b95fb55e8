"""The memory that a lift needs. It is known from the inputs, so the first refusal names enough."""

from collections.abc import Sequence
from typing import NamedTuple

from orthoduck.alignment.spliced.matrix import MAX_MATRIX_BYTES
from orthoduck.parameters.lifting import LIFT_ANCHORS
from orthoduck.readers.annotations import Annotation
from orthoduck.readers.annotations.attributes import ColumnAttributes
from orthoduck.runtime.resources import MB, RUNTIME_MEMORY, SMALLEST_DATABASE_MEMORY, Resources

PURPOSE = "to lift these genes"
_BYTES_PER_ROW = 800
_BYTES_PER_CHARACTER = 3  # of a row's attributes
_BYTES_PER_GENE = 8000
_BYTES_PER_SEQUENCE = 600
_BYTES_PER_ANCHOR = 200
_BASES_PER_ANCHOR = 40  # nems are densest, at one in 55 bases, between genomes that differ by 5%
_MIN_THREAD_BYTES = 20 * MB
_THREAD_BYTES_PER_BASE = 1000  # of the longest gene


def annotation_bytes(annotation: Annotation) -> int:
    """Of one that was read whole. A transcript's attributes stand for those of its rows."""
    total = annotation.memory()
    for own in (transcript for gene in annotation.genes for transcript in gene.transcripts):
        rows = 2 + len(own.exons) + sum(len(cds.parts) for cds in own.cdss)
        characters = len(own.attributes.text) if isinstance(own.attributes, ColumnAttributes) else 0
        total += rows * (_BYTES_PER_ROW + _BYTES_PER_CHARACTER * characters)
    return total


class LiftMemory(NamedTuple):
    """What Python and the kernels hold."""

    fixed: int
    per_thread: int
    max_anchors: int  # what the genes have room for

    @staticmethod
    def of(
        annotation: Annotation, source_lengths: Sequence[int], target_lengths: Sequence[int]
    ) -> "LiftMemory":
        source_bases, target_bases = sum(source_lengths), sum(target_lengths)
        fixed = (
            source_bases + target_bases + _BYTES_PER_SEQUENCE * (len(source_lengths) + len(target_lengths))
        )
        fixed += annotation_bytes(annotation) + _BYTES_PER_GENE * len(annotation.genes)
        gene_lengths = [gene.end - gene.start for gene in annotation.genes]
        per_thread = min(_MIN_THREAD_BYTES + _THREAD_BYTES_PER_BASE * max(gene_lengths), MAX_MATRIX_BYTES)
        anchored_bases = sum(gene_lengths) + 2 * LIFT_ANCHORS.flank * len(gene_lengths)
        ploidy = min(max(1, target_bases / max(source_bases, 1)), LIFT_ANCHORS.max_nems)
        return LiftMemory(fixed, per_thread, int(ploidy * anchored_bases / _BASES_PER_ANCHOR))

    def require(self, resources: Resources, anchors: int = 0) -> None:
        """Refuse a budget that is too small for so many anchors, and name one that is enough for any."""
        if self._budget(anchors) > resources.memory:
            resources.require(self._budget(self.max_anchors), PURPOSE)

    def plan(self, resources: Resources, anchors: int) -> tuple[int, int]:
        """The bytes that are held, and the threads that fit."""
        self.require(resources, anchors)
        further_threads = (resources.memory - self._budget(anchors)) // self.per_thread
        threads = min(resources.threads, 1 + further_threads)
        return self._held(anchors, threads), threads

    def _held(self, anchors: int, threads: int) -> int:
        return self.fixed + _BYTES_PER_ANCHOR * min(anchors, self.max_anchors) + threads * self.per_thread

    def _budget(self, anchors: int) -> int:
        return RUNTIME_MEMORY + SMALLEST_DATABASE_MEMORY + self._held(anchors, threads=1)
