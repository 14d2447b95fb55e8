"""What can be wrong with a lifted coding sequence, and which of its exons are missing."""

from dataclasses import dataclass, field

import numpy as np

from orthoduck.lifting.loci import Setting
from orthoduck.lifting.source import Span, Unit
from orthoduck.proteins.genetic_codes import KNOWN_CODES, STANDARD, STOP, TABLES

FRAMESHIFT, EARLY_STOP, LOST_EXON, NO_START_CODON, SHORTENED = (
    "frameshift", "early stop", "lost exon", "no start codon", "shortened",
)  # fmt: skip
GAP, SEQUENCE_END = "gap", "end of sequence"
SHORTEST_LOST_EXON = 4  # codons; an end exon must have four times as many, since such exons often change
LEAST_IDENTITY = 0.2  # of an exon that is not aligned from end to end; chance gives about a tenth
Event = list[int]


@dataclass
class ReadingFrame:
    pieces: list[list[int]]  # start and end on the track, and whether an intron lies before; whole codons
    faults: list[str] = field(default_factory=list)
    has_first_exon: bool = True
    has_last_exon: bool = True

    def note(self, fault: str) -> None:
        if fault not in self.faults:
            self.faults.append(fault)


def codons_of(letters: np.ndarray) -> np.ndarray:
    """64 for one that holds an N."""
    codes = letters[: len(letters) // 3 * 3].reshape(-1, 3).astype(np.int64)
    return np.where(codes.all(axis=1), codes @ [16, 4, 1] - 21, 64)


def obstacle_within(setting: Setting, track: int, low: int, high: int) -> str | None:
    """What may hide a stretch of a gene that belongs there. A single N may stand for any length."""
    least, most = setting.target.bounds(track)
    if setting.target.has_gap(track, low, high, shortest=1):
        return GAP
    return SEQUENCE_END if low < least or high > most else None


def projection_faults(
    setting: Setting, unit: Unit, track: int, moved: list[tuple[Span, Span]], phase: int, code: int | None
) -> list[str]:
    """Of a coding sequence carried by its DNA. `moved` has its parts in the unit and on the track."""
    if any((new[1] - new[0] - old[1] + old[0]) % 3 for old, new in moved):
        return [FRAMESHIFT]
    is_stop = np.append(TABLES[code if code in KNOWN_CODES else STANDARD] == STOP, False)
    before, after = (
        np.count_nonzero(is_stop[codons_of(np.concatenate(pieces)[phase:])[:-1]])
        for pieces in (
            [setting.source.letters(unit, *old) for old, _ in moved],
            [setting.target.read(track, *new) for _, new in moved],
        )
    )
    return [EARLY_STOP] if after > before else []


def note_missing_exons(
    setting: Setting, template: int, track: int, frame: ReadingFrame, runs: list[Event]
) -> None:
    """Where a gap or the end of the sequence may hide an exon, it is not called lost."""
    exons, low, high = setting.source.exons(template).tolist(), frame.pieces[0][0], frame.pieces[-1][1]
    missing = _missing_exons(setting, template, track, runs) if len(exons) > 1 else []
    present = [number for number in range(len(exons)) if number not in missing] or [0]
    frame.has_first_exon, frame.has_last_exon = present[0] == 0, present[-1] == len(exons) - 1
    reach = (exons[-1][1] - exons[0][0]) + max(exons[-1][1] - exons[0][0] - (high - low), 0)
    for number in missing:
        is_ahead, is_behind = number < present[0], number > present[-1]
        sought = (low - reach, low) if is_ahead else (high, high + reach) if is_behind else (low, high)
        if obstacle := obstacle_within(setting, track, *sought):
            frame.note(obstacle)
        elif exons[number][1] - exons[number][0] >= 3 * SHORTEST_LOST_EXON * (
            4 if is_ahead or is_behind else 1
        ):
            if not is_ahead and not is_behind and number - 1 in present:
                following = next(other for other in present if other > number)
                _skip_exons(setting, track, frame, exons[number - 1], exons[following], runs)
            frame.note(LOST_EXON)
    if any(setting.target.has_gap(track, start, end) for start, end, _ in frame.pieces):
        frame.note(GAP)


def _missing_exons(setting: Setting, template: int, track: int, runs: list[Event]) -> list[int]:
    """An alignment may stray into an intron to shorten a gap, so what counts is how much is identical."""
    templates, missing = setting.source.templates, []
    is_aligned = bytearray(setting.source.protein_length(template) + 1)
    for _, start, end, letter in runs:
        is_aligned[letter : letter + (end - start) // 3] = b"\1" * ((end - start) // 3)
    for number, (low, high, before) in enumerate(setting.source.exons(template).tolist()):
        first, stop = (before + 2) // 3, min((before + high - low) // 3, len(is_aligned) - 1)
        if is_aligned.count(1, first, stop) >= 0.95 * (stop - first):
            continue
        identical = 0
        for _, start, end, letter in runs:
            if (own := max(first, letter)) < (last := min(stop, letter + (end - start) // 3)):
                codons = codons_of(
                    setting.target.read(track, start + 3 * (own - letter), start + 3 * (last - letter))
                )
                letters = np.append(TABLES[templates.genetic_code[template]], 0)[codons]
                identical += int(
                    np.count_nonzero(letters == templates.residues[templates.bounds[template] :][own:last])
                )
        missing += [number] * bool(identical < LEAST_IDENTITY * (stop - first))
    return missing


def _skip_exons(
    setting: Setting, track: int, frame: ReadingFrame, before: list[int], after: list[int], runs: list[Event]
) -> None:
    """Join two exons at their own splice sites, though some other site nearby would keep the frame."""

    def place(bases: int, exon: list[int]) -> int:
        """Of a base of the coding sequence, by the run that holds most of the exon."""
        low, high = exon[2], exon[2] + exon[1] - exon[0]
        _, start, _, letter = max(
            runs, key=lambda run: min(high, 3 * run[3] + run[2] - run[1]) - max(low, 3 * run[3])
        )
        return start + bases - 3 * letter

    kept = before[2] + before[1] - before[0]
    donor, acceptor = place(kept, before), place(after[2], after)
    sites = (setting.target.read(track, at, at + 2).tobytes() for at in (donor, acceptor - 2))
    earlier = [piece for piece in frame.pieces if piece[0] < donor]
    later = [list(piece) for piece in frame.pieces if piece[1] > acceptor]
    if donor < acceptor and earlier and later and b"".join(sites) == bytes([3, 4, 1, 3]):
        earlier[-1][1], later[0][0], later[0][2] = donor, acceptor, True
        frame.pieces = earlier + later
    if (after[2] - kept) % 3:
        frame.note(FRAMESHIFT)
