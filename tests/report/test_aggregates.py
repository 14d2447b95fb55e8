"""What SQL sums for the plots, against the same sums over the listed nems."""

import itertools
from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from orthoduck.report import dots, layout
from orthoduck.report.coverage import covered_tracks, load_windows
from orthoduck.report.dots import choose_blocks, load_dots
from orthoduck.report.gene_dots import choose_pairs
from orthoduck.report.layout import lay_out, start_plot
from tests.helpers import compare, fewer_examples, kept_open, mutate, random_dna
from tests.orthology.proteomes import compare as compare_proteomes
from tests.orthology.proteomes import random_genes
from tests.report.samples import SEEDS, tangled_genomes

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


@fewer_examples(2)
@given(
    seed=SEEDS,
    regions=REGIONS,
    max_lines=st.sampled_from([0, 10, 45, 1000]),
    keep=st.sampled_from(["all", "nem", "non-nested"]),
    min_length=st.sampled_from([12, 8, 6]),
)
def test_the_sums_behind_each_plot_are_those_of_the_listed_matches(
    tmp_path_factory, seed, regions, max_lines, keep, min_length
):
    genomes = tangled_genomes(seed)
    pair = compare(tmp_path_factory.mktemp("sums"), *genomes, min_length=min_length, keep=keep, threads=1)
    with kept_open(pair):
        nems = placed_nems(pair, genomes)
        assert_each_nem_in_view_is_one_line_or_in_one_square(pair, nems, regions, max_lines)
        assert_coverage_counts_each_base_once(pair, nems, regions, genomes)
        assert_lengths_are_counted(pair, min_length + 1, with_ems=keep == "all")


def assert_lengths_are_counted(pair, min_length, with_ems):
    table, listed = pair.lengths(min_length=min_length), {"nem": pair.nems(min_length=min_length)}
    if with_ems:
        listed["em"] = pair.ems(min_length=min_length)
    for name, matches in listed.items():
        counted = table[table["class"] == name].set_index("length")["matches"]
        assert counted.to_dict() == matches["length"].value_counts().to_dict() != {}


def assert_each_nem_in_view_is_one_line_or_in_one_square(pair, all_nems, regions, max_lines):
    with pair._reading() as database:
        start_plot(database)
        axes = lay_out(database, regions)
        drawn = load_dots(database, axes, max_lines, 10)
    in_view = Counter(
        nem
        for nem in all_nems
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


def assert_coverage_counts_each_base_once(pair, nems, regions, genomes):
    with pair._reading() as database:
        start_plot(database)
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
        start_plot(database)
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
        start_plot(database)
        choose_blocks(database, wanted=True)
        tracks = lay_out(database)[1].tracks
    assert list(tracks["name"]) == [f"c{rank}" for rank in range(60)]


def test_contigs_of_a_draft_proteome_follow_their_orthologs(tmp_path, monkeypatch):
    monkeypatch.setattr(layout, "DRAFT_SEQUENCES", 2)
    genes = random_genes(13, seed=1)
    pair = compare_proteomes(tmp_path, genes, {"c1": genes[7:], "c2": genes[:6], "c3": genes[6:7]})
    with pair._reading() as database:
        start_plot(database)
        choose_pairs(database)
        assert list(lay_out(database)[1].tracks["name"]) == ["c2", "c3", "c1"]
        assert [axis.is_reordered for axis in lay_out(database)] == [False, True]
    assert pair.plot().chart.to_json().count("(contigs reordered)") == 1


@pytest.mark.parametrize(
    ("in_file", "on_axis"),
    [
        ("1 10 2 MT X", "1 2 10 MT X"),
        ("chrI chrIV chrIX chrM chrV chrXIV", "chrI chrIV chrV chrIX chrXIV chrM"),
        ("chr2 chr10 chr1", "chr2 chr10 chr1"),
    ],
)
def test_only_an_alphabetical_file_is_put_in_the_order_of_its_numbers(tmp_path, in_file, on_axis):
    pair = compare(tmp_path, dict.fromkeys(in_file.split(), "ACGT"), "ACGT")
    with pair._reading() as database:
        start_plot(database)
        assert list(lay_out(database)[0].tracks["name"]) == on_axis.split()


def test_sequences_beyond_the_limit_share_a_track(draft, monkeypatch):
    monkeypatch.setattr(layout, "TRACKS", 5)
    with draft._reading() as database:
        start_plot(database)
        axis = lay_out(database)[1]
        tracks = covered_tracks(axis, load_windows(database, axis))
    assert list(tracks["bases"]) == [2500] * 5 + [55 * 2500]
    assert tracks["name"].iloc[-1] == "(55 shorter sequences)"
