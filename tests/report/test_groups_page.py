"""The report on a folder's groups, in a browser."""

import orthoduck
from orthoduck.database.files import reading_any
from orthoduck.report import groups_page
from tests.jobs.groups.histories import store, written
from tests.jobs.groups.samples import write_genomes

MARKUP = "<img src=x onerror=alert(1)>"


def test_the_page_counts_the_genes_and_finds_a_genes_orthogroup(tmp_path, visit):
    folder = write_genomes(tmp_path / "genomes")
    for ending in ("faa", "bed"):
        text = (folder / f"b.{ending}").read_text().replace("b_g5copy", "</script>")
        (folder / f"b.{ending}").rename(folder / f"{MARKUP}.{ending}").write_text(text)
    orthoduck.groups(folder, tmp_path / "out")
    page = visit(tmp_path / "out/report.html")
    assert page.locator(".cards b").all_inner_texts() == ["37", "12", "11", "10", "1", "1"]
    assert sorted(
        row.split("\t")[:6] for row in page.locator("#genome-table tbody tr").all_inner_texts()
    ) == [
        [MARKUP, "13", "10", "2", "1", "0"],
        ["a", "13", "10", "1", "1", "1"],
        ["c", "11", "10", "1", "0", "0"],
    ]
    page.fill("input", "A_G5")
    page.click("#gene-table tbody tr")
    genes = page.locator("#gene-table tbody td:first-child").all_inner_texts()
    assert sorted(genes) == ["</script>", "a_g5", "b_g5", "c_g5"]
    order = [row.split("\t")[0] for row in page.locator("#genome-table tbody tr").all_inner_texts()]
    box, side = page.locator("canvas").bounding_box(), 56
    x, y = (box["width"] - side * (2.5 - order.index(name)) for name in "ca")
    page.hover("canvas", position={"x": x, "y": y})
    assert "a and c share 11 orthogroups (85%)" in page.inner_text("#pair-status")


def test_the_heat_map_of_many_genomes_shows_a_sample_in_the_order_of_the_tree(tmp_path, visit, monkeypatch):
    monkeypatch.setattr(groups_page, "MOST_IN_HEAT_MAP", 2)
    history = written((("d", "a"), ("c", "b")), (("d1", "a1"), ("c1", "b1")), unassigned="d2")
    with reading_any(store(history, tmp_path)) as database:
        groups_page.write_groups_page(database, tmp_path / "report.html")
    page = visit(tmp_path / "report.html")
    assert "Only 2 of the 4 genomes are shown" in page.inner_text("#similarity")
    box = page.locator("canvas").bounding_box()
    page.hover("canvas", position={"x": box["width"] - 5, "y": box["height"] - 70})
    assert "d and c share 1 orthogroups (50%)" in page.inner_text("#pair-status")
