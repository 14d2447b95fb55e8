"""Decide which rows of an alignment are genome 1 and genome 2: those that fit them."""

import itertools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from orthoduck.errors import InputError
from orthoduck.evaluation.alignments.fit import Fitter
from orthoduck.evaluation.alignments.verdict import Fit
from orthoduck.readers.alignments.records import Record, Row

_SPECIES_SHOWN = 12


class ByOrder(NamedTuple):
    """The two rows of each record, as they come or the other way round."""

    is_swapped: bool

    def pairs(self, records: Sequence[Record]) -> Iterator[Record]:
        for record in records:
            if len(record.rows) > 2:
                problem = f"this block has {len(record.rows)} rows. Write their sources as species.sequence."
                raise InputError(record.path, problem, record.line)
            if len(record.rows) == 2:
                yield record.swapped() if self.is_swapped else record


class BySpecies(NamedTuple):
    """Each row of one species with each row of the other: a duplication gives a species several."""

    species1: str
    species2: str

    def pairs(self, records: Sequence[Record]) -> Iterator[Record]:
        for record in records:
            for rows in itertools.product(_rows_of(self.species1, record), _rows_of(self.species2, record)):
                yield Record(record.path, record.line, rows)


Sides = ByOrder | BySpecies


def _rows_of(species: str, record: Record) -> list[Row]:
    prefix = f"{species}."
    return [
        row._replace(source=row.source[len(prefix) :]) for row in record.rows if row.source.startswith(prefix)
    ]


class SideChooser:
    """Settles `chosen` at the first batch that fits: those before may lie on sequences not compared."""

    def __init__(self, fitter: Fitter, path: str, species1: str | None, species2: str | None) -> None:
        self.chosen: Sides | None = None
        self.fit = Fit()
        self._guesses: set[frozenset[str]] = set()
        self._fitter, self._path, self._asked = fitter, path, (species1, species2)
        self._species_seen: dict[str, None] = {}

    def pairs(self, batch: Sequence[Record], file_format: str | None) -> list[Record]:
        if self.chosen is not None:
            return list(self.chosen.pairs(batch))
        if file_format != "maf" and any(self._asked):
            problem = f"a {file_format} file names no species. Leave out --species1 and --species2."
            raise InputError(self._path, problem)
        sources = dict.fromkeys(row.source for record in batch for row in record.rows)
        species = self._species(batch) if file_format == "maf" else []
        if file_format == "maf":
            self._species_seen.update(dict.fromkeys(species))
        by_species = any(self._asked) or (file_format == "maf" and self._name_species(list(sources), species))
        sides = self._choose_species(batch, species) if by_species else self._choose_order(batch)
        return list(sides.pairs(batch)) if sides else []

    def nothing_paired(self) -> InputError:
        if not any(self._asked):
            return InputError(self._path, "no record aligns two sequences. Check that the aligner finished.")
        asked = " and ".join(name or "another species" for name in self._asked)
        seen = ", ".join(list(self._species_seen)[:_SPECIES_SHOWN]) or "none"
        return InputError(self._path, f"no block holds both {asked}. Choose among its species: {seen}.")

    def _species(self, batch: Sequence[Record]) -> list[str]:
        """A species may hold dots, as HG002.1 does: the sequences of the genomes show where it ends."""
        rows = {row.source: row for record in batch for row in record.rows}
        splits = [index.split(rows.values()) for index in self._fitter.indexes]
        shown = {split[source][0]: None for source in rows for split in splits if source in split}
        prefixes = tuple(f"{name}." for name in shown)
        return list(
            shown | {source.partition(".")[0]: None for source in rows if not source.startswith(prefixes)}
        )

    def _name_species(self, sources: list[str], species: list[str]) -> bool:
        """Whether the sources read species.sequence, rather than an accession and its version."""
        is_sequence = (index.named(sources) for index in self._fitter.indexes)
        return len(species) > 1 and all("." in source for source in sources) and not any(is_sequence)

    def _choose_order(self, batch: Sequence[Record]) -> Sides:
        scores = {sides: self._score(sides, batch) for sides in (ByOrder(False), ByOrder(True))}
        best = max(scores, key=scores.__getitem__)
        if scores[best]:
            self.chosen = best
        return best

    def _choose_species(self, batch: Sequence[Record], species: list[str]) -> Sides | None:
        options = [
            [asked] if asked else self._likely(side, batch, species) for side, asked in enumerate(self._asked)
        ]
        candidates = [BySpecies(*both) for both in itertools.product(*options) if both[0] != both[1]]
        scores = {sides: self._score(sides, batch) for sides in candidates}
        if not any(scores.values()):
            if guess := self._without_fit(batch, species, candidates):
                self._guesses.add(frozenset(guess))
            return guess
        best = max(scores, key=scores.__getitem__)
        for rival in candidates:
            if set(rival) != set(best) and 2 * scores[rival] > scores[best]:
                problem = f"both {' with '.join(best)} and {' with '.join(rival)} fit the genomes."
                raise InputError(self._path, f"{problem} Choose with --species1 and --species2.")
        if self._guesses - {frozenset(best)}:  # the misfits so far were those of other species
            self.fit = Fit()
        self.chosen = best
        return best

    def _likely(self, side: int, batch: Sequence[Record], species: list[str]) -> list[str]:
        """The species with a sequence of the right name and length, which spares trying every pair."""
        rows = {row.source: row for record in batch for row in record.rows}.values()
        own_rows = {name: [row for row in rows if row.source.startswith(f"{name}.")] for name in species}
        return [name for name, own in own_rows.items() if any(self._fitter.indexes[side].find(own))]

    def _without_fit(
        self, batch: Sequence[Record], species: list[str], tried: list[BySpecies]
    ) -> BySpecies | None:
        """The sides to count misfits by, unless the species that were asked for fit the other way round."""
        asked1, asked2 = self._asked
        if asked1 and asked2 and self._score(BySpecies(asked2, asked1), batch):
            problem = f"{asked1} fits genome 2 and {asked2} fits genome 1. Swap --species1 and --species2."
            raise InputError(self._path, problem)
        others = (name for name in species if name not in self._asked)
        named = [asked or next(others, "") for asked in self._asked]
        return tried[0] if tried else BySpecies(*named) if all(named) else None

    def _score(self, sides: Sides, batch: Sequence[Record]) -> int:
        fit = Fit()
        self._fitter.lay(list(sides.pairs(batch)), fit)
        return fit.identical
