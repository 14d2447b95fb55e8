"""What splice sites and start codons look like, learnt from the genes that are lifted.

Scores are in the half bits of BLOSUM62. A usual site scores 0, and a worse one less.
"""

from typing import NamedTuple

import numpy as np

from orthoduck.lifting.source import SHORTEST_INTRON, Source
from orthoduck.proteins.genetic_codes import START_CODONS
from orthoduck.runtime.jit import get, inline, widen

DONOR_BEFORE, DONOR_AFTER, ACCEPTOR_BEFORE, ACCEPTOR_AFTER = 3, 6, 14, 1
WORST_SITE = -24
NO_START = -(1 << 10)
GT, GC, AG = 3 * 5 + 4, 3 * 5 + 2, 1 * 5 + 3  # pairs of codes, in base 5
_MOST_LEARNT = 20_000
_PRIOR_SITES = 20  # of the textbook's consensus, which is all that a genome with few introns offers
_DONOR_CONSENSUS, _ACCEPTOR_CONSENSUS = "NagGTaagt", "ttttttttttNcAGg"
_USUAL_PERCENTILE = 40
_NEW_INTRON, _RARE_INTRONS = (
    30,
    2000,
)  # its cost rises in a genome with fewer introns than one in so many bases
_LEAST_INTRON_SHARE = 0.005  # of the templates; with fewer that have one, no new intron is opened
_LEAST_START_SHARE = 0.005


class Signals(NamedTuple):
    donor: np.ndarray  # by place and code; the row after the last holds what a usual site sums to
    acceptor: np.ndarray
    start: np.ndarray  # by codon, 16 * first + 4 * second + third from 0
    allowed: np.ndarray  # by template, the pairs of codes that may open and that may close an intron, as bits
    has_start: np.ndarray  # by template
    shortest_intron: int
    usual_intron: int
    new_intron_cost: int


def learn_signals(source: Source) -> Signals:
    templates = source.templates
    owner = np.repeat(np.arange(len(templates.unit)), np.diff(templates.exon_bounds))
    is_intron = owner[1:] == owner[:-1]
    opened, closed, of = (
        templates.exons[:-1, 1][is_intron],
        templates.exons[1:, 0][is_intron],
        owner[1:][is_intron],
    )
    donors = _letters_at(source, of, opened, np.arange(-DONOR_BEFORE, DONOR_AFTER))
    acceptors = _letters_at(source, of, closed, np.arange(-ACCEPTOR_BEFORE, ACCEPTOR_AFTER))
    allowed = np.tile([1 << GT | 1 << GC, 1 << AG], (len(templates.unit), 1))
    for side, (sites, at) in enumerate(((donors, DONOR_BEFORE), (acceptors, ACCEPTOR_BEFORE - 2))):
        np.bitwise_or.at(allowed[:, side], of, 1 << 5 * sites[:, at].astype(np.int64) + sites[:, at + 1])
    codes = source.assembly.tracks.codes
    background = np.bincount(codes[:: 1 + len(codes) // 100_000], minlength=5)[1:] + 1.0
    start, has_start = _start_scores(source)
    density = (len(of) + 1) / (3 * len(templates.residues) + 1)
    cost = _NEW_INTRON + 2 * max(0, -np.log2(density * _RARE_INTRONS))
    has_introns = len(set(of.tolist())) > _LEAST_INTRON_SHARE * len(templates.unit)
    allowed[np.diff(templates.exon_bounds) == 1] *= has_introns
    lengths = closed - opened if len(of) else np.array([100])
    return Signals(
        _weights(donors, _DONOR_CONSENSUS, background),
        _weights(acceptors, _ACCEPTOR_CONSENSUS, background),
        start,
        allowed,
        has_start,
        int(np.clip(0.7 * np.percentile(lengths, 1), SHORTEST_INTRON, 50)),
        int(lengths.mean()),
        int(cost) if has_introns else -NO_START,
    )


def _letters_at(source: Source, templates: np.ndarray, places: np.ndarray, offsets: np.ndarray) -> np.ndarray:
    """A row of codes around each place in the unit of each template."""
    track, low = np.array([(unit.track, unit.low) for unit in source.units]).T[
        :, source.templates.unit[templates]
    ]
    length, is_reverse = source.assembly.lengths[track >> 1, None], (track & 1).astype(bool)[:, None]
    along = ((low + places)[:, None] + offsets) % length
    tracks = source.assembly.tracks
    codes = tracks.codes[tracks.starts[track >> 1, None] + np.where(is_reverse, length - 1 - along, along)]
    return np.where(is_reverse & (codes > 0), 5 - codes, codes)


def _weights(sites: np.ndarray, consensus: str, background: np.ndarray) -> np.ndarray:
    sites = sites[:: 1 + len(sites) // _MOST_LEARNT]
    prior = np.full((len(consensus), 4), 1.0)
    for place, letter in enumerate(consensus):
        prior[place, "ACGT".find(letter.upper())] = 1 if letter == "N" else 100 if letter.isupper() else 4
    counts = np.array([np.bincount(column, minlength=5)[1:] for column in sites.T])
    shares = counts + _PRIOR_SITES * prior / prior.sum(axis=1, keepdims=True)
    shares /= shares.sum(axis=1, keepdims=True)
    weights = np.pad(np.round(2 * np.log2(shares * background.sum() / background)), ((0, 1), (1, 0))).astype(
        np.int64
    )
    scores = weights[np.arange(len(consensus)), sites].sum(axis=1)
    weights[-1] = (
        np.percentile(scores, _USUAL_PERCENTILE) if len(sites) else (shares * weights[:-1, 1:]).sum()
    )
    return weights


def _start_scores(source: Source) -> tuple[np.ndarray, np.ndarray]:
    """A codon that the genetic code allows is a start if enough genes open with it."""
    templates = source.templates
    first = templates.exons[templates.exon_bounds[:-1], 0]
    letters = _letters_at(source, np.arange(len(first)), first, np.arange(3)).astype(np.int64)
    codons = np.where(templates.has_start & letters.all(axis=1), (letters - 1) @ [16, 4, 1], 64)
    counts, scores = np.bincount(codons, minlength=65), np.full(65, NO_START)
    counts[_number("ATG")] += 1
    # A bacterium's annotation need not name its code.
    for codon in {"GTG", "TTG"}.union(
        *(START_CODONS[code] for code in set(templates.genetic_code.tolist())), ["ATG"]
    ):
        if codon == "ATG" or counts[_number(codon)] > max(2, _LEAST_START_SHARE * len(codons)):
            scores[_number(codon)] = min(
                0, round(2 * np.log2(counts[_number(codon)] / counts[_number("ATG")]))
            )
    return scores, scores[codons] > NO_START


def _number(codon: str) -> int:
    return sum("ACGT".index(letter) << 4 - 2 * place for place, letter in enumerate(codon))


@inline
def site_score(weights: np.ndarray, window: np.ndarray, first: int) -> int:
    score = -weights[-1, 0]
    for place in range(len(weights) - 1):
        score += weights[place, get(window, first + place)]
    return max(WORST_SITE, min(0, score))


@inline
def pair_at(window: np.ndarray, place: int) -> int:
    return 5 * widen(get(window, place)) + widen(get(window, place + 1))


@inline
def codon_at(window: np.ndarray, place: int) -> int:
    """64 if it holds an N."""
    one, two, three = widen(get(window, place)), widen(get(window, place + 1)), widen(get(window, place + 2))
    return 16 * one + 4 * two + three - 21 if one * two * three else 64
