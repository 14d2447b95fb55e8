"""The report on a folder's groups, in a browser."""

import json
import re
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest

import orthoduck
from orthoduck.database.files import reading_any
from orthoduck.report.groups import page as groups_page
from orthoduck.report.groups.packing import pack_numbers
from tests.database.released import write_released
from tests.helpers import assert_one_error, invoke
from tests.jobs.groups.histories import random_history, store, written
from tests.jobs.groups.samples import write_genomes
from tests.report.browsing import CUT_OFF, downloaded, rows, search, top_of
from tests.report.folders import MARKUP, SVG, changed, evolved

WIDE_TREE = "#orthogroup .gene-tree svg:first-child"
EVERY_GENE = """() => {
  const { genes, genomes, describe } = geneSource;
  const text = (parts) => element("p", {}, withGeneLinks(parts)).textContent;
  return JSON.stringify(genes.id.map((id, gene) => {
    const { verdict, facts, relatives } = describe(gene);
    return {
      gene_id: id, genome: genomes[genes.genome[gene]], name: genes.name[gene], chrom: genes.chrom[gene],
      start: genes.start[gene], end: genes.end[gene], strand: " +-".at(genes.strand[gene]),
      description: genes.description[gene], protein_id: genes.proteinId(gene),
      lineal_group: genes.linealGroup(gene), verdict: text(verdict),
      facts: Object.fromEntries(facts.map(([label, parts]) => [label, text(parts)])),
      relatives: relatives.map(({ gene, relation, note }) => [genes.id[gene], relation, note]),
      joined: genes.id.filter((_, other) => geneSource.areJoined(gene, other)),
    };
  }));
}"""


@pytest.fixture(scope="module")
def four_page(four):
    return four.report()


def every_gene(page):
    return {gene["gene_id"]: gene for gene in json.loads(page.evaluate(EVERY_GENE))}


def facts(page, section):
    labels, values = (page.locator(f"{section} {tag}").all_inner_texts() for tag in ("dt", "dd"))
    return dict(zip(labels, values, strict=True))


def test_a_run_writes_the_page_and_report_writes_it_again(tmp_path, visit):
    orthoduck.groups(write_genomes(tmp_path / "genomes"), tmp_path / "out")
    path = tmp_path / "out/report.html"
    first = path.read_bytes()
    page = visit(path)
    assert page.locator("#summary .cards b").all_inner_texts() == ["37", "12", "11", "10", "1", "1"]
    assert page.locator("#frequency-classes b").all_inner_texts() == ["11", "0", "1", "0"]
    assert sorted(row[:6] for row in rows(page, "#genome-table")) == [
        ["a", "13", "10", "1", "1", "1"],
        ["b", "13", "10", "2", "1", "0"],
        ["c", "11", "10", "1", "0", "0"],
    ]
    assert page.locator("#riparian svg:visible .ribbons path").count() == 2
    assert page.locator("#left-out").count() == 0
    path.write_text("my own notes")
    assert_one_error(invoke("report", tmp_path / "out/groups.duckdb"), "is no report")
    assert invoke("report", tmp_path / "out/groups.duckdb", "--force").returncode == 0
    assert path.read_bytes() == first
    with pytest.raises(orthoduck.InputError, match="one of the inputs"):
        orthoduck.open(tmp_path / "out/groups.duckdb").report(tmp_path / "genomes/a.faa", force=True)


def test_the_page_has_the_figures_of_plot_and_names_stay_text(four, four_page, visit):
    html = four_page.read_text(encoding="utf-8")
    for kind in ("species-tree", "presence", "riparian"):
        assert four.plot(kind).svg in html
    page = visit(four_page, "#gene=b1&orthogroup=OG0000000")
    assert page.inner_text("#gene h3 >> nth=0").startswith(
        f"b1 (</script>) {MARKUP}, chr:1,001\N{EN DASH}1,900"
    )
    assert page.inner_text("#orthogroup h3").startswith(f"OG0000000 (abc): {MARKUP}")
    assert page.locator("img").count() == 0


def test_every_gene_comes_back_as_it_is_stored(seven, tmp_path, visit):
    odd_ids = ["007", "x", "x0", "x00", "12345678901234567890", "é\n1", "gene-1.10"]
    path = changed(
        seven.path,
        tmp_path / "odd.duckdb",
        f"UPDATE gene SET gene_id = {odd_ids}[gene_key + 1] WHERE gene_key < {len(odd_ids)}",
        'UPDATE gene SET start = start + 9e9, "end" = "end" + 9e9 WHERE gene_key % 50 = 7',
        "UPDATE gene SET strand = NULL WHERE gene_key % 50 = 8",
    )
    found = orthoduck.open(path)
    assert found.report() == tmp_path / "odd.html"
    shown = every_gene(visit(tmp_path / "odd.html"))
    columns = 'gene_id, genome, name, chrom, start, "end", description, protein_id, lineal_group'
    header, *stored = found.rows(f"SELECT {columns}, coalesce(strand, ' ') AS strand FROM gene")
    assert {tuple(gene[column] for column in header) for gene in shown.values()} == set(stored)
    broken = set(found.sql("SELECT gene_id FROM gene WHERE status = 'broken'")["gene_id"])
    assert (
        {name for name, gene in shown.items() if gene["facts"].get("Status") == "broken: frameshift"}
        == broken
        != set()
    )


def test_numbers_of_every_width_and_sign_are_unpacked(four_page, visit):
    page, rng = visit(four_page), np.random.default_rng(1)
    unpack = """async (text) => {
      document.getElementById("packed-statuses").textContent = text;
      return [...await unpackNumbers("statuses", Float64Array)];
    }"""
    for bits in range(48):
        numbers = np.append(rng.integers(-(2**bits), 2**bits, 20), [-(2**bits), 2**bits - 1])
        assert page.evaluate(unpack, pack_numbers(numbers)) == numbers.tolist()
    assert page.evaluate(unpack, pack_numbers(np.array([], int))) == []


def test_the_gene_view_agrees_with_why_and_orthologs(tmp_path, visit):
    history = random_history(3, genomes=6, families=40)
    history.nearest = {history.unassigned[0].name: "g0"}
    found = orthoduck.open(store(history, tmp_path))
    shown = every_gene(visit(found.report()))
    roles = {True: "lineal", False: "collateral", None: "undecided"}
    _, *pairs = found.rows("SELECT gene1, gene2, relation, is_lineal FROM ortholog_pair")
    assert {
        (name, other, relation, note)
        for name, gene in shown.items()
        for other, relation, note in gene["relatives"]
        if relation.endswith("ortholog")
    } == {
        (
            one,
            two,
            "ortholog" if is_lineal or kind == "one-to-one" else "co-ortholog",
            f"{kind}, {roles[is_lineal]}",
        )
        for one, two, kind, is_lineal in pairs
    }
    assert {(name, other) for name, gene in shown.items() for other in gene["joined"]} == {
        pair[:2] for pair in pairs
    }
    reasons = found.why(list(shown))
    assert reasons["reason"].nunique() >= 4
    for row in reasons.itertuples():
        gene = shown[row.gene]
        if row.genomes_with_ortholog:
            assert gene["verdict"] == f"Has orthologs in {row.genomes_with_ortholog} of 5 other genomes."
        else:
            assert gene["verdict"] == f"No ortholog: {row.reason}."
        latest = f"on the branch above {row.duplicated_on}; this copy is {row.role}"
        assert gene["facts"].get("Latest duplication") == (None if pd.isna(row.role) else latest)
        assert ([row.nearest_homolog, "nearest homolog", None] in gene["relatives"]) == pd.notna(
            row.nearest_homolog
        )


def shapes(svg):
    """Each shape as its words, and all their numbers."""
    words, numbers = [], []
    for part in ElementTree.fromstring(svg).iter():
        if part.tag not in (f"{SVG}svg", f"{SVG}a"):
            attributes = " ".join(f"{name}={value}" for name, value in sorted(part.attrib.items()))
            words.append((part.tag, part.text, re.sub(r"(?<![#\w])[\d.]+|(?<=[MVH])[\d.]+", "", attributes)))
            numbers += map(float, re.findall(r"(?:(?<=[= ])|(?<=[MVH]))[\d.]+", attributes))
    return words, numbers


def test_the_page_draws_each_gene_tree_as_plot_does(seven, tmp_path, visit):
    # Lengths of few bits are packed exactly. Some are 0, one tree has none, and one name is too long.
    path = changed(
        seven.path,
        tmp_path / "groups.duckdb",
        "UPDATE gene_tree_node SET length = if(orthogroup = 'OG0000001', 0, hash(orthogroup, node) % 5 / 64)",
        "UPDATE gene SET name = repeat('Wim-', 40) WHERE gene_key % 40 = 0",
    )
    found = orthoduck.open(path)
    page = visit(found.report())
    groups = [f"OG{number:07d}" for number in range(25)]
    draw = f"""async (orthogroup) => {{
      await address.go({{ orthogroup }});
      return new XMLSerializer().serializeToString(document.querySelector("{WIDE_TREE}"));
    }}"""
    with reading_any(path):
        saved = [found.plot(group=group).svg for group in groups]
    assert all(any(sign in svg for svg in saved) for sign in ("…", "collateral copy", "drawn longer"))
    for group, svg in zip(groups, saved, strict=True):
        (words, numbers), (own_words, own_numbers) = shapes(page.evaluate(draw, group)), shapes(svg)
        assert words == own_words
        assert numbers == pytest.approx(own_numbers, abs=0.11)


def test_an_orthogroup_opens_by_keyboard_and_leads_to_its_genes(four, four_page, visit):
    group = four.plot(group="a2").name
    page = visit(four_page)
    search(page, "broken>0", "#group-table")
    assert [row[0] for row in rows(page, "#group-table")] == [group]
    page.press("#group-table tbody tr", "Enter")
    assert "gained on the branch above N1" in page.inner_text("#orthogroup")
    assert facts(page, "#orthogroup") == {
        "present in 2": f"a, {MARKUP}",
        "unannotated in 1": "c (chr:1,201\N{EN DASH}1,800)",
        "broken in 1": "d (frameshift; chr:1,301\N{EN DASH}1,900)",
    }
    page.press(f"{WIDE_TREE} a >> nth=0", "Enter")
    assert page.url.count("gene=a2") == 1
    assert facts(page, "#gene")["Orthogroup"] == f"{group}, 2 genes in 2 genomes"
    drawn = page.locator("#neighbourhood text").all_text_contents()
    assert {"unannotated", "broken"} <= set(drawn)
    page.go_back()
    page.get_by_text("List its genes").click()
    assert [row[0] for row in rows(page, "#gene-table")] == ["a2", "b2"]


def test_genes_are_found_by_their_position_and_by_a_name_with_quotes(four_page, visit):
    page = visit(four_page)
    search(page, "genome:a sequence:chr start>1001 end<=4900", "#gene-table")
    assert [row[0] for row in rows(page, "#gene-table")] == ["a2", "a4"]
    header, first, _ = downloaded(page, "#gene-table .download").read_text().splitlines()
    saved = dict(zip(header.split("\t"), first.split("\t"), strict=True))
    assert [saved[title] for title in ("Sequence", "Start", "End")] == ["chr", "2001", "2900"]
    search(page, f"b2 {MARKUP}", "#gene-table")
    assert [row[0] for row in rows(page, "#gene-table")] == ["b2"]


def test_a_link_opens_its_gene_or_group_and_a_typo_is_told_from_a_gene_without_orthologs(four_page, visit):
    page = visit(four_page, "#gene=a5")
    assert page.inner_text("#gene .verdict") == "No ortholog: only paralogs older than the root."
    assert rows(page, "#gene .relatives")[0][:3] == ["nearest homolog", "c4", "c"]
    assert 0 <= top_of(page, "#gene") < 1000
    page = visit(four_page, "#orthogroup=OG9&gene=a55")
    assert "No orthogroup is called “OG9”" in page.inner_text("#orthogroup")
    assert "No gene is called “a55”. Did you mean a5" in page.inner_text("#gene")


def test_a_cell_of_the_matrix_tells_its_status_and_opens_by_touch(four, four_page, visit):
    page = visit(four_page, width=390, has_touch=True)
    frame = page.locator("#matrix svg:visible .frame")
    box = frame.bounding_box()
    position = {"x": box["width"] * 0.9, "y": box["height"] * 0.1}
    frame.hover(position=position)
    group = four.plot(group="c3").name
    assert page.inner_text("#matrix-zoom .status") == f"partial in a · {group} (twin)"
    frame.tap(position=position)
    assert facts(page, "#orthogroup")["unknown in 1"] == f"{MARKUP} (too diverged)"


def test_the_matrix_zooms_by_keyboard_and_keeps_its_view_in_the_address(tmp_path, visit):
    path = orthoduck.open(evolved(tmp_path, genomes=7, families=150)).report()
    page = visit(path)
    for button in ("Zoom in", "Right"):
        page.press(f"#matrix-zoom button:text('{button}')", "Enter")
    first, last = map(int, re.search(r"columns=(\d+)-(\d+)", page.url).groups())
    assert 1 < first < last
    page = visit(path, "#" + page.url.partition("#")[2])
    assert page.text_content("#matrix .range").startswith(f"{first}\N{EN DASH}{last} of")
    frame = page.locator("#matrix svg:visible .frame")
    frame.hover(position={"x": 3, "y": 5})
    drawn = page.evaluate("async () => (await unpack('overview')).matrix.drawn")
    assert f"OG{drawn[first - 1]:07d}" in page.inner_text("#matrix-zoom .status")
    cells, box = page.locator("#matrix svg:visible .cells").bounding_box(), frame.bounding_box()
    assert cells["width"] == pytest.approx(2 * box["width"], rel=0.06)
    assert cells["x"] == pytest.approx(box["x"] - (first - 1) * cells["width"] / len(drawn), abs=2)


def test_each_figure_is_saved_by_keyboard_at_the_width_of_a_paper(four_page, visit):
    page = visit(four_page, "#orthogroup=OG0000000", width=390)
    for section, word in {
        "#tree": "Gains",
        "#presence": "9 in all",
        "#synteny": "inverted",
        "#orthogroup": "d · d1",
    }.items():
        root = ElementTree.parse(downloaded(page, f"{section} [data-save=svg]")).getroot()
        assert root.get("width") == "680"
        assert word in root.itertext()
    assert downloaded(page, "#presence [data-save=png]").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(("width", "media"), [(390, "screen"), (703, "print")])
def test_nothing_is_cut_off_on_a_phone_or_on_a4(seven, visit, width, media):
    gene = seven.sql("SELECT gene_id FROM gene WHERE leaf = 0").iloc[0, 0]
    page = visit(seven.report(), f"#gene={gene}&orthogroup=OG0000000&branch-table=N", width=width)
    page.emulate_media(media=media)
    assert page.evaluate(CUT_OFF) == []
    assert page.locator(".drawn-twice svg:visible").count() == 5
    beyond_their_figures = """[...document.querySelectorAll(".drawn-twice text")].filter((text) => {
      const [own, figure] = [text, text.ownerSVGElement].map((part) => part.getBoundingClientRect());
      return own.left < figure.left - 1 || own.right > figure.right + 1 || own.bottom > figure.bottom + 1;
    }).map((text) => text.textContent)"""
    assert page.evaluate(beyond_their_figures) == []


def test_the_table_of_branches_finds_the_nodes_above_a_genome(four_page, visit):
    page = visit(four_page, "#tree&branch-table=clade:d")
    assert [[row[0], *row[5:]] for row in rows(page, "#branch-table")] == [
        ["N0", "", "", "0", "10"],
        ["N2", "1", "0", "0", "11"],
        ["d", "0", "0", "0", "11"],
    ]


def test_a_page_that_is_too_large_gives_up_its_least_useful_parts_and_says_so(
    seven, tmp_path, visit, monkeypatch
):
    size, left_out = seven.report(tmp_path / "whole.html").stat().st_size, []
    for number, excess in enumerate([1, 12_000]):
        monkeypatch.setattr(groups_page, "MAX_BYTES", size - excess)
        path = seven.report(tmp_path / f"{number}.html")
        assert path.stat().st_size <= size - excess
        page = visit(path, "#orthogroup=OG0000000")
        left_out.append(page.inner_text("#left-out"))
        assert "present in" in page.inner_text("#orthogroup")
        assert page.locator(WIDE_TREE).count() == page.locator("#gene").count() == 1 - number
    assert "leaves out the ids of the proteins." in left_out[0]
    assert "leaves out the genes and their trees" in left_out[1]


def test_very_many_genes_genomes_or_missing_cells_are_left_out_with_a_note(
    four, tmp_path, visit, monkeypatch
):
    for limit, value in (("MOST_GENES", 10), ("MOST_MISSING", 1), ("MOST_IN_HEAT_MAP", 2)):
        monkeypatch.setattr(groups_page, limit, value)
    page = visit(four.report(tmp_path / "report.html"))
    assert "the genes and their trees; the causes and expected positions" in page.inner_text("#left-out")
    assert "Only 2 of the 4 genomes are shown" in page.inner_text("#similarity")
    box = page.locator("canvas").bounding_box()
    page.hover("canvas", position={"x": box["width"] - 5, "y": box["height"] - 70})
    assert "a and c share 10 orthogroups (77%)" in page.inner_text("#pair-status")


def test_a_file_without_trees_gets_what_it_holds(tmp_path, visit):
    old = orthoduck.open(write_released(tmp_path / "groups.duckdb", "groups 1"))
    gene = old.sql("SELECT gene_id FROM gene WHERE lineal_group IS NOT NULL").iloc[0, 0]
    page = visit(old.report(), f"#gene={gene}&orthogroup=OG0000000")
    assert "built no trees" in page.inner_text("#no-trees")
    assert page.inner_text("#gene .verdict").startswith("Has orthologs")
    assert page.locator("#matrix svg:visible").count() == 1
    assert page.locator("#tree, #synteny, .gene-tree").count() == 0


def test_genomes_that_share_nothing_get_a_page_and_figures(tmp_path, visit):
    found = orthoduck.open(store(written(("a", "b"), unassigned="a1 b1"), tmp_path))
    page = visit(found.report(), "#gene=a1")
    assert page.inner_text("#gene .verdict") == "No ortholog: no homolog."
    assert page.inner_text("#group-table .status") == "None found"
    assert "Blocks need the order of the genes" in page.inner_text("#synteny")
    assert found.plot("presence").save(tmp_path / "matrix.png").stat().st_size


def test_the_link_of_an_id_that_two_genomes_share_names_the_genome(four, tmp_path, visit):
    path = changed(
        four.path, tmp_path / "groups.duckdb", "UPDATE gene SET gene_id = 'c3' WHERE gene_id = 'd3'"
    )
    page = visit(orthoduck.open(path).report(), "#gene=c3")
    page.click("#gene .relatives a")
    assert page.url.endswith("gene=c3&genome=d")
    assert page.inner_text("#gene h3 >> nth=0").startswith("c3 d, chr:")
