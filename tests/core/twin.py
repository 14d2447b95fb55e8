"""The slow, obvious twin of the core: list every maximal match, then test the intervals for containment."""

from collections import Counter

from tests.helpers import reverse_complement


def _same(letters, at, other, other_at):
    inside = 0 <= at < len(letters) and 0 <= other_at < len(other)
    return inside and letters[at] == other[other_at] and letters[at] in "ACGT"


def maximal_matches(genome1, genome2, min_length, strands):
    """Yield (chrom1, start1, chrom2, start2, length, strand)."""
    for chrom1, letters1 in genome1.items():
        for chrom2, letters2 in genome2.items():
            for strand in "+-" if strands == "both" else "+":
                one, two = letters1.upper(), letters2.upper()
                two = two if strand == "+" else reverse_complement(two)
                for start1 in range(len(one) - min_length + 1):
                    start2 = -1
                    while (start2 := two.find(one[start1 : start1 + min_length], start2 + 1)) >= 0:
                        if _same(one, start1 - 1, two, start2 - 1):
                            continue
                        length = 0
                        while _same(one, start1 + length, two, start2 + length):
                            length += 1
                        if length >= min_length:
                            forward2 = start2 if strand == "+" else len(two) - start2 - length
                            yield chrom1, start1, chrom2, forward2, length, strand


def _embedded(intervals):
    return {
        (chrom, start, end)
        for chrom, start, end in intervals
        if any(c == chrom and s <= start and end <= e and (s, e) != (start, end) for c, s, e in intervals)
    }


def contexts(genome, word, strands):
    """The (left, right) letters of each oriented occurrence, with None for NULL."""
    found = []
    for letters in genome.values():
        for text in [letters.upper(), reverse_complement(letters.upper())][: 2 if strands == "both" else 1]:
            text, start = f"N{text}N", 0
            while (start := text.find(word, start + 1)) >= 0:
                around = text[start - 1], text[start + len(word)]
                found.append(tuple(letter if letter in "ACGT" else None for letter in around))
    return found


def _nem_category(genome1, genome2, word, strands):
    one, two = contexts(genome1, word, strands), contexts(genome2, word, strands)
    letters = Counter((side, letter) for pair in one + two for side, letter in enumerate(pair) if letter)
    return 4 if any(count > 1 for count in letters.values()) else 1 + (len(one) > 1) + (len(two) > 1)


def classified_matches(genome1, genome2, min_length, strands="both"):
    """Returns (nems, ems), each sorted, with the category as the last field."""
    matches = list(maximal_matches(genome1, genome2, min_length, strands))
    embedded1 = _embedded({(m[0], m[1], m[1] + m[4]) for m in matches})
    embedded2 = _embedded({(m[2], m[3], m[3] + m[4]) for m in matches})
    nems, ems = [], []
    for match in sorted(matches):
        chrom1, start1, chrom2, start2, length, _ = match
        inside = ((chrom1, start1, start1 + length) in embedded1) + (
            (chrom2, start2, start2 + length) in embedded2
        )
        if inside:
            ems.append((*match, 4 + inside))
        else:
            word = genome1[chrom1][start1 : start1 + length].upper()
            nems.append((*match, _nem_category(genome1, genome2, word, strands)))
    return nems, ems
