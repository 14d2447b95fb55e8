"""Translate the longest coding sequence of each gene."""

import logging

import numpy as np
import pandas as pd

from orthoduck.database.genomes import gather_letters
from orthoduck.database.steps import Database
from orthoduck.proteins.codons import Spliced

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
    letters = gather_letters(database, pieces["sequence_id"], pieces["start"], pieces["end"])
    first = np.flatnonzero(np.diff(pieces["gene_key"], prepend=-1))
    spliced = Spliced.of_parts(letters, pieces["end"] - pieces["start"], pieces["is_reverse"], first)
    proteins = spliced.read(pieces["phase"][first], pieces["genetic_code"][first])
    table = {column: getattr(proteins, column) for column in ("genetic_code", *_FAULTS)}
    table["gene_key"] = pieces["gene_key"][first]
    with database.staged(new_protein=table | {"letters": pd.Series(proteins.letters(), dtype=object)}):
        database.apply("proteins/store_proteins")
    _warn_of_faults(table)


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
