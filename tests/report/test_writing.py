"""The report as a file."""

import shutil

import pytest

import orthoduck
from orthoduck.report import page
from orthoduck.report.templates import percent
from tests.helpers import assert_one_error, invoke, listing, obey_permissions, random_dna, run
from tests.report.samples import write_genes


def test_the_report_goes_beside_an_unchanged_database_and_replaces_itself(empty):
    before = empty.path.read_bytes()
    for _ in range(2):
        result = invoke("report", empty.path)
        assert result.returncode == 0
        assert "found no match" in result.stderr
    assert "--min-length" in empty.path.with_suffix(".html").read_text()
    assert empty.path.read_bytes() == before


def test_another_file_is_replaced_only_by_force(empty, tmp_path):
    notes = tmp_path / "notes.html"
    notes.write_text("mine")
    assert_one_error(invoke("report", empty.path, "-o", notes), "--force")
    assert (notes.read_text(), listing(tmp_path)) == ("mine", ["notes.html"])
    assert invoke("report", empty.path, "-o", notes, "--force").returncode == 0
    assert notes.read_text().startswith("<!DOCTYPE html>")


def test_impossible_paths_get_one_message(empty, tmp_path):
    for path, phrase in (
        (tmp_path, "is a folder"),
        (tmp_path / "nowhere" / "page.html", "folder does not exist"),
        (tmp_path / ("long" * 100), "too long"),
        (tmp_path / "page.pdf", "a web page"),
        (empty.path, "this is a database"),
    ):
        assert_one_error(invoke("report", empty.path, "-o", path, "--force"), phrase)


def test_an_unwritable_folder_gets_one_message(empty, tmp_path):
    tmp_path.chmod(0o555)
    result = run("report", empty.path, "-o", tmp_path / "page.html", preexec_fn=obey_permissions)
    assert_one_error(result, "page.html", "cannot be written")


def test_an_interruption_keeps_the_earlier_report(empty, tmp_path, monkeypatch):
    def interrupt(self):
        raise KeyboardInterrupt

    before = empty.report(tmp_path / "page.html").read_bytes()
    monkeypatch.setattr(page.Page, "html", interrupt)
    with pytest.raises(KeyboardInterrupt):
        empty.report(tmp_path / "page.html")
    assert ((tmp_path / "page.html").read_bytes(), listing(tmp_path)) == (before, ["page.html"])


def test_descriptions_give_way_to_the_size_limit(full, full_report, tmp_path, monkeypatch, caplog):
    assert "Descriptions are left out" not in full_report.read_text()
    monkeypatch.setattr(page, "MAX_BYTES", 1000)
    assert "Descriptions are left out" in full.report(tmp_path / "page.html").read_text()
    assert "The report takes" in caplog.text


def test_the_ids_of_transcripts_give_way_before_the_descriptions(full, monkeypatch):
    with full._reading() as database:
        gathered = page.gather(database)
    gathered.packed["aliases"] = [random_dna(20_000)]
    monkeypatch.setattr(page, "MAX_BYTES", len(gathered.html()) - 1)
    text = gathered.html().decode()
    assert "ids of transcripts and proteins are left out" in text
    assert ('id="packed-aliases"' in text, 'id="packed-descriptions"' in text) == (False, True)


def test_only_all_and_none_look_like_it():
    shares = (0, 1e-5, 0.5, 4716 / 4717, 1)
    assert list(map(percent, shares)) == ["0.0%", "<0.1%", "50.0%", ">99.9%", "100.0%"]


def test_a_reference_that_no_longer_fits_the_genes_is_left_out_with_a_warning(full, tmp_path):
    pair = orthoduck.open(shutil.copy(full.path, tmp_path / "pair.duckdb"))
    pair.annotate(genes2=write_genes(tmp_path / "other.gff3", "a", "z"))
    result = invoke("report", pair.path, "-o", tmp_path / "report.html")
    assert "Left out of the report" in result.stderr
    assert "With the reference orthologs" not in (tmp_path / "report.html").read_text()
