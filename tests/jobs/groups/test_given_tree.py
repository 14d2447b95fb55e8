"""--species-tree: a tree that fits is used, and one that does not is refused before any work."""

import pytest

import orthoduck
from orthoduck.jobs.groups.given_tree import read_given_tree
from tests.database.released import write_released
from tests.helpers import assert_one_error, invoke


@pytest.fixture
def tree(tmp_path):
    return tmp_path / "tree.nwk"


def test_the_given_tree_is_the_species_tree(folder, tree, tmp_path):
    tree.write_text("(b,(c,a));")
    result = invoke("groups", "-q", folder, "-o", tmp_path / "out", "--species-tree", tree)
    assert "rooted by the tree that was given" in result.stdout
    query = "SELECT genome FROM species_node WHERE parent = 'N1' ORDER BY genome"
    assert list(orthoduck.open(tmp_path / "out/groups.duckdb").rows(query))[1:] == [("a",), ("c",)]


def test_underscores_stand_for_spaces_unless_a_genome_has_them(tree):
    tree.write_text("((E_coli,'B sub',x_y),'x y');")
    names = ["x y", "x_y", "B_sub", "E coli"]
    assert read_given_tree(tree, names).of_genomes(names).genome.tolist() == [-1, -1, 3, 2, 1, 0]


@pytest.mark.parametrize(
    ("text", "phrases"),
    [
        ("((a,B.faa),c);", ["Not a genome: 'B.faa' (did you mean 'b'?).", "Missing from the tree: 'b'."]),
        ("((a,b),(c,x));", ["Not a genome: 'x'."]),
        ("(a,b);", ["Missing from the tree: 'c'."]),
        ("((a,b),(c,a));", ["Repeated: 'a'."]),
        ("((a,b,c));", ["unrooted: it has 3 branches at the top"]),
    ],
)
def test_a_tree_that_does_not_fit_is_refused_before_any_work(folder, tree, tmp_path, text, phrases):
    tree.write_text(text)
    result = invoke("groups", "-q", folder, "-o", tmp_path / "out", "--species-tree", tree)
    assert_one_error(result, "tree.nwk", *phrases)
    assert not (tmp_path / "out").exists()


def test_the_given_tree_is_never_replaced(folder, out):
    with pytest.raises(orthoduck.InputError, match="would replace this tree"):
        orthoduck.groups(folder, out, species_tree=out / "species_tree.nwk", force=True)


def test_a_tree_beside_groups_of_format_1_is_the_users_own(folder, tmp_path):
    write_released(tmp_path / "groups.duckdb", "groups 1")
    (tmp_path / "species_tree.nwk").write_text("mine")
    assert_one_error(invoke("groups", "-q", folder, "-o", tmp_path), "species_tree.nwk", "wrote no trees")


def test_a_list_of_genomes_takes_no_tree(tree, tmp_path):
    with pytest.raises(orthoduck.OrthoduckError, match="apply to a folder"):
        orthoduck.groups(["a.gbk", "b.gbk"], tmp_path, species_tree=tree)
