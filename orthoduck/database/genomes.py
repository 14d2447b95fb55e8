"""Put the genomes into the database, and read their letters back."""

from dataclasses import dataclass

import numpy as np

from orthoduck.core.text import Text, count_below, unpack
from orthoduck.database.steps import Database
from orthoduck.database.text import as_text
from orthoduck.readers.genomes.genome import Genome
from orthoduck.readers.genomes.genome_file import genome_name
from orthoduck.readers.genomes.selection import Selection
from orthoduck.runtime.jit import kernel

_BATCH_WORDS = 122_880 * 16  # whole row groups of DuckDB
_LETTER_OF_CODE = np.frombuffer(b"NACGT", np.uint8)


def store_genomes(database: Database, genomes: list[Genome], selections: list[Selection]) -> None:
    """All but their bases."""
    first_id = text_start = 0
    for number, (genome, selection) in enumerate(zip(genomes, selections, strict=True), start=1):
        lengths = genome.segments.end - genome.segments.start
        with database.staged(
            new_sequence={
                "sequence": np.arange(len(genome.names)),
                "name": np.array(genome.names, object),
                "description": np.array(genome.descriptions, object),
                "length": genome.lengths,
            },
            new_segment=genome.segments._asdict() | {"text_start": text_start + lengths.cumsum() - lengths},
            new_masked=genome.masked._asdict(),
        ):
            database.apply(
                "database/genomes/store_genome",
                genome=number,
                name=as_text(genome_name(genome.path)),
                path=as_text(genome.path),
                file_sha256=genome.file_sha256,
                sequence_sha256=genome.sequence_sha256,
                included=list(map(as_text, selection.include)),
                excluded=list(map(as_text, selection.exclude)),
                first_id=first_id,
            )
        first_id, text_start = first_id + len(genome.names), text_start + genome.base_count


def store_bases(database: Database, text: Text) -> None:
    word_count = (text.size + 31) // 32
    for first in range(0, word_count, _BATCH_WORDS):
        stop = min(first + _BATCH_WORDS, word_count)
        with database.staged(
            new_bases={"chunk": np.arange(first, stop), "bits": text.words[first + 1 : stop + 1]}
        ):
            database.apply("database/genomes/store_bases")


@dataclass(frozen=True)
class StoredGenomes:
    """The bases of both genomes, in memory at 2 bits each."""

    words: np.ndarray
    segments: tuple[np.ndarray, ...]  # sequence id, start, end, start in the joined text

    @staticmethod
    def load(database: Database, first_id: int = 0, last_id: int = 1 << 31) -> "StoredGenomes":
        """Load all the sequences, or those from `first_id` to `last_id`."""
        columns = database.execute(
            "database/genomes/segments", first_id=first_id, last_id=last_id
        ).fetchnumpy()
        ids, starts, ends, text_starts = (np.array(column, np.int64) for column in columns.values())
        origin = int(text_starts[0]) // 32 if len(ids) else 0
        end = (int((text_starts + ends - starts).max(initial=0)) + 31) // 32
        words = np.zeros(end - origin + 3, np.int64)
        for first in range(origin, end, _BATCH_WORDS):
            stop = min(first + _BATCH_WORDS, end)
            stretch = database.execute("database/genomes/bases", first=first, stop=stop).fetchnumpy()
            words[stretch["chunk"] - origin + 1] = stretch["bits"]
        return StoredGenomes(words, (ids, starts, ends, text_starts - 32 * origin))

    def gather(self, sequence_ids: np.ndarray, starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
        """The forward strand of many intervals, end to end, as upper-case ASCII with N in the gaps."""
        intervals = tuple(np.array(column, np.int64) for column in (sequence_ids, starts, ends))
        letters = np.zeros(int((intervals[2] - intervals[1]).sum()), np.uint8)
        _gather(self.words, self.segments, intervals, letters)
        return letters


def gather_letters(
    database: Database, sequence_ids: np.ndarray, starts: np.ndarray, ends: np.ndarray
) -> np.ndarray:
    """Like `StoredGenomes.gather` for intervals in order of sequence, with few sequences held at a time."""
    parts = [np.empty(0, np.uint8)]
    for first_id, last_id in database.rows("database/genomes/batches", bases=32 * _BATCH_WORDS):
        chosen = slice(*np.searchsorted(sequence_ids, [first_id, last_id + 1]))
        if chosen.start < chosen.stop:
            genomes = StoredGenomes.load(database, first_id, last_id)
            parts.append(genomes.gather(sequence_ids[chosen], starts[chosen], ends[chosen]))
    return np.concatenate(parts)


@kernel
def _gather(
    words: np.ndarray,
    segments: tuple[np.ndarray, ...],
    intervals: tuple[np.ndarray, ...],
    letters: np.ndarray,
) -> None:
    sequence_ids, starts, ends, text_starts = segments
    written = 0
    for index in range(len(intervals[0])):
        sequence_id, start, end = intervals[0][index], intervals[1][index], intervals[2][index]
        low, high = count_below(sequence_ids, sequence_id), count_below(sequence_ids, sequence_id + 1)
        for segment in range(low + count_below(ends[low:high], start + 1), high):
            first, stop = max(start, starts[segment]), min(end, ends[segment])
            if first >= stop:
                break
            place = letters[written + first - start : written + stop - start]
            unpack(words, text_starts[segment] + first - starts[segment], place)
        written += end - start
    for index in range(len(letters)):
        letters[index] = _LETTER_OF_CODE[letters[index]]
