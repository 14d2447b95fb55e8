import codecs
import gzip
import os
import threading

import pytest

from orthoduck import InputError
from tests.evaluation.references.samples import CHIMP, HUMAN, MOUSE, read, write_table

CLEAN = f"human\tchimp\n{HUMAN[0]}\t{CHIMP[1]}\n{HUMAN[2]}\t{CHIMP[3]}\n{HUMAN[4]}\t{CHIMP[5]}\n"
ROWS = [line.split("\t") for line in CLEAN.splitlines()]
PAIRS = {(one, two, None) for one, two in ROWS[1:]}


def each_row(template):
    return "".join(template.format(*row, number) + "\n" for number, row in enumerate(ROWS))


SAVED_AS = {
    "clean": CLEAN.encode(),
    "gzip": gzip.compress(CLEAN.encode()),
    "bom": codecs.BOM_UTF8 + CLEAN.encode(),
    "utf16 with crlf": CLEAN.replace("\n", "\r\n").encode("utf-16"),
    "cr": CLEAN.replace("\n", "\r").encode(),
    "commas": CLEAN.replace("\t", ",").encode(),
    "semicolons with decimal commas": each_row("{0};{1};0,5").encode(),
    "spaces": each_row("  {0}   {1}").encode(),
    "quotes": each_row('"{0}" , "{1}","a; b, c"').encode(),
    "a line break in a cell": each_row('{0},{1},"a\nb"').encode(),
    "an open quote in a tsv": each_row('{0}\t{1}\t"5 prime').encode(),
    "a title": f"Table S1, orthologs; final\n\n{CLEAN}".encode(),
    "a padded title": f"Table S1,\n,\n{CLEAN}".replace("\t", ",").encode(),
    "empty rows": CLEAN.replace("\n", "\n\t\n\n").encode(),
    "an empty first column": each_row("\t{0}\t{1}\t").encode(),
    "excel's hint": f"sep=;\n{CLEAN}".replace("\t", ";").encode(),
    "no header": CLEAN.split("\n", 1)[1].encode(),
    "a commented header": f"# made today\n#{CLEAN}# the end\n".encode(),
    "joined files": (CLEAN + CLEAN).encode(),
    "row numbers from R": each_row('"{2}" "{0}" "{1}"').removeprefix('"0" ').encode(),
    "the other order": each_row("{1}\t{0}").encode(),
}


@pytest.mark.parametrize("form", SAVED_AS)
def test_a_list_reads_the_same_however_it_was_saved(tmp_path, form):
    (tmp_path / "list").write_bytes(SAVED_AS[form])
    assert read(tmp_path / "list") == PAIRS


def test_a_list_can_come_through_a_pipe(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    threading.Thread(target=(tmp_path / "pipe").write_text, args=[CLEAN], daemon=True).start()
    assert read(tmp_path / "pipe") == PAIRS


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        ("gene1\tgene2\n", "no rows"),
        ("<!DOCTYPE html>\n<html>", "web page"),
        ("\n".join(HUMAN), "only one column"),
        (CLEAN + HUMAN[6], "line 5: this row has 1 column where 2"),
        (CLEAN + f"{HUMAN[6]}\t{CHIMP[6]}\t{CHIMP[7]}", "line 5: this row has 3 columns"),
        (CLEAN.replace("\t", ",") + '"x,y\n', "line 5: a quote"),
        (f"{HUMAN[0]}\t{MOUSE[0]}\n", f"no gene id with the annotation of genome 2.*{MOUSE[0]}.*{CHIMP[0]}"),
        (
            each_row("{0}\t{1}\t1:1") + f"{HUMAN[6]}\t{CHIMP[6]}\tmaybe",
            "line 5: 'maybe' is not a homology type",
        ),
    ],
)
def test_a_bad_list_is_refused_with_its_cause(tmp_path, content, message):
    (tmp_path / "list").write_text(content)
    with pytest.raises(InputError, match=message):
        read(tmp_path / "list")


def test_rows_in_either_order_are_oriented_and_paralogs_left_out(tmp_path):
    rows = [*ROWS[:3], ROWS[3][::-1], HUMAN[:2], CHIMP[:2]]
    assert read(write_table(tmp_path / "list", rows)) == PAIRS


def test_a_first_row_of_unannotated_genes_is_no_header(tmp_path, caplog):
    absent = ("ENSG00000000099", "ENSPTRG00000000099")
    assert read(write_table(tmp_path / "list", [absent, *ROWS[1:]])) == PAIRS | {(*absent, None)}
    assert "1 of the reference's 4 ids for genome 1" in caplog.text


def test_versions_prefixes_and_transcripts_find_their_gene(tmp_path, caplog):
    caplog.set_level("INFO", "orthoduck")
    rows = [(f"{HUMAN[0]}.12", CHIMP[1]), (f"gene:{HUMAN[2]}", CHIMP[3]), ("gi|7|ref|NP_414542.1|", CHIMP[5])]
    transcripts = [("cds-NP_414542.1", HUMAN[4])]
    assert read(write_table(tmp_path / "list", rows), transcripts1=transcripts) == PAIRS
    assert f"{HUMAN[0]}.12 is {HUMAN[0]}" in caplog.text


@pytest.mark.parametrize(
    ("annotated", "written", "stored"),
    [
        (["gene-b0002"], "b0002", "gene-b0002"),
        (["ENSG00000182378.14", "ENSG00000182378.14_PAR_Y"], "ENSG00000182378", "ENSG00000182378.14"),
        (["ENSG00000182378.1", "ENSG00000182378.2"], "ENSG00000182378", "ENSG00000182378"),
        (["gene_7"], "7", "7"),
        (["Sbay_1.13"], "Sbay_1.14", "Sbay_1.14"),
        (["gene 7, short"], "gene 7, short", "gene 7, short"),
    ],
)
def test_an_id_is_respelled_only_when_that_is_safe(tmp_path, annotated, written, stored):
    path = write_table(tmp_path / "list", [ROWS[1], (written, CHIMP[9])])
    assert (stored, CHIMP[9], None) in read(path, genes1=[*HUMAN, *annotated])


def test_ids_that_fit_both_genomes_keep_the_order_of_the_columns(tmp_path, caplog):
    ids = ["gene1", "gene2", "gene3", "gene4"]
    path = write_table(tmp_path / "list", [ids[:2], ids[2:]])
    assert read(path, genes1=ids, genes2=ids) == {("gene3", "gene4", None)}
    assert "fit both genomes" in caplog.text
    assert read(path, genes1=ids, genes2=ids, columns=("2", None)) == {("gene4", "gene3", None)}


def test_columns_that_fit_equally_must_be_named(tmp_path):
    path = write_table(tmp_path / "list", [("Human", "Blast", "Tree"), (HUMAN[0], CHIMP[1], CHIMP[2])])
    with pytest.raises(InputError, match="--column1 and --column2"):
        read(path)
    assert read(path, columns=(None, "TREE")) == {(HUMAN[0], CHIMP[2], None)}
    with pytest.raises(InputError, match="Human, Blast, Tree"):
        read(path, columns=(None, "Bush"))
