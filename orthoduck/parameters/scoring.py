"""How protein alignments are scored."""

from typing import Annotated, NamedTuple


class Scoring(NamedTuple):
    """BLOSUM62 with BLAST's default gap costs, and Karlin and Altschul's constants for them."""

    gap_open: Annotated[int, "raw score", "BLAST's default. A gap of n residues costs gap_open + n"] = 11
    gap_extend: Annotated[int, "raw score per residue", "BLAST's default"] = 1
    gapped_lambda: Annotated[float, "nats per point", "BLAST's value for these gap costs"] = 0.267
    gapped_k: Annotated[float, "none", "BLAST's value of K for these gap costs"] = 0.041
    ungapped_lambda: Annotated[float, "nats per point", "BLAST's value for BLOSUM62 without gaps"] = 0.3176


class Composition(NamedTuple):
    """The correction of scores for local composition, and the masking of low complexity."""

    window_radius: Annotated[
        int, "residues on either side", "Long enough to average, and short enough to follow a biased region"
    ] = 24
    max_correction: Annotated[int, "raw score per residue", "It cancels the match of most amino acids"] = 5
    round_up_from: Annotated[
        float, "fraction of a point", "Corrections are whole points, and an ordinary window should lose none"
    ] = 0.75
    odds_scale: Annotated[int, "units for odds of 1", "The summed odds of a window must fit 16 bits"] = 16
    low_complexity_radius: Annotated[
        int,
        "residues on either side",
        "A residue that fills most of so short a window is masked, since the long window would dilute it",
    ] = 6


class ProteinBand(NamedTuple):
    """The diagonals that the alignment of two proteins may use."""

    margin: Annotated[int, "diagonals on either side", "Room for indels that later cancel"] = 24
    residues_per_margin: Annotated[
        int, "residues of the shorter protein per further diagonal", "Longer proteins have more indels"
    ] = 32
    max_cells: Annotated[int, "cells", "Bounds the memory: a larger band is narrowed around the seed"] = (
        1 << 24
    )
    prefilter_margin: Annotated[
        int, "diagonals on either side", "A weak hit is first aligned in a narrow band, which is cheap"
    ] = 12
    min_prefilter_score: Annotated[int, "raw score", "Most chance hits stay below it in the narrow band"] = 50


SCORING = Scoring()
COMPOSITION = Composition()
PROTEIN_BAND = ProteinBand()
