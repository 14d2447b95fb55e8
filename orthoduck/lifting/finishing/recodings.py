"""A `transl_except` holds in the target only while its codon is still one that needs it."""

from dataclasses import replace

from orthoduck.lifting.bases import GenomeBases
from orthoduck.lifting.inputs import LiftInputs
from orthoduck.proteins.codons import Spliced
from orthoduck.readers.annotations.records import Cds, Recoding

_STOP_CODONS = ("TAA", "TAG", "TGA")
# Beside the source's own codon. A poly(A) tail completes T and TA to a stop codon.
_RECODABLE = {"sec": ("TGA",), "pyl": ("TAG",), "term": ("T", "TA"), "other": _STOP_CODONS}


def check_recodings(inputs: LiftInputs, source: Cds, lifted: Cds) -> None:
    """Drop the others from `lifted`."""
    in_source = {
        (recoding.amino_acid, codon) for recoding, codon in _codons(inputs.source.genome, source).items()
    }
    lifted.transl_except = tuple(
        recoding
        for recoding, codon in _codons(inputs.target, lifted).items()
        if (recoding.amino_acid, codon) in in_source
        or codon in _RECODABLE.get(recoding.amino_acid.lower(), ())
    )


def _codons(genome: GenomeBases, cds: Cds) -> dict[Recoding, str]:
    """The bases of each recoded codon that lies in frame."""
    bases = Spliced.of_cdss([cds], genome.gather).bases.tolist()
    codons = {}
    for recoding in cds.transl_except:
        for before, _ in replace(cds, transl_except=(recoding,)).recoded():
            codons[recoding] = "".join("ACGTN"[min(base, 4)] for base in bases[before : before + 3])
    return codons
