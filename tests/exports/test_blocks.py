"""Synteny blocks as chains and PAF, on a pair whose true lift is known for every base."""

import random
import re
from unittest import mock

import duckdb
import numpy as np
import pafpy
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pyliftover import LiftOver

from orthoduck.synteny.block_alignment import MOST_MISMATCHES, UNRELATED, WINDOW, count_equal
from tests.exports.samples import exported, fields, genomes_of
from tests.helpers import compare, mutate, random_dna, reverse_complement, tool

ONE = random_dna(30_000, 1)
# Genome 2 is these stretches of genome 1, with 2% of their bases substituted, and new letters between.
STRETCHES = [
    (0, 4000, "+"),
    (4007, 7000, "+"),  # after a deletion
    "GATTACA" * 3,
    (7000, 10_000, "+"),
    (15_000, 20_000, "-"),
    (12_000, 14_950, "-"),  # after a deletion within the inversion
    random_dna(33, 2),
    (10_000, 12_000, "-"),
    (20_000, 25_000, "+"),
    random_dna(300, 3),  # in place of as many bases, so on the same diagonal
    (25_300, 30_000, "+"),
]
MARGIN = 150  # a lift near a breakpoint is ambiguous, or lies beyond the last nem


@pytest.fixture(scope="module")
def rearranged(tmp_path_factory):
    """The comparison, and the true place and strand in genome 2 of the bases away from breakpoints."""
    two, truth = "", {}
    for stretch in STRETCHES:
        if isinstance(stretch, str):
            two += stretch
            continue
        start, end, strand = stretch
        for at in range(start + MARGIN, end - MARGIN):
            truth[at] = len(two) + (at - start if strand == "+" else end - 1 - at), strand
        letters = mutate(ONE[start:end], 0.02, start)
        two += letters if strand == "+" else reverse_complement(letters)
    return compare(tmp_path_factory.mktemp("rearranged"), {"old": ONE}, {"new": two}, threads=1), truth


def lifter(pair, folder, **options):
    pair.export("chain", folder / "over.chain.gz", **options)
    return LiftOver(str(folder / "over.chain.gz"))


def test_pyliftover_lifts_every_base_to_its_true_place_and_back(rearranged, tmp_path):
    pair, truth = rearranged
    there, back = lifter(pair, tmp_path), lifter(pair, tmp_path, genome=2)
    for old, (new, strand) in truth.items():
        assert [lift[:3] for lift in there.convert_coordinate("old", old)] == [("new", new, strand)]
        assert [lift[:3] for lift in back.convert_coordinate("new", new)] == [("old", old, strand)]


def test_deleted_and_replaced_bases_do_not_lift(rearranged, tmp_path):
    there = lifter(rearranged[0], tmp_path)
    assert [
        at for at in [*range(14_960, 14_990), *range(25_010, 25_290)] if there.convert_coordinate("old", at)
    ] == []


def test_crossmap_lifts_intervals(rearranged, tmp_path):
    pair, truth = rearranged
    pair.export("chain", tmp_path / "over.chain")
    starts = random.Random(0).sample([at for at in truth if at + 99 in truth], 200)
    (tmp_path / "old.bed").write_text("".join(f"old\t{at}\t{at + 100}\t{at}\t0\t+\n" for at in starts))
    tool("CrossMap", "bed", "over.chain", "old.bed", "new.bed", cwd=tmp_path)
    lifted = [(f[0], int(f[1]), int(f[2]), f[5]) for f in fields((tmp_path / "new.bed").read_text())]
    ends = [(truth[at][0], truth[at + 99][0], truth[at][1]) for at in starts]
    assert lifted == [("new", min(a, b), max(a, b) + 1, strand) for a, b, strand in ends]


def test_each_cigar_spans_its_block_and_counts_its_equal_bases(example, tmp_path):
    one, two = genomes_of(example)
    example.export("paf", tmp_path / "blocks.paf", blocks=True)
    with pafpy.PafFile(tmp_path / "blocks.paf") as file:
        records = list(file)
    assert {str(record.strand) for record in records} == {"+", "-"}
    for record in records:
        query = two[record.qname][record.qstart : record.qend]
        target = iter(one[record.tname][record.tstart : record.tend])
        query = iter(query if str(record.strand) == "+" else reverse_complement(query))
        steps = "".join(step * int(n) for n, step in re.findall(r"(\d+)(\D)", record.get_tag("cg").value))
        columns = [("-" if s == "I" else next(target), "-" if s == "D" else next(query)) for s in steps]
        assert list(target) == list(query) == []
        assert (record.mlen, record.blen) == (sum(a == b != "N" for a, b in columns), len(columns))
        assert record.get_tag("NM").value == record.blen - record.mlen


def test_every_format_holds_the_stored_blocks(rearranged, tmp_path):
    pair = compare(tmp_path, *genomes_of(rearranged[0]), threads=1)
    assert len(fields(exported(pair, "paf", blocks=True))) > 1
    stored = pair.blocks(min_span=8000, max_gap=1000)
    spans = sorted(stored[["start1", "end1", "start2", "end2"]].itertuples(index=False, name=None))
    assert len(spans) == 3
    for format, columns in (("paf", (7, 8, 2, 3)), ("bedpe", (1, 2, 4, 5))):
        rows = fields(exported(pair, format, blocks=True))
        assert [tuple(int(row[column]) for column in columns) for row in rows] == spans
    rows = fields(exported(pair, "bed", blocks=True, genome=2))
    assert [(int(row[1]), int(row[2])) for row in rows] == sorted(span[2:] for span in spans)
    pair.export("parquet", tmp_path / "blocks.parquet", blocks=True)
    table = duckdb.connect().read_parquet(str(tmp_path / "blocks.parquet"))
    assert table.select("start1, end1, start2, end2").fetchall() == spans
    assert pair.export("chain", tmp_path / "one.chain", region1="old:13001-13001") == 1
    assert pair.export("chain", tmp_path / "none.chain", min_length=30_001) == 0


def test_small_batches_give_the_same_chains(example):
    whole = exported(example, "chain", genome=2)
    with mock.patch("orthoduck.exports.selection._MOST_BATCH_ROWS", 10):
        assert exported(example, "chain", genome=2) == whole


@given(st.lists(st.lists(st.booleans(), max_size=3 * WINDOW), max_size=5))
def test_a_gap_is_bridged_unless_some_window_differs_too_much(gaps):
    counts = np.empty(len(gaps), np.int64)
    differs = np.array([site for gap in gaps for site in gap], bool)
    count_equal(differs, np.array([len(gap) for gap in gaps], np.int64), counts)
    for gap, count in zip(gaps, counts, strict=True):
        is_unlike = any(sum(gap[at : at + WINDOW]) > MOST_MISMATCHES for at in range(len(gap)))
        assert count == (UNRELATED if is_unlike else gap.count(False))
