"""Keep count of the records of an alignment that do not fit the genomes, and refuse it or warn."""

import logging
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import islice

from orthoduck.errors import InputError
from orthoduck.readers.alignments.records import Record

# Unrelated DNA agrees in a quarter to a third of its columns, and no aligner reports much under a half.
_LEAST_IDENTITY = 0.45
_EXAMPLES = 3
_REMEDY = "Give an alignment of the very assemblies that were compared."


@dataclass
class Fit:
    """Counts of records and of their columns, with examples of what did not fit, by genome."""

    fitting: int = 0
    unknown: int = 0
    contradicting: int = 0
    compared: int = 0
    identical: int = 0
    first_contradiction: str = ""
    unknown_names: dict[int, dict[str, None]] = field(default_factory=lambda: {1: {}, 2: {}})
    renamed: dict[int, tuple[str, str]] = field(default_factory=dict)

    @property
    def left_out(self) -> int:
        return self.unknown + self.contradicting

    def contradict(self, record: Record, problem: str) -> None:
        self.contradicting += 1
        if not self.first_contradiction:
            self.first_contradiction = f"{record.path}, line {record.line}: {problem}"


def judge(fit: Fit, path: str, genome_names: Sequence[Iterable[str]]) -> None:
    """Unknown sequences alone never outweigh what fits: the comparison may be of a few chromosomes."""
    total = fit.fitting + fit.left_out
    if not fit.fitting or fit.contradicting > fit.fitting:
        problem = f"the alignment does not fit the genomes. It has {total:,} records, with "
        raise InputError(path, f"{problem}{_misfits(fit, genome_names)}. {_REMEDY}")
    if fit.identical < _LEAST_IDENTITY * fit.compared:
        identity = f"only {fit.identical / fit.compared:.0%} of the bases that it aligns are equal"
        raise InputError(path, f"the alignment does not fit the genomes: {identity}. {_REMEDY}")
    logger = logging.getLogger("orthoduck")
    for genome, example in sorted(fit.renamed.items()):
        logger.info("Sequence names were matched to those of genome %d, such as %s to %s.", genome, *example)
    if fit.left_out:
        share = f"{fit.left_out:,} of {total:,}"
        logger.warning("%s: %s records were left out: %s.", path, share, _misfits(fit, genome_names))


def _misfits(fit: Fit, genome_names: Sequence[Iterable[str]]) -> str:
    kinds = []
    if fit.unknown:
        examples = "; ".join(
            f"{_some(names)} for genome {genome}, which has {_some(genome_names[genome - 1])}"
            for genome, names in fit.unknown_names.items()
            if names
        )
        kinds.append(f"{fit.unknown:,} on a sequence that is not there ({examples})")
    if fit.contradicting:
        kinds.append(f"{fit.contradicting:,} at odds with the sequence ({fit.first_contradiction})")
    return " and ".join(kinds)


def _some(names: Iterable[str]) -> str:
    first = list(islice(names, _EXAMPLES + 1))
    return ", ".join(first[:_EXAMPLES]) + (", ..." if len(first) > _EXAMPLES else "")
