import json
import re
import struct
from collections import Counter
from xml.etree import ElementTree

import pytest

from orthoduck.report import dots
from orthoduck.report.drawing import BLUE, GREY, ORANGE, PALE_BLUE, PALE_ORANGE
from tests.helpers import assert_one_error, compare, invoke, listing, random_dna
from tests.orthology.proteomes import compare as compare_proteomes
from tests.orthology.proteomes import random_genes
from tests.report.samples import HOSTILE

SVG = "{http://www.w3.org/2000/svg}"


def strokes(path, width):
    """The colour of each line of that width, and whether it rises. SVG counts y downwards."""
    lines = [line for line in ElementTree.parse(path).iter(f"{SVG}line") if line.get("stroke-width") == width]
    return sorted((line.get("stroke"), float(line.get("x2")) * float(line.get("y2")) < 0) for line in lines)


def texts(path):
    return [text.text or "" for text in ElementTree.parse(path).iter(f"{SVG}text")]


def test_nems_and_blocks_rise_or_fall_by_strand(plain, tmp_path):
    path = plain.plot().save(tmp_path / "dot.svg")
    look = {"+": (BLUE, True), "-": (ORANGE, False)}
    assert strokes(path, "1.5") == sorted(look[strand] for strand in plain.nems()["strand"])
    assert strokes(path, "7") == sorted(look.values())


def test_orthologs_are_drawn_in_the_colour_of_their_block(proteomes, tmp_path):
    path = proteomes.plot().save(tmp_path / "dot.svg")
    assert Counter(colour for colour, _ in strokes(path, "3")) == {BLUE: 38, ORANGE: 20}
    assert [colour for colour, _ in strokes(path, "2")] == [GREY] * 4
    # Each of the three blocks is drawn in three pieces, which also lie along two edges.
    assert Counter(strokes(path, "7")) == {(PALE_BLUE, True): 6, (PALE_ORANGE, False): 3}
    assert Counter(colour for colour, _ in strokes(path, "5")) == {BLUE: 12, ORANGE: 6}
    assert [text for text in texts(path) if text.startswith("chr")] == ["chrI", "chrII", "chrV", "chrIX"]


def test_a_band_bends_with_its_genes_at_an_insertion(tmp_path):
    genes = random_genes(37, seed=1)
    pair = compare_proteomes(tmp_path, genes[:25], genes[:12] + genes[25:] + genes[12:25])
    pairs, pieces = (json.loads(pair.plot().chart.datasets[name]) for name in ("pairs", "blocks"))
    pairs.sort(key=lambda dot: dot["x"])
    starts = [(dot["x"], dot["y"]) for dot in pairs[:-1:8]]
    ends = [(dot["x2"], dot["y2"]) for dot in pairs[8::8]]
    assert [(piece["x"], piece["y"]) for piece in pieces] == starts
    assert [(piece["x2"], piece["y2"]) for piece in pieces] == ends
    assert [piece["genes"] for piece in pieces] == [25] * 3


def test_a_region_of_orthologs_can_go_without_its_blocks(proteomes, tmp_path):
    options = ["--region1", "chrV:1-10,000", "--no-blocks", "-o", tmp_path / "dot.svg"]
    assert invoke("plot", proteomes.path, *options).returncode == 0
    assert [len(strokes(tmp_path / "dot.svg", width)) for width in ("3", "5", "7")] == [5, 0, 0]


def test_the_nems_of_annotated_genomes_are_drawn_on_request_or_for_want_of_orthologs(full):
    assert "pairs" in full.plot().chart.datasets
    assert len(json.loads(full.plot("nems").chart.datasets["lines"])) == len(full.nems())
    assert json.loads(full.plot(region2="a:12,001-15,000").chart.datasets["lines"]) != []


def test_proteomes_without_positions_have_no_dot_plot(tmp_path):
    genes = random_genes(5, seed=1)
    pair = compare_proteomes(tmp_path, genes, genes, placed=False)
    assert_one_error(invoke("plot", pair.path), "needs orthologs with positions")


def test_blocks_can_be_left_out(plain, tmp_path):
    assert invoke("plot", plain.path, "--no-blocks", "-o", tmp_path / "dot.svg").returncode == 0
    assert strokes(tmp_path / "dot.svg", "7") == []


def test_stored_blocks_are_the_ones_drawn(tmp_path):
    pair = compare(tmp_path, random_dna(500), random_dna(500))

    def drawn():
        return json.loads(pair.plot().chart.datasets["blocks"])

    assert drawn() == []
    pair.blocks(min_span=100)
    assert [(block["x"], block["x2"]) for block in drawn()] == [(0, 500)]


def test_quadratic_nems_are_not_chained_unasked(plain, monkeypatch, caplog):
    monkeypatch.setattr(dots, "SPARE_PAIRS", -(10**6))
    assert json.loads(plain.plot().chart.datasets["blocks"]) == []
    assert "orthoduck blocks" in caplog.text


def test_a_region_counts_from_the_start_of_its_sequence(plain, tmp_path):
    path = plain.plot(region1="chrB:401-1,000", region2="b").save(tmp_path / "part.svg")
    assert {"chrB", "b", "900"} <= set(texts(path))
    assert "chrA" not in texts(path)


@pytest.mark.parametrize("kind", ["dot", "nems", "coverage"])
def test_names_stay_text_in_svg(full, tmp_path, kind):
    path = full.plot(kind).save(tmp_path / "plot.svg")
    assert {HOSTILE["sequence"], HOSTILE["genome"]} <= set(texts(path))
    assert not re.search("<img|</script", path.read_text())


def test_coverage_tells_unknown_bases_from_unmatched_ones(tmp_path):
    shared = random_dna(100)
    pair = compare(tmp_path, shared + "N" * 50 + random_dna(70, 1), shared)
    steps = {
        name: [(row["x"], row["share"]) for row in json.loads(pair.plot("coverage").chart.datasets[name])]
        for name in ("covered1", "gaps1")
    }
    assert steps == {
        "covered1": [(0, 1), (100, 0), (220, 0)],
        "gaps1": [(0, 0), (100, 1), (150, 0), (220, 0)],
    }


def test_lengths_name_both_laws(full, tmp_path):
    legend = " ".join(texts(full.plot("lengths").save(tmp_path / "lengths.svg")))
    assert "nems: exponential" in legend
    assert "ems: power law of exponent -" in legend


def test_a_notebook_gets_the_picture_and_a_paper_a_finer_one(plain, tmp_path):
    plot = plain.plot("coverage")
    pictures = [plot._repr_png_(), plot.save(tmp_path / "plot.PNG").read_bytes()]
    assert all(picture.startswith(b"\x89PNG") for picture in pictures)
    shown, saved = (struct.unpack(">I", picture[16:20])[0] for picture in pictures)
    assert saved == pytest.approx(3 * shown, abs=3)
    assert plot.save(tmp_path / "plot.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize(
    ("options", "phrase"),
    [
        (["--region1", "chrZ"], "no sequence 'chrZ'"),
        (["--region2", "a:500-100"], "holds no base"),
        (["--region2", "a:0-100"], "in rising order, from 1"),
        (["lengths", "--region1", "chrA"], "whole genomes"),
        (["--min-length", 50], "Leave out the minimum length"),
        (["-o", "plot.jpg"], ".svg, .png, .pdf"),
        (["-o", "nowhere/plot.svg"], "folder does not exist"),
    ],
)
def test_impossible_requests_get_one_message(plain, tmp_path, monkeypatch, options, phrase):
    monkeypatch.chdir(tmp_path)
    assert_one_error(invoke("plot", plain.path, *options), phrase)
    assert listing(tmp_path) == []


def test_an_empty_comparison_has_no_plot(empty):
    assert_one_error(invoke("plot", empty.path), "found no match")
