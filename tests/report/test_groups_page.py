"""The report on a folder's groups, in a browser."""

import numpy as np

import orthoduck
from orthoduck.report.groups_page import neighbourly_order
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
    box = page.locator("canvas").bounding_box()
    page.hover("canvas", position={"x": box["width"] - 5, "y": box["height"] - 70})
    assert "a and c share 11 orthogroups (85%)" in page.inner_text("#pair-status")


def test_relatives_stand_together():
    clades = np.array([0, 2, 1, 0, 1, 2, 0])
    order = neighbourly_order(1 - abs(clades[:, None] - clades) / 3)
    assert sorted(order) == list(range(7))
    assert np.count_nonzero(np.diff(clades[order])) == 2
