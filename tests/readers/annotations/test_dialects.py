import pytest

from tests.readers.annotations.writing import genbank, gff, labels, pieces, places


def test_ensembl_gff3_gives_bare_ids_and_the_cds_of_every_isoform(read):
    annotation = read(
        gff(
            "1 chromosome 1 900 . . ID=chromosome:1",
            "1 gene 11 200 + . ID=gene:G1;Name=abc;biotype=protein_coding;description=a%3B b%2C c",
            "1 mRNA 11 200 + . ID=transcript:T1;Parent=gene:G1",
            "1 CDS 21 30 + 0 ID=CDS:P1;Parent=transcript:T1;protein_id=P1",
            "1 CDS 51 70 + 2 ID=CDS:P1;Parent=transcript:T1;protein_id=P1",
            "1 mRNA 11 100 + . ID=transcript:T2;Parent=gene:G1",
            "1 CDS 21 32 + 0 ID=CDS:P2;Parent=transcript:T2;protein_id=P2",
            "1 processed_transcript 301 400 - . ID=gene:G2;biotype=antisense",
            "1 pseudogene 301 400 - . ID=transcript:T3;Parent=gene:G2",
        )
    )
    assert labels(annotation) == {"G1": ("abc", "protein_coding", "a; b, c"), "G2": (None, "antisense", None)}
    assert pieces(annotation) == {"T1": [(20, 30, 1, 0), (50, 70, 1, 2)], "T2": [(20, 32, 1, 0)]}


def test_ncbi_gene_takes_product_and_code_from_its_proteins(read):
    annotation = read(
        gff(
            "c gene 1 90 + . ID=gene-b1;Name=thrL;locus_tag=b1",
            "c CDS 1 90 + 0 ID=cds-A;Parent=gene-b1;product=leader;protein_id=A;transl_table=11",
            "c CDS 31 90 + 0 ID=cds-B;Parent=gene-b1;protein_id=B;transl_table=eleven",
            "c gene 101 170 + . ID=gene-b2",
            "c tRNA 101 170 + . ID=rna-b2;Parent=gene-b2;product=tRNA-Ala",
            "c tRNA 201 270 + . ID=no-gene",
        )
    )
    assert labels(annotation) == {
        "gene-b1": ("thrL", "protein_coding", "leader"),
        "gene-b2": (None, "tRNA", "tRNA-Ala"),
    }
    assert [(c.label, c.genetic_code) for c in annotation.genes[0].cdss] == [("A", 11), ("B", 0)]


@pytest.mark.parametrize("tail", [("##FASTA", ">c", "ACGT"), (">c", "ACGT")])
def test_without_gene_lines_cds_and_rna_are_genes(read, tail):
    annotation = read(
        gff(
            "c region 1 900 + . ID=c",
            "c CDS 1 90 + 0 ID=L_1;Name=kinase;product=kinase;gene=abc;locus_tag=L_1",
            "c tRNA 101 170 - . ID=L_2;locus_tag=L_2",
            "c repeat_region 201 300 . . note=CRISPR",
            *tail,
        )
    )
    assert labels(annotation) == {"L_1": ("abc", "protein_coding", "kinase"), "L_2": (None, "tRNA", None)}


def test_prodigal_states_code_and_length_in_comments(read):
    annotation = read(
        gff(
            "##gff-version  3",
            '# Sequence Data: seqnum=1;seqlen=500;seqhdr="c a contig"',
            "# Model Data: version=Prodigal.v2.6.3;transl_table=4;uses_sd=1",
            "c CDS 3 92 + 0 ID=1_1;partial=10;",
        )
    )
    assert places(annotation) == [("1_1", "c", 2, 92, 1)]
    assert (annotation.lengths, annotation.genes[0].cdss[0].genetic_code) == ({"c": 500}, 4)


def test_a_cds_may_come_before_its_parent(read):
    annotation = read(gff("c CDS 11 40 - 0 Parent=m 1", "c mRNA 1 50 - . ID=m 1;Note=+putative+protein"))
    assert places(annotation) == [("m 1", "c", 0, 50, -1)]
    assert labels(annotation)["m 1"] == (None, "protein_coding", "putative protein")


@pytest.mark.parametrize("link", ["geneID=g", "Parent=g"])
def test_transcripts_that_name_one_gene_are_one_gene(read, link):
    annotation = read(gff(f"c mRNA 1 50 + . ID=t1;{link}", f"c mRNA 21 90 + . ID=t2;{link}"))
    assert places(annotation) == [("g", "c", 0, 90, 1)]


def test_a_cds_may_belong_to_several_transcripts(read):
    rows = ["c gene 1 90 + . ID=g", "c mRNA 1 90 + . ID=a%2Cb;Parent=g", "c mRNA 1 90 + . ID=t;Parent=g"]
    assert set(pieces(read(gff(*rows, "c CDS 1 90 + 0 Parent=a%2Cb,t")))) == {"a,b", "t"}


def test_a_cds_without_a_gene_stands_for_one(read):
    annotation = read(gff("c gene 1 90 + . ID=g", "c CDS 101 190 + 0 Parent=lost"))
    assert places(annotation) == [("g", "c", 0, 90, 1), ("lost", "c", 100, 190, 1)]


@pytest.mark.parametrize("attribute", ["ID=PAR 1", 'gene_id "PAR 1";'])
@pytest.mark.parametrize("kind", ["gene", "CDS"])
def test_an_id_may_hold_a_space_and_recur_on_x_and_y(read, kind, attribute):
    annotation = read(gff(f"X {kind} 1 90 + 0 {attribute}", f"Y {kind} 11 100 + 0 {attribute}"))
    assert places(annotation) == [("PAR 1", "X", 0, 90, 1), ("PAR 1", "Y", 10, 100, 1)]


def test_gencode_keeps_versions_and_counts_the_stop_codon_in(read):
    ids = 'gene_id "G.5_PAR_Y"; transcript_id "T.1";'
    annotation = read(
        gff(
            'chrY gene 1 99 - . gene_id "G.5_PAR_Y"; gene_type "protein_coding"; gene_name "a;b"; level 2;',
            f"chrY CDS 14 43 - 0 {ids}",
            f"chrY stop_codon 11 13 - 0 {ids}",
        )
    )
    assert labels(annotation) == {"G.5_PAR_Y": ("a;b", "protein_coding", None)}
    assert pieces(annotation) == {"T.1": [(10, 43, -1, 0)]}


def test_ucsc_isoforms_that_share_an_exon_edge_are_one_gene(read, caplog):
    exons = [("A", 1, 10), ("A", 51, 60), ("B", 51, 90), ("B", 191, 200), ("nested", 21, 30)]
    rows = [f'c exon {a} {b} + . gene_id "{name}"; transcript_id "{name}";' for name, a, b in exons]
    assert places(read(gff(*rows))) == [("B", "c", 0, 200, 1), ("nested", "c", 20, 30, 1)]
    assert "3 transcripts make 2 genes" in caplog.text


def test_distant_copies_of_one_id_stay_apart(read):
    rows = [f'c exon {at + 1} {at + 9} + . gene_id "g"; transcript_id "t{at}";' for at in (0, 50, 9_000_000)]
    assert places(read(gff(*rows))) == [("g", "c", 0, 59, 1), ("g", "c", 9_000_000, 9_000_009, 1)]


def test_jgi_names_its_genes_by_name(read):
    annotation = read(
        gff(
            'c exon 1 99 + . name "e.1"; transcriptId 7',
            'c CDS 11 40 + 0 name "e.1"; proteinId 8; exonNumber 1',
            'c stop_codon 38 40 + 0 name "e.1"',
        )
    )
    assert (annotation.format, places(annotation)) == ("GFF2", [("e.1", "c", 0, 99, 1)])
    assert pieces(annotation) == {"8": [(10, 40, 1, 0)]}


@pytest.mark.parametrize("link", ['transcript_id "g1.t1"; gene_id "g1";', "ID=cds;Parent=g1.t1"])
def test_augustus_has_bare_ids(read, link):
    annotation = read(gff("c gene 1 99 + . g1", "c transcript 1 99 + . g1.t1", f"c CDS 11 40 + 0 {link}"))
    assert places(annotation) == [("g1", "c", 0, 99, 1)]
    assert pieces(annotation) == {"g1.t1": [(10, 40, 1, 0)]}


def test_bed_needs_only_three_columns(read):
    annotation = read("track name=x\n# note\nc 0 10\nc\t0\t30\tmy gene\t0\t-\n")
    assert places(annotation) == [("c:1-10", "c", 0, 10, None), ("my gene", "c", 0, 30, -1)]


def test_bed12_gives_coding_pieces_and_joins_isoforms(read):
    text = "c\t0\t100\tA\t0\t+\t10\t80\t0\t2\t20,40,\t0,60,\nc\t5\t90\tB\t0\t+\t5\t5\t0\t2\t15,10\t0,75\n"
    annotation = read(text, {"c": 100})
    assert places(annotation) == [("A", "c", 0, 100, 1)]
    assert pieces(annotation) == {"A": [(10, 20, 1, 0), (60, 80, 1, 2)]}


def test_genbank_values_and_locations_wrap_over_lines(read):
    product = '/product="a ""long""', '/name"'
    features = [
        ("gene", "complement(<1..>60)", '/locus_tag="L1"', '/gene="abc"'),
        ("CDS", "complement(join(<1..20,", "31..>60))", '/locus_tag="L1"', "/codon_start=2", *product),
        ("tRNA", "71..80", '/locus_tag="L2"'),
        ("gene", "81..90", '/locus_tag="L3"', "/pseudo"),
    ]
    annotation = read(genbank("c", "A" * 100, features), {"c.1": 100})
    assert labels(annotation) == {
        "L1": ("abc", "protein_coding", 'a "long" /name'),
        "L2": (None, "tRNA", None),
        "L3": (None, "pseudogene", None),
    }
    assert pieces(annotation) == {"L1": [(30, 60, -1, 1), (0, 20, -1, 1)]}


def test_phases_that_contradict_whole_codons_are_recomputed(read):
    rows = ["c gene 1 90 - . ID=g", "c CDS 1 10 - 0 Parent=g", "c CDS 21 40 - 0 Parent=g"]
    assert pieces(read(gff(*rows), {"c": 90})) == {"g": [(20, 40, -1, 0), (0, 10, -1, 1)]}


def test_biotypes_filter_and_are_inferred_from_cds(read, caplog):
    text = gff("c gene 1 90 + . ID=a", "c CDS 1 90 + 0 Parent=a", "c pseudogene 1 9 + . ID=b")
    assert list(labels(read(text, biotypes=["Protein_Coding", "lncRNA"]))) == ["a"]
    assert "no gene has the biotype 'lncRNA'" in caplog.text
