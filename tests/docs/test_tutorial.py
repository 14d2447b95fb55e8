from tests.docs.tutorial import PAGE, refreshed, without_durations


def test_the_tutorial_shows_what_its_commands_print(tmp_path):
    shown = PAGE.read_text(encoding="utf-8")
    printed = refreshed(shown, tmp_path)
    assert without_durations(shown) == without_durations(printed), "run: python -m tests.docs.tutorial"
    for result in ("pair.duckdb", "new.gff3", "groups/orthogroups.tsv"):
        assert (tmp_path / "tutorial" / result).exists()
