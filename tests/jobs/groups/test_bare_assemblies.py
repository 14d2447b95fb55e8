"""An assembly without an annotation gets its genes from its relatives, or is left out for a stated reason."""

import gzip
import logging
import shutil

import distributed
import duckdb
import pytest

import orthoduck
from orthoduck import InputError
from orthoduck.errors import BudgetError
from orthoduck.jobs.groups import reading
from orthoduck.jobs.groups.bare import lifts
from orthoduck.jobs.groups.cache import locked_cache
from orthoduck.jobs.groups.job import FolderJob
from orthoduck.runtime.resources import Resources
from tests.helpers import fasta_text, invoke, random_dna
from tests.jobs.groups.samples import cached, tables
from tests.jobs.test_cluster import local_cluster
from tests.lifting.genomes import evolved, gff_text, laid_out, make_genome, read_genes
from tests.orthology.genomes import AMINO_ACID, codons

ANCESTOR = make_genome(14, seed=1)
NEW = {"chr2": ANCESTOR[:14], "chr10": ANCESTOR[14:]}


def without(parts, *names):
    return [part for part in parts if getattr(part, "name", None) not in names]


def write(folder, name, genome, annotation=None):
    folder.mkdir(exist_ok=True)
    sequences, genes = laid_out(genome)
    (folder / f"{name}.fa").write_text(fasta_text(sequences))
    if annotation:
        (folder / annotation).write_text(gff_text(genes))
    return folder


def write_proteins(path, parts):
    cdss = {gene.name: "".join(bases for kind, bases in gene.pieces if kind == "CDS") for gene in parts[1::2]}
    proteins = {name: "".join(AMINO_ACID[own] for own in codons(cds)[:-1]) for name, cds in cdss.items()}
    path.write_text(fasta_text(proteins))


def write_relatives(folder):
    """The nearer lacks g3, and both lack g9."""
    write(folder, "near", evolved(without(ANCESTOR, "g3", "g9"), 0.01, 2), "near.gff3")
    return write(folder, "far", evolved(without(ANCESTOR, "g9"), 0.08, 3), "far.gff3")


@pytest.fixture(scope="module")
def first_run(tmp_path_factory):
    top = tmp_path_factory.mktemp("bare")
    write(write_relatives(top / "in"), "new-1", NEW)
    return top, invoke("groups", top / "in", "-o", top / "out")


@pytest.fixture
def top(first_run, tmp_path):
    return shutil.copytree(first_run[0], tmp_path / "top")


def read(folder, memory="2GB", **options):
    """The genomes by name, and the text of each lifted annotation."""
    job = FolderJob(folder, folder.parent / "out", Resources.choose(2, memory), **options)
    with locked_cache(job.output) as cache:
        genomes = reading.read_genomes(reading.find_genomes(job), job, cache)
        drafts = {path.stem: path.read_text() for path in cache.path.glob("annotations.partial/*")}
    return sorted(genome.files.name for genome in genomes), drafts


def lifted_text(top):
    return (top / "out/annotations/new-1.gff3").read_text()


def test_an_assembly_gets_the_genes_of_its_nearest_relatives(first_run):
    top, result = first_run
    known = [place for name, place in laid_out(NEW)[1].items() if name != "g9"]
    lifted = read_genes(top / "out/annotations/new-1.gff3")
    assert lifted == {f"new1_{number:05}1": place for number, place in enumerate(known, start=1)}
    (added,) = [row for row in lifted_text(top).splitlines() if row.endswith("lifted_from_genome=far")]
    assert "ID=new1_00004;lifted_from=g3;" in added

    assert "DNA new-1.fa, genes lifted from near, far\n" in result.stderr
    assert "cannot be found this way" in result.stderr
    assert "Warning" not in result.stderr and "translated cleanly" not in result.stderr
    assert "Orthogroups     13," in result.stdout and "In all genomes  12," in result.stdout
    with duckdb.connect(top / "out/groups.duckdb", read_only=True) as database:
        rows = database.sql("SELECT genome, lifted_from, genes_path FROM genome WHERE lifted_from NOTNULL")
        assert rows.fetchall() == [("new-1", "near, far", str(top / "out/annotations/new-1.gff3"))]


def test_a_rerun_lifts_only_to_an_added_assembly(top, monkeypatch):
    before, text, targets = cached(top / "out", "lift"), lifted_text(top), []
    lift_in = lifts._lift_in
    monkeypatch.setattr(lifts, "_lift_in", lambda *own: targets.append(own[1].target) or lift_in(*own))
    write(top / "in", "added", evolved(without(ANCESTOR, "g3"), 0.01, 4))
    orthoduck.groups(top / "in", top / "out")
    assert targets == [(top / "in/added.fa",)]
    assert cached(top / "out", "lift").items() > before.items()
    assert lifted_text(top) == text

    for name in ("added", "new-1"):
        (top / f"in/{name}.fa").unlink()
    orthoduck.groups(top / "in", top / "out")
    assert not (top / "out/annotations").exists() and not cached(top / "out", "lift")


def test_an_interrupted_run_goes_on_from_its_finished_lifts(top, monkeypatch):
    text, sources, lift_in = lifted_text(top), [], lifts._lift_in
    shutil.rmtree(top / "out")

    def fail_once_in_the_second(folder, lift, resources):
        sources.append(lift.annotation.stem)
        if len(sources) == 2:
            raise KeyboardInterrupt
        return lift_in(folder, lift, resources)

    monkeypatch.setattr(lifts, "_lift_in", fail_once_in_the_second)
    with pytest.raises(KeyboardInterrupt):
        read(top / "in")
    assert read(top / "in")[1] == {"new-1": text}
    assert sources == ["near", "far", "far"]


def test_neither_the_order_of_records_nor_their_files_change_the_genes(top):
    """With three assemblies, some lifts run in helper processes."""
    records = list(laid_out(NEW)[0].items())
    for name, bases in records:
        text = fasta_text({name: bases.lower()}).replace("\n", "\r\n")
        (top / f"in/parts.dna.chromosome.{name}.fa.gz").write_bytes(gzip.compress(text.encode()))
    (top / "in/turned.fa").write_text(fasta_text(dict(records[::-1])))
    text = lifted_text(top).split("\n", 2)[2]
    _, drafts = read(top / "in")
    for name in ("parts", "turned"):
        assert drafts[name].split("\n", 2)[2] == text.replace("new1", name)


def test_a_cluster_lifts_the_same_genes(top, monkeypatch):
    monkeypatch.delattr(lifts.LiftRunner, "_run_here")
    with local_cluster(1) as running, distributed.Client(running, set_as_default=False):
        orthoduck.groups(top / "in", top / "there", scheduler=running.scheduler_address)
    assert (top / "there/annotations/new-1.gff3").read_text() == lifted_text(top)
    assert tables(top / "there") == tables(top / "out")


def test_a_budget_too_small_for_a_lift_is_refused_with_one_that_serves(top):
    shutil.rmtree(top / "out")
    with pytest.raises(BudgetError, match=r"--memory \w+") as refusal:
        read(top / "in", memory="420MB")
    assert "new-1" in read(top / "in", memory=str(refusal.value).split("--memory ")[1].split()[0])[0]


def test_the_users_files_among_the_annotations_are_safe(top):
    ours, text = top / "out/annotations/new-1.gff3", lifted_text(top)
    copy = shutil.copy(ours, ours.with_name("kept.gff3"))
    ours.write_text(f"{text}# curated\n")
    with pytest.raises(InputError, match=r"new-1\.gff3.*--force"):
        orthoduck.groups(top / "in", top / "out")
    assert ours.read_text().endswith("# curated\n")
    orthoduck.groups(top / "in", top / "out", force=True)
    assert ours.read_text() == copy.read_text() == text


def test_a_lifted_annotation_is_read_only_where_the_user_puts_it(top):
    shutil.copytree(top / "out/annotations", top / "annotations")
    job = FolderJob(top, top, Resources.choose())
    pairing = reading.find_genomes(job)
    assert ([own.name for own in pairing.assemblies], pairing.unpaired) == (["new-1"], [])
    shutil.copy(top / "annotations/new-1.gff3", top / "in")
    assert read(top / "in") == (["far", "near", "new-1"], {})


def masked_copy(folder):
    (bases,) = laid_out(evolved(without(ANCESTOR, "g9"), 0.08, 3))[0].values()
    (folder / "x.fa").write_text(fasta_text({"renamed": "N" * 300 + bases[300:].lower()}))


def dna_of_a_proteome(folder):
    write(folder, "x", ANCESTOR, "strain.gff3")
    write_proteins(folder / "strain.faa", ANCESTOR)


@pytest.mark.parametrize(
    ("add", "reason"),
    [
        (lambda folder: write(folder, "x", [random_dna(60, 1)]), "no genome of a close relative"),
        (lambda folder: write(folder, "x", make_genome(14, seed=9)), "no genome of a close relative"),
        (lambda folder: write(folder, "x", ANCESTOR[:5]), "only 2 of the 1"),
        (lambda folder: write(folder, "x", ["A" * 2_000_000, *ANCESTOR]), "far larger"),
        (lambda folder: write(folder, "x", NEW, "other.gff3"), "other.gff3 is its annotation"),
        (lambda folder: (folder / "x.fa").write_text(">a\nACGTACGTACGT\nAC>GT\n"), "x.fa, line 3"),
        (masked_copy, "a second copy of the DNA of far"),
        (dna_of_a_proteome, "the annotation of strain lies on it"),
    ],
)
def test_what_is_no_new_genome_is_left_out_for_its_reason(top, caplog, add, reason):
    add(top / "in")
    (top / "in/new-1.fa").unlink()
    for _ in ("read", "cached"):
        caplog.clear()
        names, drafts = read(top / "in")
        assert "x" not in names and not drafts
        (warning,) = [text for text in caplog.messages if "x.fa is left out" in text]
        assert reason in warning


def test_an_assembly_whose_lifted_genes_are_mostly_broken_stops_no_run(top, caplog):
    genes = make_genome(14, seed=5, sizes=[600])
    folder = write(top / "stops", "a", genes, "a.gff3")
    (folder / "a.gff3").write_text(
        (folder / "a.gff3").read_text().replace("\tID=", "\tbiotype=protein_coding;ID=")
    )
    write_proteins(folder / "b.faa", evolved(genes, 0.1, 1))
    for place in range(1, len(genes), 2):
        ((_, cds),) = genes[place].pieces
        genes[place] = genes[place].changed(0, f"{cds[:300]}TAA{cds[303:]}")
    assert read(write(folder, "x", genes))[0] == ["a", "b"]
    assert "lifted to it cannot be used: 14 of 14 proteins have a stop codon inside." in caplog.text


def test_a_stray_annotation_of_another_assembly_keeps_none_out(top):
    other = {"chr2": [random_dna(50, 1), *ANCESTOR[:14]], "chr10": [random_dna(50, 2), *ANCESTOR[14:]]}
    (top / "in/other.gff3").write_text(gff_text(laid_out(other)[1]))
    assert read(top / "in")[1] == {"new-1": lifted_text(top)}


def test_proteomes_give_no_genes_but_their_own_dna_is_suspected(top, caplog):
    caplog.set_level(logging.WARNING, "orthoduck")
    genes = make_genome(14, seed=5, sizes=[600])
    folder = write(top / "proteomes", "x", genes)
    for name in "ab":
        write_proteins(folder / f"{name}.faa", genes if name == "a" else evolved(genes, 0.1, 1))
    assert read(folder)[0] == ["a", "b"]
    assert "x.fa is left out: it is DNA without an annotation, and no genome here has both" in caplog.text
    write(folder, "c", evolved(genes, 0.05, 2), "c.gff3")
    assert read(folder)[0] == ["a", "b", "c", "x"]
    assert "x encodes nearly all the proteins of a." in caplog.text


def test_one_annotated_genome_is_enough_but_not_beside_stray_dna(top):
    (top / "in/far.fa").unlink()
    assert read(top / "in")[0] == ["near", "new-1"]
    write(top / "in", "new-1", [random_dna(500, 1)])
    with pytest.raises(InputError, match="it holds 1 genome"):
        read(top / "in")


def test_a_given_species_tree_decides_whether_an_assembly_takes_part(top, caplog):
    tree = top / "tree.nwk"
    tree.write_text("(near,far);")
    assert list(orthoduck.groups(top / "in", top / "out", species_tree=tree))[1:] == ["far", "near"]
    assert "the species tree does not name it" in caplog.text
    tree.write_text("((near,new-1),far);")
    assert "new-1" in orthoduck.groups(top / "in", top / "out", species_tree=tree)
    write(top / "in", "new-1", [random_dna(500, 1)])
    with pytest.raises(InputError, match="Not a genome: 'new-1'"):
        orthoduck.groups(top / "in", top / "out", species_tree=tree)
