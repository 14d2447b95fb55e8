import gzip
import random

import pytest

from orthoduck import InputError
from orthoduck.readers import streams
from orthoduck.readers.annotations import read_annotation
from orthoduck.readers.annotations.records import Annotation, Gene
from orthoduck.readers.genomes.genome_file import read_sequences
from orthoduck.readers.genomes.selection import Selection
from orthoduck.readers.proteomes.protein_file import Protein, ProteinFile, is_proteome
from orthoduck.readers.proteomes.proteome import make_proteome
from tests.helpers import fasta_text, random_dna
from tests.readers.annotations.writing import gff
from tests.readers.packings import mutants

LONG, OTHER = (random_dna(200, seed, "ACDEFGHIKLMNPQRSTVWY") for seed in (1, 2))
SHORT = LONG[:70] + LONG[100:]
PARALOG = "".join("W" if at % 15 == 0 else letter for at, letter in enumerate(LONG[:-9]))
PROTEINS = {"a": LONG, "b": "MUXBZJO*" + OTHER}
CLEAN = fasta_text(PROTEINS).encode()


def read(folder, content):
    (folder / "proteins").write_bytes(content)
    return read_sequences(str(folder / "proteins"), Selection())


def proteome(headers, genes=None, letters=(SHORT, LONG), selection=None, **stated):
    proteins = [
        Protein(*header.partition(" ")[::2], own) for header, own in zip(headers, letters, strict=False)
    ]
    annotation = genes and Annotation("genes", genes=genes, **stated)
    return make_proteome(ProteinFile("proteins", proteins), annotation, selection or Selection())


def gene(gene_id, *aliases, on="chr", start=0, name=None):
    return Gene(gene_id, on, start, start + 900, 1, name, aliases=aliases)


def content(made):
    return [
        (own.gene_id, own.sequence, letters) for own, letters in zip(made.genes, made.letters, strict=True)
    ]


FORMS = {
    "gzip": gzip.compress(CLEAN),
    "lower case": CLEAN.lower(),
    "CRLF": CLEAN.replace(b"\n", b"\r\n"),
    "CR": CLEAN.replace(b"\n", b"\r"),
    "UTF-16": CLEAN.decode().encode("utf-16"),
    "BOM at each record": CLEAN.replace(b">", b"\xef\xbb\xbf>"),
    "untidy": b"My proteins\n\n " + CLEAN.replace(b"\n", b" \n\n ").rstrip(),
    "comments": b"# made > here\n" + CLEAN.replace(b">b\n", b">b\n; a > b\n"),
    "closing stops": CLEAN.replace(b"\n>b", b"*\n>b") + b"*\n",
    "dots for stops": CLEAN.replace(b"*", b".") + b".",
    "gaps": CLEAN.replace(b"M", b"M--"),
    "empty records": b">c\n" + CLEAN + b">d\nSequence unavailable\n",
    "a record twice": CLEAN + CLEAN,
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_clean_proteins(tmp_path, form):
    assert {name: letters for name, _, letters in read(tmp_path, FORMS[form]).proteins} == PROTEINS


@pytest.mark.parametrize("size", [1, 7, 64, 65, 300])
def test_blocks_may_end_anywhere(tmp_path, monkeypatch, size):
    monkeypatch.setattr(streams.blocks_with_lf, "__defaults__", (size,))
    assert {name: letters for name, _, letters in read(tmp_path, CLEAN).proteins} == PROTEINS
    with pytest.raises(InputError, match="line 13: '5'"):
        read(tmp_path, CLEAN + b">c\nMK\nM5\n")


@pytest.mark.parametrize("dna", ["ACGT", "acgtn", "N", "ACGTRYKMSW", "ACGU", "ACGTXXXX-"])
def test_dna_is_no_proteome_whatever_its_header(dna):
    assert not is_proteome(f">protein file of people\n{random_dna(20, 0, dna)}\n".encode())


@pytest.mark.parametrize(
    ("tail", "message"),
    [
        (b">a\nMK\n", "line 11: the name 'a' is used for two"),
        (b">\nMK\n", "line 11: this header has no name"),
        (b"MK>c\nMK\n", "line 11: a header starts inside a line"),
        (b">c\n\nM\xc3\xa9\n", "line 13: 'é' is not an amino acid"),
    ],
)
def test_bad_records_are_refused_with_their_line(tmp_path, tail, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, CLEAN + tail)


ENSEMBL = (
    "ENSP0000000000{0}.4 pep chromosome:GRCh38:1:5:90:1 gene:ENSG00000000007.2 transcript:ENST0000000000{0}.3"
)
# Source: the header of isoform {0} or {1}, the gene that it tells of, and a gene of that source's annotation.
SOURCES = {
    "Ensembl": (ENSEMBL, "ENSG00000000007.2", ["ENSG00000000007"]),
    "Ensembl, by transcript": (ENSEMBL, "ENSG00000000007.2", ["g", "transcript:ENST00000000001"]),
    "Ensembl, other version": (ENSEMBL, "ENSG00000000007.2", ["gene:ENSG00000000007.9"]),
    "GENCODE": (
        "ENSP0000000000{0}.1|ENSG00000000007.2|-|A-20{0}|A|9",
        "ENSG00000000007.2",
        ["ENSG00000000007"],
    ),
    "RefSeq": ("XP_00000{0}.1 kinase isoform X{0} [Mus]", "XP_000002.1", ["g", "cds-XP_000001.1"]),
    "NCBI's CDS": (
        "lcl|NC_1.1_prot_{0} [gene=a] [locus_tag=b7] [protein_id=NP_{0}.1]",
        "b7",
        ["g", "NP_2.1"],
    ),
    "NCBI's genes": ("NP_{0}.1 A [organism=Mus] [GeneID=77] [isoform={0}]", "77", ["g", "NP_1"]),
    "UniProt's variants": ("sp|P12345-{0}|A_MOUSE Kinase OS=Mus", "P12345", ["g", "P12345"]),
    "UniProt's entries": ("tr|Q0000{0}|A_MOUSE Kinase OS=Mus OX=10090 GN=Abc1", "Q00002", ["g", "Q00001"]),
    "Phytozome": ("Gm.01G000100.{0}.p pacid={0}", "Gm.01G000100", ["Gm.01G000100.Wm82.a2.v1"]),
    "Phytozome's locus": ("3000{0} transcript=S.1.{0} locus=S.1", "S.1", ["g", "S.1.2.v3.1"]),
    "TAIR": ("AT1G01010.{0}", "AT1G01010", ["AT1G01010"]),
    "MAKER": ("maker-s1-gene-0.3-mRNA-{0} protein AED:0.1", "maker-s1-gene-0.3", ["maker-s1-gene-0.3"]),
    "MAKER, renamed": ("X_001-P{1}", "X_001", ["g", "X_001-RA"]),
    "funannotate": ("FUN_001-T{0} FUN_001", "FUN_001", ["FUN_001"]),
    "AUGUSTUS": ("g1.t{0}", "g1", ["g1"]),
    "VEuPathDB": (
        "PF3D7_01.{0}-p1 | transcript=PF3D7_01.{0} | gene=PF3D7_01",
        "PF3D7_01",
        ["g", "PF3D7_01.1"],
    ),
    "VEuPathDB, bare": ("TGME49_2-t26_{0}-p1", "TGME49_2", ["g", "TGME49_2-t26_1"]),
    "VEuPathDB, numbered": ("LINF_01-T{0}-p1", "LINF_01", ["LINF_01"]),
    "BioMart": ("ENSG00000000007|ENST0000000000{0}", "ENSG00000000007", ["ENSG00000000007"]),
    "tomato": ("Solyc01g005000.3.{0}", "Solyc01g005000.3", ["gene:Solyc01g005000.3"]),
    "EVidenceModeler": ("evm.model.c.4.{0} evm.TU.c.4 EVM", "evm.TU.c.4", ["evm.TU.c.4"]),
    "Genome Warehouse": ("GWHPA{0} Gene=GWHGA1\tOriID=a.{0}\tOriGeneID=a", "a", ["g", "a.1"]),
    "TransDecoder": ("c0_g1_i{0}.p1 c0_g1~~c0_g1_i{0}.p1  ORF", "c0_g1_i2.p1", ["g", "c0_g1_i1"]),
    "for GenBank": ("FUN_001-T{0}", "FUN_001", ["g", "gnl|ncbi|FUN_001-T1"]),
    "FlyBase": ("FBpp0{0} type=polypeptide; parent=FBgn07,FBtr0{0}; length=9;", "FBgn07", ["FBgn07"]),
    "WormBase": ("2L52.1{1} wormpep=CE{0} gene=WBGene07 locus=a-1", "WBGene07", ["Gene:WBGene07"]),
}


@pytest.mark.parametrize("source", SOURCES)
def test_isoforms_count_once_and_find_their_gene(source):
    template, gene_id, annotated = SOURCES[source]
    headers = [template.format(1, "A"), template.format(2, "B")]
    alone, placed = proteome(headers), proteome(headers, [gene("decoy"), gene(*annotated)])
    assert (content(alone), alone.placed) == ([(gene_id, gene_id, LONG)], 0)
    assert (content(placed), placed.placed) == ([(annotated[0], "chr", LONG)], 1)
    assert {header.split()[0] for header in headers} <= {*placed.genes[0].aliases}


@pytest.mark.parametrize(
    ("headers", "first"),
    [
        (["YAL001C", "YAL001C-A"], SHORT),
        (["Zr.1", "Zr.2"], SHORT),
        (["contig00001.1", "contig00001.2"], SHORT),
        (["T_DN1_c0_g1_i1.p1", "T_DN1_c0_g1_i1.p2"], SHORT),
        (["i1.p1 g1~~i1.p1", "i1.p2 g1~~i1.p2"], OTHER),
        (["p1 resistance locus:A protein", "p2 mating locus:A protein"], SHORT),
        (["p1 [gene=tnpA]", "p2 [gene=tnpA]"], SHORT),
        (["XP_1.1 kinase [Mus]", "XP_2.1 kinase [Mus]"], SHORT),
        (["XP_1.1 kinase isoform X1 [Mus]", "XP_2.1 kinase isoform X1 [Mus]"], SHORT),
        (["XP_1.1 kinase isoform X1 [Mus]", "XP_2.1 kinase isoform X2 [Mus]"], PARALOG),
        (["tr|Q00001|A a OX=1 GN=tnpA", "tr|Q00002|B b OX=1 GN=tnpA"], PARALOG),
        (["sp|Q00001|A a OX=1 GN=H3", "sp|Q00002|B b OX=1 GN=H3"], SHORT),
    ],
    ids=lambda value: value[0],
)
def test_what_is_not_surely_one_gene_stays_apart(headers, first):
    assert proteome(headers, letters=[first, LONG]).letters == [first, LONG]


def test_a_locus_number_is_no_version(caplog):
    made = proteome(["Zr00001.1", "Zr00001.2"], [gene("Zr00001.1")])
    assert content(made) == [("Zr00001.1", "chr", SHORT), ("Zr00001.2", "Zr00001.2", LONG)]
    assert "1 of 2 proteins found a place in genes. The others (Zr00001.2)" in caplog.text


def test_one_protein_lies_at_each_of_its_loci_but_not_on_patches():
    genes = [gene("a", "WP_1.1"), gene("b", "WP_1.1", start=5000), gene("c", "WP_1.1", on="chr1_x_alt")]
    assert content(proteome(["WP_1.1"], genes)) == [("a", "chr", SHORT), ("b", "chr", SHORT)]


def test_a_name_places_a_protein_only_if_one_gene_has_it():
    genes = [gene("a", name="Abc"), gene("b", name="tnp"), gene("c", name="tnp")]
    made = proteome(["sp|P00001|A x GN=Abc", "sp|P00002|B y GN=tnp"], genes)
    assert [own.gene_id for own in made.genes] == ["a", "P00002"]


def test_a_gene_that_the_annotation_lacks_does_not_displace_its_namesake():
    headers = ["p1 gene:a gene_symbol:Abc", "p2 gene:b gene_symbol:Abc"]
    assert content(proteome(headers, [gene("a", name="Abc")])) == [("a", "chr", SHORT), ("b", "b", LONG)]


@pytest.mark.parametrize("header", ["sp|P00001|A x GN=Abc", "p1 gene:a gene_symbol:Abc", "p1 [gene=Abc]"])
def test_a_symbol_places_a_protein_where_the_ids_are_symbols(tmp_path, header):
    (tmp_path / "genes").write_text("chr\t0\t900\tAbc\t0\t+\n")
    assert content(proteome([header], read_annotation(tmp_path / "genes").genes)) == [("Abc", "chr", SHORT)]


def test_genes_that_share_a_symbol_do_not_become_isoforms_of_their_namesake():
    headers = ["p1 [gene=tnpA] [locus_tag=a]", "p2 [gene=tnpA] [locus_tag=b]", "c"]
    made = proteome(headers, [gene("g", name="tnpA"), gene("c", start=5000)], (SHORT, LONG, OTHER))
    assert content(made) == [("c", "chr", OTHER), ("a", "a", SHORT), ("b", "b", LONG)]


def test_a_gene_on_a_patch_does_not_contest_a_symbol():
    headers = [
        f"p{own} pep chromosome:GRCh38:{on}:5:90:1 gene:{own} gene_symbol:Abc"
        for own, on in (("a", "6"), ("b", "CHR_HG1_PATCH"))
    ]
    assert content(proteome(headers, [gene("Abc")])) == [("Abc", "chr", SHORT)]


def test_a_locus_that_is_a_place_names_no_gene():
    made = proteome(["a [mRNA] locus=scaffold1:1:500:+", "b [mRNA] locus=scaffold1:700:900:-"])
    assert [own.gene_id for own in made.genes] == ["a", "b"]


def test_a_locus_tag_tells_the_copies_of_one_protein_apart():
    headers = [f"p{tag} [locus_tag={tag}] [protein=a [2Fe] kinase] [protein_id=WP_1.1]" for tag in "ab"]
    made = proteome(headers, [gene("gene-a", "WP_1.1"), gene("gene-b", "WP_1.1", start=5000)])
    assert content(made) == [("gene-a", "chr", SHORT), ("gene-b", "chr", LONG)]
    assert made.genes[0].description == "a [2Fe] kinase"


def test_a_number_between_bars_is_tried_last():
    assert proteome(["1|abc1"], [gene("1"), gene("abc1")]).genes[0].gene_id == "abc1"


@pytest.mark.parametrize(
    ("header", "of_gene", "of_transcript", "of_cds"),
    [
        ("b0002", "locus_tag=b0002", "", ""),
        ("tr|Q00001|A x GN=b0002", "Name=thrA;locus_tag=b0002", "", ""),
        ("Pp1s1_2V6.1", "", "Name=Pp1s1_2V6.1", ""),
        ("jgi|Abc1|101|e_gw1.2", "", "proteinId=101", ""),
        ("NP_1.1", "", "", "Name=NP_1.1"),
    ],
)
def test_the_annotations_other_names_place_a_protein(tmp_path, header, of_gene, of_transcript, of_cds):
    rows = [f"gene 1 513 + . ID=g;{of_gene}", f"mRNA 1 513 + . ID=t;Parent=g;{of_transcript}"]
    (tmp_path / "genes").write_text(gff(*(f"c {row}" for row in [*rows, f"CDS 1 513 + 0 Parent=t;{of_cds}"])))
    assert content(proteome([header], read_annotation(tmp_path / "genes").genes)) == [("g", "c", SHORT)]


def test_a_bed_of_transcripts_gives_one_gene():
    made = proteome(["g1.t1", "g1.t2"], [gene("g1.t1"), gene("g1.t2", start=50)], format="BED")
    assert content(made) == [("g1.t1", "chr", LONG)]


def test_a_protein_without_a_place_stays_off_a_sequence_of_its_name():
    made = proteome(["a", "chr"], [gene("a")])
    assert ([own.sequence for own in made.genes], made.placed) == (["chr", "chr (unplaced)"], 1)


def test_sequences_and_biotypes_can_be_chosen():
    assert proteome("ab", [gene("a"), gene("b", on="MT")], selection=Selection(exclude="MT")).letters == [
        SHORT
    ]
    assert proteome("ab", [gene("b")], biotypes=("protein_coding",)).letters == [LONG]


def test_an_annotation_of_other_proteins_is_refused():
    with pytest.raises(
        InputError, match=r"names no protein of proteins\. The proteins are a, b; the genes are x"
    ):
        proteome("ab", [gene("x")])


def test_damage_gives_a_proteome_or_a_message(tmp_path):
    headers = [source[0].format(number, "A") for source in SOURCES.values() for number in (1, 2)]
    stored = fasta_text(dict.fromkeys(random.Random(0).sample(headers, 25), LONG[:40])).encode()
    outcomes = set()
    for mutant in mutants(stored, 300):
        try:
            if isinstance(file := read(tmp_path, mutant), ProteinFile):
                made = make_proteome(file, None, Selection())
                outcomes.add(all(letters.replace("*", "X").isalpha() for letters in made.letters))
        except InputError:
            outcomes.add("refused")
    assert outcomes == {True, "refused"}
