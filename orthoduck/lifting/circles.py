"""The sequences that the input states to be circles."""

import re
from collections.abc import Mapping

from orthoduck.lifting.bases import GenomeBases

# NCBI's [topology=circular], Unicycler's circular=true, Canu's suggestCircular=yes, and the bare word.
_SAYS_CIRCULAR = re.compile(
    r"circular[=:-](true|yes|y|1)\b|(?<![\w-])(?<!not )(?<!non )circular\b(?![=:-])", re.IGNORECASE
)


def says_circular(description: str | None) -> bool:
    return bool(_SAYS_CIRCULAR.search(description or ""))


def mark_stated_circles(
    genome: GenomeBases, descriptions: Mapping[str, str | None], annotated: Mapping[str, int]
) -> None:
    """`annotated` has the lengths of the annotation's circles. Name and length must both agree."""
    for number, name in enumerate(genome.names):
        if says_circular(descriptions.get(name)) or annotated.get(name) == genome.lengths[number]:
            genome.sequences.is_circular[number] = True
