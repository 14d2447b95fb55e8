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


def _occurrences(genome, word, strands):
    """Each oriented occurrence as (chrom, start, strand, its left and right bases, with None for NULL)."""
    for chrom, bases in genome.items():
        for strand in "+-" if strands == "both" else "+":
            oriented = bases.upper() if strand == "+" else reverse_complement(bases.upper())
            text, at = f"N{oriented}N", 0
            while (at := text.find(word, at + 1)) >= 0:
                start = at - 1 if strand == "+" else len(bases) - (at - 1) - len(word)
                around = text[at - 1], text[at + len(word)]
                yield chrom, start, strand, tuple(base if base in "ACGT" else None for base in around)


def contexts(genome, word, strands):
    return [context for *_, context in _occurrences(genome, word, strands)]


def _sides(contexts):
    return Counter((side, base) for context in contexts for side, base in enumerate(context) if base)


def labelled_occurrences(genomes, word, strands):
    """Each occurrence of a maxmer as (genome, chrom, start, length, strand, class)."""
    found = [contexts(genome, word, strands) for genome in genomes]
    is_super = all(count == 1 for count in _sides(found[0] + found[1]).values())
    for number, genome in enumerate(genomes):
        in_other_genome = _sides(found[1 - number])
        for chrom, start, strand, context in _occurrences(genome, word, strands):
            if is_super:
                label = "unique super" if len(found[number]) == 1 else "non-unique super"
            else:
                label = "nested local" if _sides([context]) & in_other_genome else "non-nested local"
            yield number + 1, chrom, start, len(word), strand, label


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
