"""From a protein's alignment to a coding sequence: cut off faulty ends, and find its start and stop."""

import math
from functools import cache
from itertools import accumulate

import numpy as np

from orthoduck.lifting.faults import (
    EARLY_STOP,
    FRAMESHIFT,
    GAP,
    NO_START_CODON,
    SEQUENCE_END,
    SHORTENED,
    Event,
    ReadingFrame,
    codons_of,
    note_missing_exons,
)
from orthoduck.lifting.loci import Setting
from orthoduck.lifting.signals import NO_START
from orthoduck.lifting.tracing import INTRON, RUN, SHIFT, STOP_CODON
from orthoduck.proteins.genetic_codes import STOP, TABLES

LEAST_CLEAN_SHARE = 0.8  # with so much of the alignment between two faults, the rest is cut off
SLIGHT_LETTERS, SLIGHT_SHARE = 8, 0.03  # a fault that cuts off less is an end that has moved
LEAST_LENGTH_SHARE = 0.7
START_REACH, STOP_REACH = 200, 3000  # codons
_BESIDE = 60  # bases
POINTS_PER_DOUBLING, POINTS_PER_LOST_LETTER, UPSTREAM_DISCOUNT = 3, 0.3, 0.5


def build_frame(setting: Setting, template: int, track: int, backwards: np.ndarray) -> ReadingFrame:
    size, frame = setting.source.protein_length(template), ReadingFrame([])
    events = _without_faulty_ends(backwards[::-1].tolist(), size, frame)
    runs = [(letter, letter + (end - start) // 3) for kind, start, end, letter in events if kind == RUN]
    frame.pieces.append([events[0][1], events[-1][2], False])
    for kind, start, end, _ in events:
        if kind in (INTRON, SHIFT):
            frame.pieces.append([end, frame.pieces[-1][1], kind == INTRON])
            frame.pieces[-2][1] = start
        if kind in (SHIFT, STOP_CODON):
            frame.note(FRAMESHIFT if kind == SHIFT else EARLY_STOP)
    frame.pieces = [piece for piece in frame.pieces if piece[0] < piece[1]]
    _find_start(setting, template, track, frame, runs[0][0], runs[0][1] - runs[0][0])
    if runs[-1][1] <= size and setting.source.templates.has_stop[template]:
        _find_stop(setting, template, track, frame)
    note_missing_exons(setting, template, track, frame, [event for event in events if event[0] == RUN])
    if _has_split_stop(setting, template, track, frame):
        frame.note(EARLY_STOP)
    is_short = sum(end - start for start, end, _ in frame.pieces) < 3 * LEAST_LENGTH_SHARE * size
    if is_short and not frame.faults:
        frame.note(SHORTENED)
    missing = size - sum(stop - first for first, stop in runs)
    if frame.faults and _is_gap_to_blame(setting, track, backwards, size, missing):
        frame.note(GAP)
    return frame


def _has_split_stop(setting: Setting, template: int, track: int, frame: ReadingFrame) -> bool:
    """The aligner does not read the codons that introns split."""
    *joints, length = accumulate(end - start for start, end, _ in frame.pieces)
    split = [joint // 3 for joint in joints if joint % 3 and joint // 3 < length // 3 - 1]
    if not split:
        return False
    letters = np.concatenate([setting.target.read(track, start, end) for start, end, _ in frame.pieces])
    codons, closes = codons_of(letters)[split], _closes(int(setting.source.templates.genetic_code[template]))
    return bool((closes[codons] & (codons != 64)).any())


def _is_gap_to_blame(setting: Setting, track: int, backwards: np.ndarray, size: int, missing: int) -> bool:
    """Whether an N lies beside a fault, or anywhere that the `missing` letters might be."""
    places = backwards[np.isin(backwards[:, 0], (SHIFT, STOP_CODON)), 1:3].tolist()
    if missing > SLIGHT_LETTERS or not places:
        ahead, behind = int(backwards[-1, 3]), size - int(backwards[0, 3])
        places = [[backwards[-1, 1] - 3 * ahead, backwards[0, 1] + 3 * behind]]
    return any(
        setting.target.has_gap(track, low - _BESIDE, high + _BESIDE, shortest=1) for low, high in places
    )


def _without_faulty_ends(events: list[Event], size: int, frame: ReadingFrame) -> list[Event]:
    """A stop codon cuts the run that holds it. Returns events that open and close with a run."""
    sections: list[list[Event]] = [[]]
    faults, stops = [], {event[1] for event in events if event[0] == STOP_CODON}
    for event in events if stops or any(event[0] == SHIFT for event in events) else ():
        if event[0] in (SHIFT, STOP_CODON):
            sections.append([])
            faults.append(FRAMESHIFT if event[0] == SHIFT else EARLY_STOP)
        elif event[0] == RUN and event[2] - 3 in stops:
            sections[-1] += [[RUN, event[1], event[2] - 3, event[3]]] * (event[2] - event[1] > 3)
        else:
            sections[-1].append(event)
    letters = [sum(end - start for kind, start, end, _ in own if kind == RUN) // 3 for own in sections]
    if faults and max(letters) >= max(1, LEAST_CLEAN_SHARE * sum(letters)):
        best = letters.index(max(letters))
        for lost, fault in ((sum(letters[:best]), best - 1), (sum(letters[best + 1 :]), best)):
            if lost >= max(SLIGHT_LETTERS, SLIGHT_SHARE * size):
                frame.note(faults[fault])
        events = sections[best]
    places = [place for place, event in enumerate(events) if event[0] == RUN]
    return events[places[0] : places[-1] + 1]


@cache
def _closes(genetic_code: int) -> np.ndarray:
    return np.append(TABLES[genetic_code] == STOP, True)


def _find_start(
    setting: Setting, template: int, track: int, frame: ReadingFrame, missing: int, aligned: int
) -> None:
    """Of the start codons in the open frame, the one that best keeps the length and what aligned."""
    first, scores = frame.pieces[0], setting.signals.start
    if not setting.signals.has_start[template]:
        return
    if missing == 0 and scores[setting.target.codon(track, first[0])] != NO_START:
        return
    back, ahead = missing + START_REACH, (first[1] - first[0]) // 3 - 1
    codons = codons_of(setting.target.read(track, first[0] - 3 * back, first[0] + 3 * ahead))
    closed = np.flatnonzero(_closes(int(setting.source.templates.genetic_code[template]))[codons[:back]])
    opened = int(closed[-1]) + 1 if len(closed) else 0
    if opened and codons[opened - 1] == 64 and back - opened < missing:
        frame.note(_obstacle(setting, track, first[0] - 3 * (back - opened) - 3))
        first[0] -= 3 * (back - opened)
        return
    most_lost = (1 - LEAST_LENGTH_SHARE) * setting.source.protein_length(template)

    def cost(offset: int) -> float:
        surplus = -offset - missing
        weight = POINTS_PER_DOUBLING * (UPSTREAM_DISCOUNT if surplus > 0 else 1)
        return (
            weight * math.log2(1 + abs(surplus))
            + POINTS_PER_LOST_LETTER * max(offset, 0)
            - scores[codons[back + offset]]
        )

    offsets = (np.flatnonzero(scores[codons[opened:]] != NO_START) + opened - back).tolist()
    if offsets := [offset for offset in offsets if offset <= most_lost]:
        first[0] += 3 * min(offsets, key=cost)
    else:
        frame.note(NO_START_CODON)


def _find_stop(setting: Setting, template: int, track: int, frame: ReadingFrame) -> None:
    last, closes = frame.pieces[-1], _closes(int(setting.source.templates.genetic_code[template]))
    for reach in (100, STOP_REACH):
        codons = codons_of(setting.target.read(track, last[1], last[1] + 3 * reach))
        if closes[codons].any():
            closed = int(closes[codons].argmax())
            last[1] += 3 * closed
            if codons[closed] == 64:
                frame.note(_obstacle(setting, track, last[1]))
            else:
                last[1] += 3
            return


def _obstacle(setting: Setting, track: int, place: int) -> str:
    least, most = setting.target.bounds(track)
    return GAP if least <= place <= most - 3 else SEQUENCE_END
