import bz2
import gzip
import hashlib
import io
import lzma
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from orthoduck import InputError
from orthoduck.readers.compression import zstd
from orthoduck.readers.mysql_dump import numbered_rows
from orthoduck.readers.source import BLOCK_BYTES, HEAD_BYTES, Source
from orthoduck.readers.streams import numbered_lines, open_bytes, unpacked
from orthoduck.readers.zip_files import ANNOTATION_FILES, GENOME_FILES
from orthoduck.runtime import limits
from tests.readers.packings import bgzip, zipped

ONE, TWO = b"first part\n" * 30, b"second\n"
PACKERS = {
    "gzip": gzip.compress,
    "bgzip": bgzip,
    "xz": lzma.compress,
    "bz2": bz2.compress,
    "zstd": zstd.compress,
}
PACKAGE = {
    "README.md": b"read me",
    "md5sum.txt": b"0",
    "ncbi_dataset/data/assembly_data_report.jsonl": b"{}",
    "ncbi_dataset/data/GCF_1.1/cds_from_genomic.fna": b"cds",
    "ncbi_dataset/data/GCF_1.1/rna.fna": b"rna",
    "ncbi_dataset/data/GCF_1.1/protein.faa": b"proteins",
    "ncbi_dataset/data/GCF_1.1/genomic.gbff": b"flat file",
    "ncbi_dataset/data/GCF_1.1/genomic.gtf": b"gtf",
    "ncbi_dataset/data/GCF_1.1/genomic.gff": b"gff",
    "ncbi_dataset/data/GCF_1.1/GCF_1.1_x_genomic.fna": b"genome",
}


def content(stored, **options):
    with unpacked(io.BytesIO(stored), "input", **options) as source:
        return source.read()


@pytest.mark.parametrize(
    ("first", "second"),
    [*((name, name) for name in PACKERS), ("bgzip", "gzip"), ("gzip", "bgzip"), ("xz", "zstd")],
)
def test_joined_files_are_read_whole(first, second):
    assert content(PACKERS[first](ONE) + PACKERS[second](TWO)) == ONE + TWO


@pytest.mark.parametrize("name", PACKERS)
def test_a_damaged_join_is_not_taken_for_the_end(name):
    with pytest.raises(InputError, match="damaged"):
        content(PACKERS[name](ONE) + b"?" + PACKERS[name](TWO)[1:])


@pytest.mark.parametrize("before", [b"", bgzip(ONE), gzip.compress(ONE)])
def test_bgzip_without_its_last_block_is_truncated(before):
    with pytest.raises(InputError, match="truncated"):
        content(before + bgzip(TWO)[:-28])


def test_zstd_may_open_with_a_frame_to_skip():
    assert content(b"\x50\x2a\x4d\x18\4\0\0\0size" + zstd.compress(ONE)) == ONE


@pytest.mark.parametrize(("wanted", "expected"), [(GENOME_FILES, b"genome"), (ANNOTATION_FILES, b"gff")])
def test_a_package_of_ncbi_gives_the_file_that_is_wanted(tmp_path, wanted, expected):
    stored, digest = zipped(PACKAGE), hashlib.sha256()
    (tmp_path / "package").write_bytes(stored)
    with open_bytes(tmp_path / "package", digest.update, wanted) as source:
        assert source.read() == content(stored, in_zip=wanted) == expected
    assert digest.digest() == hashlib.sha256(stored).digest()


@pytest.mark.parametrize(
    ("stored", "message"),
    [
        (zipped({"a.fna": ONE, "b.fna": TWO, "c.txt": TWO}), r"which file .*\('a.fna', 'b.fna'\)"),
        (zipped({"README": ONE}), "no data file"),
        (zipped({"[Content_Types].xml": ONE}), "Excel"),
        (zipped({"a": ONE})[:-30], "truncated"),
        (zipped({"a": ONE}, zipfile.ZIP_STORED).replace(b"first", b"fiRst", 1), "damaged"),
    ],
)
def test_a_zip_that_cannot_serve_is_refused(stored, message):
    with pytest.raises(InputError, match=message):
        content(stored, in_zip=GENOME_FILES)


@pytest.mark.parametrize("error", [EOFError(), OSError("ours"), UnicodeError()])
def test_errors_of_other_code_are_not_blamed_on_the_input(error):
    def fail(*_):
        raise error

    with pytest.raises(type(error)), unpacked(io.BytesIO(gzip.compress(ONE)), "input"):
        fail()
    with pytest.raises(type(error)):
        content(gzip.compress(ONE), observe=fail)


@pytest.mark.parametrize("pack", [gzip.compress, zstd.compress, lambda data: zipped({"a": data})])
def test_expansion_beyond_the_limit_is_refused(monkeypatch, pack):
    monkeypatch.setattr(limits, "FREE_EXPANSION_BYTES", 1000)
    with pytest.raises(InputError, match="over 500 times its size"):
        content(pack(b"N" * 3_000_000))


def test_packing_has_a_greatest_depth():
    stored = ONE
    for _ in range(limits.MAX_PACKINGS):
        stored = gzip.compress(stored)
    assert content(stored) == ONE
    with pytest.raises(InputError, match="packed over"):
        content(gzip.compress(stored))


@pytest.mark.parametrize("read", [numbered_lines, numbered_rows])
def test_an_endless_line_is_refused_before_its_end(monkeypatch, read):
    monkeypatch.setattr(limits, "MAX_LINE_BYTES", 100_000)
    source = Source(io.BytesIO(b"a\nb\n" + b"x" * 9_000_000))
    with pytest.raises(InputError, match=r"line 3: .* longer than 100,000 bytes"):
        list(read(source, "input"))
    assert source.size < 3_000_000


@given(text=st.text("aé\r\n\x0b\x85", max_size=30), size=st.integers(1, 9))
def test_lines_are_those_of_python_wherever_the_blocks_end(text, size):
    source = Source(io.BytesIO(text.encode()))
    source.read = lambda _, read=source.read: read(size)
    expected = [line.removesuffix("\n") for line in io.StringIO(text, newline=None)]
    assert list(numbered_lines(source, "input")) == list(enumerate(expected, 1))


def test_long_runs_of_blank_lines_are_skipped_but_counted():
    lines = list(numbered_lines(Source(io.BytesIO(b"\n" * (HEAD_BYTES + BLOCK_BYTES) + b"a\n")), "input"))
    assert lines == [(HEAD_BYTES + BLOCK_BYTES + 1, "a")]


def test_latin_1_lines_are_read_with_one_warning(caplog):
    lines = numbered_lines(Source(io.BytesIO("é\n".encode() + b"Orl\xe9ans\n5\x92 end\n")), "input")
    assert [line for _, line in lines] == ["é", "Orléans", "5\u2019 end"]
    assert [message[:14] for message in caplog.messages] == ["input, line 2:"]
