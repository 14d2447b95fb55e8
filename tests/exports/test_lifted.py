"""The GFF3 of a lift: its qualifiers tell of the target, and validators take it."""

import subprocess

import pytest

import orthoduck
from tests.helpers import assert_one_error, fasta_text, invoke, program, random_dna, reverse_complement
from tests.lifting.genomes import make_gene

SHIFT = 77  # bases that the target has before the source's first
CODING = [make_gene("", seed, [600]).pieces[0][1] for seed in range(9)]
RNA = random_dna(90, 20)


def with_codon(bases, number, codon):
    return bases[: 3 * number] + codon + bases[3 * number + 3 :]


def chromosome(genes):
    """Gene n starts at 1000 n + 101."""
    return "".join(
        random_dna(100, n) + (bases + random_dna(900, n + 50))[:900] for n, bases in enumerate(genes)
    )


def lifted(folder, rows, source, target, **options):
    """By id, or else by type and parent: each row's type, start, end and strand, and its attributes."""
    (folder / "a.fa").write_text(fasta_text({"a": source}))
    (folder / "b.fa").write_text(fasta_text({"b": random_dna(SHIFT, 99) + target}))
    cells = (row.split(None, 4) for row in rows.strip().splitlines())
    lines = (
        f"a\t.\t{kind}\t{start}\t{end}\t.\t{strand}\t.\t{text}\n" for kind, start, end, strand, text in cells
    )
    (folder / "a.gff3").write_text("##gff-version 3\n" + "".join(lines))
    files = folder / "a.fa", folder / "b.fa", folder / "b.gff3"
    orthoduck.lift(*files, genes=folder / "a.gff3", proteins=folder / "b.faa", force=True, **options)
    return read_rows(files[-1])


def read_rows(path):
    found = {}
    for line in path.read_text().splitlines():
        if not line.startswith("#"):
            _, _, kind, start, end, _, strand, _, text = line.split("\t")
            row = dict(pair.split("=") for pair in text.split(";"))
            row["place"] = kind, int(start) - SHIFT, int(end) - SHIFT, strand
            found.setdefault(row.get("ID") or (kind, row.get("Parent")), []).append(row)
    return found


def proteins(folder):
    records = (record.split("\n") for record in (folder / "b.faa").read_text().split(">")[1:])
    return {lines[0].split()[0]: "".join(lines[1:]) for lines in records}


def validate(folder):
    subprocess.run([program("gt"), "gff3validator", "-typecheck", "so", "b.gff3"], check=True, cwd=folder)
    subprocess.run([program("gffread"), "-y", "y.faa", "-g", "b.fa", "b.gff3"], check=True, cwd=folder)


ROWS = """
gene 101 700 + ID=sound;locus_tag=OLD_1;Name=abcA;partial=true;start_range=.,101;db_xref=GeneID:1,PFAM:PF1
mRNA 101 700 + ID=t0;Parent=sound;Name=XM_1.1;transcript_id=XM_1.1;inference=similar to RNA
CDS 101 700 + ID=c0;Parent=t0;protein_id=XP_1.1;exception=low-quality sequence region;Note=frameshifted%3B red
gene 1101 1700 + ID=broken
CDS 1101 1700 + ID=c1;Parent=broken
pseudogene 2101 2700 + ID=restored;pseudo=true;gene_biotype=pseudogene
CDS 2101 2700 + ID=c2;Parent=restored;pseudo=true
pseudogene 3101 3700 + ID=dead;pseudogene=unitary
pseudogenic_transcript 3101 3700 + ID=t3;Parent=dead
exon 3101 3700 + Parent=t3
gene 4101 4700 + ID=sec
CDS 4101 4700 + ID=c4;Parent=sec;transl_except=(pos:4251..4253%2Caa:Sec)
gene 5101 5700 + ID=cys
CDS 5101 5700 + ID=c5;Parent=cys;transl_except=(pos:5251..5253%2Caa:Sec)
gene 6101 6190 - ID=trn
tRNA 6101 6190 - ID=t6;Parent=trn;anticodon=(pos:complement(6134..6136),aa:Gln)
gene 7101 7700 + ID=edited
CDS 7101 7700 + ID=c7;Parent=edited;exception=RNA editing
gene 8101 8700 + ID=cut
mRNA 8101 8700 + ID=t8;Parent=cut
CDS 8101 8700 + ID=c8;Parent=t8
"""
SOURCE = [
    *CODING[:2],
    with_codon(CODING[2], 90, "TAG"),
    CODING[3],
    *(with_codon(bases, 50, "TGA") for bases in CODING[4:6]),
    RNA,
    with_codon(CODING[7], 0, "ACG"),
    CODING[8],
]
TARGET = [
    SOURCE[0],
    with_codon(CODING[1], 100, "TAA"),
    CODING[2],
    *SOURCE[3:5],
    with_codon(CODING[5], 50, "TGC"),
    RNA[:12] + RNA[14:],
    *SOURCE[7:],
]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("lifted")


@pytest.fixture(scope="module")
def rows(folder):
    found = lifted(folder, ROWS, chromosome(SOURCE), chromosome(TARGET)[:8400])
    validate(folder)
    return {name: own[0] for name, own in found.items()}


def test_what_tells_of_the_source_is_not_carried(rows):
    assert not {"partial", "start_range", "inference", "exception"} & {
        *rows["sound"],
        *rows["t0"],
        *rows["c0"],
    }
    assert (rows["sound"]["Dbxref"], rows["c0"]["Note"]) == ("GeneID:1,PFAM:PF1", "red")


def test_pseudo_tells_of_the_target(rows):
    pseudo = {name for name, row in rows.items() if row.get("pseudo") == "true"}
    assert pseudo == {"broken", "c1", "dead", "t3"}
    assert (rows["dead"]["pseudogene"], rows["restored"]["gene_biotype"]) == ("unitary", "protein_coding")


def test_a_gene_that_its_contig_cuts_is_partial_at_that_end(rows):
    assert {name for name, row in rows.items() if "partial" in row} == {"cut", "t8", "c8"}
    assert (rows["c8"]["end_range"], "start_range" in rows["c8"]) == (f"{8400 + SHIFT},.", False)


def test_an_exception_stays_only_where_the_target_needs_it(rows, folder):
    assert rows["c4"]["transl_except"] == f"(pos:{4251 + SHIFT}..{4253 + SHIFT}%2Caa:Sec)"
    assert ("transl_except" in rows["c5"], proteins(folder)["c5"][50]) == (False, "C")
    assert rows["c7"]["exception"] == "RNA editing"


def test_an_anticodon_follows_the_alignment(rows):
    assert rows["t6"]["anticodon"] == f"(pos:complement({6132 + SHIFT}..{6134 + SHIFT})%2Caa:Gln)"


def test_a_prefix_numbers_the_genes_along_the_target_and_gathers_the_sources_ids(tmp_path):
    target = reverse_complement(chromosome(TARGET))
    found = lifted(tmp_path, ROWS, chromosome(SOURCE), target, prefix="NEW", database=tmp_path / "p.duckdb")
    validate(tmp_path)
    (gene,), (mrna,), (cds,) = (found[f"NEW_00009{ending}"] for ending in ("", ".t1", ".p1"))
    assert (gene["locus_tag"], gene["gene"], gene["Dbxref"]) == ("NEW_00009", "abcA", "PFAM:PF1")
    assert [row["lifted_from"] for row in (gene, mrna, cds)] == [
        "sound,OLD_1,GeneID:1",
        "t0,XM_1.1",
        "c0,XP_1.1",
    ]
    assert "Name" not in mrna
    assert mrna["protein_id"] == cds["protein_id"] == "gnl|NEW|NEW_00009.p1"
    assert "NEW_00009.t1" in proteins(tmp_path)
    calls = orthoduck.open(tmp_path / "p.duckdb").orthologs()
    assert ["sound", "NEW_00009"] in calls[["gene1", "gene2"]].values.tolist()


def test_a_prefix_that_is_no_locus_tag_is_refused():
    assert_one_error(invoke("lift", "a.fa", "b.fa", "--genes", "a.gff3", "-o", "-", "--prefix", "A_"), "'A_'")


def test_isoforms_that_have_become_identical_are_written_once(tmp_path):
    rows = """
    gene 101 1200 + ID=g
    mRNA 101 700 + ID=short;Parent=g
    exon 101 700 + Parent=short
    CDS 101 700 + Parent=short
    mRNA 101 1200 + ID=long;Parent=g
    exon 101 700 + Parent=long
    exon 1101 1200 + Parent=long
    CDS 101 700 + Parent=long
    """
    found = lifted(tmp_path, rows, chromosome([CODING[0], RNA]), chromosome(CODING[:1]))
    assert (found["short"][0]["merged_isoforms"], "long" in found) == ("long", False)


@pytest.mark.parametrize(
    "gene_rows",
    ["gene 2101 2220 {strand} ID=g;part=1\ngene 221 700 + ID=g;part=2", "gene 221 2220 + ID=g"],
    ids=["in parts", "in one row"],
)
@pytest.mark.parametrize("strand", "+-")
def test_a_trans_spliced_gene_keeps_the_order_of_its_exons(tmp_path, gene_rows, strand):
    first = CODING[0][:120] if strand == "+" else reverse_complement(CODING[0][:120])
    bases = chromosome([random_dna(120, 30) + CODING[0][120:], CODING[1], first])
    rows = f"""{gene_rows.format(strand=strand)}
    CDS 2101 2220 {strand} ID=c;Parent=g;part=1
    CDS 221 700 + ID=c;Parent=g;part=2
    """
    found = lifted(tmp_path, rows, bases, bases)
    assert [(row["part"], row["exception"], *row["place"][1:]) for row in found["c"]] == [
        ("1", "trans-splicing", 2101, 2220, strand),
        ("2", "trans-splicing", 221, 700, "+"),
    ]
    protein = proteins(tmp_path)["c"]
    assert (protein[0], len(protein), "*" in protein) == ("M", 199, False)


def test_utr_rows_and_nested_rnas_are_lifted_and_other_rows_are_named(tmp_path, caplog):
    rows = """
    mRNA 11 800 + ID=t;gene_id=g
    five_prime_UTR 11 40 + Parent=t
    five_prime_UTR 81 100 + Parent=t
    CDS 101 700 + ID=c;Parent=t
    three_prime_UTR 701 800 + Parent=t
    signal_peptide_region_of_CDS 101 160 + Parent=c
    mature_protein_region_of_CDS 161 697 + ID=m;Parent=c
    miRNA_primary_transcript 1101 1190 + ID=hairpin
    miRNA 1111 1132 + ID=mature;Parent=hairpin
    """
    bases = chromosome([CODING[0], RNA])
    with caplog.at_level("INFO", "orthoduck"):
        found = lifted(tmp_path, rows, bases, bases)
    assert [row["place"][1:3] for row in found["exon", "t"]] == [(11, 40), (81, 800)]
    assert [name for name, own in found.items() if own[0]["place"][0] == "gene"] == ["g", "hairpin"]
    assert (found["hairpin"][0]["place"][1:3], found["mature"][0]["place"][1:3]) == (
        (1101, 1190),
        (1111, 1132),
    )
    assert "1 signal_peptide_region_of_CDS, 1 mature_protein_region_of_CDS" in caplog.text


def test_genbanks_words_become_gff3s_and_its_circle_is_one(tmp_path):
    qualifiers = "".join(f"{' ' * 21}/{own}\n" for own in ('locus_tag="g"', 'EC_number="1.1"', 'note="red"'))
    (tmp_path / "a.gbk").write_text(
        "LOCUS       ring  2000 bp    DNA     circular BCT\nFEATURES             Location/Qualifiers\n"
        f"     CDS             101..700\n{qualifiers}     misc_RNA        1101..1190\n"
        f"ORIGIN\n{chromosome([CODING[0], RNA])}\n//\n"
    )
    orthoduck.lift(tmp_path / "a.gbk", tmp_path / "a.gbk", tmp_path / "b.gff3", genes=tmp_path / "a.gbk")
    text = (tmp_path / "b.gff3").read_text()
    assert all(own in text for own in ("ec_number=1.1;Note=red", "\ttranscript\t", "Is_circular=true"))


def test_the_proteins_of_genes_with_odd_ids_find_their_genes_again(tmp_path, caplog):
    rows = "gene 101 700 + ID=heat shock\nCDS 101 700 + Parent=heat shock"
    lifted(tmp_path, rows, chromosome(CODING[:1]), chromosome(CODING[:1]))
    with caplog.at_level("INFO", "orthoduck"):
        orthoduck.compare(*[tmp_path / "b.faa"] * 2, tmp_path / "p.duckdb", genes2=tmp_path / "b.gff3")
    assert "1 of 1 protein found a place" in caplog.text
