"""Each group's status in each genome follows from the DNA, whatever the annotation says."""

import logging
import re
import shutil

import distributed
import duckdb
import pytest

import orthoduck
from orthoduck.errors import BudgetError
from orthoduck.jobs.groups import presence, seeking
from orthoduck.jobs.groups.cache import NAME
from tests.helpers import fasta_text, random_dna
from tests.jobs.groups.test_bare_assemblies import write_proteins
from tests.jobs.test_cluster import local_cluster
from tests.lifting.genomes import Gene, evolved, gff_text, laid_out, make_gene, make_genome

SPLICED = {3, 27}
ANCESTOR = make_genome(44, seed=5, sizes=[600])
for number in SPLICED:
    ANCESTOR[2 * number + 1] = make_gene(f"g{number}", number, sizes=[200, 190, 210])
ANCESTOR[2 * 37 + 1] = evolved([ANCESTOR[2 * 36 + 1]], 0.25, 9)[0]._replace(name="g37")  # a tandem paralog


def with_stop(bases):
    return f"{bases[:300]}TAA{bases[303:]}"


def planted(parts):
    """The genome `odd`, and the genes that its annotation leaves out."""
    parts = list(parts)

    def gene(number):
        return parts[2 * number + 1]

    def replace(number, *new):
        parts[2 * number + 1] = list(new)

    def changed(number, change, piece=0):
        return gene(number).changed(piece, change(gene(number).pieces[piece][1]))

    def orf(name, bases):
        return Gene(name, [("CDS", bases)])

    replace(5, changed(5, lambda bases: bases[:300] + bases[301:]))
    replace(7)
    replace(9, "N" * 100)
    replace(11, changed(11, lambda bases: bases[:300] + "N" * 100))
    replace(13, changed(13, with_stop))
    bases = gene(15).pieces[0][1]
    replace(15, orf("g15a", bases[:330] + "TAA"), orf("g15b", "ATG" + bases[336:]))
    bases = gene(17).pieces[0][1]
    replace(17, orf("g17", bases[:300] + "TAA"), bases[303:])
    moved = gene(19)
    replace(19)
    replace(27, changed(27, lambda bases: f"{bases[:91]}TAA{bases[94:]}", piece=2))
    replace(37)
    cut = gene(31)._replace(strand="+").changed(0, gene(31).pieces[0][1][:350])
    flat = [own if isinstance(own, list) else [own] for own in parts]
    first, second = (
        [own for part in half for own in part] for half in (flat[: 2 * 31 + 1], flat[2 * 33 + 2 :])
    )
    left_out = {"g1", "g3", "g5", "g11", "g19", "g27", "g31"}
    return {"one": [*first, cut], "two": [*second, moved, random_dna(300, 1)]}, left_out


def write(folder, name, genome, left_out=(), marks=()):
    folder.mkdir(exist_ok=True)
    sequences, genes = laid_out(genome)
    text = gff_text({gene: rows for gene, rows in genes.items() if gene not in left_out})
    text = text.replace("\t.\tgene", "\torthoduck\tgene")  # as `lift` writes it
    for gene, mark in dict(marks).items():
        text = text.replace(f"ID={gene}\n", f"ID={gene};{mark}\n")
    (folder / f"{name}.fa").write_text(fasta_text(sequences))
    (folder / f"{name}.gff3").write_text(text)
    return genes


def query(output, text, *parameters):
    with duckdb.connect(output / "groups.duckdb", read_only=True) as connection:
        return connection.execute(text, parameters).fetchall()


def statuses(output, genome="odd", columns="cell.status, cell.cause"):
    """By the gene of the group in the genome a."""
    rows = query(
        output,
        f"""SELECT gene_id, {columns} FROM gene LEFT JOIN unassigned_gene USING (gene_key)
            JOIN pangenome_presence AS cell ON cell.orthogroup = coalesce(gene.orthogroup, label)
            WHERE gene.genome = 'a' AND cell.genome = ?""",
        genome,
    )
    return {gene: tuple(rest) for gene, *rest in rows}


def everything(output):
    cells = query(output, "SELECT * EXCLUDE (orthogroup) FROM pangenome_presence ORDER BY ALL")
    return cells, query(
        output, "SELECT genome, gene_id, status, cause, piece_of IS NULL FROM gene ORDER BY ALL"
    )


@pytest.fixture(scope="module")
def first_run(tmp_path_factory):
    top = tmp_path_factory.mktemp("presence")
    write(top / "in", "a", evolved(ANCESTOR, 0.004, 1))
    write(top / "in", "b", evolved(ANCESTOR, 0.02, 2))
    genome, left_out = planted(ANCESTOR)
    marks = {
        "g13": "pseudo=true",
        "g21": "pseudo=true",
        "g23": "status=changed;cause=frameshift;identity=0.99;coverage=1",
        "g25": "status=partial;cause=a part was not found;identity=0.5;coverage=0.3",
    }
    genes = write(top / "in", "odd", genome, left_out, marks)
    write_proteins(top / "in" / "proteome.faa", evolved(ANCESTOR[2:], 0.02, 3))
    orthoduck.groups(top / "in", top / "out")
    return top, genes


@pytest.fixture
def top(first_run, tmp_path):
    return shutil.copytree(first_run[0], tmp_path / "top")


def test_each_planted_gene_has_its_status_and_cause(first_run):
    found = statuses(first_run[0] / "out")
    unannotated = {gene for gene, (status, _) in found.items() if status == "unannotated"}
    assert unannotated == {"g1", "g3", "g19"}  # plain, spliced, and moved
    assert {gene: own for gene, own in found.items() if own[0] not in ("present", "unannotated")} == {
        "g5": ("broken", "frameshift"),
        "g7": ("absent", "its neighbours are there without it"),
        "g9": ("unknown", "a gap lies in its place"),
        "g11": ("partial", "gap"),
        "g13": ("broken", "early stop"),
        "g15": ("broken", "early stop"),
        "g17": ("broken", "early stop"),
        "g21": ("broken", "annotated as a pseudogene, but as whole as a relative's gene"),
        "g23": ("broken", "frameshift"),
        "g25": ("unknown", "a part was not found"),
        "g27": ("broken", "early stop"),
        "g31": ("partial", "end of sequence"),
        "g32": ("unknown", "a sequence ends in its place"),
        "g33": ("unknown", "a sequence ends in its place"),
        "g37": ("absent", "its neighbours are there without it"),
    }


def test_a_found_gene_has_its_place_and_an_absent_one_that_between_its_neighbours(first_run):
    top, genes = first_run
    places = statuses(top / "out", columns='cell.chrom, cell.start, cell."end", cell.strand')
    for gene in ("g0", "g1", "g3", "g19"):
        chrom, strand, coding, _ = genes[gene]
        assert places[gene] == (chrom, coding[0][0] - 1, coding[-1][1], strand)
    chrom, start, end, _ = places["g7"]
    assert chrom == "one" and genes["g6"][2][0][0] < start < end < genes["g8"][2][0][1]


def test_the_pieces_of_one_gene_stay_in_their_group_and_count_once(first_run):
    output = first_run[0] / "out"
    rows = query(
        output,
        """SELECT own.gene_id, own.status, longest.gene_id, genes FROM gene AS own
           LEFT JOIN gene AS longest ON longest.gene_key = own.piece_of
           JOIN gene_count ON gene_count.orthogroup = own.orthogroup AND gene_count.genome = own.genome
           WHERE own.gene_id LIKE 'g15_' ORDER BY 1""",
    )
    assert rows == [("g15a", "broken", None, 1), ("g15b", "broken", "g15a", 1)]
    assert query(output, "SELECT gene_id FROM gene WHERE is_fused") == []


def test_a_gene_is_fused_if_it_joins_two_genes_and_not_if_its_relatives_are_split(tmp_path):
    def with_genes(parts, number, count, *new):
        return [*parts[: 2 * number + 1], *new, *parts[2 * (number + count) :]]

    def orf(name, bases):
        return Gene(name, [("CDS", bases)])

    ancestor = make_genome(12, seed=3, sizes=[600], strand="+")
    for seed, name in enumerate("abcd"):
        parts = evolved(ancestor, 0.01, seed)
        two, seven, eight = (parts[2 * number + 1].pieces[0][1] for number in (2, 7, 8))
        if name == "a":
            parts = with_genes(parts, 7, 2, orf("fusion", seven[:-3] + eight))
        else:
            parts = with_genes(
                parts, 2, 1, orf("head", two[:291] + "TAA"), two[294:306], orf("tail", "ATG" + two[309:])
            )
        write(tmp_path / "in", name, parts)
    orthoduck.groups(tmp_path / "in", tmp_path / "out")
    assert query(tmp_path / "out", "SELECT gene_id FROM gene WHERE is_fused") == [("fusion",)]


def test_a_gene_that_is_joined_to_its_neighbour_is_not_absent(tmp_path):
    ancestor = make_genome(10, seed=3, sizes=[600], strand="+")
    four, five = (ancestor[2 * number + 1].pieces[0][1] for number in (4, 5))
    write(tmp_path / "in", "a", evolved(ancestor, 0.01, 1))
    write(
        tmp_path / "in", "odd", [*ancestor[:9], Gene("fusion", [("CDS", four[:-3] + five)]), *ancestor[12:]]
    )
    orthoduck.groups(tmp_path / "in", tmp_path / "out")
    found = statuses(tmp_path / "out")
    assert sorted(found[gene][0] for gene in ("g4", "g5")) == ["present", "unannotated"]


@pytest.mark.parametrize("cut", [120, 450])
def test_the_parts_of_a_gene_on_two_contigs_count_once(tmp_path, cut):
    ancestor = make_genome(12, seed=3, sizes=[900], strand="+")
    bases = ancestor[11].pieces[0][1]
    head, tail = Gene("head", [("CDS", bases[:cut])]), Gene("tail", [("CDS", bases[cut:])])
    write(tmp_path / "in", "a", evolved(ancestor, 0.01, 1))
    write(tmp_path / "in", "b", evolved(ancestor, 0.01, 2))
    write(tmp_path / "in", "odd", {"one": [*ancestor[:11], head], "two": [tail, *ancestor[12:]]})
    orthoduck.groups(tmp_path / "in", tmp_path / "out")
    parts = "SELECT count(*), count(piece_of) FROM gene WHERE status = 'partial'"
    assert query(tmp_path / "out", parts) == [(2, 1)]
    assert query(tmp_path / "out", "SELECT count(DISTINCT orthogroup) FROM pangenome_presence") == [(12,)]


def test_a_spliced_gene_is_not_broken_for_lack_of_a_relatives_exon(tmp_path):
    ancestor = make_genome(10, seed=3, sizes=[600], strand="+")
    ancestor[9] = make_gene("g4", 4, sizes=[300, 450, 300])._replace(strand="+")
    first, intron, _, _, last = ancestor[9].pieces
    write(tmp_path / "in", "a", evolved(ancestor, 0.01, 1))
    write(tmp_path / "in", "odd", [*ancestor[:9], Gene("g4", [first, intron, last]), *ancestor[10:]])
    orthoduck.groups(tmp_path / "in", tmp_path / "out")
    assert statuses(tmp_path / "out")["g4"] == ("present", None)


@pytest.mark.parametrize(("joiners", "status"), [("a", "sound"), ("ab", "partial")])
def test_two_genes_are_pieces_of_a_spliced_one_only_if_two_annotations_join_them(tmp_path, joiners, status):
    ancestor = make_genome(10, seed=3, sizes=[600], strand="+")
    ancestor[9] = make_gene("g4", 4, sizes=[450, 450])._replace(strand="+")
    (_, head), (_, intron), (_, tail) = ancestor[9].pieces
    for seed, name in enumerate(joiners):
        write(tmp_path / "in", name, evolved(ancestor, 0.01, seed))
    apart = [Gene("head", [("CDS", head)]), intron, Gene("tail", [("CDS", tail)])]
    write(tmp_path / "in", "odd", [*ancestor[:9], *apart, *ancestor[10:]])
    orthoduck.groups(tmp_path / "in", tmp_path / "out")
    assert (
        query(tmp_path / "out", "SELECT status FROM gene WHERE gene_id IN ('head', 'tail')")
        == [(status,)] * 2
    )


def test_a_genome_without_dna_has_only_what_is_annotated(first_run):
    found = statuses(first_run[0] / "out", "proteome")
    assert found.pop("g0") == ("unknown", "no DNA to search")
    assert set(found.values()) == {("present", None)}


def test_the_dna_beside_given_proteins_is_searched(top):
    write(top / "in", "proteome", evolved(ANCESTOR, 0.02, 3), left_out={"g0"})
    write_proteins(top / "in" / "proteome.faa", evolved(ANCESTOR, 0.02, 3)[2:])
    orthoduck.groups(top / "in", top / "out")
    assert statuses(top / "out", "proteome")["g0"] == ("unannotated", "intact")
    coding = "SELECT count(*) FROM gene JOIN coding_sequence USING (gene_key) WHERE genome = 'proteome'"
    assert query(top / "out", coding) == [(43,)]


def test_dna_that_does_not_fit_given_proteins_is_only_a_warning(top, caplog):
    write(top / "in", "proteome", evolved(ANCESTOR[2:], 0.02, 3))
    (top / "in" / "proteome.fa").write_text(fasta_text({"other": random_dna(5000, 1)}))
    orthoduck.groups(top / "in", top / "out")
    assert "no missing gene is sought in its DNA" in caplog.text
    assert statuses(top / "out", "proteome")["g0"] == ("unknown", "no DNA to search")


def test_a_distant_genome_lacks_a_gene_only_where_it_would_have_been_found(tmp_path):
    own = make_gene("own", 1, sizes=[300])
    ancestor = make_genome(16, seed=2, sizes=[600])
    write(tmp_path / "in", "a", [*ancestor[:9], own, *ancestor[8:9], *ancestor[9:]])
    write(tmp_path / "in", "b", evolved(ancestor, 0.3, 1, silent=1))
    far = evolved(ancestor, 0.3, 2, silent=1)
    far[8], far[21], far[25] = random_dna(900, 1), random_dna(900, 2), ""
    write(
        tmp_path / "in",
        "odd",
        {"chr": far, "other": [random_dna(200, 3), evolved(ancestor, 0.2, 3, 1)[25]]},
        {"g2", "g12"},
    )
    orthoduck.groups(tmp_path / "in", tmp_path / "out")
    found = {gene: status for gene, status in statuses(tmp_path / "out").items() if status[0] != "present"}
    assert found == {
        "g2": ("unannotated", "intact"),
        "g12": ("unannotated", "intact"),
        "g10": ("absent", "its neighbours are there without it"),
        "own": ("unknown", "it may be too diverged to find"),
    }


def test_a_gene_without_a_place_is_not_absent_beside_an_unlike_homolog_that_nothing_claims(tmp_path):
    ancestor, lone = make_genome(10, seed=3, sizes=[600]), make_genome(1, seed=4, sizes=[900])
    lone[1] = lone[1]._replace(name="lone")
    write(tmp_path / "in", "a", {"chr": evolved(ancestor, 0.08, 1), "plasmid": lone})
    write(tmp_path / "in", "odd", {"chr": ancestor, "plasmid": evolved(lone, 0.4, 2)}, {"lone"})
    orthoduck.groups(tmp_path / "in", tmp_path / "out")
    assert statuses(tmp_path / "out")["lone"] == ("unknown", "an unannotated homolog lies elsewhere")


def test_an_added_genome_repeats_no_search_and_gives_a_fresh_runs_result(top, caplog):
    finished = {path: path.stat().st_mtime_ns for path in (top / "out" / NAME).glob("*-found*")}
    write(top / "in", "c", evolved(ANCESTOR, 0.03, 4), left_out={"g40"})
    with caplog.at_level(logging.INFO, "orthoduck"):
        orthoduck.groups(top / "in", top / "out")
    reused, total = map(int, re.search(r"Reused (\d+) of (\d+) searches", caplog.text).groups())
    assert total - reused == 1
    assert finished and all(path.stat().st_mtime_ns == before for path, before in finished.items())
    orthoduck.groups(top / "in", top / "fresh")
    assert everything(top / "out") == everything(top / "fresh")


def test_a_damaged_copy_of_the_dna_is_made_again_and_a_removed_genomes_goes(top, first_run):
    cache = top / "out" / NAME
    for path in cache.glob("*.fa"):
        path.write_bytes(path.read_bytes().replace(b"A", b"C"))
    for path in cache.glob("*-found*"):
        path.write_bytes(b"cut")
    orthoduck.groups(top / "in", top / "out")
    assert everything(top / "out") == everything(first_run[0] / "out")
    for path in (top / "in").glob("b.*"):
        path.unlink()
    orthoduck.groups(top / "in", top / "out")
    assert len(list(cache.glob("*.fa"))) == len(list(cache.glob("*.fai"))) == 2


def test_the_genes_that_are_sought_together_change_no_finding(top, first_run, monkeypatch):
    monkeypatch.setattr(seeking, "most_query_bases", lambda bases: 1)
    orthoduck.groups(top / "in", top / "fresh")
    assert everything(top / "fresh") == everything(first_run[0] / "out")


def test_a_budget_that_is_named_is_enough_for_the_searches_too(top):
    with pytest.raises(BudgetError) as refusal:
        orthoduck.groups(top / "in", top / "fresh", memory="100MB")
    orthoduck.groups(top / "in", top / "fresh", memory=re.search(r"--memory (\w+)", str(refusal.value))[1])
    assert statuses(top / "fresh")["g1"][0] == "unannotated"


def test_helper_processes_find_the_same(top, first_run, monkeypatch):
    monkeypatch.setattr(presence, "FEWEST_FOR_PROCESSES", 1)
    orthoduck.groups(top / "in", top / "fresh", threads=2, memory="4GB")
    assert everything(top / "fresh") == everything(first_run[0] / "out")


def test_a_cluster_finds_the_same(top, first_run, monkeypatch):
    with local_cluster(1) as cluster, distributed.Client(cluster, set_as_default=False):
        monkeypatch.setattr(presence, "seek_genes", None)  # so none can run here
        orthoduck.groups(top / "in", top / "fresh", scheduler=cluster.scheduler_address)
    assert everything(top / "fresh") == everything(first_run[0] / "out")
