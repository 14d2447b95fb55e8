"""The spliced aligner against its recurrence, written out cell by cell."""

import random

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from orthoduck.alignment.blosum import AMINO_ACIDS
from orthoduck.alignment.spliced.matrix import SCALE
from orthoduck.alignment.spliced.traceback import IN_FRAME_STOP, INTRON, MATCH
from orthoduck.lifting.cds_alignment import BAND_TOO_LARGE, AlignedCds, align_cds
from orthoduck.parameters.lifting import SPLICED_SCORING
from tests.alignment.test_protein_pairs import corrected_scores
from tests.lifting.genomes import evolved, laid_out, make_gene
from tests.lifting.stages import inputs_of, one_chain
from tests.orthology.genomes import AMINO_ACID


def best_score(bases, source, signals):
    protein, exons = source.protein(0).astype(int), source.coding_exons(0)
    scores, size, bases = (
        corrected_scores(protein).tolist(),
        len(protein) + 1,
        "N" * 20 + bases + "N" * 20,
    )
    known = {divmod(b[2], 3): b[0] - a[1] for a, b in zip(exons, exons[1:], strict=False)}  # noqa: RUF007

    def site(weights, first):
        total = sum(
            weights.log_odds[n, "NACGT".index(bases[first + n])] for n in range(len(weights.log_odds))
        )
        return max(-SPLICED_SCORING.max_site_cost, min(0, total - weights.typical_score))

    def match(codon, column):
        residue = AMINO_ACID.get(codon, "X")
        if column == size - 1:
            return SPLICED_SCORING.stop_bonus if residue == "*" else -64
        if column == 0 and codon == "ATG":
            return SPLICED_SCORING.start_bonus
        return (
            -SPLICED_SCORING.premature_stop_cost
            if residue == "*"
            else scores[column][AMINO_ACIDS.find(residue) + 1]
        )

    donors = {
        n: site(signals.donor, n - 3) for n in range(20, len(bases) - 20) if bases[n : n + 2] in ("GT", "GC")
    }
    cells, inserted = np.zeros((2, len(bases), size + 1), int)  # the last column stands for column -1
    for row in range(20, len(bases) - 19):
        codon, deleted = bases[row - 3 : row], 0
        for column in range(size):
            extension = 1 + SPLICED_SCORING.premature_stop_cost * (AMINO_ACID.get(codon) == "*")
            inserted[row, column] = max(
                0, max(inserted[row - 3, column], cells[row - 3, column] - 11 * SCALE) - extension * SCALE
            )
            deleted = max(deleted, cells[row, column - 1] - 11 * SCALE) - SCALE
            slipped = max(cells[row - slip, column - back] for slip in (1, 2) for back in (0, 1))
            options = [
                cells[row - 3, column - 1] + match(codon, column) * SCALE,
                inserted[row, column],
                deleted,
            ]
            options.append(slipped - SPLICED_SCORING.frameshift_cost * SCALE)
            for phase in range(3):
                end, last = row - (3 - phase) % 3, column - (phase > 0)
                if bases[end - 2 : end] == "AG":
                    length = known.get((last + 1, phase))
                    cost = (SPLICED_SCORING.known_intron_cost if length else signals.new_intron_cost) - site(
                        signals.acceptor, end - 14
                    )
                    rate = (
                        2 * SCALE // (length + 100)
                        if length
                        else 1 + 2 * SCALE // max(signals.mean_intron, 100)
                    )
                    options += [
                        cells[start - phase, last] + (donor - cost) * SCALE - rate * (end - start)
                        for start, donor in donors.items()
                        if start <= row - 2 - signals.min_intron
                    ]
            cells[row, column] = max(0, *options)
    return cells.max() // SCALE


@given(st.integers(0, 10**6), st.sampled_from([0.05, 0.3]))
def test_the_score_is_that_of_the_recurrence(seed, rate):
    chance = random.Random(seed)
    gene = make_gene("g", seed, [chance.randint(36, 42), chance.randint(3, 30), 30], strand="+")
    (other,) = laid_out(evolved([gene], rate, seed))[0].values()
    other = other[:-15] + chance.choice(["", "A", "AC", "GCCTAGGCC", "GCC"]) + other[-15:]
    inputs = inputs_of([gene], [other])
    alignments = align_cds(inputs, np.array([0]), one_chain((0, 0, 12)))
    assert alignments.totals.score[0] == best_score(other, inputs.source, inputs.signals)
    cigar = AlignedCds(alignments, 0).cigar()
    ends = [end for own in cigar if own.kind != IN_FRAME_STOP for end in (own.start, own.end)]
    assert ends == sorted(ends)


def test_the_cigar_has_positions_on_the_strand_and_skips_a_split_codon():
    gene = make_gene("g", 1, [100, 200], strand="+")
    second = 100 + len(gene.pieces[1][1])
    inputs = inputs_of([gene], ["C" * 1000, gene])
    alignments = align_cds(inputs, np.array([0]), one_chain((0, 1000, 90)))
    assert AlignedCds(alignments, 0).cigar() == [
        (MATCH, 1000, 1099, 0),
        (INTRON, 1100, 1000 + second, 33),
        (MATCH, 1002 + second, 1200 + second, 34),
    ]
    assert (alignments.totals.aligned[0], alignments.totals.identical[0]) == (98, 98)


def test_a_band_of_too_many_cells_is_not_filled():
    gene = make_gene("g", 1, [300], strand="+")
    alignments = align_cds(inputs_of([gene], [gene]), np.array([0]), one_chain((0, 0, 90)), max_cells=1000)
    assert (alignments.totals.score[0], AlignedCds(alignments, 0).cigar()) == (BAND_TOO_LARGE, [])
