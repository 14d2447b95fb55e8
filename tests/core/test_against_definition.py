from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import orthoduck
from tests.core import twin
from tests.core.genomes import related_pair
from tests.helpers import compare, kept_open, match_rows, random_dna, reverse_complement

ENGINES = ["partitioned", "suffix-array"]
SEEDS = st.integers(0, 2**32)
STRANDS = st.sampled_from(["both", "both", "forward"])
KEEP_MODES = st.sampled_from(["nem", "non-nested", "all"])
MIN_LENGTHS = st.sampled_from([1, 2, 3, 4, 6, 11, 12, 19, 20, 21, 31, 32, 33, 49, 64, 65, 78, 100])


def assert_follows_definition(folder, genome1, genome2, min_length, strands="both", **options):
    pair = compare(folder, genome1, genome2, min_length=min_length, strands=strands, **options)
    nems, ems = twin.classified_matches(genome1, genome2, min_length, strands)
    keep = options["keep"]
    with kept_open(pair):
        assert match_rows(pair.nems()) == nems
        if keep == "all":
            assert match_rows(pair.ems()) == ems
        counts = pair.summary().filter(like="category").iloc[0].dropna()
        listed = labelled_occurrences(pair, (genome1, genome2), strands, keep)
    counted = nems + ems if keep == "all" else nems
    assert +Counter(counts.to_dict()) == Counter(f"category{match[-1]}" for match in counted)

    words = {
        genome1[chrom][start : start + length].upper()
        for chrom, start, _, _, length, *_ in (nems if keep == "nem" else nems + ems)
    }
    expected = {row for word in words for row in twin.labelled_occurrences((genome1, genome2), word, strands)}
    if keep != "all":
        expected = {row for row in expected if row[-1] != "nested local"}
    assert either_strand(listed) == either_strand(expected)


def either_strand(occurrences):
    """A maxmer and its reverse complement are one, and either may be the one that is stored."""
    return {(*locus, label) for *locus, _, label in occurrences}


def labelled_occurrences(pair, genomes, strands, keep):
    """Also checks that the listed and the counted occurrences are all there are."""
    listed = """SELECT maxmer_id, genome, name, start, occurrence.length, strand, class,
                       left_letter, right_letter
                FROM occurrence JOIN sequence USING (genome, sequence_id)"""
    words, found, labels = {}, Counter(), set()
    for maxmer, genome, name, start, length, strand, label, *context in list(pair.rows(listed))[1:]:
        word = genomes[genome - 1][name][start : start + length].upper()
        word = word if strand == "+" else reverse_complement(word)
        assert words.setdefault(maxmer, word) == word
        found[maxmer, genome, *context] += 1
        labels.add((genome, name, start, length, strand, label))
    census = list(pair.rows("FROM census"))[1:]
    assert not (keep == "all" and census)
    found.update({tuple(row[:4]): row[4] for row in census})
    assert found == Counter(
        (maxmer, genome, *context)
        for maxmer, word in words.items()
        for genome in (1, 2)
        for context in twin.contexts(genomes[genome - 1], word, strands)
    )
    return labels


@settings(max_examples=3 * settings().max_examples // 2)
@given(seed=SEEDS, min_length=MIN_LENGTHS, strands=STRANDS, engine=st.sampled_from(ENGINES), keep=KEEP_MODES)
def test_matches_and_occurrences_are_those_of_the_definition_whatever_is_kept(
    tmp_path, seed, min_length, strands, engine, keep
):
    genomes = related_pair(seed, scale=min(8 + 5 * min_length, 200))
    assert_follows_definition(tmp_path, *genomes, min_length, strands, engine=engine, keep=keep)


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(
    ("one", "two", "min_length"),
    [
        pytest.param("CAACGTTC", "AAACGTTA", 6, id="palindrome"),
        pytest.param("ACGT" * 40, "ACGT" * 33, 20, id="palindromic tandem repeat"),
        pytest.param("A" * 300, "C" + "A" * 150 + "G" + "T" * 170, 20, id="homopolymers"),
        pytest.param(random_dna(500), random_dna(500), 20, id="identical"),
        pytest.param("A" * 50, "C" * 50, 1, id="no match"),
        pytest.param("N" * 50, "N" * 50, 1, id="only N"),
        pytest.param("NNNN", "ACGT", 1, id="one genome only N"),
        pytest.param("ACGTRYACGT", "ACGTRYACGT", 2, id="IUPAC letters match nothing"),
        pytest.param("ACG", "ACG", 20, id="shorter than the minimum"),
    ],
)
def test_edge_cases_follow_the_definition(tmp_path, engine, one, two, min_length):
    assert_follows_definition(tmp_path, {"a": one}, {"b": two}, min_length, engine=engine, keep="all")


def test_a_palindrome_gives_two_matches_and_no_mum(tmp_path):
    pair = compare(tmp_path, "CAACGTTC", "AAACGTTA", min_length=6)
    assert pair.nems()[["start1", "start2", "strand"]].to_numpy().tolist() == [[1, 1, "+"], [1, 1, "-"]]
    assert pair.mums().empty


def test_the_worked_example_of_the_paper(tmp_path):
    word = random_dna(40)
    one, two = (
        {c: c[0] + word + c[1] for c in genome} for genome in (["CC", "GA", "GC"], ["TT", "GT", "AA"])
    )
    pair = compare(tmp_path, one, two, keep="all")
    nems, ems = (
        {(m.chrom1, m.chrom2, m.category) for m in frame.itertuples() if m.length == 40}
        for frame in (pair.nems(), pair.ems())
    )
    assert nems == {("CC", "TT", 4)}
    assert ems == {("CC", "GT", 5), ("CC", "AA", 5), ("GA", "TT", 5), ("GC", "TT", 5), ("GC", "AA", 6)}


@pytest.mark.parametrize("genome2", [random_dna(100), random_dna(100, seed=1)], ids=["a match", "no match"])
def test_ems_that_were_not_kept_are_refused(tmp_path, genome2):
    pair = compare(tmp_path, random_dna(100), genome2)
    with pytest.raises(orthoduck.OrthoduckError, match="--keep all"):
        pair.ems()
    for query in ("FROM em", "SELECT count(*) FROM em", "FROM em WHERE length > 1e9"):
        with pytest.raises(orthoduck.OrthoduckError, match="--keep all"):
            pair.sql(query)
