import re
from pathlib import Path

import pytest

from docs import generate
from examples.explore import explore
from examples.make_example import write_example

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize("page", generate.PAGES)
def test_the_reference_pages_are_current(page):
    text = generate.page_text(page)
    assert "| None |" not in text, "a table or column has no comment"
    assert (ROOT / "docs" / page).read_text(encoding="utf-8") == text, "run: python docs/generate.py"


def test_links_lead_to_files_and_the_readme_lists_every_page():
    pages = sorted((ROOT / "docs").glob("*.md"))
    for page in [ROOT / "README.md", *pages]:
        for target in re.findall(r"\]\(([^):#]+)[)#]", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), f"{page.name} links to {target}"
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    assert [page.name for page in pages if f"(docs/{page.name})" not in readme] == []


def test_the_python_example_shows_the_lost_and_the_copied_gene(tmp_path, capsys):
    write_example(tmp_path)
    explore(tmp_path)
    shown = capsys.readouterr().out
    assert "abc20" in shown
    assert "abc7-copy" in shown
    assert (tmp_path / "report.html").exists()
