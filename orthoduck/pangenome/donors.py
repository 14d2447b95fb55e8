"""Choose the donors of a bare assembly: the annotated relatives whose genes are lifted to it.

The k-mers of each relative's sketch are sought in the assembly's six frames, as `mash screen` does.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from orthoduck.pangenome.relatives import kmer_hashes
from orthoduck.parameters.pangenome import BARE_ASSEMBLIES, GENOME_SKETCH
from orthoduck.proteins.codons import NO_CODON, Gather
from orthoduck.proteins.genetic_codes import TABLES, UNKNOWN

_BLOCK = 1 << 20  # bases
_NO_BASE = 64  # raises the number of any codon that holds it to NO_CODON or more
_BASE_OF_LETTER = np.full(256, _NO_BASE, np.int16)
_BASE_OF_LETTER[list(b"ACGTacgt")] = [0, 1, 2, 3] * 2
_CODONS = np.arange(NO_CODON)
_REVERSE_COMPLEMENTS = (NO_CODON - 1) ^ ((_CODONS & 3) << 4 | _CODONS & 12 | _CODONS >> 4)


def hashes_in_six_frames(
    wanted: np.ndarray, lengths: dict[str, int], gather: Gather, genetic_code: int
) -> np.ndarray:
    """Those of the rising hashes `wanted` whose k-mers the assembly encodes."""
    if not len(wanted):
        return wanted
    forward = np.append(TABLES[genetic_code], np.uint8(UNKNOWN))
    reverse = np.append(TABLES[genetic_code][_REVERSE_COMPLEMENTS], np.uint8(UNKNOWN))
    is_found = np.zeros(len(wanted), bool)
    for bases in _blocks(lengths, gather):
        codons = np.minimum(16 * bases[:-2] + 4 * bases[1:-1] + bases[2:], NO_CODON)  # one at each base
        for strand in (forward.take(codons), reverse.take(codons)[::-1]):
            for frame in range(3):
                hashes = kmer_hashes(np.ascontiguousarray(strand[frame::3]), int(wanted[-1]))
                places = np.searchsorted(wanted, hashes)
                is_found[places[wanted[places] == hashes]] = True
    return wanted[is_found]


def _blocks(lengths: dict[str, int], gather: Gather) -> Iterator[np.ndarray]:
    """Numbers of bases. Every k-mer lies whole in some block, and an unknown base follows each sequence."""
    overlap = 3 * GENOME_SKETCH.kmer_length - 1
    batches: list[list[tuple[str, int, int]]] = []
    room = 0
    for name, length in lengths.items():
        for start in range(0, length - overlap, _BLOCK):
            if room <= 0:
                batches.append([])
                room = _BLOCK
            end = min(start + _BLOCK + overlap, length)
            batches[-1].append((name, start, end))
            room -= end - start
    for batch in batches:
        names, first, last = zip(*batch, strict=True)
        starts, ends = np.array(first, np.int64), np.array(last, np.int64)
        bases = _BASE_OF_LETTER.take(gather(names, starts, ends))
        yield np.insert(bases, np.cumsum(ends - starts), _NO_BASE)


def shared_fraction(sketch: np.ndarray, found: np.ndarray) -> float:
    """Of a genome's k-mers, those in the assembly. `found` rises."""
    if not len(sketch) or not len(found):
        return 0.0
    places = np.minimum(np.searchsorted(found, sketch), len(found) - 1)
    return np.count_nonzero(found[places] == sketch) / len(sketch)


def nearest_donor(fractions: Sequence[float], residues: Sequence[int]) -> int | None:
    """The relative with the highest shared fraction, and of those the largest. None if all are too distant.

    An annotated plasmid may lie whole in the assembly, so a genome that explains little of it is passed over.
    """
    explained = {
        genome: fraction * residues[genome]
        for genome, fraction in enumerate(fractions)
        if fraction >= BARE_ASSEMBLIES.min_shared_kmers
    }
    cutoff = BARE_ASSEMBLIES.min_explained * max(explained.values(), default=0)
    large = [genome for genome in explained if explained[genome] >= cutoff]
    return max(large, key=lambda genome: (fractions[genome], residues[genome]), default=None)


def further_donor(
    fractions: Sequence[float], sketches: Sequence[np.ndarray], unexplained: np.ndarray
) -> int | None:
    """The relative with the most k-mers that lie in the assembly, but in no gene that it has yet."""
    new_kmers = {
        genome: round(shared_fraction(sketch, unexplained) * len(sketch))
        for genome, sketch in enumerate(sketches)
        if fractions[genome] >= BARE_ASSEMBLIES.min_shared_kmers
    }
    useful = [genome for genome, count in new_kmers.items() if count >= BARE_ASSEMBLIES.min_new_kmers]
    return max(useful, key=lambda genome: (new_kmers[genome], fractions[genome]), default=None)
