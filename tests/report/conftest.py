import pytest
from altair.utils.schemapi import debug_mode

import orthoduck
from tests.helpers import compare, program, random_dna, related_genomes, write_pair
from tests.report.folders import evolved, four_genomes
from tests.report.samples import HOSTILE, related_proteomes, write_genes


@pytest.fixture(scope="package", autouse=True)
def _charts_validated_once():
    """Altair validates each part of a chart as it is made, and then the whole. The second is enough here."""
    with debug_mode(False):
        yield


@pytest.fixture(scope="package")
def plain(tmp_path_factory):
    """No genes and no ems. Genome 2 has its second half inverted."""
    return compare(tmp_path_factory.mktemp("plain"), *related_genomes(20_000))


@pytest.fixture(scope="package")
def empty(tmp_path_factory):
    return compare(tmp_path_factory.mktemp("empty"), random_dna(300, 1), random_dna(300, 2))


@pytest.fixture(scope="package")
def full(tmp_path_factory):
    """With ems, 20 genes, a reference and an alignment, and markup wherever a user can put a name."""
    folder = tmp_path_factory.mktemp("full")
    one, two = related_genomes(20_000)
    paths = write_pair(folder, {HOSTILE["sequence"]: one["chrA"], "chrB": one["chrB"]}, two)
    pair = orthoduck.compare(
        paths[0].rename(folder / f"{HOSTILE['genome']}.fa"),
        paths[1],
        folder / "<i>.duckdb",
        genes1=write_genes(folder / "one.gff3", HOSTILE["sequence"], "x"),
        genes2=write_genes(folder / "two.gff3", "a", "y"),
        keep="all",
    )
    (folder / "known.tsv").write_text("x0\ty0\nx1\ty1\nx2\ty2\nx3\ty4\n")
    pair.add_reference(folder / "known.tsv", name=HOSTILE["reference"])
    paf = [
        HOSTILE["sequence"],
        20_000,
        0,
        10_000,
        "+",
        "a",
        20_000,
        0,
        10_000,
        9800,
        10_000,
        60,
        "cg:Z:10000M",
    ]
    (folder / "net.paf").write_text("\t".join(map(str, paf)) + "\n")
    pair.add_alignment(folder / "net.paf")
    return pair


@pytest.fixture(scope="package")
def proteomes(tmp_path_factory):
    return related_proteomes(tmp_path_factory.mktemp("proteomes"))


@pytest.fixture(scope="package")
def proteomes_report(proteomes):
    return proteomes.report()


@pytest.fixture(scope="package")
def browser():
    chromium = program("chromium", "chromium-browser")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture(scope="package")
def full_report(full):
    return full.report()


@pytest.fixture(scope="package")
def contexts(browser):
    """A desktop's and a phone's, both offline. A new one for each test would cost more than most tests."""
    made = {has_touch: browser.new_context(offline=True, has_touch=has_touch) for has_touch in (False, True)}
    for context in made.values():
        context.set_default_timeout(120_000)
    return made


@pytest.fixture
def visit(contexts):
    """Opens a report offline. The test fails on any error, dialog or request that the page causes."""
    pages, trouble = [], []

    def open_page(path, hash="", width=1200, has_touch=False):
        page = contexts[has_touch].new_page()
        pages.append(page)
        own = (path.as_uri(), "data:", "blob:")
        page.set_viewport_size({"width": width, "height": 1100})
        page.on("pageerror", trouble.append)
        page.on("dialog", lambda dialog: (trouble.append(dialog.message), dialog.dismiss()))
        page.on("console", lambda message: message.type == "error" and trouble.append(message.text))
        page.on("request", lambda request: request.url.startswith(own) or trouble.append(request.url))
        page.goto(path.as_uri() + hash)
        page.wait_for_selector("body[data-ready]")
        return page

    yield open_page
    for page in pages:
        page.close()
    assert trouble == []


@pytest.fixture(scope="package")
def four(tmp_path_factory):
    return orthoduck.open(four_genomes(tmp_path_factory.mktemp("four")))


@pytest.fixture(scope="package")
def seven(tmp_path_factory):
    return orthoduck.open(evolved(tmp_path_factory.mktemp("seven"), genomes=7, families=60))
