"""Groups of lineal orthologs over several genomes."""

from xml.etree import ElementTree

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import orthoduck
from orthoduck.orthology.groups import join_calls
from tests.helpers import assert_one_error, invoke, listing
from tests.orthology.genomes import compare, evolved, place, random_chromosome, write

ANCESTOR = random_chromosome(12, seed=1)


@pytest.fixture
def files(tmp_path):
    """Gene 3 is lost from c. Of gene 7, a has kept one half and c the other."""
    a, b, c = (evolved(ANCESTOR, 0.02, seed) for seed in range(3))
    at = place(a, "g7")
    a[at], c[at] = a[at]._replace(letters=a[at].letters[:210]), c[at]._replace(letters=c[at].letters[240:])
    del c[place(c, "g3")]
    return [write(tmp_path, name, genome) for name, genome in zip("abc", (a, b, c), strict=True)]


def stamps(folder):
    return {path.name: path.stat().st_mtime_ns for path in folder.glob("*.duckdb")}


def test_groups_hold_each_genomes_gene_and_flag_an_open_triangle(tmp_path, files):
    table = orthoduck.groups(files, tmp_path / "out").fillna("")
    assert sorted(table[["a", "b", "c"]].values.tolist()) == sorted(
        [f"a_g{number}", f"b_g{number}", "" if number == 3 else f"c_g{number}"] for number in range(12)
    )
    assert table.query("not transitive")[["a", "problem"]].values.tolist() == [
        ["a_g7", "a pair is not called"]
    ]
    assert pd.read_table(tmp_path / "out/groups.tsv").fillna("").values.tolist() == table.values.tolist()
    xml = ElementTree.parse(tmp_path / "out/groups.orthoxml")
    assert [len(group.findall("{*}geneRef")) for group in xml.findall(".//{*}orthologGroup")] == list(
        table["genomes"]
    )
    assert len(xml.findall(".//{*}property[@name='transitive'][@value='false']")) == 1


def test_finished_pairs_are_reused_in_any_order_and_under_any_name(tmp_path, files):
    folder = tmp_path / "out"
    orthoduck.groups(files[:2], folder)
    (folder / "a--b.duckdb").rename(folder / "mine.duckdb")
    (folder / "stranger.duckdb").write_text("not a database")
    before = stamps(folder)
    result = invoke("groups", *files[2], *files[1], *files[0], "-o", folder)
    assert "In all genomes  10 " in result.stdout
    assert stamps(folder).items() > before.items()
    assert set(stamps(folder)) == {*before, "c--a.duckdb", "c--b.duckdb"}
    assert "c_g0\tb_g0\ta_g0" in (folder / "groups.tsv").read_text()


def test_changed_genes_or_genomes_are_noticed_and_need_force(tmp_path, files):
    folder, (genome, genes) = tmp_path / "out", files[0]
    orthoduck.groups(files[:2], folder)
    genes.write_text(genes.read_text().replace("a_g", "new_g"))
    with pytest.raises(orthoduck.InputError, match="other genes"):
        orthoduck.groups(files[:2], folder)
    assert orthoduck.groups(files[:2], folder, force=True)["a"][0] == "new_g0"
    genome.write_text(genome.read_text() + ">more\nACGT\n")
    with pytest.raises(orthoduck.InputError, match="--force"):
        orthoduck.groups(files[:2], folder)
    assert len(orthoduck.groups(files[:2], folder, force=True)) == 12


def test_a_pair_that_was_just_replaced_is_not_reused_for_its_old_genome(tmp_path, files):
    orthoduck.groups(files[:2], tmp_path / "out")
    old = [path.rename(path.with_stem("old")) for path in files[0]]
    new = write(
        tmp_path, "a", [part._replace(name=part.name and "new") for part in evolved(ANCESTOR[:2], 0.02, 7)]
    )
    table = orthoduck.groups([new, files[1], old], tmp_path / "out", force=True)
    assert table["old"].tolist() == [f"a_g{number}" for number in range(12)]
    assert table["transitive"].all()


def test_genes_that_share_an_id_stay_in_their_own_groups(tmp_path):
    sexes = {"X": [ANCESTOR[1]], "Y": [ANCESTOR[3]._replace(name="g0")]}
    files = [write(tmp_path, name, sexes | {name: ANCESTOR[:1]}) for name in "ab"]
    table = orthoduck.groups(files, tmp_path / "out")
    assert table[["a", "b", "transitive"]].values.tolist() == [["a_g0", "b_g0", True]] * 2


def test_genomes_with_one_file_name_are_named_by_their_folders(tmp_path):
    files = []
    for seed, name in enumerate(["yeast", "mould"]):
        (tmp_path / name).mkdir()
        files.append(write(tmp_path / name, "genome", evolved(ANCESTOR, 0.02, seed)))
    assert list(orthoduck.groups(files, tmp_path).columns[-2:]) == ["yeast_genome", "mould_genome"]


def test_unrelated_genomes_give_an_empty_table(tmp_path):
    files = [write(tmp_path, name, random_chromosome(3, seed=name)) for name in "ab"]
    assert orthoduck.groups(files, tmp_path / "out").empty
    assert listing(tmp_path / "out") == ["a--b.duckdb", "groups.tsv"]


def test_bad_arguments_are_refused_before_any_work(tmp_path, files):
    a, b, out = *files[:2], ["-o", tmp_path / "out"]
    assert_one_error(invoke("groups", *a, b[0], *out), "needs its annotation")
    assert_one_error(invoke("groups", *a, *out), "at least two")
    assert_one_error(invoke("groups", *a, *a, *out), "same genome")
    assert_one_error(invoke("groups", *a, b[0], tmp_path / "missing.gff", *out), "missing.gff")
    assert_one_error(invoke("groups", *a, *b, "-o", a[0]), "Name a folder")
    assert not (tmp_path / "out").exists()


@pytest.fixture(scope="module")
def any_pair(tmp_path_factory):
    return compare(tmp_path_factory.mktemp("any"), ANCESTOR, ANCESTOR)


GENES = st.tuples(st.integers(0, 3), st.sampled_from("uvw"))


@given(st.sets(st.tuples(GENES, GENES).filter(lambda call: call[0][0] < call[1][0]), max_size=12))
def test_groups_are_the_connected_sets_of_calls(any_pair, calls):
    sets = []
    for call in calls:
        touched = [genes for genes in sets if genes & set(call)]
        sets = [genes for genes in sets if genes not in touched] + [set(call).union(*touched)]
    frame = pd.DataFrame(
        [(*one, *two) for one, two in calls], columns=["genome1", "gene1", "genome2", "gene2"]
    )
    with any_pair._reading() as database:
        groups = join_calls(database, frame.assign(rank1=frame["gene1"], rank2=frame["gene2"]))
    assert [group.members for group in groups] == sorted(map(sorted, sets))
    for group in groups:
        is_clique = all((one, two) in calls for one in group.members for two in group.members if one < two)
        assert (group.problem is None) == is_clique
