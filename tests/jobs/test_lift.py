"""The command `lift`: its files, its database, and what it refuses."""

import errno
import gzip
import hashlib
import re
import subprocess
import sys

import pytest

import orthoduck
from orthoduck.jobs import lift as job
from orthoduck.jobs import lift_comparison, lift_memory
from tests.helpers import assert_one_error, fasta_text, invoke, listing, program, random_dna
from tests.lifting.genomes import evolved, gff_text, laid_out, lift, make_gene, make_genome, read_genes, write

GENOME = make_genome(10, seed=1, utr=60)
OTHER = evolved(GENOME, 0.05, seed=2)
ODD_ROWS = """\
gene 101 400 + . ID=slips;Name=a%3Bb%2Cc;Source=lab;empty=;copy=7
CDS 101 200 + 0 ID=cds-slips;Parent=slips
CDS 200 400 + 2 ID=cds-slips;Parent=slips
pseudogene 2001 2300 - . ID=pseudo;Note=one,two
gene 3001 3090 + . ID=trans;part=1
gene 5001 5090 - . ID=trans;part=2
mRNA 3001 5090 ? . ID=trans.t;Parent=trans
CDS 3001 3090 + 0 ID=cds-trans;Parent=trans.t;part=1
CDS 5001 5090 - 0 ID=cds-trans;Parent=trans.t;part=2
"""


def odd_rows():
    rows = (line.split() for line in ODD_ROWS.splitlines())
    return "".join("\t".join(["chr", ".", *row[:3], ".", *row[3:]]) + "\n" for row in rows)


@pytest.fixture
def files(tmp_path):
    one, two, output = write(tmp_path, GENOME, OTHER)
    return [one, two, "--genes", tmp_path / "a.gff3", "-o", output]


def test_a_genome_comes_back_onto_itself_exactly_however_odd_its_genes(tmp_path):
    fates, genes = lift(tmp_path, GENOME, GENOME, gff_text(laid_out(GENOME)[1]) + odd_rows())
    assert genes == read_genes(tmp_path / "a.gff3")
    assert set(fates["status"]) == {"intact"}
    written = (tmp_path / "b.gff3").read_text()
    assert "\tID=slips;Name=a%3Bb%2Cc;source=lab;status=intact;" in written
    assert "\tpseudogene\t2001\t2300\t.\t-\t.\tID=pseudo;Note=one,two;" in written


def test_other_tools_take_the_output_and_read_the_same_proteins(files, tmp_path):
    result = invoke("lift", *files, "--proteins", tmp_path / "b.faa")
    assert "Intact          10 100.0%" in result.stdout
    assert listing(tmp_path) == ["a.fa", "a.gff3", "b.fa", "b.faa", "b.gff3"]
    subprocess.run([program("gt"), "gff3validator", files[-1]], check=True)
    subprocess.run([program("gffread"), "-y", tmp_path / "y.faa", "-g", files[1], files[-1]], check=True)
    ours, theirs = (
        {own.split()[0]: "".join(own.split("\n")[1:]) for own in (tmp_path / name).read_text().split(">")[1:]}
        for name in ("b.faa", "y.faa")
    )
    assert ours == theirs != {}


def test_a_protein_has_the_id_that_its_transcript_was_written_under(tmp_path):
    lines = gff_text(laid_out(GENOME)[1]).splitlines()[1:]
    gtf = "".join(
        f'{row}\tgene_id "{name}"; transcript_id "{name}";\n'
        for row, _, name in (line.removesuffix(".t").partition("\tParent=") for line in lines)
        if name
    )
    _, genes = lift(tmp_path, GENOME, OTHER, gtf, proteins=tmp_path / "b.faa")
    names = [record.split()[0] for record in (tmp_path / "b.faa").read_text().split(">")[1:]]
    assert sorted(names) == sorted(genes) == [f"g{n}_2" for n in range(10)]


def test_ensembls_ids_are_written_without_their_prefixes(tmp_path):
    annotation = re.sub(r"=(g\d+)\.t", r"=transcript:t\1", gff_text(laid_out(GENOME)[1]))
    lift(tmp_path, GENOME, OTHER, re.sub(r"=(g\d+)", r"=gene:\1", annotation))
    written = (tmp_path / "b.gff3").read_text()
    assert "\tID=g0;" in written
    assert "\tID=tg0;Parent=g0\n" in written


def test_each_of_a_bacterial_genes_proteins_gets_a_transcript_of_its_own(tmp_path):
    one = [gene := make_gene("x", 5, [900], strand="+"), *GENOME]
    rows = [
        ("gene", 1, 900, "ID=x"),
        ("CDS", 1, 900, "ID=long;Parent=x"),
        ("CDS", 601, 900, "ID=short;Parent=x"),
    ]
    annotation = gff_text(laid_out(one)[1] | {"x": ("chr", "+", [], [(1, 900)])}).split("Parent=x.t\n")[1]
    annotation += "".join(
        f"chr\t.\t{kind}\t{low}\t{high}\t.\t+\t.\t{text}\n" for kind, low, high, text in rows
    )
    _, genes = lift(tmp_path, one, [gene, *OTHER], annotation, proteins=tmp_path / "b.faa")
    assert (genes["rna-long"][2], genes["rna-short"][2]) == ([(1, 900)], [(601, 900)])
    subprocess.run([program("gt"), "gff3validator", tmp_path / "b.gff3"], check=True)
    subprocess.run([program("gffread"), "-y", "y.faa", "-g", "b.fa", "b.gff3"], check=True, cwd=tmp_path)
    for name in ("b.faa", "y.faa"):
        assert all(f">rna-{own}" in (tmp_path / name).read_text() for own in ("long", "short"))


def test_the_protein_of_a_faulty_isoform_says_so_though_its_gene_is_intact(tmp_path):
    gene = make_gene("x", 6, [300, 150, 300], strand="+")
    one, letters = [*GENOME, gene, random_dna(400, 7)], gene.pieces[2][1]
    genes = laid_out(one)[1]
    chrom, strand, (first, middle, last), _ = genes["x"]
    genes["x"] = chrom, strand, [first, last], [first, last]
    isoform = gff_text({"y": (chrom, strand, [first, middle], [first, middle])}).split("\n", 2)[2]
    two = [*OTHER, gene.changed(2, letters[:60] + "TAA" + letters[63:]), random_dna(400, 7)]
    annotation = gff_text(genes) + isoform.replace("Parent=y\n", "Parent=x\n")
    lift(tmp_path, one, two, annotation, proteins=tmp_path / "b.faa")
    proteins = (tmp_path / "b.faa").read_text()
    assert ">x.t gene=x status=intact\n" in proteins
    assert ">y.t gene=x status=changed cause=early stop\n" in proteins


def test_genes_without_coding_sequences_are_lifted_with_a_warning(files, tmp_path):
    files[3].write_text("chr\t400\t800\tg\t0\t+\n")
    assert "has no coding sequence" in invoke("lift", *files).stderr
    assert "\tID=g;" in files[-1].read_text()


def test_a_comparison_of_long_matches_only_is_reused_with_a_warning(files, tmp_path):
    orthoduck.compare(*files[:2], tmp_path / "pair.duckdb", min_length=30)
    assert "no match under 30 bases" in invoke("lift", *files, "--database", tmp_path / "pair.duckdb").stderr


def test_the_database_is_kept_and_reused_and_its_genome_2_gets_the_genes(files, tmp_path):
    path = tmp_path / "pair.duckdb"
    assert "Reusing" not in invoke("lift", *files, "--database", path).stderr
    assert "Reusing" in invoke("lift", *files[:-1], tmp_path / "again.gff3", "--database", path).stderr
    pair = orthoduck.open(path)
    assert pair.orthologs()[["gene1", "gene2"]].values.tolist() == [[f"g{n}"] * 2 for n in range(10)]
    assert list(pair.rows("SELECT status, count(*) FROM lifted_gene GROUP BY ALL"))[1:] == [("intact", 10)]
    steps = set(pair.sql("FROM step")["name"])
    assert {"lifting/placing/find_nem_anchors", "lifting/placing/choose", "lifting/store"} <= steps
    stored = pair.sql("SELECT sha256 FROM annotation WHERE genome = 2")["sha256"].item()
    assert stored == hashlib.sha256(files[-1].read_bytes()).hexdigest()
    pair.annotate(genes2=files[-1])
    assert pair.sql("FROM lifted_gene").empty
    assert "lift_status" not in pair.why()
    before = path.read_bytes()
    assert_one_error(
        invoke("lift", *files[:-1], tmp_path / "x.gff3", "--database", path), "genome 2 has genes", "--force"
    )
    swapped = [files[1], files[0], *files[2:-1], tmp_path / "x.gff3", "--database", path]
    assert_one_error(invoke("lift", *swapped), "no whole comparison of these two files")
    assert path.read_bytes() == before


def test_an_interrupted_lift_goes_on_from_its_comparison(files, tmp_path, monkeypatch):
    def interrupt(*arguments):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(job, "lift_genes", interrupt)
        assert "the same command goes on" in invoke("lift", *files).stderr
    assert listing(tmp_path) == ["a.fa", "a.gff3", "b.fa", "b.gff3.lift.duckdb"]
    assert "Reusing" in invoke("lift", *files).stderr
    assert listing(tmp_path) == ["a.fa", "a.gff3", "b.fa", "b.gff3"]


@pytest.mark.parametrize(
    ("name", "genome", "phrase"),
    [
        ("b.fa", {"chr": random_dna(20_000, 9)}, "has a homolog"),
        ("b.fa", {"p": "MKLVWEEFPQ" * 30}, "this is protein"),
        ("a.fa", {"chr": random_dna(len(laid_out(GENOME)[0]["chr"]), 9)}, "for another assembly"),
        ("a.fa", {"other": random_dna(20_000, 9)}, "does not fit"),
    ],
)
def test_the_wrong_genome_gets_one_message_and_leaves_no_file(files, tmp_path, name, genome, phrase):
    (tmp_path / name).write_text(fasta_text(genome))
    assert_one_error(invoke("lift", *files, "--quiet", "--proteins", tmp_path / "b.faa"), phrase)
    assert listing(tmp_path) == ["a.fa", "a.gff3", "b.fa"]


def test_no_input_and_no_file_is_replaced_unasked(files, tmp_path):
    before = files[3].read_text()
    assert_one_error(invoke("lift", *files[:-1], files[3]), "one of the inputs")
    assert_one_error(invoke("lift", *files, "--fates", files[3]), "one of the inputs")
    (existing := tmp_path / "existing.tsv").write_text("kept")
    assert_one_error(invoke("lift", *files[:-1], existing), "the file exists")
    assert_one_error(invoke("lift", *files, "--fates", existing), "the file exists")
    assert_one_error(invoke("lift", *files[:-1], "-", "--fates", "/dev/stdout"), "different names")
    assert_one_error(invoke("lift", *files[:-1], files[3], "--force"), "one of the inputs")
    assert_one_error(invoke("lift", *files, "--database", files[3], "--force"), "one of the inputs")
    assert_one_error(invoke("lift", *files, "--proteins", files[-1]), "different names")
    assert_one_error(invoke("lift", *files, "--memory", "440MB", "--quiet"), "too small")
    assert files[3].read_text() == before


def test_a_few_faint_homologs_make_no_relative(tmp_path):
    ancient = make_gene("x", 3, [1500])
    two = [random_dna(3000, 4), *evolved([ancient], 0.45, seed=5, silent=1), random_dna(3000, 6)]
    with pytest.raises(orthoduck.OrthoduckError, match="only 1 of the 11 genes"):
        lift(tmp_path, [*GENOME, ancient], two)
    two[1] = ancient
    assert list(lift(tmp_path, [*GENOME, ancient], two)[1]) == ["x"]


def test_why_and_summary_tell_the_fates(tmp_path):
    path = tmp_path / "pair.duckdb"
    lift(tmp_path, GENOME, [*OTHER[:9], *OTHER[10:]], database=path)
    pair = orthoduck.open(path)
    assert pair.why()[["gene", "reason", "lift_status", "lift_cause"]].values.tolist() == [
        ["g4", "lost", "lost", "its neighbours are there without it"]
    ]
    assert pair.why("g5")[["genome", "lift_status"]].values.tolist() == [[1, "intact"], [2, "intact"]]
    assert "Lifted     9 intact, 0 changed, 0 partial, 1 lost, 0 not found" in invoke("summary", path).stdout


def test_pipes_gzip_and_any_number_of_threads_give_the_same_text(files, tmp_path):
    invoke("lift", *files, "--threads", 1)
    invoke("lift", *files[:-1], tmp_path / "b.gff3.gz", "--threads", 5)
    assert gzip.decompress((tmp_path / "b.gff3.gz").read_bytes()) == files[-1].read_bytes()
    script = 'gzip -c "$2" | "$0" -m orthoduck lift <(cat "$1") - --genes <(cat "$3") -o -'
    piped = subprocess.run(
        [program("bash"), "-c", script, sys.executable, *files[:2], files[3]], capture_output=True, check=True
    )
    assert piped.stdout == files[-1].read_bytes()
    assert b"Intact" in piped.stderr


def test_the_next_run_clears_what_a_kill_leaves(files, tmp_path, monkeypatch):
    left, store = {}, job._store

    def note_files(*arguments):
        left.update({path: path.read_bytes() for path in tmp_path.glob(".*")})
        store(*arguments)

    monkeypatch.setattr(job, "_store", note_files)
    command = ["lift", *files, "--proteins", tmp_path / "b.faa", "--database", tmp_path / "pair.duckdb"]
    invoke(*command)
    finished, text = listing(tmp_path), files[-1].read_text()
    assert len(left) == 2
    for draft in left:
        draft.write_text("half a gene")
    invoke(*command, "--force")
    assert (listing(tmp_path), files[-1].read_text()) == (finished, text)
    assert not any(draft.exists() for draft in left)


def test_a_second_run_on_one_output_is_refused(files, tmp_path, monkeypatch):
    second, build = [], job.lift_genes
    monkeypatch.setattr(job, "lift_genes", lambda *own: second.append(invoke("lift", *files)) or build(*own))
    assert invoke("lift", *files).returncode == 0
    assert_one_error(second[0], "another run is writing it")
    assert listing(tmp_path) == ["a.fa", "a.gff3", "b.fa", "b.gff3"]


def test_a_full_disk_does_not_cost_the_comparison(files, tmp_path, monkeypatch):
    def fail(*arguments):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(job, "write_gff3", fail)
    assert_one_error(invoke("lift", *files, "--quiet"), "No space left", "The comparison is kept")
    assert listing(tmp_path) == ["a.fa", "a.gff3", "b.fa", "b.gff3.lift.duckdb"]


@pytest.mark.parametrize("budget", ["100MB", "440MB"])
def test_the_first_budget_that_a_refusal_names_is_enough(files, monkeypatch, budget):
    monkeypatch.setattr(lift_memory, "_BYTES_PER_GENE", 30_000_000)
    refusal = invoke("lift", *files, "--memory", budget).stderr
    assert invoke("lift", *files, "--memory", re.search(r"--memory (\w+)", refusal)[1]).returncode == 0


def test_the_order_of_the_records_breaks_no_tie(tmp_path):
    twins = {"one": OTHER, "two": OTHER}
    assert lift(tmp_path, GENOME, twins)[1] == lift(tmp_path, GENOME, dict(reversed(twins.items())))[1]


def test_genes_that_are_read_beside_the_sort_give_the_same_text_or_the_same_refusal(tmp_path, monkeypatch):
    gene = make_gene("g", 1)
    one, two, output = write(tmp_path, [gene], ["C" * 100, gene])
    arguments = one, two, "--genes", tmp_path / "a.gff3", "--threads", "2", "--memory", "2GB", "-o"
    invoke("lift", *arguments, output)
    monkeypatch.setattr(lift_comparison, "LARGE_GENES_BYTES", 0)
    logged = invoke("lift", *arguments, tmp_path / "later.gff3", "--verbose").stderr
    assert "  Reading genes: " in logged
    assert (tmp_path / "later.gff3").read_text() == output.read_text()

    (tmp_path / "a.gff3").write_text("other\t.\tCDS\t1\t9\t.\t+\t0\tID=g\n")
    before = set(tmp_path.iterdir())
    assert_one_error(invoke("lift", *arguments, tmp_path / "refused.gff3"), "does not fit")
    assert set(tmp_path.iterdir()) == before
