"""The table that both pages share: its keys, its searches and its TSV."""

import random

from orthoduck.exports.spreadsheet import spreadsheet_line
from tests.report.browsing import downloaded, rows, search

FOCUSED = "document.activeElement.textContent"


def found(page):
    return int(page.inner_text("#ortholog-table .status").split()[-1].replace("found", "0"))


def test_a_heading_sorts_by_keyboard_and_cancels_no_other_key(visit, proteomes_report):
    page = visit(proteomes_report)
    page.evaluate("addEventListener('copy', () => { window.copied = String(getSelection()); })")
    page.click("#ortholog-table th button:text-is('Identity')")
    page.evaluate("getSelection().selectAllChildren(document.querySelector('#orthologs h2'))")
    page.keyboard.press("Control+c")
    assert page.evaluate("window.copied") == "Orthologs"
    page.keyboard.press("Tab")
    assert page.evaluate(FOCUSED) == "Score"
    for key, is_falling in (("Enter", False), ("Space", True)):
        page.keyboard.press(key)
        scores = [int(row[7].replace(",", "")) for row in rows(page)]
        assert scores == sorted(scores, reverse=is_falling)
    page.keyboard.press("Shift+Tab")
    assert page.evaluate(FOCUSED) == "Identity"


def test_searches_and_filters_keep_the_rows_that_they_name(visit, proteomes, proteomes_report):
    page = visit(proteomes_report)
    percents = (100 * proteomes.orthologs()["identity"]).round()
    expected = {
        "chrI": 19,  # neither chrIX, nor the other genome's ChrI
        "ChrI": 39,
        "chrI*": 60,
        "hrIX": 20,
        '"hrIX"': 0,
        "a_g1": 1,
        "a_g1*": 10,
        "sequence1:chrv": 20,
        "sequence2:chrv": 0,
        "chrIX ChrB": 19,
        "confidence:low": 1,
        "identity>86": sum(percents > 86),
        "identity <= 86": sum(percents <= 86),
        "a_g(": 0,
    }
    counts = {}
    for query in expected:
        search(page, query)
        counts[query] = found(page)
    assert counts == expected

    search(page, "")
    page.click("#ortholog-table .filter")
    page.fill("#ortholog-table [aria-label='Filter Sequence 2']", "chri")
    assert found(page) == 39
    page.fill("#ortholog-table [aria-label='Filter Relation']", "one-to-many")
    assert [row[0] for row in rows(page)] == ["a_g5"]
    page.click("#ortholog-table .filter")
    assert found(page) == 60


def test_the_tsv_holds_every_row_found_and_is_safe_in_a_spreadsheet(visit, proteomes_report):
    page = visit(proteomes_report)
    search(page, "chrV")
    header, *lines = downloaded(page, "#ortholog-table .download").read_text().splitlines()
    assert header.startswith("Gene 1\tName 1\tSequence 1\tStart 1\tEnd 1\tGene 2\t")
    assert [line.split("\t")[:5] for line in lines] == [
        [f"a_g{20 + rank}", "", "chrV", str(2000 * rank + 1), str(2000 * rank + 900)] for rank in range(20)
    ]
    assert "\ta_x,'=1+1\t" in downloaded(page, "#unpaired-table .download").read_text()

    chance = random.Random(1)
    texts = [
        "".join(chance.choices("a1 =+-@,;\"'\t\n\r\uff1d\x1c", k=chance.randrange(6))) for _ in range(2000)
    ]
    values = [*texts, -1.5, 3, None]
    assert page.evaluate("spreadsheetLine", values) == spreadsheet_line(values)


def test_a_row_opens_by_keyboard_and_by_touch(visit, proteomes_report):
    page = visit(proteomes_report, width=390, has_touch=True)
    for row, key in ((1, "Enter"), (2, "Space")):
        page.press(f"#ortholog-table tbody tr >> nth={row}", key)
        assert page.inner_text("#gene h3").startswith(f"a_g{row} ")
        assert page.evaluate("document.activeElement.id") == "gene"
    page.tap("#ortholog-table tbody tr >> nth=3 >> text=one-to-one")
    assert page.inner_text("#gene h3").startswith("a_g3 ")
