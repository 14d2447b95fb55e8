"""The reference CDS: the proteins to align, and where their introns lie in the source."""

from typing import NamedTuple

import numpy as np

NO_CDS = -1


class ReferenceExons(NamedTuple):
    start: np.ndarray  # in the gene
    end: np.ndarray
    offset: np.ndarray  # the coding bases before it, from the first whole codon, so it may be negative


class ReferenceCds(NamedTuple):
    residues: np.ndarray  # the proteins end to end
    bounds: np.ndarray  # CDS n has the residues from bounds[n] to bounds[n + 1]
    exons: ReferenceExons
    exon_bounds: np.ndarray  # likewise
    gene: np.ndarray
    genetic_code: np.ndarray
    starts_in_frame: np.ndarray  # it opens with a whole codon, which need not be a start codon
    has_stop: np.ndarray
