"""NCBI's translation tables. An amino acid's code is its place in AMINO_ACIDS, from 1."""

import itertools
from collections.abc import Container, Iterable

import numpy as np

from orthoduck.alignment.blosum import AMINO_ACIDS
from orthoduck.errors import OrthoduckError

UNKNOWN, STOP = 0, len(AMINO_ACIDS) + 1
STANDARD = 1
_CODONS = ["".join(codon) for codon in itertools.product("ACGT", repeat=3)]
_STANDARD_MEANINGS = "KNKNTTTTRSRSIIMIQHQHPPPPRRRRLLLLEDEDAAAAGGGGVVVV*Y*YSSSS*CWCLFLF"
# How each table differs from the standard one.
_DIFFERENCES = {
    1: "",
    2: "AGA* AGG* ATAM TGAW",
    3: "ATAM CTAT CTCT CTGT CTTT TGAW",
    4: "TGAW",
    5: "AGAS AGGS ATAM TGAW",
    6: "TAAQ TAGQ",
    9: "AAAN AGAS AGGS TGAW",
    10: "TGAC",
    11: "",
    12: "CTGS",
    13: "AGAG AGGG ATAM TGAW",
    14: "AAAN AGAS AGGS TAAY TGAW",
    15: "TAGQ",
    16: "TAGL",
    21: "AAAN AGAS AGGS ATAM TGAW",
    22: "TAGL TCA*",
    23: "TTA*",
    24: "AGAS AGGK TGAW",
    25: "TGAG",
    26: "CTGA",
    27: "TAAQ TAGQ TGAW",
    28: "TAAQ TAGQ TGAW",
    29: "TAAY TAGY",
    30: "TAAE TAGE",
    31: "TAAE TAGE TGAW",
    32: "TAGW",
    33: "AGAS AGGK TAAY TGAW",
}
KNOWN_CODES = tuple(_DIFFERENCES)
# In these codes, a codon is an amino acid inside a CDS and a stop at its end.
STOPS_ONLY_AT_END = {27: ("TGA",), 28: ("TAA", "TAG", "TGA"), 31: ("TAA", "TAG")}
# The codons beside ATG that can start a protein.
_OTHER_STARTS = {
    1: "TTG CTG",
    2: "ATT ATC ATA GTG",
    3: "ATA GTG",
    4: "TTA TTG CTG ATT ATC ATA GTG",
    5: "TTG ATT ATC ATA GTG",
    9: "GTG",
    11: "TTG CTG ATT ATC ATA GTG",
    12: "CTG",
    13: "TTG ATA GTG",
    21: "GTG",
    23: "ATT GTG",
    24: "TTG CTG GTG",
    25: "TTG GTG",
    26: "CTG",
    32: "TTG CTG ATT ATC ATA GTG",
    33: "TTG CTG GTG",
}
START_CODONS = {code: ("ATG", *_OTHER_STARTS.get(code, "").split()) for code in KNOWN_CODES}
_NAMES = "ala arg asn asp cys gln glu gly his ile leu lys met phe pro ser thr trp tyr val term"
RESIDUE_OF_NAME = {name: residue for residue, name in enumerate(_NAMES.split(), start=1)}


def _table(differences: str) -> list[int]:
    meanings = dict(zip(_CODONS, _STANDARD_MEANINGS, strict=True))
    meanings |= {entry[:3]: entry[3] for entry in differences.split()}
    return [(AMINO_ACIDS + "*").index(meaning) + 1 for meaning in meanings.values()]


# By table number, and by codon as a number in base 4. Unknown tables read as the standard one.
TABLES = np.array([_table(_DIFFERENCES.get(code, "")) for code in range(max(KNOWN_CODES) + 1)], np.uint8)
# Likewise, whether a codon is a stop when it is the last of a CDS.
CLOSES = TABLES == STOP
for _code, _stops in STOPS_ONLY_AT_END.items():
    CLOSES[_code, [_CODONS.index(codon) for codon in _stops]] = True


def chosen_codes(codes: Iterable[int | None], annotated: Container[int]) -> dict[int, int]:
    """The codes given for genomes 1 and 2, checked."""
    chosen = {genome: code for genome, code in enumerate(codes, start=1) if code is not None}
    for genome, code in chosen.items():
        if code not in KNOWN_CODES:
            listing = ", ".join(map(str, KNOWN_CODES))
            raise OrthoduckError(f"There is no genetic code {code!r}. Choose among NCBI's: {listing}.")
        if genome not in annotated:
            raise OrthoduckError(
                f"--genetic-code{genome} applies to an annotation. Give --genes{genome} too."
            )
    return chosen
