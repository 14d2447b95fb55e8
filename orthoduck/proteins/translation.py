"""Translate the longest coding sequence of each gene."""

import logging
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from orthoduck.database.genomes import gather_letters
from orthoduck.database.steps import Database
from orthoduck.proteins.diagonals import Spans
from orthoduck.proteins.genetic_codes import AMINO_ACIDS, KNOWN_CODES, STANDARD, STOP, TABLES, UNKNOWN
from orthoduck.runtime.jit import kernel, widen

_NO_BASE = 64  # spoils the number of any codon that holds it
_BASE_OF_LETTER = np.array([b"ACGT".find(letter) if letter in b"ACGT" else _NO_BASE for letter in range(256)])
_LETTER_OF_RESIDUE = np.frombuffer(f"X{AMINO_ACIDS}*".encode(), np.uint8)
_RESIDUE_OF_LETTER = bytes(AMINO_ACIDS.find(chr(letter)) + 1 for letter in range(256))
_SOME_FAULTS = "A few are usual, as in pseudogenes."
_RIFE_STOPS = "So many stops suggest swapped annotations, another assembly, or an unstated genetic code."
_FAULTS = {
    "has_inner_stop": "with a stop codon inside",
    "has_partial_codon": "with a partial codon",
    "has_unknown_code": "with an unknown genetic code (the standard one was used)",
}


@dataclass(frozen=True, eq=False)
class Proteins:
    """Those of genome 1 and then of genome 2, end to end."""

    residues: np.ndarray  # codes of amino acids; 0, which matches nothing, for a stop or a codon with an N
    bounds: np.ndarray  # where each protein starts, and where the last one ends
    gene_keys: np.ndarray

    @property
    def genome2_start(self) -> int:
        return int(self.bounds[np.count_nonzero(self.gene_keys % 2 == 0)])

    @cached_property
    def ranks(self) -> np.ndarray:
        """The rank of each protein among the distinct ones, in the order of their letters."""
        texts = [protein.tobytes() for protein in np.split(self.residues, self.bounds[1:-1])]
        return pd.factorize(np.array(texts, object), sort=True)[0]

    def places(self, gene_keys: np.ndarray) -> np.ndarray:
        """The place of each gene's protein in the list."""
        place_by_key = np.zeros(self.gene_keys.max(initial=0) + 1, np.int64)
        place_by_key[self.gene_keys] = np.arange(len(self.gene_keys))
        return place_by_key[gene_keys]

    def spans(self, places1: np.ndarray, places2: np.ndarray) -> Spans:
        starts, ends = self.bounds[:-1], self.bounds[1:]
        return Spans(starts[places1], ends[places1], starts[places2], ends[places2])


def store_proteins(database: Database) -> None:
    """Fill the table `protein`, and warn of the coding sequences that are not whole."""
    pieces = database.execute("proteins/longest_coding").fetchnumpy()
    residues, bounds, table = _translate(database, pieces)
    text = _LETTER_OF_RESIDUE[residues].tobytes().decode()
    letters = [text[start:end] for start, end in zip(bounds[:-1].tolist(), bounds[1:].tolist(), strict=True)]
    with database.staged(new_protein=table | {"letters": pd.Series(letters, dtype=object)}):
        database.apply("proteins/store_proteins")
    _warn_of_faults(table)


def load_proteins(database: Database) -> Proteins:
    rows = database.rows("proteins/list")
    letters = bytearray("".join(letters for _, letters in rows), "ascii")
    return Proteins(
        np.frombuffer(letters.translate(_RESIDUE_OF_LETTER), np.uint8),
        np.cumsum([0, *(len(letters) for _, letters in rows)]),
        np.array([gene_key for gene_key, _ in rows], np.int32),
    )


def _translate(
    database: Database, pieces: dict[str, np.ndarray]
) -> tuple[np.ndarray, np.ndarray, dict[str, np.ndarray]]:
    bases = gather_letters(database, pieces["sequence_id"], pieces["start"], pieces["end"])
    piece_bounds = np.concatenate([[0], np.cumsum(pieces["end"] - pieces["start"])])
    _orient(bases, piece_bounds, np.array(pieces["is_reverse"]))
    first = np.flatnonzero(np.diff(pieces["gene_key"], prepend=-1))
    ends = piece_bounds[np.append(first, len(piece_bounds) - 1)[1:]]
    starts = np.minimum(piece_bounds[first] + pieces["phase"][first], ends)
    is_known = np.isin(pieces["genetic_code"][first], KNOWN_CODES)
    codes = np.where(is_known, pieces["genetic_code"][first], STANDARD).astype(np.int64)
    residues, bounds = np.empty(len(bases) // 3, np.uint8), np.zeros(len(first) + 1, np.int64)
    has_inner_stop = np.zeros(len(first), bool)
    _read_codons(bases, starts, ends, codes, residues, bounds, has_inner_stop)
    table = {
        "gene_key": pieces["gene_key"][first],
        "genetic_code": codes,
        "has_inner_stop": has_inner_stop,
        "has_partial_codon": ((ends - starts) % 3 != 0) | (pieces["phase"][first] != 0),
        "has_unknown_code": ~is_known,
    }
    return residues[: bounds[-1]], bounds, table


@kernel
def _orient(bases: np.ndarray, bounds: np.ndarray, is_reverse: np.ndarray) -> None:
    """Turn letters into numbers from 0 to 3, and each reverse piece into its reverse complement."""
    for index in range(len(bases)):
        bases[index] = _BASE_OF_LETTER[bases[index]]
    for piece in range(len(is_reverse)):
        low, high = bounds[piece], bounds[piece + 1] - 1
        while is_reverse[piece] and low <= high:
            bases[low], bases[high] = bases[high] ^ 3, bases[low] ^ 3
            low, high = low + 1, high - 1


@kernel
def _read_codons(
    bases: np.ndarray,
    starts: np.ndarray,
    ends: np.ndarray,
    codes: np.ndarray,
    residues: np.ndarray,
    bounds: np.ndarray,
    has_inner_stop: np.ndarray,
) -> None:
    """A closing stop codon and a closing partial codon are left out."""
    size = 0
    for protein in range(len(starts)):
        stops = 0
        for position in range(starts[protein], ends[protein] - 2, 3):
            codon = 16 * widen(bases[position]) + 4 * widen(bases[position + 1]) + bases[position + 2]
            residues[size] = TABLES[codes[protein], codon] if codon < _NO_BASE else UNKNOWN
            stops += residues[size] == STOP
            size += 1
        if stops and residues[size - 1] == STOP:
            size, stops = size - 1, stops - 1
        bounds[protein + 1], has_inner_stop[protein] = size, stops > 0


def _warn_of_faults(table: dict[str, np.ndarray]) -> None:
    for genome in (1, 2):
        is_own = table["gene_key"] % 2 == genome - 1
        counts = {words: np.count_nonzero(table[fault] & is_own) for fault, words in _FAULTS.items()}
        if faults := ", ".join(f"{count:,} {words}" for words, count in counts.items() if count):
            is_rife = np.count_nonzero(table["has_inner_stop"] & is_own) > max(
                10, np.count_nonzero(is_own) / 4
            )
            advice = _RIFE_STOPS if is_rife else _SOME_FAULTS
            logging.getLogger("orthoduck").warning(
                f"Genome {genome} has among its {np.count_nonzero(is_own):,} coding sequences {faults}. "
                f"All were translated; the table protein marks them. {advice}"
            )
