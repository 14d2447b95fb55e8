"""Files are told by their content, and paired by their names."""

import gzip
import os

import pytest

from orthoduck import InputError
from orthoduck.readers.folders.kinds import Kind, kind_of
from orthoduck.readers.folders.pairing import pair_folder

PROTEINS = ">g1\nMKLEEFPQILLSEEQFPKL\n"
DNA = ">chr\nACGTACGGTTACAGATTACA\n"
GFF = "##gff-version 3\nchr\t.\tgene\t1\t9\t.\t+\t.\tID=g1\n"
GTF = 'chr\t.\tCDS\t1\t9\t.\t+\t0\tgene_id "g1";\n'
BED = "chr\t0\t9\tg1\t0\t+\n"
GENBANK = "LOCUS       chr   20 bp    DNA\n"
CONTENTS = {
    **dict.fromkeys(("faa", "pep"), PROTEINS),
    **dict.fromkeys(("fa", "fna", "ffn", "fsa"), DNA),
    **dict.fromkeys(("gff", "gff3"), GFF),
    **dict.fromkeys(("gbff", "gbk"), GENBANK),
    "gtf": GTF,
    "bed": BED,
    "embl": "ID   chr; SV 1; linear; DNA;\n",
    "gpff": "LOCUS       WP_1   19 aa   linear\n",
}


def make(folder, names="", **contents):
    """A file holds what its ending says, unless its name has .pep. in it."""
    for name in names.split():
        ending = "pep" if ".pep." in name else name.removesuffix(".gz").rpartition(".")[2]
        contents.setdefault(name, CONTENTS.get(ending, "notes\n"))
    for name, text in contents.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(gzip.compress(text.encode()) if name.endswith(".gz") else text.encode())
    return pair_folder(folder)


def chosen(pairing):
    return {own.name: (own.sequences.name, own.genes and own.genes.name) for own in pairing.genomes}


@pytest.mark.parametrize(
    ("name", "sequences", "genes", "others"),
    [
        ("a", "a.faa", None, ""),
        ("a", "a.faa.gz", "a.bed", "a.fa a.faa.fai"),
        ("a", "a.faa", "a.gff3", "a.bed a.gtf a.fa a.faa.bak"),
        ("a", "a.fa", "a.gtf", ""),
        ("a", "a.gbk", "a.gbk", "a.fna"),
        ("a", "a.embl", "a.embl", ""),
        ("Yeast", "Yeast.faa", "yeast.gff", ""),
        ("strain_AA", "strain_AA.faa", "strain_AA.bed", ""),
        ("S288C", "S288C.genome.fa.gz", "S288C.all_feature.gff.gz", ""),
        ("x", "x.fa", "x_liftoff_v2.gff3", ""),
        ("x_v1.2", "x_v1.2.fa", "x.gff3", ""),
        (
            "GCF_1.2_ASM5v2",
            "GCF_1.2_ASM5v2_protein.faa.gz",
            "GCF_1.2_ASM5v2_genomic.gff.gz",
            "GCF_1.2_ASM5v2_genomic.fna.gz GCF_1.2_ASM5v2_translated_cds.faa GCF_1.2_ASM5v2_protein.gpff",
        ),
        ("G_1", "G_1_genomic.fna", "G_1_genomic.gff", "G_1_cds_from_genomic.fna G_1_rna.fna G_1_rna.gbff"),
        (
            "Mus.GRCm39",
            "Mus.GRCm39.pep.all.fa.gz",
            "Mus.GRCm39.110.gff3.gz",
            "Mus.GRCm39.pep.abinitio.fa Mus.GRCm39.110.chr.gff3 Mus.GRCm39.110.abinitio.gff3",
        ),
        ("Mus.GRCm39", "Mus.GRCm39.dna_sm.toplevel.fa", "Mus.GRCm39.110.gtf", "Mus.GRCm39.cdna.all.fa"),
        ("P_0101", "P_0101.faa", "P_0101.gff", "P_0101.fna P_0101.ffn P_0101.fsa P_0101.gbk P_0101.tsv"),
        ("bakta", "bakta.faa", "bakta.gff3", "bakta.hypotheticals.faa bakta.embl bakta.gbff bakta.fna"),
        ("UP000000001_7", "UP000000001_7.faa", None, "UP000000001_7_additional.faa UP000000001_7_DNA.fa"),
        (
            "M.v1",
            "M.v1.dna_sm.toplevel.fa",
            "M.v1.9.gff3",
            "M.v1.dna_rm.toplevel.fa M.v1.9.chromosome.X.gff3",
        ),
        (
            "M.v1",
            "M.v1.dna.toplevel.fa",
            "M.v1.9.gff3",
            "M.v1.dna.chromosome.1.fa M.v1.dna.nonchromosomal.fa",
        ),
        (
            "Abcde1",
            "Abcde1_GeneCatalog_proteins_20200101.aa.faa",
            "Abcde1_GeneCatalog_genes_20200101.gff",
            "Abcde1_all_proteins_20200101.aa.faa Abcde1_secondary_alleles_20200101.aa.faa "
            "Abcde1_AssemblyScaffolds_Repeatmasked.fa Abcde1_GeneCatalog_transcripts_20200101.nt.fa",
        ),
        (
            "Zalba_100_v2.1",
            "Zalba_100_v2.1.protein.faa",
            "Zalba_100_v2.1.gene.gff3",
            "Zalba_100_v2.0.fa Zalba_100_v2.0.hardmasked.fa Zalba_100_v2.1.gene_exons.gff3 "
            "Zalba_100_v2.1.transcript_primaryTranscriptOnly.fa",
        ),
        ("Zalba_100_v2.0", "Zalba_100_v2.0.softmasked.fa", "Zalba_100_v2.1.gene.gff3", ""),
        (
            "DB-9_Px",
            "DB-9_Px_AnnotatedProteins.faa",
            "DB-9_Px.gff",
            "DB-9_Px_AnnotatedCDSs.fa DB-9_Px_Genome.fa",
        ),
        (
            "t",
            "t.fasta.transdecoder.pep",
            "t.fasta.transdecoder.genome.gff3",
            "t.fasta.transdecoder.gff3 t.fa",
        ),
    ],
)
def test_the_files_of_one_genome_are_found_under_the_usual_names(tmp_path, name, sequences, genes, others):
    pairing = make(tmp_path, f"{sequences} {genes or ''} {others} other.faa")
    assert chosen(pairing) == {name: (sequences, genes), "other": ("other.faa", None)}
    assert pairing.unpaired == []


def test_an_annotation_goes_to_the_longest_name_that_it_extends_and_never_by_a_digit(tmp_path):
    pairing = make(tmp_path, "s1.faa s1_b.faa s1_b.v2.gff s12.gff t_1.faa t_2.faa t.gff lone.fna")
    assert {name: genes for name, (_, genes) in chosen(pairing).items() if genes} == {"s1_b": "s1_b.v2.gff"}
    assert sorted(path.name for path, _ in pairing.unpaired) == ["s12.gff", "t.gff"]
    assert sorted(path.name for path in pairing.stray_annotations) == ["s12.gff", "t.gff"]
    assert [files.name for files in pairing.assemblies] == ["lone"]


def test_a_gff_with_its_bases_is_a_genome_of_its_own(tmp_path):
    pairing = make(tmp_path, "s1.faa", **{"s1_b.gff.gz": f"{GFF}##FASTA\n{DNA}"})
    assert chosen(pairing) == {"s1": ("s1.faa", None), "s1_b": ("s1_b.gff.gz", "s1_b.gff.gz")}


@pytest.mark.parametrize("start", ["", "ncbi_dataset", "ncbi_dataset/data"])
def test_a_package_of_ncbi_datasets_gives_a_genome_for_each_accession(tmp_path, start):
    files = {
        "GCF_000000001.1": "GCF_000000001.1_A_genomic.fna genomic.gff protein.faa rna.fna",
        "GCF_000000002.1": "GCF_000000002.1_B_genomic.fna cds_from_genomic.fna genomic.gtf",
        "GCF_000000003.1": "genomic.gbff sequence_report.jsonl",
        "GCA_000000001.1": "GCA_000000001.1_A_genomic.fna",
    }
    names = [f"ncbi_dataset/data/{folder}/{name}" for folder in files for name in files[folder].split()]
    make(tmp_path, " ".join([*names, "README.md", "ncbi_dataset/data/dataset_catalog.json"]))
    pairing = pair_folder(tmp_path / start)
    assert chosen(pairing) == {
        "GCF_000000001.1": ("protein.faa", "genomic.gff"),
        "GCF_000000002.1": ("GCF_000000002.1_B_genomic.fna", "genomic.gtf"),
        "GCF_000000003.1": ("genomic.gbff", "genomic.gbff"),
    }
    assert [files.sequences.name for files in pairing.assemblies] == ["GCA_000000001.1_A_genomic.fna"]


def test_folders_may_sort_the_files_by_genome_or_by_kind(tmp_path):
    by_genome = make(tmp_path / "1", "a/P.faa a/P.gff b/P.faa b/P.gff c/genome.fa c/genes.gff3")
    assert {own.name: own.genes.parent.name for own in by_genome.genomes} == {
        "a_P": "a",
        "b_P": "b",
        "c": "c",
    }
    by_kind = make(tmp_path / "2", "pep/a.faa pep/b.faa gff/a.gff gff/b.gff")
    assert chosen(by_kind) == {"a": ("a.faa", "a.gff"), "b": ("b.faa", "b.gff")}


def test_a_genome_may_be_named_like_a_kind_of_file(tmp_path):
    pairing = make(tmp_path, "aa.fa aa.gff bb.fa bb.gff")
    assert chosen(pairing) == {"aa": ("aa.fa", "aa.gff"), "bb": ("bb.fa", "bb.gff")}


def test_stray_files_and_folders_do_no_harm(tmp_path):
    os.mkfifo(tmp_path / "pipe.faa")
    (tmp_path / "loop").symlink_to(tmp_path)
    (tmp_path / "a.dmnd").write_bytes(bytes(range(256)))
    pairing = make(
        tmp_path,
        "a.faa b.faa ._a.faa .DS_Store a.faa~ old/c.faa OrthoFinder/Results/OG1.faa",
        **{"README.md": "> Please keep\nproteomes here\n", "hits.tsv": "a\tb\t99.0\t100\n"},
    )
    assert list(chosen(pairing)) == ["a", "b"]
    assert sorted(path.name for path in pairing.passed_over) == [
        *("OrthoFinder", "README.md", "a.dmnd", "hits.tsv", "old", "pipe.faa")
    ]


@pytest.mark.parametrize(
    ("text", "kind"),
    [(PROTEINS, Kind.PROTEINS), (DNA, Kind.DNA), (GFF, Kind.GFF), (BED, Kind.BED), (GENBANK, Kind.FLAT_FILE)],
)
@pytest.mark.parametrize("name", ["x", "x.txt", "x.fa", "x.gff"])
def test_content_decides_however_the_file_was_saved(tmp_path, name, text, kind):
    for saved in (text.encode(), text.replace("\n", "\r\n").encode("utf-16"), gzip.compress(text.encode())):
        (tmp_path / name).write_bytes(saved)
        assert kind_of(tmp_path / name) == kind


def test_a_damaged_file_is_chosen_so_that_its_reader_names_it(tmp_path):
    (tmp_path / "cut.faa.gz").write_bytes(gzip.compress(PROTEINS.encode())[:20])
    (tmp_path / "gone.faa").symlink_to("nowhere")
    assert list(chosen(make(tmp_path, **{"empty.fasta": ""}))) == ["cut", "empty", "gone"]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("NOTES", "> Keep these\nDownloaded on a Monday, from the usual site\n"),
        ("README.md", f"Headers look like this:\n```\n{PROTEINS}```\nAsk us.\n"),
        ("a.dat", "ID   KIN1_MOUSE   Reviewed;   19 AA.\nSQ   SEQUENCE\n//\n"),
        ("a_master.gbff", "LOCUS       ABCD01000000   12 rc    DNA\nWGS  ABCD01000001\n//\n"),
        ("a.repeats.gff3", "chr\tRepeatMasker\tsimilarity\t1\t9\t.\t+\t.\tID=r1\n"),
    ],
)
def test_what_holds_no_genome_is_passed_over(tmp_path, name, text):
    pairing = make(tmp_path, "a.faa", **{name: text})
    assert (chosen(pairing), pairing.passed_over) == ({"a": ("a.faa", None)}, [tmp_path / name])


@pytest.mark.parametrize(
    ("name", "text", "reason"),
    [
        ("x.cdna.fa", DNA, "transcripts"),
        ("x.faa", f"{PROTEINS}>g2\nMKLEEFPQ--LSEEQFPKL\n", "alignment"),
    ],
)
def test_what_cannot_serve_is_left_out_for_its_reason(tmp_path, name, text, reason):
    ((path, told),) = make(tmp_path, **{name: text}).unpaired
    assert (path.name, reason in told) == (name, True)


def test_a_page_that_quotes_records_is_not_called_dna(tmp_path):
    (tmp_path / "a.fa").write_text('{"lines": [">g1", "MKLEEFPQILLSEEQFPKL"]}')
    assert kind_of(tmp_path / "a.fa") == Kind.DAMAGED_FASTA


def test_a_hard_masked_copy_is_known_by_its_content(tmp_path):
    pairing = make(tmp_path, "a.fna a.gff", **{"a.fa": DNA.replace("GATTACA", "N" * 7) + "\n"})
    assert chosen(pairing) == {"a": ("a.fna", "a.gff")}


def test_a_flat_file_without_bases_annotates_the_dna_beside_it(tmp_path):
    pairing = make(
        tmp_path, "a.fna", **{"a.gbff": f"{GENBANK}     CDS     1..9\nCONTIG  join(x:1..20)\n//\n"}
    )
    assert chosen(pairing) == {"a": ("a.fna", "a.gbff")}


def test_each_chromosome_is_read_once(tmp_path):
    files = {f"M.dna{form}.chromosome.{n}.fa": f">{n}\nACGTACGTACGT\n" for form in ("", "_rm") for n in "12"}
    (genome,) = make(tmp_path, "M.9.gff3", **files).genomes
    names = [path.name for path in (genome.sequences, *genome.more_sequences)]
    assert names == ["M.dna.chromosome.1.fa", "M.dna.chromosome.2.fa"]


def test_an_annotation_in_parts_is_refused(tmp_path):
    with pytest.raises(InputError, match="one of 2 files that each annotate a part"):
        make(tmp_path, "M.pep.all.fa M.9.chromosome.1.gff3 M.9.chromosome.2.gff3")


@pytest.mark.parametrize(
    ("names", "contents", "dna"),
    [
        ("a_protein.faa a_genomic.gff a_genomic.fna a_cds_from_genomic.fna", {}, ["a_genomic.fna"]),
        ("a.faa a.fna a.ffn", {"a.gff": GFF + "##FASTA\n" + DNA}, ["a.fna"]),
        ("a.faa", {"a.gff": GFF + "##FASTA\n" + DNA}, ["a.gff"]),
        ("a.faa a.gbk a.fna", {}, ["a.gbk"]),
        ("a.faa a.gff", {}, []),
        ("a.faa a.fna", {}, []),
        ("a.fna a.gff", {}, []),
    ],
)
def test_the_assembly_beside_proteins_and_their_annotation_is_known(tmp_path, names, contents, dna):
    (genome,) = make(tmp_path, names, **contents).genomes
    assert [path.name for path in genome.dna] == dna
    assert not set(genome.dna) & set(genome.unused)


def test_dna_without_an_annotation_is_a_bare_assembly_in_any_layout(tmp_path):
    contents = {
        "a.gbff": f"{GENBANK}ORIGIN\n        1 acgtacgtac gtacgtacgt\n//\n",
        "c/chr1.fa": DNA.replace("chr", "chr1"),
        "c/chr2.fa": DNA.replace("chr", "chr2"),
    }
    pairing = make(tmp_path, "b/contigs.fa b/transcripts.fa", **contents)
    found = {
        own.name: [path.name for path in (own.sequences, *own.more_sequences)] for own in pairing.assemblies
    }
    assert found == {"a": ["a.gbff"], "b": ["contigs.fa"], "c": ["chr1.fa", "chr2.fa"]}
    assert (pairing.genomes, pairing.unpaired) == ([], [])
