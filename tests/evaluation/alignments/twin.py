"""The definitions, base by base. A match is (chrom1, start1, chrom2, start2, length, strand)."""

import itertools

from tests.evaluation.alignments.cases import MIN_LENGTH, reverse_complement

MATCH_COLUMNS = ["chrom1", "start1", "chrom2", "start2", "length", "strand"]


def matches(frame):
    return set(frame[MATCH_COLUMNS].itertuples(index=False, name=None))


def exact_runs(case, min_length=MIN_LENGTH):
    runs = set()
    for aligned in case.alignments:
        columns = [
            (_is_exact(case, aligned, *pair), *pair) for pair in aligned.columns if pair != (None, None)
        ]
        for is_exact, same in itertools.groupby(columns, key=lambda column: column[0]):
            _, places1, places2 = zip(*same, strict=True)
            if is_exact and len(places1) >= min_length:
                runs.add(
                    (aligned.chrom1, min(places1), aligned.chrom2, min(places2), len(places1), aligned.strand)
                )
    return runs


def _is_exact(case, aligned, one, two):
    if one is None or two is None:
        return False
    letter1, letter2 = case.genome1[aligned.chrom1][one].upper(), case.genome2[aligned.chrom2][two].upper()
    return letter1 in "ACGT" and letter1 == (
        letter2 if aligned.strand == "+" else reverse_complement(letter2)
    )


def is_embedded(run, runs):
    def sites(match, at):
        return {(match[at], match[at + 1] + offset) for offset in range(match[4])}

    return any(sites(run, at) < sites(other, at) for other in runs for at in (0, 2))


def lower_case_sites(case, genome, *, aligned_only=False):
    sequences = (case.genome1, case.genome2)[genome - 1]
    sites = {
        (name, at) for name, text in sequences.items() for at, letter in enumerate(text) if letter.islower()
    }
    if aligned_only:
        sites &= {
            ((aligned.chrom1, aligned.chrom2)[genome - 1], column[genome - 1])
            for aligned in case.alignments
            for column in aligned.columns
        }
    return sites


def _base_pairs(match, masks):
    chrom1, start1, chrom2, start2, length, strand = match
    places2 = range(start2, start2 + length)[:: 1 if strand == "+" else -1]
    pairs = (((chrom1, start1 + offset), (chrom2, two)) for offset, two in enumerate(places2))
    return {(one, two) for one, two in pairs if one not in masks[0] and two not in masks[1]}


def concordance(nems, runs, masks, min_length):
    """(shared, nem, net) bases by strand, region and measure."""
    table = {}
    for strand, (region, mask) in itertools.product("+-", {"whole": ((), ()), "unmasked": masks}.items()):
        nem, net = ({m for m in each if m[5] == strand and m[4] >= min_length} for each in (nems, runs))
        table[strand, region, "identical matches"] = tuple(
            sum(len(_base_pairs(match, mask)) for match in each) for each in (nem & net, nem, net)
        )
        nem, net = ({pair for match in each for pair in _base_pairs(match, mask)} for each in (nem, net))
        table[strand, region, "base pairs"] = len(nem & net), len(nem), len(net)
    return table
