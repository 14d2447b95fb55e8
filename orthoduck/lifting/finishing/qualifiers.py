"""INSDC's qualifiers `pseudo`, `partial` and `exception` of a CDS, by the bases that it has in the target."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from orthoduck.alignment.spliced.signals import NO_START
from orthoduck.lifting.bases import GenomeBases
from orthoduck.lifting.finishing.stated import is_stated_pseudo, stated
from orthoduck.lifting.inputs import LiftInputs
from orthoduck.parameters.lifting import LIFT_SOURCE
from orthoduck.proteins.codons import NO_CODON, Spliced, first_phases, translate_spliced
from orthoduck.proteins.genetic_codes import STANDARD, START_CODONS
from orthoduck.readers.annotations.packed import parts_of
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
    first_codons = np.full(len(cdss), NO_CODON)
    is_whole = (spliced.lengths >= 3) & (first_phases(cdss) == 0)
    first_bases = spliced.bases[spliced.bounds[:-1][is_whole, None] + np.arange(3)]
    first_codons[is_whole] = np.minimum(first_bases @ np.array([16, 4, 1]), NO_CODON)
    has_start = inputs.signals.start_scores[first_codons] != NO_START
    for number in np.flatnonzero(~has_start & (first_codons != NO_CODON)).tolist():
        has_start[number] = _opens_with_rare_start(cdss[number], int(first_codons[number]))
    columns = has_start, proteins.ends_at_stop, proteins.has_inner_stop, _frameshifts(cdss)
    return list(map(ReadingFrame, *(column.tolist() for column in columns)))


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
    if has_frameshift and is_programmed and frame.frameshifts <= _frameshifts([source])[0]:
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


def _opens_with_rare_start(cds: Cds, codon: int) -> bool:
    """The standard code's CTG and TTG are so rare that they count only if the source uses them."""
    if any(before == 0 for before, _ in cds.recoded()):
        return True
    bases = "".join("ACGT"[codon // place % 4] for place in (16, 4, 1))
    code = cds.genetic_code or STANDARD
    return code != STANDARD and bases in START_CODONS.get(code, ())


def _frameshifts(cdss: Sequence[Cds]) -> np.ndarray:
    """For each, the breaks between its parts that are too short for an intron. One of no length is none."""
    names, parts = parts_of(cdss)
    gaps = np.where(
        parts.strand == FORWARD, parts.start - np.roll(parts.end, 1), np.roll(parts.start, 1) - parts.end
    )
    is_break = (gaps != 0) & (abs(gaps) < LIFT_SOURCE.min_intron) & (parts.strand == np.roll(parts.strand, 1))
    is_break[parts.bounds[:-1]] = False
    for row in np.flatnonzero(is_break).tolist():
        is_break[row] = names[row] == names[row - 1]
    return parts.sum_by_group(is_break)
