"""The matrix in Roary's layouts, and what the commands say of flawed genes."""

import csv

import pytest

import orthoduck
from orthoduck.database.files import reading_any
from orthoduck.exports.groups.folder import prepare_folder
from tests.database.released import write_released
from tests.helpers import assert_one_error, invoke, listing, tool
from tests.jobs.groups.histories import store, written
from tests.jobs.groups.samples import write_genomes

TREES = (
    (("a1", "b1"), ("c1", "d1")),
    ((["a2", "a3"], "b2"), ("c2", "d2")),
    ((["a4", "a5"], "b4"), "c4"),
    ("a6", "b6"),
)
AMENDMENTS = """
UPDATE gene SET status = 'broken', cause = 'frameshift' WHERE gene_id IN ('a4', 'a5');
UPDATE gene SET piece_of = (SELECT gene_key FROM gene WHERE gene_id = 'a4') WHERE gene_id = 'a5';
UPDATE gene SET status = 'partial', cause = 'gap' WHERE gene_id = 'b4';
UPDATE gene SET name = 'tufA_2', description = '=factor "Tu", hot' WHERE gene_id = 'a2';
INSERT INTO sought_group (orthogroup, genome, status, chrom, start, "end")
SELECT orthogroup, 'd', 'unannotated', 'chr', 100, 400 FROM gene WHERE gene_id = 'c4'
UNION ALL SELECT orthogroup, 'c', 'absent', 'chr', 5, 5 FROM gene WHERE gene_id = 'a6'
UNION ALL SELECT label, 'a', 'partial', 'contig', 0, 90 FROM unassigned_gene;
UPDATE gene SET gene_id = CASE gene_id WHEN 'a6' THEN '0' WHEN 'a3' THEN '@a3' ELSE gene_id END
"""


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    folder = tmp_path_factory.mktemp("matrix")
    path = store(written((("a", "b"), ("c", "d")), *TREES, unassigned="d9"), folder, AMENDMENTS)
    with reading_any(path) as database:
        prepare_folder(database, folder / "out", with_fasta=True)()
    return folder / "out"


def read(path, delimiter=","):
    return list(csv.reader(path.read_text().splitlines(), delimiter=delimiter))


def test_sound_and_partial_genes_are_there_and_pseudogenes_are_not(out):
    headings, *rows = read(out / "gene_presence_absence.csv")
    assert (headings[:3], headings[14:]) == (["Gene", "Non-unique Gene name", "Annotation"], [*"abcd"])
    assert [row[:6] + row[14:] for row in rows] == [
        ["OG0000000", "tufA", '\'=factor "Tu", hot', "4", "5", "1.25", "'@a3\ta2", "b2", "c2", "d2"],
        ["OG0000001", "", "", "4", "4", "1", "a1", "b1", "c1", "d1"],
        ["OG0000002", "", "", "3", "3", "1", "", "b4", "c4", "unannotated:chr:101-400"],
        ["OG0000003", "", "", "2", "2", "1", "gene:0", "b6", "", ""],
        ["OG0000004", "", "", "2", "2", "1", "partial:contig:1-90", "", "", "d9"],
    ]
    assert {tuple(row[11:14]) for row in rows} == {("93", "93", "93")}
    assert read(out / "gene_presence_absence.Rtab", "\t") == [
        ["Gene", *"abcd"],
        *([row[0], *(str(int(cell != "")) for cell in row[14:])] for row in rows),
    ]


@pytest.mark.parametrize(("piece", "longest"), [("d9", "d1"), ("d1", "d9")])
def test_an_unassigned_piece_of_a_gene_has_no_row_of_its_own(tmp_path, piece, longest):
    amendments = f"""
        UPDATE gene SET status = 'partial', cause = 'end of sequence' WHERE gene_id IN ('d1', 'd9');
        UPDATE gene SET piece_of = (SELECT gene_key FROM gene WHERE gene_id = '{longest}')
        WHERE gene_id = '{piece}'
    """
    path = store(written((("a", "b"), ("c", "d")), TREES[0], unassigned="c9 d9"), tmp_path, amendments)
    with reading_any(path) as database:
        prepare_folder(database, tmp_path / "out", with_fasta=False)()
    _, *rows = read(tmp_path / "out" / "gene_presence_absence.csv")
    assert [row[14:] for row in rows] == [["a1", "b1", "c1", "d1"], ["", "", "c9", ""]]
    assert len(orthoduck.open(path).sql("SELECT DISTINCT orthogroup FROM pangenome_presence")) == 2


def test_scoary_finds_the_groups_that_go_with_a_trait(out, tmp_path):
    (tmp_path / "traits.csv").write_text(",tall\na,1\nb,1\nc,0\nd,0\n")
    matrix = out / "gene_presence_absence.csv"
    tool("scoary", "-g", matrix, "-t", "traits.csv", "-p", 1, "--no_pairwise", "--no-time", cwd=tmp_path)
    _, *found = read(tmp_path / "tall.results.csv")
    with_and_without_trait = {row[0]: row[3:5] for row in found}
    assert with_and_without_trait["OG0000003"] == ["2", "0"]
    assert with_and_without_trait["OG0000002"] == ["1", "2"]


def test_orthogroups_tsv_lists_every_annotated_gene(out):
    assert read(out / "orthogroups.tsv", "\t")[1:4:2] == [
        ["OG0000000", "'@a3, a2", "b2", "c2", "d2"],
        ["OG0000002", "a4, a5", "b4", "c4", ""],
    ]


def test_markers_are_lineal_groups_with_a_sound_gene_in_every_genome(out):
    with_copy, single = listing(out / "single_copy")
    assert (with_copy.startswith("OG0000000_"), single) == (True, "OG0000001.faa")
    assert (out / "single_copy" / with_copy).read_text().splitlines()[::2] == [
        f">{own} {own}2" for own in "abcd"
    ]


def test_cafes_table_counts_no_pseudogene(out, tmp_path):
    assert orthoduck.open(out.parent / "groups.duckdb").export("cafe", tmp_path / "cafe.tsv") == 4
    assert read(tmp_path / "cafe.tsv", "\t") == [
        ["Desc", "Family ID", *"abcd"],
        ['tufA =factor "Tu", hot', "OG0000000", *"2111"],
        ["(null)", "OG0000001", *"1111"],
        ["(null)", "OG0000002", *"0111"],
        ["(null)", "OG0000003", *"1100"],
    ]


def test_the_commands_tell_of_flaws_classes_and_statuses(out):
    database = orthoduck.open(out.parent / "groups.duckdb")
    assert database.why("a5")[["status", "cause", "piece_of"]].values.tolist() == [
        ["broken", "frameshift", "a4"]
    ]
    assert database.genes("b").set_index("gene_id").loc["b4", ["status", "cause"]].tolist() == [
        "partial",
        "gap",
    ]
    summary = invoke("summary", database.path).stdout
    assert "In all genomes  2, of which 1 with one gene each" in summary
    assert "By frequency    2 core, 2 shell" in summary
    assert "Presence        11 present, 1 unannotated, 1 broken, 1 partial, 1 absent, 1 unknown" in summary
    assert "Flawed genes    2 broken, 1 partial" in summary


def test_a_matrix_beside_an_older_database_is_the_users_own(tmp_path):
    (tmp_path / "out").mkdir()
    write_released(tmp_path / "out/groups.duckdb", "groups 1")
    (tmp_path / "out/gene_presence_absence.csv").write_text("from Roary")
    result = invoke("groups", "-q", write_genomes(tmp_path / "genomes"), "-o", tmp_path / "out")
    assert_one_error(result, "gene_presence_absence.csv", "wrote no matrix", "--force")
