"""What SQL sums for the plots, against the same sums over the listed nems."""

import itertools
from collections import Counter

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from orthoduck.report import dots, layout
from orthoduck.report.coverage import covered_tracks, load_windows
from orthoduck.report.dots import choose_blocks, load_dots
from orthoduck.report.layout import lay_out
from tests.helpers import compare, mutate, random_dna
from tests.report.samples import SEEDS, tangled_genomes

fewer = settings(max_examples=settings.default.max_examples // 4)
REGIONS = st.sampled_from([(None, None), ("p:101-700", None), ("q", "t"), (None, "s:33-407")])


def placed_nems(pair, genomes):
    origins = [
        dict(zip(genome, itertools.accumulate(map(len, genome.values()), initial=0), strict=False))
        for genome in genomes
    ]
    return [
        (
            origins[0][nem.chrom1] + nem.start1,
            origins[1][nem.chrom2] + nem.start2,
            nem.length,
            nem.strand == "-",
        )
        for nem in pair.nems().itertuples()
    ]


@fewer
@given(SEEDS, REGIONS, st.sampled_from([0, 10, 45, 1000]), st.sampled_from(["nem", "all"]))
def test_each_nem_in_view_is_one_line_or_in_one_square(tmp_path_factory, seed, regions, max_lines, keep):
    genomes = tangled_genomes(seed)
    pair = compare(tmp_path_factory.mktemp("dots"), *genomes, min_length=12, keep=keep)
    with pair._reading() as database:
        choose_blocks(database, wanted=False)
        axes = lay_out(database, regions)
        drawn = load_dots(database, axes, max_lines, 10)
    in_view = Counter(
        nem
        for nem in placed_nems(pair, genomes)
        if all(axis.low - nem[2] < start < axis.high for start, axis in zip(nem, axes, strict=False))
    )
    lines = Counter(drawn.lines.itertuples(index=False, name=None))
    assert lines <= in_view
    assert lines.total() <= max_lines
    assert lines == in_view or in_view.total() > max_lines

    def corner(middle, axis):
        grid, span = dots.GRIDS[0], axis.high - axis.low
        return np.round(
            axis.low + np.clip((middle - axis.low) * grid // span, 0, grid - 1) * (span / grid), 1
        )

    nems, bases = Counter(), Counter()
    for x, y, length, is_reverse in (in_view - lines).elements():
        square = (corner(x + length // 2, axes[0]), corner(y + length // 2, axes[1]), is_reverse)
        nems[square] += 1
        bases[square] += length
    found = {(row.x, row.y, row.is_reverse): (row.nems, row.bases) for row in drawn.squares.itertuples()}
    assert found == {square: (nems[square], bases[square]) for square in nems}


@fewer
@given(SEEDS, REGIONS, st.sampled_from(["nem", "non-nested", "all"]))
def test_coverage_counts_each_base_once(tmp_path_factory, seed, regions, keep):
    genomes = tangled_genomes(seed)
    pair = compare(tmp_path_factory.mktemp("coverage"), *genomes, min_length=8, keep=keep)
    nems = placed_nems(pair, genomes)
    with pair._reading() as database:
        choose_blocks(database, wanted=False)
        axes = lay_out(database, regions)
        tables = [load_windows(database, axis) for axis in axes]
    for side, (axis, windows) in enumerate(zip(axes, tables, strict=True)):
        letters = "".join(genomes[side].values())
        covered = {site for nem in nems for site in range(nem[side], nem[side] + nem[2])}
        assert [*windows["start"], axis.high] == [axis.low, *windows["end"]]
        for table in [windows] if regions[side] else [windows, covered_tracks(axis, windows)]:
            for row in table.itertuples():
                assert row.bases == len(letters[row.start : row.end].replace("N", ""))
                assert row.covered == len(covered.intersection(range(row.start, row.end)))


def test_too_many_squares_merge_and_lose_no_nem(plain, monkeypatch):
    monkeypatch.setattr(dots, "MAX_SQUARES", 100)
    with plain._reading() as database:
        choose_blocks(database, wanted=False)
        squares = load_dots(database, lay_out(database), 0, 0).squares
    nems = plain.nems()
    assert len(squares) <= 100 < len(nems)
    assert (squares["nems"].sum(), squares["bases"].sum()) == (len(nems), nems["length"].sum())


@pytest.fixture(scope="module")
def draft(tmp_path_factory):
    whole = random_dna(60 * 2500)
    pieces = {f"c{rank}": mutate(whole[2500 * rank :][:2500], 0.01, rank) for rank in range(60)}
    return compare(tmp_path_factory.mktemp("draft"), whole, dict(sorted(pieces.items())))


def test_contigs_of_a_draft_follow_the_other_genome(draft):
    with draft._reading() as database:
        choose_blocks(database, wanted=True)
        tracks = lay_out(database)[1].tracks
    assert list(tracks["name"]) == [f"c{rank}" for rank in range(60)]


def test_sequences_beyond_the_limit_share_a_track(draft, monkeypatch):
    monkeypatch.setattr(layout, "TRACKS", 5)
    with draft._reading() as database:
        choose_blocks(database, wanted=False)
        axis = lay_out(database)[1]
        tracks = covered_tracks(axis, load_windows(database, axis))
    assert list(tracks["bases"]) == [2500] * 5 + [55 * 2500]
    assert tracks["name"].iloc[-1] == "(55 shorter sequences)"
