"""The view of one gene, on the page of a pair."""

import orthoduck
from tests.orthology.proteomes import random_genes
from tests.report.browsing import rows, search, top_of

ROWS = """all => all.map((row) => [...row.querySelectorAll("a")].map((gene) => gene.ariaLabel))"""
# Each gene's verdict and number of arrows. A browser would throttle so many changes of the address.
EVERY_VIEW = """() => Object.fromEntries(geneSource.genes.id.map((id, gene) => {
  const [description, box] = [geneSource.describe(gene), document.querySelector("#gene .drawn")];
  showNeighbourhood(box, gene, description);
  const about = element("div", {}, aboutGene(gene, description));
  return [id, [about.querySelector(".verdict").textContent, box.querySelectorAll("a").length]];
}))"""


def show(page, name):
    page.fill("#gene input", name)
    page.press("#gene input", "Enter")
    return page.inner_text("#gene .about")


def drawn(page):
    return page.eval_on_selector_all("#neighbourhood [data-row]", ROWS)


def test_a_genes_link_opens_its_neighbourhood_with_the_orthologs_joined(visit, proteomes_report):
    page = visit(proteomes_report, "#gene=a_g30")
    assert abs(top_of(page, "#gene")) < 1
    assert page.inner_text("#gene .verdict") == "Its ortholog is b_g30, with high confidence."
    assert "In a block of 20 ortholog pairs" in page.inner_text("#gene dl")
    assert drawn(page) == [[f"{genome}_g{number}" for number in range(24, 37)] for genome in "ab"]
    assert "reversed" in page.text_content("#neighbourhood [data-row='1']")
    assert page.locator("#neighbourhood .join").count() == 13
    page.press("#neighbourhood [aria-label=b_g31]", "Enter")
    assert page.url.endswith("#gene=b_g31")
    assert page.inner_text("#gene .verdict").startswith("Its ortholog is a_g31")

    show(page, "A_G5")
    assert [row[:2] for row in rows(page, "#gene")] == [
        ["ortholog", "b_g5"],
        ["co-ortholog", "b_g5young"],
    ]
    assert [row[-1] for row in drawn(page)] == ["b_g12", "a_g11", "b_g5young"]


def test_a_low_confidence_names_its_rival(visit, proteomes, proteomes_report):
    (call,) = proteomes.orthologs().query("confidence == 'low'").itertuples()
    (rival,) = {"b_pair0", "b_pair0rival"} - {call.gene2}
    page = visit(proteomes_report, f"#gene={call.gene1}")
    scores = f"scores {call.runner_up1:.0f} with {call.gene1}, against {call.score:.0f}"
    assert page.inner_text("#gene .verdict").endswith(f"low confidence: its rival {rival} {scores}.")
    assert [rival] in drawn(page)


def test_every_gene_has_a_view_and_those_without_a_call_have_the_reason_from_why(
    visit, proteomes, proteomes_report
):
    page = visit(proteomes_report)
    views = page.evaluate(EVERY_VIEW)
    assert sorted(views) == sorted(proteomes.genes()["gene_id"])
    assert all(arrows > 0 for _, arrows in views.values())
    for call in proteomes.orthologs().itertuples():
        assert views[call.gene1][0].startswith(f"Its ortholog is {call.gene2},")
        assert views[call.gene2][0].startswith(f"Its ortholog is {call.gene1},")
    uncalled = proteomes.why().fillna({"partner": ""})
    assert set(uncalled["reason"]) == {"no match", "co-ortholog", "partner prefers another"}
    for why in uncalled.itertuples():
        assert why.reason in views[why.gene][0]
        assert why.partner in views[why.gene][0]
    assert [row[1] for row in rows(page, "#unpaired-table")] == ["a_g10", "a_x,=1+1", "a_g45old"]

    show(page, "a_g10")
    assert drawn(page)[1] == [f"b_g{number}" for number in range(4, 17) if number != 10]


def test_a_typo_is_told_from_a_gene_without_an_ortholog(visit, proteomes_report):
    page = visit(proteomes_report)
    assert "It has no ortholog (no match)" in show(page, "a_g10")
    assert show(page, "a_g45odl") == "No gene is called “a_g45odl”. Did you mean a_g45old?"
    assert not page.is_visible("#neighbourhood")
    for query, answer in (("a_g10", "a_g10 has no ortholog: no match."), ("zzz", "No gene is called “zzz”.")):
        search(page, query)
        assert page.inner_text("#ortholog-table .empty") == answer


def test_genes_without_positions_that_share_an_id_have_a_link_each(visit, tmp_path):
    proteins = "".join(f">{name}\n{letters}\n" for name, letters in random_genes(4, seed=1))
    for name in "ab":
        (tmp_path / f"{name}.faa").write_text(proteins)
    pair = orthoduck.compare(tmp_path / "a.faa", tmp_path / "b.faa", tmp_path / "pair.duckdb")
    page = visit(pair.report(), "#gene=g2&genome=b")
    assert page.inner_text("#gene h3") == "g2 b, no position"
    assert page.locator("#dots, #neighbourhood svg").count() == 0
    page.click("#gene .verdict a")
    assert page.url.endswith("#gene=g2&genome=a")
    assert page.inner_text("#gene h3") == "g2 a, no position"
