from unittest import mock

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.exports.samples import REPEATS1, REPEATS2, exported, fields, true_matches
from tests.helpers import assert_one_error, compare, invoke, listing, random_dna


def regions(genome):
    def within(name):
        length = len(genome[name])
        return st.tuples(st.just(name), st.integers(0, length - 1), st.integers(1, length))

    return st.lists(st.sampled_from(list(genome)).flatmap(within), max_size=3)


def overlaps(chosen, chrom, start, length):
    return not chosen or any(c == chrom and s < start + length and start < s + size for c, s, size in chosen)


def bedpe_matches(text):
    return [(f[0], int(f[1]), f[3], int(f[4]), int(f[7]), f[9], int(f[10])) for f in fields(text)]


@given(
    regions(REPEATS1),
    regions(REPEATS2),
    st.sets(st.integers(1, 6), min_size=1),
    st.integers(0, 40),
    st.integers(40, 250),
)
def test_filters_keep_what_a_plain_scan_keeps(
    repeats, tmp_path_factory, one, two, categories, shortest, longest
):
    path = tmp_path_factory.getbasetemp() / "filtered.bedpe"
    count = repeats.export(
        "bedpe",
        path,
        region1=[f"{name}:{start + 1}-{start + size}" for name, start, size in one],
        region2=[f"{name}:{start + 1:,}-{start + size:,}" for name, start, size in two],
        categories=categories,
        min_length=shortest,
        max_length=longest,
    )
    expected = [
        m
        for matches in true_matches()
        for m in matches
        if m[6] in categories and shortest <= m[4] <= longest
        if overlaps(one, m[0], m[1], m[4]) and overlaps(two, m[2], m[3], m[4])
    ]
    assert sorted(bedpe_matches(path.read_text())) == sorted(expected)
    assert count == len(expected)


def test_a_region_is_half_open_and_may_be_a_name_with_a_colon(repeats):
    nems = true_matches()[0]
    assert sorted(bedpe_matches(exported(repeats, "bedpe", region1="HLA:01-9"))) == [
        m for m in nems if m[0] == "HLA:01-9"
    ]
    match = next(m for m in nems if m[0] == "chrA" and m[1] > 0)
    start, end = match[1], match[1] + match[4]
    for span, is_kept in {
        f"1-{start}": False,
        f"1-{start + 1}": True,
        f"{end}-": True,
        f"{end + 1}-": False,
    }.items():
        assert (match in bedpe_matches(exported(repeats, "bedpe", region1=f"chrA:{span}"))) == is_kept


@pytest.mark.parametrize(
    ("format", "options"), [("paf", {}), ("bed", {"genome": 2}), ("mummer", {}), ("fasta", {}), ("s1.2", {})]
)
def test_small_batches_give_the_same_text(repeats, format, options):
    whole = exported(repeats, format, matches="nem+em", **options)
    with mock.patch("orthoduck.exports.selection._MOST_BATCH_ROWS", 10):
        assert exported(repeats, format, matches="nem+em", **options) == whole


def test_the_command_passes_its_options_on(repeats):
    options = "-f BED --genome 2 --region1 chrA --region2 b --category 4 --category 5"
    options += " --min-length 22 --max-length 60"
    expected = exported(
        repeats, "bed", genome=2, region1="chrA", region2="b", categories=[4, 5], min_length=22, max_length=60
    )
    assert invoke("export", repeats.path, *options.split()).stdout == expected != ""


def test_a_long_export_is_announced(repeats, monkeypatch):
    monkeypatch.setattr("orthoduck.runtime.limits.MANY_ROWS", 5)
    assert f"Exporting {len(true_matches()[0])} matches" in invoke("export", repeats.path, "-f", "paf").stderr


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("-f sam", "must be one of paf,"),
        ("-f paf --region1 a", "genome 1 has no sequence 'a'"),
        ("-f paf --region2 a:20-10", "holds no base"),
        ("-f paf --region2 a:0-10", "from 1"),
        ("-f paf --region2 a:5000-6000", "a has only 3,000"),
        ("-f paf --min-length 50 --max-length 40", "exceeds --max-length"),
        ("-f paf --min-length -1", "negative"),
        ("-f paf --category 7", "has category 7"),
        ("-f paf --matches mum --category 2", "No mum has category 2"),
        ("-f paf --matches all", "must be one of nem,"),
        ("-f paf --genome 2", "--genome does not apply to paf"),
        ("-f paf --blocks --category 1", "Blocks have no category"),
        ("-f bed --genome 3", "no genome 3"),
        ("-f s1.1 --matches em", "holds no ems"),
        ("-f tsv --min-length 30", "--min-length does not apply to tsv"),
        ("-f tsv", "orthoduck annotate"),
        ("-f gene-bed --region2 a", "--genome 2"),
    ],
)
def test_an_impossible_request_gets_one_message_and_writes_nothing(repeats, tmp_path, options, cause):
    assert_one_error(invoke("export", repeats.path, "-o", tmp_path / "out", *options.split()), cause)
    assert listing(tmp_path) == []


@pytest.mark.parametrize(("options", "remedy"), [("-f paf --category 5", "all"), ("-f s1.1", "non-nested")])
def test_what_was_not_kept_is_refused(example, options, remedy):
    assert_one_error(invoke("export", example.path, *options.split()), f"--keep {remedy}")


def test_an_empty_comparison_gives_empty_files_and_a_warning(tmp_path):
    pair = compare(tmp_path, random_dna(200, 1), random_dna(200, 2), keep="all", threads=1)
    for format in ("paf", "bedpe", "bed", "fasta", "s1.1", "s1.2", "chain", "mummer"):
        result = invoke("export", pair.path, "-f", format)
        assert (result.returncode, result.stdout) == (
            0,
            "> chr\n> chr Reverse\n" if format == "mummer" else "",
        )
        assert "There are no" in result.stderr
    assert pair.export("parquet", tmp_path / "none.parquet") == 0
