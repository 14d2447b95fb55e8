"""The listings, read as the paper's supplement says to read them."""

from itertools import product

import pytest

from orthoduck import OrthoduckError
from tests.exports.samples import REPEATS1, REPEATS2, exported, true_matches
from tests.helpers import compare, reverse_complement

JOINED = {
    genome: "N".join(records.values()).upper() for genome, records in (("1", REPEATS1), ("2", REPEATS2))
}


def parse(line):
    label, maxmer, *rest = line.split(" ")
    length, letters = maxmer.split(":")
    assert len(letters) == int(length)
    counts = tuple(map(int, rest.pop(0).split(":"))) if rest[0].count(":") == 3 else None
    places = [site.split(":") for site in rest]
    return label[0], letters, counts, [[int(at) for genome, at in places if genome == side] for side in "12"]


def search(genome, letters):
    """The context of each occurrence, by its position from 1 along its own strand."""
    found = {}
    for sign, strand in ((1, JOINED[genome]), (-1, reverse_complement(JOINED[genome]))):
        text, at = f"N{strand}N", 0
        while (at := text.find(letters, at + 1)) > 0:
            found[sign * at] = text[at - 1], text[at + len(letters)]
    return found


def shares_a_letter(context, other):
    return any(a == b != "N" for a, b in zip(context, other, strict=True))


def test_s1_2_lists_and_counts_every_occurrence(repeats):
    maxmers = set()
    for kind, letters, counts, sites in map(parse, exported(repeats, "s1.2").splitlines()):
        one, two = search("1", letters), search("2", letters)
        assert [sorted(side) for side in sites] == [sorted(one), sorted(two)]
        nested1 = sum(any(shares_a_letter(a, b) for b in two.values()) for a in one.values())
        nested2 = sum(any(shares_a_letter(a, b) for a in one.values()) for b in two.values())
        assert counts == (len(one), nested1, len(two), nested2)
        pooled = [*one.values(), *two.values()]
        is_local = any(shares_a_letter(a, b) for place, a in enumerate(pooled) for b in pooled[:place])
        assert kind == "SL"[is_local]
        maxmers.add(min(letters, reverse_complement(letters)))
    words = {REPEATS1[m[0]][m[1] : m[1] + m[4]] for matches in true_matches() for m in matches}
    assert maxmers == {min(word, reverse_complement(word)) for word in words}


def test_the_pairs_on_each_line_of_s1_1_are_the_nems(repeats):
    def forward(genome, position, length):
        return position - 1 if position > 0 else len(JOINED[genome]) + position + 1 - length

    found = {
        (forward("1", one, len(letters)), forward("2", two, len(letters)), len(letters), one * two > 0)
        for _, letters, _, sites in map(parse, exported(repeats, "s1.1").splitlines())
        for one, two in product(*sites)
    }
    before = {
        name: JOINED[g].index(text.upper())
        for g, r in (("1", REPEATS1), ("2", REPEATS2))
        for name, text in r.items()
    }
    assert found == {(before[m[0]] + m[1], before[m[2]] + m[3], m[4], m[5] == "+") for m in true_matches()[0]}


def test_a_filter_keeps_the_whole_line_of_each_maxmer_with_such_a_match(repeats):
    chosen = [m for m in true_matches()[1] if m[0] == "chrA" and m[6] == 5]
    words = {REPEATS1["chrA"][m[1] : m[1] + m[4]] for m in chosen}
    words |= set(map(reverse_complement, words))
    expected = [line for line in exported(repeats, "s1.2").splitlines() if parse(line)[1] in words]
    assert exported(repeats, "s1.2", region1="chrA", categories=5).splitlines() == expected != []


def test_s1_1_needs_only_the_non_nested_occurrences(repeats, tmp_path):
    pair = compare(tmp_path, REPEATS1, REPEATS2, keep="non-nested", threads=1)
    lines = [sorted(map(parse, exported(either, "s1.1").splitlines())) for either in (pair, repeats)]
    assert lines[0] == lines[1]
    with pytest.raises(OrthoduckError, match="--keep all"):
        pair.export("s1.2")
