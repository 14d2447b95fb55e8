"""Lay the records of an alignment on the stored genomes, checking names, lengths and letters."""

from collections.abc import Collection, Container, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from orthoduck.database.genomes import StoredGenomes
from orthoduck.evaluation.alignments.exact_runs import (
    COMPLEMENT,
    UNKNOWN,
    Columns,
    Places,
    cut_exact_runs,
    true_stretches,
)
from orthoduck.evaluation.alignments.verdict import Fit
from orthoduck.readers.alignments.blocks import ungapped_blocks
from orthoduck.readers.alignments.records import GAP, Record, Row
from orthoduck.readers.annotations.names import renamings

_PLAIN_LETTERS = bytes(ord(chr(code).upper()) if chr(code) in "ACGTacgt" else UNKNOWN for code in range(256))
_SIDES = (0, 1)
_MOST_DOTS = 6  # in the name of a species or an assembly, with the one that ends it


class Target(NamedTuple):
    sequence_id: int
    name: str
    length: int


class GenomeIndex:
    """The sequences of one genome, by the names that an alignment may give them."""

    def __init__(self, targets: Sequence[Target]) -> None:
        self.by_name = {target.name: target for target in targets}

    def named(self, names: Collection[str]) -> dict[str, Target]:
        own_names = {name: name for name in names if name in self.by_name} | renamings(names, self.by_name)
        return {name: self.by_name[own] for name, own in own_names.items()}

    def find(self, rows: Sequence[Row]) -> list[Target | None]:
        found = self.named({row.source for row in rows})
        found |= {source: target for source, (_, target) in self.split(rows, found).items()}
        return [found.get(row.source) for row in rows]

    def split(self, rows: Iterable[Row], known: Container[str] = ()) -> dict[str, tuple[str, Target]]:
        """The species and sequence of each source, cut at the first dot that leaves a sequence's name.

        The length must fit too, since what follows a dot may be just the version of an accession.
        """
        lengths = {row.source: row.source_length for row in rows if row.source not in known}
        found: dict[str, tuple[str, Target]] = {}
        for dots in range(1, _MOST_DOTS + 1):
            rests = {source: "".join(source.split(".", dots)[dots:]) for source in lengths.keys() - found}
            targets = self.named(set(rests.values()) - {""})
            for source, rest in rests.items():
                if rest in targets and targets[rest].length == lengths[source]:
                    found[source] = source[: -len(rest) - 1], targets[rest]
        return found


class Laid(NamedTuple):
    runs: Columns
    masks: list[Columns]  # one a genome, if the records have text


class Fitter(NamedTuple):
    indexes: Sequence[GenomeIndex]
    genomes: StoredGenomes
    min_length: int

    def lay(self, pairs: Sequence[Record], fit: Fit) -> Laid | None:
        """The exact runs and lower-case intervals of the records that fit. The first row is genome 1's."""
        records, places = self._place(pairs, fit)
        if not records:
            return None
        agrees = np.ones(len(records), bool)
        masks = []
        if records[0].steps is None:
            texts = [b"".join(_forward_text(record.rows[side]) for record in records) for side in _SIDES]
            differences = np.array([self._differences(texts[side], places[side]) for side in _SIDES])
            agrees &= ~differences.any(axis=0)
            for number in np.flatnonzero(~agrees).tolist():
                fit.contradict(records[number], _text_problem(records[number], differences[:, number]))
            masks = [_lower_case(texts[side], places[side], agrees) for side in _SIDES]
        blocks = ungapped_blocks(records)
        blocks = blocks.take(agrees[blocks.record])
        cut = cut_exact_runs(blocks, places[0], places[1], self.genomes, self.min_length)
        fit.fitting += int(agrees.sum())
        fit.compared += cut.compared
        fit.identical += cut.identical
        return Laid(cut.runs, masks)

    def _place(self, pairs: Sequence[Record], fit: Fit) -> tuple[list[Record], list[Places]]:
        found = (self.indexes[side].find([record.rows[side] for record in pairs]) for side in _SIDES)
        records, intervals = [], []
        for record, *targets in zip(pairs, *found, strict=True):
            if _lies_on(record, targets, fit):
                records.append(record)
                intervals.append(list(map(_forward_interval, record.rows, targets)))
        by_side = zip(*intervals, strict=True)
        return records, [Places(*map(np.array, zip(*own, strict=True))) for own in by_side]

    def _differences(self, text: bytes, places: Places) -> np.ndarray:
        """How many letters of each row are not the genome's. An N, as from hard masking, may be any."""
        letters = np.frombuffer(text.translate(_PLAIN_LETTERS), np.uint8)
        stored = self.genomes.gather(places.sequence_id, places.start, places.end)
        wrong = np.flatnonzero((letters != stored) & (letters != UNKNOWN) & (stored != UNKNOWN))
        return np.diff(np.searchsorted(wrong, np.cumsum(places.end - places.start)), prepend=0)


def _lies_on(record: Record, targets: Sequence[Target | None], fit: Fit) -> bool:
    sides = list(zip((1, 2), record.rows, targets, strict=True))
    if None in targets:
        fit.unknown += 1
    for genome, row, target in sides:
        if target is None:
            fit.unknown_names[genome][row.source] = None
        elif None not in targets and (problem := _length_problem(row, target)):
            fit.contradict(record, f"{problem}, but {target.name} of genome {genome} has {target.length:,}")
            return False
        elif row.source != target.name:
            fit.renamed.setdefault(genome, (row.source, target.name))
    return None not in targets


def _length_problem(row: Row, target: Target) -> str | None:
    if row.source_length not in (None, target.length):
        return f"{row.source} is said to have {row.source_length:,} bases"
    if row.start + row.size > target.length:
        return f"{row.source} is aligned up to base {row.start + row.size:,}"
    return None


def _text_problem(record: Record, differences: np.ndarray) -> str:
    side = int(differences.argmax())
    row = record.rows[side]
    return f"{differences[side]:,} of its {row.size:,} bases of {row.source} differ from genome {side + 1}"


def _forward_interval(row: Row, target: Target) -> tuple[int, int, int, bool]:
    start = target.length - row.start - row.size if row.is_reverse else row.start
    return target.sequence_id, start, start + row.size, row.is_reverse


def _forward_text(row: Row) -> bytes:
    letters = (row.text or b"").replace(GAP, b"")
    return letters.translate(COMPLEMENT)[::-1] if row.is_reverse else letters


def _lower_case(text: bytes, places: Places, agrees: np.ndarray) -> Columns:
    is_lower = np.frombuffer(text, np.uint8) >= ord("a")
    record, offset, length = true_stretches(is_lower, places.end - places.start)
    start = places.start[record] + offset
    intervals = {"sequence_id": places.sequence_id[record], "start": start, "end": start + length}
    return {name: column[agrees[record]] for name, column in intervals.items()}
