"""From a folder to its groups: the kinds of input, and what is refused."""

import gzip
import random

import duckdb

import orthoduck
from orthoduck.jobs.groups.cache import locked_cache
from tests.helpers import assert_one_error, invoke, random_dna
from tests.jobs.groups.samples import cached, tables, write_genomes
from tests.orthology import genomes


def test_the_pairing_is_shown_and_what_is_unpaired_is_named(folder, out):
    (folder / ".DS_Store").write_bytes(b"\0\1")
    (folder / "lone.fna").write_text(">chr\nACGTACGTACGT\n")
    (folder / "a.fna").write_text(">chr\nACGTACGTACGT\n")
    result = invoke("groups", folder, "-o", out)
    assert "  13      13       0     -  proteins a.faa, positions a.bed, DNA a.fna\n" in result.stderr
    assert "lone.fna is left out: it is DNA" in result.stderr
    assert "Orthogroups     12," in result.stdout


def test_neither_names_nor_the_order_of_records_change_the_work(folder, out, finished):
    for old, new in zip("abc", "zyx", strict=True):
        for ending, lines in (("faa", 2), ("bed", 1)):
            text = (folder / f"{old}.{ending}").read_text().replace("chr", new).splitlines(keepends=True)
            records = ["".join(text[at : at + lines]) for at in range(0, len(text), lines)]
            random.Random(1).shuffle(records)
            (folder / f"{new}.{ending}.gz").write_bytes(gzip.compress("".join(records).encode()))
            (folder / f"{old}.{ending}").unlink()
    table = orthoduck.groups(folder, out).fillna("")
    assert cached(out, "task") == cached(finished, "task") != {}
    rows = (finished / "orthogroups.tsv").read_text().splitlines()[1:]
    assert table[["Orthogroup", *"zyx"]].values.tolist() == [row.split("\t") for row in rows]


def test_gene_ids_may_recur_and_genomes_may_be_identical_or_named_like_a_column(tmp_path):
    folder = write_genomes(tmp_path / "genomes", "c", prefix="")
    for ending in ("faa", "bed"):
        (folder / f"Total.{ending}").write_bytes((folder / f"c.{ending}").read_bytes())
    table = orthoduck.groups(folder, tmp_path / "out")
    assert sorted(table[["Total_", "c"]].values.tolist()) == sorted(
        [f"g{n}"] * 2 for n in range(12) if n != 3
    )


def test_dna_with_genes_beside_or_within_it_meets_a_proteome_without_positions(tmp_path):
    ancestor = genomes.random_chromosome(8, seed=1)
    genomes.write(tmp_path, "a", {"1": ancestor[:8], "2": genomes.inverted(ancestor[8:])})
    dna, genes = genomes.write(tmp_path, "b", genomes.evolved(ancestor, 0.02, 1))
    genes.write_text(f"{genes.read_text()}##FASTA\n{dna.read_text().replace('>chr', '>chr x')}")
    dna.unlink()
    pair = orthoduck.compare(
        tmp_path / "a.fa", genes, tmp_path / "pair", genes1=tmp_path / "a.gff3", genes2=genes
    )
    query = "SELECT gene_id, letters FROM gene JOIN protein USING (gene_key) WHERE gene_id < 'c' ORDER BY 1"
    _, *proteins = pair.rows(query)
    (tmp_path / "c.fa").write_text("".join(f">c{gene[1:]}\n{letters}\n" for gene, letters in proteins[:8]))
    table = orthoduck.groups(tmp_path, tmp_path)
    assert sorted(table[[*"abc"]].values.tolist()) == [[f"{own}_g{n}" for own in "abc"] for n in range(8)]
    assert list(orthoduck.open(tmp_path / "groups.duckdb").rows(query))[1:] == proteins
    assert orthoduck.groups(tmp_path, tmp_path).equals(table)  # its own output is no genome


def test_the_genetic_code_applies_to_every_annotation_and_is_part_of_the_cache(tmp_path):
    (tmp_path / "in").mkdir()
    for name in "ab":
        (tmp_path / f"in/{name}.fa").write_text(f">{name}\nATGAAATGAAAACCCTAA\n")
        (tmp_path / f"in/{name}.gff").write_text(f"{name}\t.\tCDS\t1\t18\t.\t+\t0\tID=g\n")
    for code, letters in ((None, "MK*KP"), (4, "MKWKP")):
        orthoduck.groups(tmp_path / "in", tmp_path / "out", genetic_code=code)
        proteins = orthoduck.open(tmp_path / "out/groups.duckdb").sql("FROM protein")
        assert list(proteins["letters"]) == [letters] * 2


def test_an_annotation_of_another_assembly_and_a_failed_download_stop_the_run(folder, tmp_path):
    (folder / "d.fa").write_text(f">d\n{random_dna(9000, 1)}\n")
    (folder / "d.gff").write_text(
        "".join(f"d\t.\tCDS\t{at + 1}\t{at + 900}\t.\t+\t0\tID=g{at}\n" for at in range(0, 9000, 1000))
    )
    (folder / "e.faa").write_text("<html><body>404 Not Found</body></html>\n")
    result = invoke("groups", folder, "-o", tmp_path / "out")
    assert result.returncode == 1
    assert all(phrase in result.stderr for phrase in ("2 files cannot", "for another assembly", "e.faa"))


def test_all_bad_files_are_named_before_the_search(folder, tmp_path):
    (folder / "a.faa").write_text(">g\nMKLEEF7QILL\n")
    (folder / "a.bed").write_text("chr\tone\t9\tg\n")
    (folder / "b.bed").write_text("chr\t0\t9\tstranger\n")
    (folder / "empty.fasta").touch()
    result = invoke("groups", folder, "-o", tmp_path / "out")
    assert result.returncode == 1
    for phrase in (
        "4 files cannot be used",
        "a.faa, line 2",
        "a.bed, line 1",
        "b.bed: it names no",
        "empty.fasta:",
    ):
        assert phrase in result.stderr
    assert not cached(tmp_path / "out", "task")


def test_bad_arguments_are_refused_and_lose_nothing(folder, out, finished, tmp_path):
    def refused(*arguments):
        return invoke("groups", "-q", *arguments)

    assert_one_error(refused(tmp_path / "absent", "-o", out), "absent")
    assert_one_error(refused(folder / "a.faa", "-o", out), "Name a folder of genomes")
    assert_one_error(refused(write_genomes(tmp_path / "one", "a"), "-o", out), "1 genome,")
    assert_one_error(refused(folder, "-o", folder / "a.faa"), "this is a file")
    assert_one_error(refused(folder, "-o", out, "--genetic-code", 99), "no genetic code 99")
    assert_one_error(refused(folder, "-o", out, "--memory", "400MB"), "--memory 500MB")
    assert_one_error(refused(*"abcd", "-o", out, "--single-copy-fasta"), "apply to a folder")
    with locked_cache(out):
        assert_one_error(refused(folder, "-o", out), "another run")
    with duckdb.connect(str(out / "groups.duckdb"), read_only=True):
        assert_one_error(refused(folder, "-o", out), "locked")
    assert tables(out) == tables(finished)
    (out / "groups.duckdb").write_text("mine")
    assert_one_error(refused(folder, "-o", out), "--force")
    assert refused(folder, "-o", out, "--force").returncode == 0
