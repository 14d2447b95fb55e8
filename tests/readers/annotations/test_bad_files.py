import bz2
import csv
import gzip
import hashlib
import io
import lzma

import pytest

from orthoduck import InputError
from orthoduck.readers.genbank import fasta_blocks, is_genbank, records
from orthoduck.readers.streams import open_bytes
from tests.readers.annotations.writing import genbank, gff, labels, pieces, places

GFF3 = gff("##gff-version 3", "c gene 1 90 + . ID=g;Name=é,b", "c CDS 1 90 + 0 ID=p;Parent=g")
GTF = gff('c gene 1 90 + . gene_id "g"; gene_name "é,b";', 'c CDS 1 90 + 0 gene_id "g"; transcript_id "t";')
BED = "c\t0\t90\tg é\t0\t+\t0\t90\t0\t2\t30,30,\t0,60,\n"
RECORD = genbank("c", "ACGT" * 20, [("gene", "1..30", '/locus_tag="g"')])


def resaved(text, **options):
    output = io.StringIO()
    csv.writer(output, **options).writerows(line.split("\t") for line in text.splitlines())
    return output.getvalue()


SAVINGS = {
    "gzip": lambda text: gzip.compress(text.encode()),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode()),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "bom": lambda text: text.encode("utf-8-sig"),
    "cr": lambda text: text.replace("\n", "\r"),
    "commas": resaved,
    "semicolons": lambda text: resaved(text, delimiter=";"),
    "excel tabs": lambda text: resaved(text, delimiter="\t"),
    "all quoted": lambda text: resaved(text, delimiter="\t", quoting=csv.QUOTE_ALL),
    "title and header": lambda text: "Table 1. My genes\nSeqid\tStart\tEnd\n" + text,
    "empty rows": lambda text: text.replace("\n", "\t\t\n\t\t\t\n\n"),
    "padding": lambda text: text.replace("\t", " \t "),
}


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("text", [GFF3, GTF, BED], ids=["gff3", "gtf", "bed"])
def test_a_resaved_file_gives_the_clean_result(read, text, saving):
    clean, other = read(text), read(SAVINGS[saving](text))
    assert (places(other), labels(other), pieces(other)) == (places(clean), labels(clean), pieces(clean))


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (GFF3 + "c\ttest\tgene\t5", 4, "has 4"),
        (GFF3 + gff("c exon 1.2E+06 9 + . Parent=g"), 4, "start is '1.2E+06'"),
        (GFF3 + gff("c gene 9 5 + . ID=h"), 4, "from 9 to 5"),
        (GFF3 + gff("c gene 0 5 + . ID=h"), 4, "Count from 1"),
        (GFF3 + gff("c gene 1 5 x . ID=h"), 4, "strand is 'x'"),
        (GFF3 + gff("c CDS 1 5 + 3 Parent=g"), 4, "phase is '3'"),
        (gff("c gene x y + . ID=h") + GFF3, 1, "start is 'x'"),
        (GTF + gff('c CDS 1 5 + 0 note "x";'), 3, "names no gene"),
        ("c\t0.5\t9.0\n", 1, "start is '0.5'"),
        (BED + "c\t5\n", 2, "needs a sequence"),
        (BED + "c\t5\t5\n", 2, "from 5 to 5"),
        (BED.replace("0,60,", "0,70,"), 1, "blocks do not fit"),
        (RECORD.replace("1..30", "join(1..30"), 6, "cannot be read"),
        (RECORD[:-30], 1, "truncated"),
        (">c\nACGT\n", 1, "this is FASTA"),
        ("<html>\n<body>Not found</body>\n", 1, "no known annotation format"),
        ("", None, "empty"),
        (gff("c region 1 90 + . ID=c"), None, "no gene"),
    ],
)
def test_a_fault_is_named_with_its_line(read, text, line, cause):
    with pytest.raises(InputError) as caught:
        read(text)
    assert caught.value.line == line
    assert cause in caught.value.problem


def test_no_break_spaces_between_gtf_attributes_are_spaces(read):
    assert pieces(read(GTF.replace(" ", "\xa0"))) == pieces(read(GTF))


def test_features_after_a_fasta_tail_are_read(read):
    text = GFF3 + "##FASTA\n>c\nACGT\n" + GFF3.replace("c\t", "d\t")
    assert [gene.sequence for gene in read(text).genes] == ["c", "d"]


def test_a_gene_without_an_id_is_named_by_position_aloud(read, caplog):
    assert list(labels(read(gff("c gene 1 90 + . .")))) == ["c:1-90"]
    assert "named 1 gene by position" in caplog.text


def test_a_filter_that_leaves_nothing_lists_the_biotypes(read):
    with pytest.raises(InputError, match=r"Choose among: protein_coding \(1\)"):
        read(GFF3, biotypes=["coding"])
    with pytest.raises(InputError, match="gives no biotypes"):
        read("c\t0\t9\n", biotypes=["protein_coding"])


def test_the_checksum_covers_a_fasta_tail(read):
    content = (GFF3 + "##FASTA\n>c\n" + "ACGT\n" * 50_000).encode()
    assert read(content).sha256 == hashlib.sha256(content).hexdigest()


def as_fasta(tmp_path, text):
    path = tmp_path / "genome"
    path.write_text(text)
    with open_bytes(path) as source:
        assert is_genbank(source.head)
        return b"".join(fasta_blocks(records(source, path), path)).decode()


def test_genbank_turns_into_upper_case_fasta(tmp_path):
    fasta = as_fasta(tmp_path, RECORD + "\n" + genbank("d", "NNAC"))
    assert fasta == f">c.1 A test record.\n{'ACGT' * 20}\n>d.1 A test record.\nNNAC\n"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (RECORD[:-3], "truncated"),
        (RECORD[:-3] + RECORD, "truncated"),
        (RECORD.partition("ORIGIN")[0] + "CONTIG      join(X.1:1..80)\n//\n", "holds no sequence"),
        (RECORD.replace("80 bp", "90 bp"), "should have 90 bases and has 80"),
        (RECORD.replace("80 bp", "80 aa"), "protein record"),
        (RECORD.replace("61 a", "61 >"), "line 10: '>' is no base"),
    ],
)
def test_a_genbank_record_without_its_whole_sequence_is_no_genome(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause):
        as_fasta(tmp_path, text)


@pytest.mark.parametrize("end", ["100000.0", "1e+05", "1.00000E+05"])
def test_a_position_may_be_written_as_r_and_pandas_write_it(read, end):
    for text in (f"c\t0.0\t{end}\tg\n", gff(f"c gene 1.0 {end} + . ID=g")):
        assert [(gene.start, gene.end) for gene in read(text).genes] == [(0, 100_000)]
    (gene,) = read(f"c\t0\t{end}\tg\t0\t+\t1.0\t{end}\t0\t1.0\t{end}\t0\n").genes
    assert [part[1:3] for part in gene.cdss[0].parts] == [(1, 100_000)]


@pytest.mark.parametrize("end", ["1.000", "1,000", "1.23E+08", "1.25e+01", "10.5", "1e+99"])
def test_a_rounded_or_ambiguous_position_is_refused(read, end):
    with pytest.raises(InputError, match=r"line 2: the end is .* no position"):
        read(f"c\t0\t9\tg\nc\t0\t{end}\th\n")
