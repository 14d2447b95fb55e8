"""Translate an annotation, say in one line what it holds, and why many proteins are faulty if they are."""

import logging
from collections.abc import Sequence

import numpy as np

from orthoduck.errors import InputError
from orthoduck.parameters.reading import GENETIC_CODES
from orthoduck.proteins.code_fitting import CodonUsage, find_codes
from orthoduck.proteins.codons import Gather, Proteins, Spliced, first_phases, translate, translate_spliced
from orthoduck.proteins.genetic_codes import STANDARD, UNKNOWN
from orthoduck.readers.annotations.records import Annotation, Cds, counted, examples

_MOST_TRIED = 500  # of the broken CDSs, to word a message
_MASKED_SHARE = 0.01  # of the genes, for a warning; the gaps of a draft assembly hide fewer
_logger = logging.getLogger("orthoduck")


def review_annotation(
    annotation: Annotation,
    gather: Gather,
    title: str,
    code_option: str,
    *,
    is_strict: bool = False,
    is_one_of_many: bool = False,
) -> Proteins:
    """Give the protein of each coding gene. Settles the phases and genetic codes that are not stated.

    If `is_strict`, it refuses an annotation most of whose proteins have stop codons inside.
    If it `is_one_of_many`, the option would set the code of the others too.
    """
    coding_genes = [(gene, cds) for gene in annotation.genes if (cds := gene.longest_cds)]
    cdss = [cds for _, cds in coding_genes]
    is_functional = np.array(["pseudo" not in (gene.biotype or "") for gene, _ in coding_genes], bool)
    spliced = Spliced.of_cdss(cdss, gather)
    _settle_codes(annotation, cdss, spliced, is_functional, code_option)
    proteins = translate_spliced(cdss, spliced)
    if unphased := [cds for gene in annotation.genes for cds in gene.cdss if not cds.is_phased]:
        translate(unphased, gather)
    _logger.info(f"{title} has {_summary(annotation, proteins)}")
    _warn_of_unknown_codes(annotation, proteins, code_option)
    _warn_of_masking(annotation, proteins)
    _warn_of_lost_stops(annotation, cdss, spliced, proteins, code_option)

    broken = np.flatnonzero(proteins.has_inner_stop & is_functional)
    total = np.count_nonzero(is_functional)
    if len(broken) >= max(GENETIC_CODES.min_broken, GENETIC_CODES.min_broken_in_genome * total):
        tried = broken[:: 1 + len(broken) // _MOST_TRIED]
        remedy = "Write transl_table={} on its CDSs." if is_one_of_many else f"Try {code_option} {{}}."
        cause = _cause([cdss[index] for index in tried], proteins.genetic_code[tried], gather, remedy)
        problem = f"{len(broken):,} of {total:,} proteins have a stop codon inside. {cause}"
        if is_strict and 2 * len(broken) > total:
            raise InputError(annotation.path, problem)
        _logger.warning(f"{annotation.path}: {problem}")
    return proteins


def _settle_codes(
    annotation: Annotation, cdss: Sequence[Cds], spliced: Spliced, is_functional: np.ndarray, option: str
) -> None:
    """Give the code that their codons show to the CDSs that state none."""
    evidence = [
        index
        for index, cds in enumerate(cdss)
        if cds.genetic_code is None
        and is_functional[index]
        and all(codon.amino_acid == "TERM" for codon in cds.transl_except)
    ]
    found = find_codes(cdss, spliced, evidence) if evidence else {}
    if not found:
        return
    for gene in annotation.genes:
        for cds in gene.cdss:
            fit = found.get(cds.parts[0].sequence, found.get(None))
            if fit and cds.genetic_code is None:
                cds.genetic_code = fit.code
    choices = [f"{fit} for {sequence or 'the genome'}" for sequence, fit in found.items()]
    _logger.warning(
        f"{annotation.path}: it states no genetic code, so the one that its stop codons show is used: "
        f"{examples(choices)}. To choose another, state transl_table or give {option}."
    )


def _summary(annotation: Annotation, proteins: Proteins) -> str:
    faults = {
        "with a stop codon inside": proteins.has_inner_stop,
        "with a partial codon": proteins.has_partial_codon,
        "with an unknown genetic code (the standard one was used)": proteins.has_unknown_code,
        "mostly of unknown bases": _is_mostly_unknown(proteins),
    }
    is_clean = ~np.any(list(faults.values()), axis=0)
    counts = [f"{len(is_clean):,} coding", f"{np.count_nonzero(is_clean):,} translated cleanly"]
    counts += [f"{np.count_nonzero(has):,} {fault}" for fault, has in faults.items() if has.any()]
    summary = f"{counted(len(annotation.genes), 'gene')}: {', '.join(counts)}."
    left_out = [
        f"{counted(count, what)} {why}" for (what, why), count in annotation.left_out.items() if count
    ]
    if left_out:
        summary += f" Left out: {', '.join(left_out)}."
    return summary


def _is_mostly_unknown(proteins: Proteins) -> np.ndarray:
    unknown_before = np.searchsorted(np.flatnonzero(proteins.residues == UNKNOWN), proteins.bounds)
    return np.asarray(2 * np.diff(unknown_before) > np.diff(proteins.bounds))


def _warn_of_masking(annotation: Annotation, proteins: Proteins) -> None:
    masked = int(np.count_nonzero(_is_mostly_unknown(proteins)))
    if masked > _MASKED_SHARE * len(proteins.genetic_code):
        _logger.warning(
            f"{annotation.path}: the genome has N for most bases of {counted(masked, 'coding gene')}. "
            "If it is hard-masked, give the unmasked or soft-masked one."
        )


def _warn_of_unknown_codes(annotation: Annotation, proteins: Proteins, code_option: str) -> None:
    if unknown := int(np.count_nonzero(proteins.has_unknown_code)):
        _logger.warning(
            f"{annotation.path}: the transl_table of {counted(unknown, 'protein')} is not NCBI's, so "
            f"the standard code was used. Correct it, or give {code_option}."
        )


def _warn_of_lost_stops(
    annotation: Annotation, cdss: Sequence[Cds], spliced: Spliced, proteins: Proteins, code_option: str
) -> None:
    """A code with too few stop codons breaks no protein. It shows only at their ends."""
    open_ended = np.flatnonzero(~proteins.ends_at_stop & (proteins.genetic_code != STANDARD)).tolist()
    cutoff = max(GENETIC_CODES.min_broken, GENETIC_CODES.min_broken_in_genome * len(cdss))
    if (
        len(open_ended) >= cutoff
        and (lost := CodonUsage(cdss, spliced, open_ended).closed(STANDARD)) >= cutoff
    ):
        _logger.warning(
            f"{annotation.path}: {lost:,} of {len(cdss):,} proteins end at a standard stop codon, which "
            f"their genetic code reads as an amino acid. Check transl_table, or leave out {code_option}."
        )


def _cause(cdss: list[Cds], codes: np.ndarray, gather: Gather, code_remedy: str) -> str:
    """Try each explanation on the broken CDSs, and name the one that mends most of them."""
    spliced = Spliced.of_cdss(cdss, gather)
    enough = GENETIC_CODES.min_mended * len(cdss)
    opens_in_a_frame, closes_in_a_frame = np.zeros((2, len(cdss)), bool)
    for phase in range(3):
        frame = spliced.translate(np.full_like(first_phases(cdss), phase), codes)
        ends_at_stop = frame.ends_at_stop & (spliced.lengths % 3 == phase)
        opens_in_a_frame |= ~frame.has_inner_stop
        closes_in_a_frame |= ~frame.has_inner_stop & ends_at_stop
    if np.count_nonzero(closes_in_a_frame) >= enough:
        return "Most read through in another frame, so the phases are probably wrong. Write a dot for each."
    usage = CodonUsage(cdss, spliced, range(len(cdss)))
    best = usage.best_code()
    code_advice = f"Most read through with the genetic code {best}. {code_remedy.format(best.code)}"
    code_mends = np.count_nonzero(usage.inner_stops(best.code) == 0) >= enough
    if code_mends and usage.closed(best.code) >= enough:
        return code_advice
    if np.count_nonzero(opens_in_a_frame) >= enough:
        return (
            "Most read through in another frame, but do not end with a stop codon there. Check the "
            "phases, and whether the positions are off by one: counted from 0, or for another assembly."
        )
    if code_mends:  # some files leave the stop codons out
        return code_advice
    return (
        "No other genetic code or frame mends most of them, so this may be for another assembly. "
        "Check that it was made for this genome."
    )
