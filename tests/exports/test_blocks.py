"""Synteny blocks as chains and PAF, on a pair whose true lift is known for every base."""

import random
import re
from unittest import mock

import duckdb
import pafpy
import pytest
from pyliftover import LiftOver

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
MARGIN = 20  # a lift near a breakpoint is ambiguous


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


def test_neither_threads_nor_the_size_of_tasks_change_a_chain(rearranged, tmp_path):
    other = compare(tmp_path, *genomes_of(rearranged[0]), threads=2)
    with mock.patch("orthoduck.synteny.block_alignment._BASES_PER_TASK", 97):
        assert exported(other, "chain") == exported(rearranged[0], "chain")


def lifts(there, positions):
    return [[lift[:3] for lift in there.convert_coordinate("old", at)] for at in positions]


@pytest.mark.parametrize("strand", "+-")
def test_bases_lift_where_no_nem_is_between_a_blocks_nems_and_beyond_them(strand, tmp_path):
    far = mutate(ONE[:16_000], 0.3, 1)
    two = far[:4000] + ONE[4000:6000] + far[6000:8000] + far[8009:10_000] + ONE[10_000:12_000] + far[12_000:]
    pair = compare(tmp_path, {"old": ONE}, {"new": two if strand == "+" else reverse_complement(two)})
    old = [*range(50, 7950), *range(8050, 15_950)]
    new = [at - 9 * (at > 8000) for at in old]
    there = lifter(pair, tmp_path)
    truth = [[("new", at if strand == "+" else len(two) - 1 - at, strand)] for at in new]
    wrong = sum(lift != true for lift, true in zip(lifts(there, old), truth, strict=True))
    assert wrong < len(old) / 200  # at 70% identity, a pair of gaps now and then beats the true alignment
    assert not any(lifts(there, range(16_000, 30_000)))


def test_a_base_lifts_to_the_best_copy_alone_and_to_another_where_that_lacks_it(tmp_path):
    best = mutate(ONE[:9000] + ONE[9030:12_000] + ONE[13_000:], 0.01, 1)
    pair = compare(tmp_path, {"old": ONE}, {"copy": mutate(ONE[8000:16_000], 0.01, 2), "new": best})
    assert set(pair.blocks().chrom2) == {"copy", "new"}
    there = lifter(pair, tmp_path)
    assert max(map(len, lifts(there, range(30_000)))) == 1
    assert lifts(there, [8500, 9015, 12_500, 14_000]) == [
        [("new", 8500, "+")],
        [],
        [("copy", 4500, "+")],
        [("new", 12_970, "+")],
    ]
    back = lifter(pair, tmp_path, genome=2)
    assert [back.convert_coordinate(*at)[0][1] for at in (("copy", 500), ("new", 8500))] == [8500, 8500]
