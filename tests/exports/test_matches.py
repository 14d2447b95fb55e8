"""Each format of matches, read by a program that is not ours and held against the definition."""

from collections import Counter

import duckdb
import pafpy
import pyfaidx
import pytest

from tests.exports.samples import REPEATS1, REPEATS2, exported, fields, read_fasta, true_matches
from tests.helpers import match_rows, program, reverse_complement, tool


def test_the_sample_has_every_category_and_both_strands():
    nems, ems = true_matches()
    assert {match[6] for match in nems + ems} == {1, 2, 3, 4, 5, 6}
    assert {match[5] for match in nems} == {match[5] for match in ems} == {"+", "-"}


def test_pafpy_reads_the_nems(repeats, tmp_path):
    assert repeats.export("paf", tmp_path / "nems.paf.gz") == len(true_matches()[0])
    with pafpy.PafFile(tmp_path / "nems.paf.gz") as file:
        records = list(file)
    found = [
        (r.tname, r.tstart, r.qname, r.qstart, r.mlen, str(r.strand), r.get_tag("ca").value) for r in records
    ]
    assert sorted(found) == true_matches()[0]
    for record in records:
        assert (record.tlen, record.qlen) == (len(REPEATS1[record.tname]), len(REPEATS2[record.qname]))
        assert record.blast_identity() == 1
        assert record.query_aligned_length == record.target_aligned_length == record.mlen
        assert record.get_tag("cg").value == f"{record.mlen}M"


@pytest.mark.parametrize("genome", [1, 2])
def test_bedtools_cuts_out_the_letters_of_the_other_genome(repeats, tmp_path, genome):
    repeats.export("bed", tmp_path / "nems.bed", genome=genome)
    own = repeats.path.parent / ("one.fa", "two.fa")[genome - 1]
    cut = tool("bedtools", "getfasta", "-fi", own, "-bed", tmp_path / "nems.bed", "-s", "-nameOnly", "-tab")
    assert len(fields(cut)) == len(true_matches()[0])
    for name, letters in fields(cut):
        chrom, _, span = name.removesuffix("(+)").removesuffix("(-)").rpartition(":")
        start, end = map(int, span.split("-"))
        assert letters.upper() == (REPEATS2, REPEATS1)[genome - 1][chrom][start:end].upper()


@pytest.mark.parametrize("genome", [1, 2])
def test_bedtools_takes_a_bed_file_as_sorted(repeats, tmp_path, genome):
    repeats.export("bed", tmp_path / "nems.bed", genome=genome)
    nems = [match[2 * genome - 2 : 2 * genome] + match[4:5] for match in true_matches()[0]]
    covered = {(chrom, at) for chrom, start, length in nems for at in range(start, start + length)}
    merged = fields(tool("bedtools", "merge", "-i", tmp_path / "nems.bed"))
    assert sum(int(end) - int(start) for _, start, end in merged) == len(covered)


def test_bedtools_finds_both_ends_of_a_bedpe_line(repeats, tmp_path):
    repeats.export("bedpe", tmp_path / "nems.bedpe")
    (tmp_path / "ends.bed").write_text("chrA\t1000\t2000\na\t2000\t3000\n")
    both = tool("bedtools", "pairtobed", "-a", "nems.bedpe", "-b", "ends.bed", "-type", "both", cwd=tmp_path)
    found = {(f[0], int(f[1]), f[3], int(f[4]), int(f[7]), f[9], int(f[10])) for f in fields(both)}
    expected = {
        m
        for m in true_matches()[0]
        if (m[0], m[2]) == ("chrA", "a") and 1000 - m[4] < m[1] < 2000 and 2000 - m[4] < m[3]
    }
    assert found == expected != set()


def _lines_by_heading(text):
    sections = (section.splitlines() for section in text.split("> ")[1:])
    return [(heading, sorted(tuple(line.split()) for line in lines)) for heading, *lines in sections]


def test_nems_and_ems_together_are_what_mummer_lists(repeats):
    options = "-maxmatch -n -b -c -F -l 20 one.fa two.fa"
    theirs = tool("mummer", *options.split(), cwd=repeats.path.parent)
    assert _lines_by_heading(exported(repeats, "mummer", matches="nem+em")) == _lines_by_heading(theirs)


def test_mummerplot_draws_each_match_where_it_lies(repeats, tmp_path):
    program("gnuplot")
    repeats.export("mummer", tmp_path / "nems.mums")
    tool("mummerplot", "--png", "-r", "chrA", "-q", "a", "nems.mums", cwd=tmp_path)
    for strand, name in (("+", "out.fplot"), ("-", "out.rplot")):
        lines = (tmp_path / name).read_text().splitlines()
        points = [tuple(map(int, line.split()[:2])) for line in lines if line[:1] not in "#0"]
        expected = set()
        for chrom1, start1, chrom2, start2, length, sign, _ in true_matches()[0]:
            if (chrom1, chrom2, sign) == ("chrA", "a", strand):
                ends2 = (start2 + 1, start2 + length)[:: 1 if strand == "+" else -1]
                expected.add(tuple(zip((start1 + 1, start1 + length), ends2, strict=True)))
        assert set(zip(points[::2], points[1::2], strict=True)) == expected != set()
    assert (tmp_path / "out.png").read_bytes().startswith(b"\x89PNG")


def test_pyfaidx_indexes_the_fasta_and_each_record_spells_both_intervals(repeats, tmp_path):
    repeats.export("fasta", tmp_path / "nems.fa")
    with pyfaidx.Fasta(tmp_path / "nems.fa") as records:
        found = {record.name: str(record) for record in records}
    expected = {}
    for chrom1, start1, chrom2, start2, length, strand, _ in true_matches()[0]:
        letters = REPEATS2[chrom2][start2 : start2 + length].upper()
        name = f"{chrom1}:{start1}-{start1 + length}|{chrom2}:{start2}-{start2 + length}|{strand}"
        expected[name] = letters if strand == "+" else reverse_complement(letters)
    assert found == expected


def test_letters_spelled_in_small_lots_are_the_same(repeats, monkeypatch):
    whole = read_fasta(exported(repeats, "fasta"))
    monkeypatch.setattr("orthoduck.database.letters._LETTERS_AT_ONCE", 70)
    assert read_fasta(exported(repeats, "fasta")) == whole


def test_parquet_holds_the_matches(repeats, tmp_path):
    repeats.export("parquet", tmp_path / "it's.parquet", matches="nem+em")
    frame = duckdb.connect().read_parquet(str(tmp_path / "it's.parquet")).df()
    nems, ems = true_matches()
    assert Counter(match_rows(frame)) == Counter(nems + ems)
    assert list(frame.columns) == list(repeats.nems().columns[:10])
