"""`blocks --by genes` and the anchors, from proteins to the listing."""

import io

import pandas as pd
import pytest

import orthoduck
from orthoduck.database.files import reading_any
from orthoduck.synteny import gene_blocks
from tests.exports.samples import exported, fields
from tests.helpers import assert_one_error, invoke
from tests.orthology.proteomes import compare, drifted, random_genes, write

ANCESTOR = random_genes(24, seed=1)
COLUMNS = ["block_id", "chrom1", "start1", "end1", "chrom2", "start2", "end2", "strand", "genes"]


def doubled():
    """The first half of the genes has a second copy, backwards, and the last gene has moved away."""
    genes = drifted(ANCESTOR, 0.15, "b")
    return {"chr": genes[:23], "copy": drifted(genes[11::-1], 0.03, "copy", "copy"), "far": genes[23:]}


@pytest.fixture(scope="module")
def proteomes(tmp_path_factory):
    return compare(tmp_path_factory.mktemp("doubled"), ANCESTOR, doubled())


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Genome d has no positions."""
    top = tmp_path_factory.mktemp("folder")
    (top / "in").mkdir()
    write(top / "in", "a", ANCESTOR)
    write(top / "in", "b", doubled())
    write(top / "in", "c", drifted(ANCESTOR[::-1], 0.1, "c"))
    write(top / "in", "d", drifted(ANCESTOR, 0.1, "d"))[1].unlink()
    orthoduck.groups(top / "in", top / "out", threads=1)
    return orthoduck.open(top / "out" / "groups.duckdb")


def listed(*arguments):
    return pd.read_table(io.StringIO(invoke("blocks", *arguments).stdout))


def genome_pairs(frame):
    return list(dict.fromkeys(frame.genome1 + frame.genome2))


def test_proteomes_have_blocks_and_their_file_is_left_as_it_was(proteomes):
    before = proteomes.path.read_bytes()
    frame = proteomes.blocks(by="genes")
    assert list(frame) == COLUMNS
    assert frame.values.tolist() == [
        [0, "chr", 0, 44_900, "chr", 0, 44_900, "+", 23],
        [1, "chr", 0, 22_900, "copy", 0, 22_900, "-", 12],
    ]
    assert listed(proteomes.path, "--by", "genes").values.tolist() == frame.values.tolist()
    assert proteomes.path.read_bytes() == before


def test_the_anchors_are_the_blocks_and_then_each_other_pair_alone(proteomes):
    blocks = [fields(block) for block in exported(proteomes, "anchors", method="all").split("###\n")[1:]]
    assert [[line[1] for line in block] for block in blocks] == [
        [f"b_g{number}" for number in range(23)],
        [f"b_g{number}copy" for number in range(12)],
        ["b_g23"],
    ]


def test_two_genomes_of_a_folder_have_the_blocks_of_their_pair(folder, proteomes):
    frame = folder.blocks(by="genes", genomes=["a", "b"])
    assert list(frame) == ["genome1", "genome2", *COLUMNS]
    assert frame[COLUMNS].values.tolist() == proteomes.blocks(by="genes").values.tolist()


def test_genomes_are_named_as_for_the_orthologs(folder):
    assert genome_pairs(folder.blocks()) == ["ab", "ac", "bc"]
    assert genome_pairs(folder.blocks(genomes="c")) == ["ca", "cb"]
    assert genome_pairs(listed(folder.path, "--genome", "c", "--genome", "a")) == ["ca"]
    assert_one_error(invoke("blocks", folder.path, "--genome", "e"), "no genome 'e'")


def test_a_batch_of_genome_pairs_gives_what_each_gives_alone(folder, monkeypatch):
    together = folder.blocks().values.tolist()
    monkeypatch.setattr(gene_blocks, "_BATCH_GENES", 1)
    assert listed(folder.path).values.tolist() == together


def test_the_staged_pairs_are_those_of_the_view(folder):
    with reading_any(folder.path) as database:
        gene_blocks.stage_gene_blocks(database, [("b", "c"), ("a", "d"), ("c", "a")])
        columns = "SELECT genome1, genome2, gene_key1, gene_key2"
        staged = database.connection.execute(f"{columns} FROM gene_block_pair ORDER BY ALL").fetchall()
        in_order = "genome1 || genome2 IN ('bc', 'ca') AND gene1 <> 'b_g23'"
        view = database.connection.execute(f"{columns} FROM ortholog_pair WHERE {in_order} ORDER BY ALL")
        assert staged == view.fetchall() != []


def test_proteins_without_positions_are_named(folder, tmp_path):
    assert "proteins of d have no positions" in invoke("blocks", folder.path).stderr
    assert_one_error(invoke("blocks", folder.path, "--genome", "d"), "proteins of d have no positions")
    unplaced = compare(tmp_path, ANCESTOR[:3], ANCESTOR[:3], placed=False)
    assert_one_error(invoke("blocks", unplaced.path, "--by", "genes"), "--genes1 FILE --genes2 FILE")


def test_an_option_that_does_not_apply_is_refused(pair, proteomes, folder):
    assert_one_error(invoke("blocks", proteomes.path), "add --by genes")
    assert_one_error(invoke("blocks", pair.path, "--by", "genes"), "neither genome has genes")
    assert_one_error(invoke("blocks", proteomes.path, "--by", "genes", "--genome", "a"), "this is a pair")
    assert_one_error(invoke("blocks", proteomes.path, "--by", "genes", "--max-gap", 5), "blocks of nems")
    assert_one_error(invoke("blocks", folder.path, "--min-span", 5), "blocks of nems")
    with pytest.raises(orthoduck.OrthoduckError, match="one of nems, genes"):
        proteomes.blocks(by="gene")
