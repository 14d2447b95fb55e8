"""The sections of a pair's report, in headless Chromium, offline."""

import io

import pandas as pd
import pytest

import orthoduck
from orthoduck.report import page as report_page
from orthoduck.report.drawing import BLUE, GREEN, ORANGE
from tests.families import with_copies
from tests.helpers import compare, random_dna
from tests.lifting.genomes import lift, make_genome
from tests.report.browsing import DOT_VIEW, downloaded, marks, point_at, rows, search, shown_range, wait_for
from tests.report.samples import HOSTILE, write_genes

COUNT_PIXELS = """(canvas, colour) => {
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  const wanted = [1, 3, 5].map((at) => parseInt(colour.substr(at, 2), 16));
  const isNear = (at) => wanted.every((level, channel) => Math.abs(data[at + channel] - level) < 30);
  return data.filter((_, at) => at % 4 === 0 && isNear(at)).length;
}"""
NEMS = "#dots&dot-chart.draws=nems"


def sections(page):
    return page.eval_on_selector_all("section", "all => all.map((section) => section.id)")


def test_every_section_is_drawn(visit, full, full_report):
    page = visit(full_report)
    of_genes = ["orthologs", "gene", "unpaired"]
    assert sections(page) == ["summary", "dots", *of_genes, "coverage", "lengths", "concordance"]
    assert len(marks(page, "pairs")) == len(full.orthologs())
    assert page.eval_on_selector("#dot-chart canvas", COUNT_PIXELS, BLUE) > 300
    page.check("[value=nems]")
    page.wait_for_selector("#dots.nems")
    wait_for(page, f"{DOT_VIEW}.data('lines').length")
    for colour in (BLUE, ORANGE):
        assert page.eval_on_selector("#dot-chart canvas", COUNT_PIXELS, colour) > 300
    assert page.locator(f"#coverage-chart path[fill='{GREEN}']").first.bounding_box()["width"] > 300
    assert page.locator(f"#length-chart path[fill='{GREEN}']").count() > 30
    assert len(marks(page, "lines")) == len(full.nems())
    assert [row[1] for row in rows(page, "#sequence-table")] == list(full.sequences()["name"])
    assert ["found", "any", *["3 of 4", "75.0%"] * 3] in rows(page, "#concordance")
    assert "P(net|nem)" in page.inner_text("#concordance")


def test_names_stay_text(visit, full, full_report):
    page = visit(full_report, NEMS)
    nem = full.nems().nlargest(1, "length").iloc[0]
    point_at(page, nem.start1 + nem.length / 2, nem.start2 + nem.length / 2)
    assert f"{HOSTILE['genome']}, {HOSTILE['sequence']}:" in page.inner_text("#tooltip")
    for name in HOSTILE.values():
        assert name in page.inner_text("body")
    assert page.locator("img, i, main script").count() == 0
    search(page, "<script>")
    assert [row[0] for row in rows(page)] == ["x7\n<script>"]
    page.click("#ortholog-table tbody tr")
    page.wait_for_selector("#neighbourhood svg")
    assert HOSTILE["description"] in page.inner_text("#gene")
    assert HOSTILE["sequence"] in page.text_content("#neighbourhood")
    page.fill("#gene input", HOSTILE["reference"])
    page.press("#gene input", "Enter")
    assert f"No gene is called “{HOSTILE['reference']}”" in page.inner_text("#gene")
    assert page.locator("img, i, main script").count() == 0


def test_the_dot_plot_zooms_returns_and_hides_blocks(visit, full_report):
    page = visit(full_report, NEMS)
    whole, lines = shown_range(page, "x"), len(marks(page, "lines"))
    assert sorted(block["is_reverse"] for block in marks(page, "blocks")) == [0, 1]
    point_at(page, 5000, 5000)
    page.keyboard.down("Control")
    page.mouse.wheel(0, -1500)
    page.keyboard.up("Control")
    page.wait_for_function(f"() => {DOT_VIEW}.data('lines').length < {lines}")
    low, high = shown_range(page, "x")
    assert whole[0] < low < 5000 < high < whole[1]
    page.click("#dots .whole")
    page.wait_for_function(f"() => {DOT_VIEW}.data('lines').length === {lines}")
    assert shown_range(page, "x") == whole
    page.uncheck("#show-blocks")
    page.wait_for_function(f"() => {DOT_VIEW}.data('blocks').length === 0")


def test_orthologs_show_their_evidence_and_can_be_searched_sorted_and_paged(visit, full, full_report):
    page = visit(full_report)
    assert len(rows(page)) == 15
    page.click("#ortholog-table .next")
    assert page.inner_text("#ortholog-table .status").endswith("20 of 20")
    for _ in range(2):
        page.click("#ortholog-table th button:text-is('Score')")
    best = full.sql("FROM ortholog ORDER BY score DESC").iloc[0]
    gene1, _, gene2, _, relation, confidence, identity, *numbers, covered = rows(page)[0]
    assert (gene1.split()[0], gene2.split()[0]) == (best.gene1, best.gene2)
    assert (relation, confidence, identity) == ("one-to-one", best.confidence, "")
    expected = [best.score, best.runner_up1, best.neighbours]
    assert [int(text) for text in numbers] == pytest.approx(expected, abs=0.5)
    assert covered == f"{best.coverage1:.0%}, {best.coverage2:.0%}"
    saved = pd.read_csv(downloaded(page, "#ortholog-table .download"), sep="\t").iloc[0]
    bits = [best.nucleotide_bits, best.protein_bits]
    assert [saved["Nucleotide bits"], saved["Protein bits"]] == pytest.approx(bits, abs=0.5)
    search(page, "no such gene")
    assert (rows(page), page.inner_text("#ortholog-table .status")) == ([], "None found")
    search(page, "abc12 Y12")
    page.click("#ortholog-table tbody tr")
    page.click("text=Show in the dot plot")
    wait_for(page, f"{DOT_VIEW}.scale('x').domain()[1] < 20000")
    assert shown_range(page, "x") == [0, 9891]  # the gene's neighbours
    assert [(mark["x"], mark["y"]) for mark in marks(page, "chosen")] == [(6160.5, 6160.5)]


def test_the_first_screen_tells_of_the_genes(visit, proteomes, proteomes_report):
    page = visit(proteomes_report)
    genes, pairs = proteomes.genes(), proteomes.orthologs("all")
    shares = [pairs[f"gene{genome}"].nunique() / sum(genes["genome"] == genome) for genome in (1, 2)]
    percents = [f"{share:.1%}" for share in (*shares, proteomes.orthologs()["identity"].median())]
    assert page.locator("#summary .cards b").all_inner_texts() == [*percents, "60", "96.7%", "2"]
    assert "lie in 3 synteny blocks" in page.inner_text("#summary")
    assert rows(page, "#summary") == [["a", "63", "58", "2", "3", ""], ["b", "62", "58", "4", "0", ""]]


def test_the_page_draws_the_saved_dot_plot_and_a_dot_opens_its_gene(visit, proteomes, proteomes_report):
    page, saved = visit(proteomes_report), proteomes.plot().chart.datasets
    for layer in ("pairs", "blocks"):
        wanted = pd.read_json(io.StringIO(saved[layer]))
        drawn = pd.DataFrame(marks(page, layer))[wanted.columns]
        assert sorted(drawn.values.tolist()) == sorted(wanted.values.tolist())
    stray = next(mark for mark in marks(page, "pairs") if mark["synteny"] == 2)
    point_at(page, stray["x"], stray["y"])
    assert page.inner_text("#tooltip").startswith("a_g5 and b_g5young\na, chrI:10,001\u201310,900\nb, ChrC:")
    page.mouse.down()
    page.mouse.up()
    assert page.inner_text("#gene h3").startswith("a_g5 ")


def test_no_row_of_sequences_opens_an_empty_plot(visit, tmp_path):
    """One sequence has orthologs, one has only nems, and one has nothing."""
    genic, shared = random_dna(10_000, 1), random_dna(500, 2)
    one, two = {"genic": genic, "shared": shared, "own": random_dna(500, 3)}, {"a": genic, "b": shared}
    genes1, genes2 = (
        write_genes(tmp_path / "1.gff3", "genic", "x"),
        write_genes(tmp_path / "2.gff3", "a", "y"),
    )
    page = visit(compare(tmp_path, one, two, genes1=genes1, genes2=genes2).report())
    openable = page.locator("#sequence-table .openable")
    assert openable.locator("td:nth-child(2)").all_inner_texts() == ["genic", "shared", "a", "b"]
    for row, layer, count in ((1, "lines", 1), (0, "pairs", 20)):
        openable.nth(row).click()
        page.wait_for_selector("#dots.nems" if layer == "lines" else "#dots:not(.nems)")
        wait_for(page, f"{DOT_VIEW}.data('{layer}').length === {count}")
    page.select_option("#dots select >> nth=0", label="own")
    page.wait_for_selector("text=No ortholog lies in this range.")


def test_proteomes_show_their_families_and_nothing_that_needs_dna(visit, tmp_path):
    pair = with_copies(tmp_path, copies=20)
    (tmp_path / "known.tsv").write_text("a_g7\tb_g7\na_g7\tb_g7young\n")
    pair.add_reference(tmp_path / "known.tsv")
    page = visit(pair.report())
    assert sections(page) == ["summary", "dots", "orthologs", "gene", "unpaired", "families", "concordance"]
    array, young, split = rows(page, "#family-table")
    assert young == ["one-to-many", "1", "a_g7", "2", "b_g7 [lineal], b_g7young [collateral]"]
    assert split == ["split model", "1", "a_g15 [fused]", "2", "b_head [split], b_tail [split]"]
    assert (array[0], array[1], array[2][-19:]) == ("many-to-many", "20", "a_copy11 and 8 more")
    page.fill("#family-table [type=search]", "b_copy19")
    assert rows(page, "#family-table") == [array]
    page.fill("#ortholog-table [type=search]", "one-to-many")
    ((gene1, _, _, _, _, confidence, identity, *_),) = rows(page)
    call = pair.orthologs().set_index("gene1").loc["a_g7"]
    assert (gene1.split()[0], confidence, identity) == ("a_g7", call.confidence, f"{call.identity:.0%}")
    assert ["found", "any", "1 of 2", "50.0%", "2 of 2", "100.0%"] in rows(page, "#concordance")
    assert not {"reciprocal", "nucleotide"} & set(page.inner_text("main").lower().split())


def test_without_genes_the_page_says_how_to_add_them(visit, plain, tmp_path):
    page = visit(plain.report(tmp_path / "page.html"))
    assert sections(page) == ["summary", "dots", "coverage", "lengths"]
    assert "orthoduck annotate pair.duckdb --genes1 FILE --genes2 FILE" in page.inner_text("#summary")
    assert "--keep all" in page.inner_text("#lengths")


def test_an_empty_comparison_says_so(visit, empty, tmp_path):
    page = visit(empty.report(tmp_path / "page.html"))
    assert sections(page) == ["summary"]
    assert "found no match" in page.inner_text("#summary")


def test_sql_and_the_script_together_draw_every_nem_once(visit, tmp_path, monkeypatch):
    """More nems than the page lists, and more listed ones than a view draws as lines."""
    monkeypatch.setattr(report_page, "LINES", 12_000)
    pair = compare(tmp_path, random_dna(75_000, 1), random_dna(75_000, 2), min_length=9)
    page, nems = visit(pair.report()), pair.nems()
    assert "stay summed" in page.inner_text("#dots")
    lines, squares = marks(page, "lines"), marks(page, "squares")
    assert len(lines) < 12_000 < len(nems)
    assert len(lines) == page.evaluate("LINES_IN_VIEW")
    assert sum(mark["nems"] for mark in lines + squares) == len(nems)
    assert sum(mark["bases"] for mark in lines + squares) == nems["length"].sum()


def test_lifted_genes_have_a_section(visit, tmp_path):
    one = make_genome(10, seed=1)
    lift(tmp_path, one, [*one[:9], *one[10:]], database=tmp_path / "pair.duckdb")
    orthoduck.open(tmp_path / "pair.duckdb").report(tmp_path / "pair.html")
    page = visit(tmp_path / "pair.html")
    assert rows(page, "#lifted > .wide") == [["intact", "9", "90.0%", "100.0%"], ["lost", "1", "10.0%", ""]]
    assert rows(page, "#fate-table") == [
        ["g4", "", "lost", "its neighbours are there without it", "", "", ""]
    ]
    page.click("#fate-table tbody tr")
    assert "It has no ortholog (lost)" in page.inner_text("#gene .verdict")
    assert page.locator("#neighbourhood [data-row]").count() == 2
