import random
import shutil
import subprocess
import sys

import pytest

import orthoduck
from tests.readers.annotations.dialects import DIALECTS, make_genome
from tests.readers.annotations.writing import SENSE_CODONS, genbank, gff

_random = random.Random(1)
# 120 genes of 60 bases, each closed by a stop codon, every other one on the reverse strand.
_CODING = ["".join(_random.choices(SENSE_CODONS, k=19)) + "TAA" for _ in range(120)]
BASES = "".join(
    gene[::-1].translate(str.maketrans("ACGT", "TGCA")) if index % 2 else gene
    for index, gene in enumerate(_CODING)
)


@pytest.fixture(scope="module")
def bare_database(tmp_path_factory):
    folder = tmp_path_factory.mktemp("annotate")
    (folder / "a.gb").write_text(genbank("a", BASES + "ACGTACGT"))
    (folder / "b.fa").write_text(f">b\n{BASES[:300]}\n")
    return orthoduck.compare(folder / "a.gb", folder / "b.fa", folder / "pair.duckdb").path


@pytest.fixture
def pair(bare_database, tmp_path):
    return orthoduck.open(shutil.copy(bare_database, tmp_path))


@pytest.fixture
def file(tmp_path):
    def write(name, text):
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return write


def rows(pair, query):
    return pair.sql(query).to_numpy().tolist()


def test_genes_are_added_and_replaced_one_genome_at_a_time(pair, file):
    pair.annotate(file("a", gff("a.1 gene 101 160 - . ID=late", "a.1 gene 1 60 + . ID=it's;Name=007")))
    pair.annotate(genes2=file("b", "b\t0\t60\told\n"))
    assert rows(pair, "SELECT gene1, gene2 FROM rbh") == [["it's", "old"]]
    pair.annotate(genes2=file("b", "b\t100\t160\tnew\n"))
    assert rows(pair, "SELECT gene1, gene2 FROM rbh") == [["late", "new"]]
    assert rows(pair, "SELECT gene_key, gene_id FROM gene ORDER BY 1") == [
        [0, "it's"],
        [1, "new"],
        [2, "late"],
    ]
    assert pair.genes(1).iloc[0].dropna().to_dict() == {
        "genome": 1,
        "gene_id": "it's",
        "name": "007",
        "chrom": "a.1",
        "start": 0,
        "end": 60,
        "strand": "+",
    }


def test_the_work_on_the_genes_is_logged_in_stages(pair, file, caplog):
    with caplog.at_level("DEBUG", "orthoduck"):
        pair.annotate(file("a", gff("a.1 gene 1 60 + . ID=one")))
    stages = [message.partition(":")[0] for message in caplog.messages if ", peak memory " in message]
    assert stages == ["Reading genes", "Fitting genes", "Storing and translating genes"]


def test_coding_pieces_are_stored_in_reading_order_and_replaced(pair, file):
    cds = [f"b CDS {span} - . Parent=g;transl_table=4" for span in ("1 20", "31 40")]
    genes = file("b", gff("b gene 1 60 - . ID=g", *cds, "b pseudogene 1 9 + . ID=p"))
    for _ in range(2):
        pair.annotate(genes2=genes, biotypes="protein_coding")
    query = (
        'SELECT gene_key, piece, start, "end", strand, phase, genetic_code FROM coding_piece ORDER BY piece'
    )
    assert rows(pair, query) == [[1, 0, 30, 40, "-", 0, 4], [1, 1, 0, 20, "-", 2, 4]]
    assert rows(pair, "SELECT genome, format, biotypes FROM annotation") == [[2, "GFF3", "protein_coding"]]


def test_a_failure_leaves_the_database_as_it_was(pair, file):
    pair.annotate(file("a", "a.1\t0\t60\tkept\n"))
    before = pair.path.read_bytes()
    with pytest.raises(orthoduck.InputError, match="does not fit"):
        pair.annotate(file("a", "a.1\t0\t60\tlost\n"), file("b", "a.1\t0\t60\tx\n"))
    assert pair.path.read_bytes() == before


@pytest.mark.parametrize("shift", [0, 1])
def test_shifted_coding_sequences_point_to_another_assembly(pair, file, caplog, shift):
    spans = [(60 * index + shift, "+-"[index % 2]) for index in range(120)]
    pair.annotate(file("a", gff(*(f"a.1 CDS {at + 1} {at + 60} {strand} 0 ID={at}" for at, strand in spans))))
    assert ("another assembly" in caplog.text) == bool(shift)


def test_asking_for_nothing_or_for_absent_genes_gets_a_remedy(pair):
    with pytest.raises(orthoduck.OrthoduckError, match="--genes1, --genes2"):
        pair.annotate()
    with pytest.raises(orthoduck.InputError, match="annotate DATABASE --genes2"):
        pair.genes(2)
    with pytest.raises(orthoduck.OrthoduckError, match="Choose 1 or 2"):
        pair.genes(3)


def test_the_commands_annotate_from_a_pipe_and_list_genes(pair):
    command = [sys.executable, "-m", "orthoduck"]
    options = {"text": True, "check": True, "capture_output": True}
    subprocess.run([*command, "annotate", pair.path, "--genes2", "-"], input="b\t0\t60\tg\n", **options)
    listing = subprocess.run([*command, "genes", pair.path], **options).stdout
    assert listing.splitlines()[1:] == ["2\tg\t\t\tb\t0\t60\t\t"]


def test_a_swap_is_advised_only_where_it_would_work(pair, file):
    one, two = file("a", "a.1\t0\t60\tx\n"), file("b", "b\t0\t60\ty\n")
    with pytest.raises(orthoduck.InputError, match="exchange --genes1"):
        pair.annotate(two, one)
    with pytest.raises(orthoduck.InputError, match="Give the annotation of this very assembly"):
        pair.annotate(two, two)


def test_aliases_and_the_parts_of_a_gene_are_stored(pair, file):
    rows = ["a.1 gene 1 30 + . ID=g;part=1", "a.1 gene 201 230 + . ID=g;part=2"]
    rows += ["a.1 mRNA 1 230 + . ID=rna-t;Parent=g", "a.1 CDS 1 30 + 0 ID=cds;Parent=rna-t;protein_id=P"]
    for _ in range(2):
        pair.annotate(file("a", gff(*rows)))
    pair.annotate(genes2=file("b", gff("b CDS 1 30 + 0 ID=h;protein_id=Q")))
    pair.add_reference(file("pairs", "P\tQ\n"))
    assert pair.sql("SELECT gene1, gene2 FROM reference_pair").to_numpy().tolist() == [["g", "h"]]
    assert sorted(pair.sql("FROM gene_alias WHERE gene_key = 0")["alias"]) == ["P", "cds", "rna-t"]
    assert pair.sql('SELECT start, "end" FROM gene_span WHERE genome = 1 ORDER BY 1').to_numpy().tolist() == [
        [0, 30],
        [200, 230],
    ]


def test_an_embl_file_is_a_genome_and_its_annotation(tmp_path, file):
    path = file("a.embl", DIALECTS["embl"](*make_genome(1)))
    pair = orthoduck.compare(path, path, tmp_path / "self.duckdb", genes1=path, genes2=path, genetic_code2=4)
    assert len(pair.orthologs()) == 8
    assert sorted(pair.sql("SELECT DISTINCT genetic_code FROM protein")["genetic_code"]) == [1, 4]


def test_a_genetic_code_must_exist_and_have_its_annotation(pair):
    with pytest.raises(orthoduck.OrthoduckError, match="no genetic code 7"):
        pair.annotate("a", genetic_code1=7)
    with pytest.raises(orthoduck.OrthoduckError, match="Give --genes2 too"):
        pair.annotate("a", genetic_code2=4)
