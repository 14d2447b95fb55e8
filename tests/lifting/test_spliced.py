"""The spliced aligner against its recurrence, written out cell by cell."""

import random

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from orthoduck.alignment.blosum import AMINO_ACIDS
from orthoduck.lifting import signals as sites
from orthoduck.lifting import spliced, tracing
from orthoduck.lifting.aligning import align_chains
from orthoduck.lifting.assembly import Assembly, Tracks
from orthoduck.lifting.chains import Anchors, Chains
from orthoduck.lifting.source import prepare_source
from orthoduck.readers.annotations.records import Coding, Gene, Part, Transcript
from tests.alignment.test_protein_pairs import corrected_scores
from tests.helpers import fewer_examples
from tests.lifting.genomes import evolved, laid_out, make_gene
from tests.orthology.genomes import AMINO_ACID

SCALE = spliced.SCALE


def assembly(letters):
    codes = np.array(["NACGT".index(letter) for letter in letters], np.uint8)
    tracks = Tracks(codes, np.array([0, len(codes)]), np.zeros(1, bool))
    return Assembly(["chr"], 0, np.array([len(codes)]), tracks, [[]])


def best_score(letters, source, signals):
    protein, exons = source.templates.residues.astype(int), source.exons(0).tolist()
    scores, size, letters = (
        corrected_scores(protein).tolist(),
        len(protein) + 1,
        "N" * 20 + letters + "N" * 20,
    )
    known = {divmod(b[2], 3): b[0] - a[1] for a, b in zip(exons, exons[1:], strict=False)}  # noqa: RUF007

    def site(weights, first):
        total = sum(weights[n, "NACGT".index(letters[first + n])] for n in range(len(weights) - 1))
        return max(sites.WORST_SITE, min(0, total - weights[-1, 0]))

    def match(codon, column):
        letter = AMINO_ACID.get(codon, "X")
        if column == size - 1:
            return spliced.STOP_BONUS if letter == "*" else -64
        if column == 0 and codon == "ATG":
            return spliced.START_BONUS
        return -spliced.INNER_STOP if letter == "*" else scores[column][AMINO_ACIDS.find(letter) + 1]

    donors = {
        n: site(signals.donor, n - 3)
        for n in range(20, len(letters) - 20)
        if letters[n : n + 2] in ("GT", "GC")
    }
    cells, inserted = np.zeros((2, len(letters), size + 1), int)  # the last column stands for column -1
    for row in range(20, len(letters) - 19):
        codon, deleted = letters[row - 3 : row], 0
        for column in range(size):
            extension = 1 + spliced.INNER_STOP * (AMINO_ACID.get(codon) == "*")
            inserted[row, column] = max(
                0, max(inserted[row - 3, column], cells[row - 3, column] - 11 * SCALE) - extension * SCALE
            )
            deleted = max(deleted, cells[row, column - 1] - 11 * SCALE) - SCALE
            slipped = max(cells[row - bases, column - back] for bases in (1, 2) for back in (0, 1))
            options = [
                cells[row - 3, column - 1] + match(codon, column) * SCALE,
                inserted[row, column],
                deleted,
            ]
            options.append(slipped - spliced.FRAMESHIFT * SCALE)
            for phase in range(3):
                end, last = row - (3 - phase) % 3, column - (phase > 0)
                if letters[end - 2 : end] == "AG":
                    length = known.get((last + 1, phase))
                    cost = (spliced.KNOWN_INTRON if length else signals.new_intron_cost) - site(
                        signals.acceptor, end - 14
                    )
                    rate = (
                        2 * SCALE // (length + 100)
                        if length
                        else 1 + 2 * SCALE // max(signals.usual_intron, 100)
                    )
                    options += [
                        cells[start - phase, last] + (donor - cost) * SCALE - rate * (end - start)
                        for start, donor in donors.items()
                        if start <= row - 2 - signals.shortest_intron
                    ]
            cells[row, column] = max(0, *options)
    return cells.max() // SCALE


@fewer_examples(3)
@given(st.integers(0, 10**6), st.sampled_from([0.05, 0.3]))
def test_the_score_is_that_of_the_recurrence(seed, rate):
    chance = random.Random(seed)
    gene = make_gene("g", seed, [chance.randint(36, 42), chance.randint(3, 30), 30], strand="+")
    (letters,), (_, _, pieces, _) = laid_out([gene])[0].values(), laid_out([gene])[1]["g"]
    coding = Coding("c", [Part("chr", start - 1, end, 1) for start, end in pieces])
    coding.start_at(0)
    model = Gene(
        "g", "chr", 0, len(letters), 1, transcripts=[Transcript(None, "mRNA", 0, len(letters), [coding])]
    )
    source = prepare_source([model], assembly(letters))
    signals = sites.learn_signals(source)
    (other,) = laid_out(evolved([gene], rate, seed))[0].values()
    other = other[:-15] + chance.choice(["", "A", "AC", "GCCTAGGCC", "GCC"]) + other[-15:]
    chains = Chains(Anchors.of_rows([[0, 0, 0, 0, 12, 50, 0]]), np.array([0, 1]))
    paths = align_chains(source.templates, np.array([0]), chains, assembly(other).tracks, signals, 1)
    assert paths.totals[0, tracing.SCORE] == best_score(other, source, signals)
    ends = paths.events[::-1][paths.events[::-1, 0] != tracing.STOP_CODON, 1:3].ravel()
    assert (np.diff(ends) >= 0).all()
