from tests.docs.tutorial import PAGES, refreshed, without_durations


def test_the_pages_show_what_their_commands_print(tmp_path):
    printed = refreshed(tmp_path)
    for page in PAGES:
        shown = page.read_text(encoding="utf-8")
        assert "```console\n$ " in shown
        assert without_durations(shown) == without_durations(printed[page]), (
            f"{page.name} is out of date. Run: python -m tests.docs.tutorial"
        )
