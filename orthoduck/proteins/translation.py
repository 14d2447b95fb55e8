"""Translate the longest coding sequence of each gene."""

import logging

import numpy as np
import pandas as pd

from orthoduck.database.genomes import gather_letters
from orthoduck.database.steps import Database
from orthoduck.proteins.genetic_codes import AMINO_ACIDS, KNOWN_CODES, STANDARD, STOP, TABLES, UNKNOWN
from orthoduck.runtime.jit import kernel, widen

_NO_BASE = 64  # spoils the number of any codon that holds it
_BASE_OF_LETTER = np.array([b"ACGT".find(letter) if letter in b"ACGT" else _NO_BASE for letter in range(256)])
_LETTER_OF_RESIDUE = np.frombuffer(f"X{AMINO_ACIDS}*".encode(), np.uint8)
_SOME_FAULTS = "A few are usual, as in pseudogenes."
_RIFE_STOPS = "So many stops suggest swapped annotations, another assembly, or an unstated genetic code."
_FAULTS = {
    "has_inner_stop": "with a stop codon inside",
    "has_partial_codon": "with a partial codon",
    "has_unknown_code": "with an unknown genetic code (the standard one was used)",
}


def store_proteins(database: Database) -> None:
    """Fill the table `protein`, and warn of the coding sequences that are not whole."""
    pieces = database.execute("proteins/longest_coding").fetchnumpy()
    residues, bounds, table = _translate(database, pieces)
    text = _LETTER_OF_RESIDUE[residues].tobytes().decode()
    letters = [text[start:end] for start, end in zip(bounds[:-1].tolist(), bounds[1:].tolist(), strict=True)]
    with database.staged(new_protein=table | {"letters": pd.Series(letters, dtype=object)}):
        database.apply("proteins/store_proteins")
    _warn_of_faults(table)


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
