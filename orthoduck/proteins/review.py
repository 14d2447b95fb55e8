"""Say in one line what an annotation holds, and why many of its proteins have stops, if they do."""

import logging

import numpy as np

from orthoduck.errors import InputError
from orthoduck.proteins.codons import Gather, Proteins, Spliced, translate
from orthoduck.proteins.genetic_codes import KNOWN_CODES
from orthoduck.readers.annotations.records import Annotation, Coding, counted

_FAULTS = {
    "has_inner_stop": "with a stop codon inside",
    "has_partial_codon": "with a partial codon",
    "has_unknown_code": "with an unknown genetic code (the standard one was used)",
}
_FEWEST_FAULTY, _FAULTY_SHARE = 3, 0.1  # both together are more than a genome's broken genes
_MOST_TRIED = 500  # of the faulty coding sequences
_MENDED_SHARE = 0.7  # of those, by the cause that is named
_COMMON_CODES = (1, 4, 6, 2, 5)


def review_annotation(
    annotation: Annotation, gather: Gather, title: str, code_option: str, *, is_strict: bool = False
) -> Proteins:
    """Also settles the phases that the annotation does not give. Gives the protein of each coding gene.

    If `is_strict`, it refuses an annotation most of whose proteins have stops.
    """
    log, genes = logging.getLogger("orthoduck"), annotation.genes
    coding_genes = [(gene, coding) for gene in genes if (coding := gene.longest_coding)]
    codings = [coding for _, coding in coding_genes]
    proteins = translate(codings, gather)
    if others := [coding for gene in genes for coding in gene.codings if not coding.is_phased]:
        translate(others, gather)
    log.info(f"{title} has {_summary(annotation, proteins)}")
    if unknown := np.count_nonzero(proteins.has_unknown_code):
        log.warning(
            f"{annotation.path}: the transl_table of {counted(int(unknown), 'protein')} is not NCBI's, so "
            f"the standard code was used. Correct it, or give {code_option}."
        )
    is_meant_whole = np.array(["pseudo" not in (gene.biotype or "") for gene, _ in coding_genes], bool)
    faulty, total = np.flatnonzero(proteins.has_inner_stop & is_meant_whole), np.count_nonzero(is_meant_whole)
    if len(faulty) >= max(_FEWEST_FAULTY, _FAULTY_SHARE * total):
        tried = faulty[:: 1 + len(faulty) // _MOST_TRIED]
        cause = _cause([codings[index] for index in tried], proteins.genetic_code[tried], gather, code_option)
        problem = f"{len(faulty):,} of {total:,} proteins have a stop codon inside. {cause}"
        if is_strict and 2 * len(faulty) > total:
            raise InputError(annotation.path, problem)
        log.warning(f"{annotation.path}: {problem}")
    return proteins


def _summary(annotation: Annotation, proteins: Proteins) -> str:
    is_faulty = np.array([getattr(proteins, fault) for fault in _FAULTS])
    counts = zip(is_faulty.sum(axis=1), _FAULTS.values(), strict=True)
    faults = ", ".join(f"{count:,} {words}" for count, words in counts if count)
    left_out = ", ".join(f"{counted(n, what)} {why}" for (what, why), n in annotation.left_out.items() if n)
    return (
        f"{counted(len(annotation.genes), 'gene')}: {is_faulty.shape[1]:,} coding, "
        f"{np.count_nonzero(~is_faulty.any(axis=0)):,} translated cleanly{faults and ', '}{faults}."
        f"{left_out and f' Left out: {left_out}.'}"
    )


def _cause(codings: list[Coding], codes: np.ndarray, gather: Gather, code_option: str) -> str:
    """Try each explanation on the faulty coding sequences, and name the one that mends most of them."""
    spliced = Spliced.of_codings(codings, gather)
    phases = np.array([coding.parts[0].phase for coding in codings])
    enough = _MENDED_SHARE * len(codings)
    frames = [spliced.read(np.full_like(phases, phase), codes) for phase in range(3)]
    is_open = np.array([~frame.has_inner_stop for frame in frames])
    left_over = np.diff(spliced.bounds) % 3
    ends_at_stop = np.array([frame.ends_at_stop & (left_over == at) for at, frame in enumerate(frames)])
    if np.count_nonzero((is_open & ends_at_stop).any(axis=0)) >= enough:
        return "Most read through in another frame, so the phases are probably wrong. Write a dot for each."
    # A code without stops would mend anything, so the closing stop codons must stay stops.
    mended, opened = {}, {}
    for code in dict.fromkeys((*_COMMON_CODES, *KNOWN_CODES)):
        proteins = spliced.read(phases, np.full_like(codes, code))
        mended[code] = np.count_nonzero(~proteins.has_inner_stop & proteins.ends_at_stop)
        opened[code] = np.count_nonzero(~proteins.has_inner_stop)
    if (most := max(mended.values())) >= enough:
        best, *others = (str(code) for code, count in mended.items() if count == most)
        rivals = f" (or {', '.join(others)})" if others else ""
        return f"Most read through with the genetic code {best}{rivals}. Try {code_option} {best}."
    if np.count_nonzero(is_open.any(axis=0)) >= enough:
        return (
            "Most read through in another frame, but do not end with a stop codon there. Check the "
            "phases, and whether the positions are off by one: counted from 0, or for another assembly."
        )
    for code in _COMMON_CODES:  # some files leave the stop codons out
        if opened[code] >= enough:
            return f"Most read through with the genetic code {code}. Try {code_option} {code}."
    return (
        "No other genetic code or frame mends most of them, so this may be for another assembly. "
        "Check that it was made for this genome."
    )
