"""INSDC's qualifiers `pseudo`, `partial` and `exception` of a CDS, by the bases that it has in the target."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from orthoduck.alignment.spliced.signals import NO_START
from orthoduck.lifting.bases import GenomeBases
from orthoduck.lifting.finishing.stated import is_stated_pseudo, stated
from orthoduck.lifting.inputs import LiftInputs
from orthoduck.parameters.lifting import LIFT_SOURCE
from orthoduck.proteins.codons import NO_CODON, Spliced, translate_spliced
from orthoduck.proteins.genetic_codes import STANDARD, START_CODONS
from orthoduck.readers.annotations.records import FORWARD, Cds
from orthoduck.readers.annotations.transcripts import is_colinear

TRANS_SPLICING, SLIPPAGE, RNA_EDITING = "trans-splicing", "ribosomal slippage", "RNA editing"
# These tell of the gene wherever it is. Most other exceptions excuse a flaw of the source's assembly.
_LASTING_EXCEPTIONS = ("rearrangement required for product", "dicistronic gene")


class ReadingFrame(NamedTuple):
    """What the bases of a CDS show."""

    has_start: bool
    has_stop: bool
    has_inner_stop: bool
    frameshifts: int

    @property
    def is_whole(self) -> bool:
        return self.has_start and self.has_stop and not self.has_inner_stop and not self.frameshifts


class CdsQualifiers(NamedTuple):
    is_pseudo: bool
    lacks_start: bool
    lacks_stop: bool
    exceptions: list[str]


def read_frames(inputs: LiftInputs, genome: GenomeBases, cdss: Sequence[Cds]) -> list[ReadingFrame]:
    if not cdss:
        return []
    spliced = Spliced.of_cdss(cdss, genome.gather)
    proteins = translate_spliced(cdss, spliced)
    padded = np.append(spliced.bases, [NO_CODON] * 3)
    first_codons = padded[spliced.bounds[:-1, None] + np.arange(3)] @ np.array([16, 4, 1])
    return [
        ReadingFrame(_opens_with_start(inputs, cds, codon), has_stop, has_inner_stop, _frameshifts(cds))
        for cds, codon, has_stop, has_inner_stop in zip(
            cdss,
            first_codons.tolist(),
            proteins.ends_at_stop.tolist(),
            proteins.has_inner_stop.tolist(),
            strict=True,
        )
    ]


def qualify_cds(source: Cds, lifted: Cds, frame: ReadingFrame, is_inactive: bool) -> CdsQualifiers:
    """`is_inactive` if its gene is known not to work."""
    stated_exceptions = _stated_exceptions(source)
    exceptions = [exception for exception in stated_exceptions if exception in _LASTING_EXCEPTIONS]
    if not is_colinear(lifted.parts):
        exceptions.append(TRANS_SPLICING)

    # A source that gives no reason for its frameshift is taken to mean a programmed one.
    is_programmed = SLIPPAGE in stated_exceptions or not (
        stated_exceptions or is_stated_pseudo(source.attributes)
    )
    has_frameshift = frame.frameshifts > 0
    if has_frameshift and is_programmed and frame.frameshifts <= _frameshifts(source):
        exceptions.append(SLIPPAGE)
        has_frameshift = False

    is_edited = RNA_EDITING in stated_exceptions and not is_inactive and not has_frameshift
    if is_edited and not frame.is_whole:
        return CdsQualifiers(False, False, False, [*exceptions, RNA_EDITING])
    if is_inactive or has_frameshift or frame.has_inner_stop:
        return CdsQualifiers(True, False, False, exceptions)
    return CdsQualifiers(False, not frame.has_start, not frame.has_stop, exceptions)


def _stated_exceptions(cds: Cds) -> list[str]:
    exceptions = [value.strip() for value in stated(cds.attributes, "exception")]
    if stated(cds.attributes, "ribosomal_slippage"):
        exceptions.append(SLIPPAGE)
    return exceptions


def _opens_with_start(inputs: LiftInputs, cds: Cds, codon: int) -> bool:
    """The standard code's CTG and TTG are so rare that they count only if the source uses them."""
    if cds.parts[0].phase != 0 or codon >= NO_CODON:
        return False
    if inputs.signals.start_scores[codon] != NO_START or any(before == 0 for before, _ in cds.recoded()):
        return True
    bases = "".join("ACGT"[codon // place % 4] for place in (16, 4, 1))
    code = cds.genetic_code or STANDARD
    return code != STANDARD and bases in START_CODONS.get(code, ())


def _frameshifts(cds: Cds) -> int:
    """The breaks between its parts that are too short for an intron. One of no length is none."""
    count = 0
    for one, other in pairwise(cds.parts):
        if (one.sequence, one.strand) == (other.sequence, other.strand):
            gap = other.start - one.end if one.strand == FORWARD else one.start - other.end
            count += 0 < abs(gap) < LIFT_SOURCE.min_intron
    return count
