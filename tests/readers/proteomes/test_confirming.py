"""Names propose isoforms and loci, and the sequences must confirm them."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from orthoduck import InputError
from orthoduck.readers.annotations import read_annotation
from tests.helpers import random_dna
from tests.readers.annotations.writing import gff
from tests.readers.proteomes.test_proteome import LONG, OTHER, SHORT, content, gene, proteome

UNRELATED = [random_dna(100 + 10 * seed, seed + 10, "ACDEFGHIKLMNPQRSTVWY") for seed in range(6)]


def annotated(tmp_path, text):
    (tmp_path / "genes").write_text(text)
    return read_annotation(tmp_path / "genes").genes


@pytest.mark.parametrize(
    "template",
    [
        "p{} gene_id=G",
        "p{} transcript_id=t geneID=G",
        'p{} gene_id "G"; transcript_id "t";',
        "p{} Parent=G",
        "p{}|gene=G|length=9",
    ],
)
def test_a_gene_field_joins_even_isoforms_that_share_nothing(template):
    made = proteome([template.format(1), template.format(2)], letters=[UNRELATED[0], LONG])
    assert content(made) == [("G", "G", LONG)]


def test_a_gene_field_without_a_value_names_no_gene():
    assert len(proteome(["p1 gene=NA", "p2 gene=NA"]).genes) == 2


@pytest.mark.parametrize(
    "template", ["AB1_P00{}", "AB1-T{}", "phage.t{}", "At1g01010.{}", "DN1_c0_g1_i{}.p1"]
)
def test_an_ending_joins_only_proteins_that_share_an_exon(template):
    names = [template.format(number) for number in (1, 2, 3)]
    made = proteome(names, letters=[SHORT, LONG, OTHER])
    assert (made.protein_ids, made.letters) == (names[1:], [LONG, OTHER])
    assert [own.gene_id for own in made.genes] == names[1:]


@given(st.lists(st.lists(st.sampled_from(range(6)), min_size=1, max_size=2), min_size=2, max_size=7))
def test_isoforms_are_the_proteins_that_shared_exons_connect(exons_of_proteins):
    connected = []
    for exons in map(set, exons_of_proteins):
        apart = [other for other in connected if not other & exons]
        connected = [*apart, exons.union(*(other for other in connected if other & exons))]
    proteins = ["".join(UNRELATED[exon][:25] for exon in exons) for exons in exons_of_proteins]
    names = [f"DN1_c0_g1_i{number}.p1" for number in range(len(proteins))]
    assert len(proteome(names, letters=proteins).genes) == len(connected)


def test_a_simple_repeat_is_no_shared_exon():
    assert len(proteome(["g1.t1", "g1.t2"], letters=["Q" * 40 + LONG, OTHER + "Q" * 40]).genes) == 2


def test_two_copies_among_locus_tags_stay_two_genes():
    names = [f"AB1_P{number:03}" for number in range(8)]
    assert proteome(names, letters=[LONG, LONG, *UNRELATED]).protein_ids == names


@pytest.mark.parametrize("template", ["{}.{}", "MSTRG.{}.{}.p1", "{}_iso{}", "comp{}_c0_seq{}|m.1"])
def test_any_numbering_joins_isoforms_if_the_whole_file_bears_it_out(template):
    names = [template.format(stem, number) for stem in (7, 8) for number in (1, 2)]
    assert proteome(names, letters=[SHORT, LONG, OTHER[:90], OTHER]).letters == [LONG, OTHER]


def test_tandem_copies_stay_apart_where_the_numbers_count_genes():
    names = [f"contig{stem}.{number}" for stem in range(5) for number in (1, 2)]
    assert len(proteome(names, letters=[SHORT, LONG, OTHER[:90], OTHER, *UNRELATED]).genes) == 10


def test_an_annotation_of_transcripts_does_not_part_their_isoforms(caplog):
    transcripts = ["DN1_c0_g1_i1", "DN1_c0_g1_i2"]
    genes = [gene(f"g~~{name}.p1", f"{name}.p1", on=name) for name in transcripts]
    made = proteome([f"{name}.p1" for name in transcripts], genes)
    assert (made.letters, made.placed) == ([LONG], 0)
    assert "lies on transcripts" in caplog.text


@pytest.mark.parametrize("template", ["{0}_1 # 1 # 603 # 1 # ID={1}_1;partial=00", "{0}_1 ID={1}_1"])
def test_a_name_that_is_another_genes_id_does_not_misplace_a_protein(tmp_path, template):
    genes = annotated(tmp_path, gff("0 CDS 1 513 + 0 ID=1_1", "1 CDS 1 603 + 0 ID=2_1"))
    made = proteome([template.format(0, 1).replace("603", "513"), template.format(1, 2)], genes)
    assert sorted(content(made)) == [("1_1", "0", SHORT), ("2_1", "1", LONG)]


@pytest.mark.parametrize(("kind", "end"), [("CDS", 300), ("CDS", 1500), ("gene", 300)])
def test_a_protein_of_another_length_is_not_placed(tmp_path, caplog, kind, end):
    genes = annotated(tmp_path, gff("c CDS 2001 2513 + 0 ID=a", f"c {kind} 1 {end} + 0 ID=b"))
    assert content(proteome("ab", genes)) == [("a", "c", SHORT), ("b", "b", LONG)]
    assert "the length of 1 of 2 proteins" in caplog.text


def test_an_isoform_that_the_annotation_lacks_stays_with_its_gene(tmp_path):
    genes = annotated(tmp_path, gff("c CDS 1 183 + 0 ID=G"))
    assert content(proteome(["a gene=G", "b gene=G"], genes, [LONG[:60], LONG])) == [("G", "c", LONG)]


def test_the_annotation_of_another_run_is_refused_and_that_of_another_release_doubted(tmp_path, caplog):
    with pytest.raises(InputError, match="agree only by chance"):
        proteome("ab", annotated(tmp_path, gff("c CDS 1 90 + 0 ID=a", "c CDS 101 2800 + 0 ID=b")))
    made = proteome("ab", annotated(tmp_path, gff("c CDS 1 570 + 0 ID=a", "c CDS 1001 1660 + 0 ID=b")))
    assert (made.placed, "of one release" in caplog.text) == (2, True)


def test_ranks_serve_as_positions(tmp_path):
    assert proteome("ab", annotated(tmp_path, "c\t0\t1\ta\nc\t1\t2\tb\n")).placed == 2


@pytest.mark.parametrize("key", ["protein_source_id", "Protein_Accession", "orig_protein_id"])
def test_a_cds_may_name_its_protein_by_other_keys(tmp_path, key):
    genes = annotated(tmp_path, gff(f"c CDS 1 513 + 0 ID=g;{key}=XYZ12.1"))
    assert content(proteome(["XYZ12.1"], genes)) == [("g", "c", SHORT)]
