import bz2
import contextlib
import gzip
import hashlib
import lzma
import re
import struct
from unittest import mock

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import orthoduck
from orthoduck.readers.compression import zstd
from orthoduck.readers.genomes import fasta
from orthoduck.readers.genomes.genome_file import read_genome
from orthoduck.readers.genomes.selection import Selection
from orthoduck.runtime import limits
from tests.helpers import fasta_text, random_dna
from tests.readers.packings import bgzip, mutants, zipped

GENOME = {
    "one": random_dna(150) + "NNNRY" + random_dna(70, 1).lower() + "nn",
    "empty": "",
    "two": random_dna(33),
}
CLEAN = fasta_text(GENOME).encode()


def as_letters(genome):
    """Undo the packing, the slow way."""
    words = np.concatenate(genome.packed).tolist()
    bases = iter("ACGT"[word >> shift & 3] for word in words for shift in range(62, -2, -2))
    letters = [["N"] * length for length in genome.lengths]
    for sequence, start, end in zip(*genome.segments, strict=True):
        letters[sequence][start:end] = [next(bases) for _ in range(start, end)]
    for sequence, start, end in zip(*genome.masked, strict=True):
        letters[sequence][start:end] = [letter.lower() for letter in letters[sequence][start:end]]
    return dict(zip(genome.names, map("".join, letters), strict=True))


def expected(genome):
    return {
        name: re.sub("[^ACGTacgt]", lambda m: "Nn"[m[0].islower()], text) for name, text in genome.items()
    }


def read(folder, content, selection=None):
    path = folder / "genome.txt"
    path.write_bytes(content)
    return read_genome(str(path), selection)


def twobit(genome, order="<", version=0):
    def intervals(pattern, letters):
        spans = [found.span() for found in re.finditer(pattern, letters)]
        numbers = [len(spans), *(start for start, _ in spans), *(end - start for start, end in spans)]
        return struct.pack(f"{order}{len(numbers)}I", *numbers)

    offset_code = "Q" if version else "I"
    offset = 16 + sum(1 + len(name) + struct.calcsize(offset_code) for name in genome)
    index = records = b""
    for name, letters in genome.items():
        index += bytes([len(name)]) + name.encode() + struct.pack(order + offset_code, offset + len(records))
        digits = "".join(str(max(0, "TCAG".find(letter))) for letter in letters.upper())
        records += struct.pack(f"{order}I", len(letters)) + intervals("(?i)[^ACGT]+", letters)
        records += intervals("[a-z]+", letters) + bytes(4)
        records += bytes(int(digits[at : at + 4].ljust(4, "0"), 4) for at in range(0, len(digits), 4))
    return struct.pack(f"{order}4I", 0x1A412743, version, len(genome), 0) + index + records


FORMS = {
    "plain": CLEAN,
    "gzip": gzip.compress(CLEAN),
    "gzip twice": gzip.compress(gzip.compress(CLEAN)),
    "bgzip": bgzip(CLEAN),
    "xz": lzma.compress(CLEAN),
    "bz2": bz2.compress(CLEAN),
    "zstd": zstd.compress(CLEAN),
    "zip": zipped({"README.md": b"read me", "genes.gff": b"", "data/a_genomic.fna": CLEAN}),
    "GFF3": b"##gff-version 3\n" + b"one\t.\tgene\t1\t9\t.\t+\t.\tID=a>b\n" * 5 + b"##FASTA\n" + CLEAN,
    "CRLF": CLEAN.replace(b"\n", b"\r\n"),
    "CR": CLEAN.replace(b"\n", b"\r"),
    "BOM": b"\xef\xbb\xbf" + CLEAN,
    "BOM at each record": CLEAN.replace(b">", b"\xef\xbb\xbf>"),
    "UTF-16": CLEAN.decode().encode("utf-16"),
    "UTF-16 without a mark": CLEAN.decode().encode("utf-16-be"),
    "blank lines": b"\n" + CLEAN.replace(b"\n", b"\n\n"),
    "trailing spaces": CLEAN.replace(b"\n", b" \t\n"),
    "indented": b" " + CLEAN.replace(b"\n", b"\n  "),
    "space after the mark": CLEAN.replace(b">", b"> "),
    "no final newline": CLEAN.rstrip(),
    "one line a record": fasta_text(GENOME, 10**6).encode(),
    "comments": b"# made > here\n" + CLEAN.replace(b">two\n", b">two\n; a > b\n"),
    "title": b"My genome, version 2\n\n" + CLEAN,
    "2bit": twobit(GENOME),
    "2bit, big-endian": twobit(GENOME, ">"),
    "2bit, long offsets": twobit(GENOME, version=1),
    "2bit in gzip": gzip.compress(twobit(GENOME)),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_clean_genome(tmp_path, form):
    genome = read(tmp_path, FORMS[form])
    assert as_letters(genome) == expected(GENOME)
    assert genome.file_sha256 == hashlib.sha256(FORMS[form]).hexdigest()
    assert genome.sequence_sha256 == read(tmp_path, CLEAN).sequence_sha256


@given(
    sequences=st.lists(st.text("ACGTacgtNnR", max_size=150), max_size=5),
    width=st.integers(1, 200),
    block_bytes=st.integers(1, 100),
    line_end=st.sampled_from([b"\n", b"\r\n", b"\r"]),
)
def test_blocks_may_end_anywhere(tmp_path, sequences, width, block_bytes, line_end):
    genome = {f"record{number}": letters for number, letters in enumerate([*sequences, "ACGT"])}
    with mock.patch.object(fasta, "BLOCK_BYTES", block_bytes):
        found = read(tmp_path, fasta_text(genome, width).encode().replace(b"\n", line_end))
    assert as_letters(found) == expected(genome)


def test_a_name_ends_at_the_first_white_space(tmp_path, caplog):
    genome = read(tmp_path, ">gi|1|'é\"\u00a0x\tthe > rest \nACGT\n".encode())
    assert (genome.names, genome.descriptions) == (["gi|1|'é\"\u00a0x"], ["the > rest"])
    assert "holds a special space" in caplog.text


def test_runs_of_n_take_no_memory(tmp_path):
    genome = read(tmp_path, b">a\nAC" + b"N" * 30_000_000 + b"GT\n")
    assert genome.segments.start.tolist() == [0, 30_000_002]
    assert sum(piece.nbytes for piece in genome.packed) == 8


def test_a_hundred_thousand_contigs(tmp_path):
    genome = read(tmp_path, b"".join(b">c%d\nACGTA\n" % number for number in range(100_000)))
    assert (genome.names[-1], genome.base_count, len(genome.segments.start)) == ("c99999", 500_000, 100_000)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (b" \n\n", "empty"),
        (gzip.compress(b""), "empty"),
        (b">a\n>b\n", "no sequence"),
        (b"ACGT\nACGT\n", "line 1: there is sequence before any header"),
        (b"chr1\t1\t2\n" * 9, "line 1: this is not FASTA"),
        (b"<html>\n<body>Not found</body>\n", "line 1: this is not FASTA"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\0\0\0", "not a text file"),
        (b"one\t.\tgene\t1\t9\t.\t+\t.\tID=a\n", "no ##FASTA part"),
        (b"##gff-version 3\nrow\n##FASTA\n>a\nAC5\n", "line 5: '5'"),
        (b"@read\nACGT\n+\nIIII\n", "FASTQ"),
        (b">p\nMKVLAAGIVGLLLAQPEEFWKRST*\n", "protein"),
        (b">a\r\nAC\r\n>b\r\nAC\r\n>a x\r\nAC\r\n", "line 5: the name 'a' is used twice"),
        (b">a\nAC\n>\nAC\n", "line 3: this header has no name"),
        (b">a\nACGT>b\nAC\n", "line 2: a header starts inside a line"),
        (b">a\nACGT\n61 ACGT\n", "line 3: '6' is not a sequence letter"),
        (b">caf\xe9\nACGT\n", "line 1: this name is not UTF-8"),
        (b"\x28\xb5\x2f\xfd...", "truncated|damaged"),
        *((FORMS[form][:-12], "truncated") for form in ("gzip", "xz", "bz2", "2bit")),
        (FORMS["bgzip"][:-28], "truncated"),
        *((FORMS[form][:40] + bytes(9) + FORMS[form][49:], "damaged") for form in ("gzip", "xz", "bz2")),
    ],
)
def test_bad_files_are_refused_with_their_cause(tmp_path, content, message):
    with pytest.raises(orthoduck.InputError, match=f"genome.txt.*({message})"):
        read(tmp_path, content)


@pytest.mark.parametrize(
    ("limit", "message"), [("MAX_BASES", "over 2 bases"), ("MAX_RECORDS", "over 2 records")]
)
def test_a_genome_beyond_the_limits_is_refused(tmp_path, monkeypatch, limit, message):
    monkeypatch.setattr(limits, limit, 2)
    with pytest.raises(orthoduck.InputError, match=message):
        read(tmp_path, CLEAN)


@pytest.mark.parametrize("form", ["plain", "2bit"])
@pytest.mark.parametrize(
    ("include", "exclude", "names"),
    [(["two"], [], ["two"]), ([], ["one"], ["empty", "two"]), (["*o*"], ["t??"], ["one"])],
)
def test_sequences_are_chosen_by_name_or_pattern(tmp_path, form, include, exclude, names):
    genome = read(tmp_path, FORMS[form], Selection(include, exclude))
    assert as_letters(genome) == expected({name: GENOME[name] for name in names})


def test_a_name_that_looks_like_a_pattern_can_be_chosen(tmp_path):
    assert read(tmp_path, b">a[1]\nAC\n>b\nGT\n", Selection("a[1]")).names == ["a[1]"]


def test_a_choice_that_matches_nothing_is_reported(tmp_path, caplog):
    with pytest.raises(orthoduck.InputError, match=r"no sequence is named 'chr1'.*one, empty, two"):
        read(tmp_path, CLEAN, Selection(["one", "chr1"]))
    with pytest.raises(orthoduck.InputError, match="every sequence was left out"):
        read(tmp_path, CLEAN, Selection(exclude="*"))
    read(tmp_path, CLEAN, Selection(exclude="chrM"))
    assert "no sequence 'chrM'" in caplog.text


def test_a_description_may_be_latin_1(tmp_path):
    assert read(tmp_path, b">a from Orl\xe9ans\nACGT\n").descriptions == ["from Orléans"]


@pytest.mark.parametrize(
    "form", ["plain", "UTF-16", "2bit", "GFF3", "gzip", "bgzip", "xz", "bz2", "zstd", "zip"]
)
def test_damage_gives_a_genome_or_a_message(tmp_path, form):
    refused = 0
    for content in mutants(FORMS[form], 200):
        try:
            genome = read(tmp_path, content)
        except orthoduck.InputError:
            refused += 1
        else:
            assert len(genome.names) == len(genome.lengths)
            if form in ("gzip", "xz", "bz2"):  # their checksums let no change through
                assert as_letters(genome) == expected(GENOME)
    assert refused


def test_an_embl_file_is_a_genome(tmp_path):
    record = (
        b"ID   X12345; SV 2; linear; genomic DNA; STD; PRO; 14 BP.\nDE   From Orl\xe9ans\n"
        b"FT   gene            1..9\nSQ   Sequence 14 BP;\n     acgtacgtnn acgt        14\n//\n"
    )
    genome = read(tmp_path, record)
    assert (as_letters(genome), genome.descriptions) == ({"X12345.2": "ACGTACGTNNACGT"}, ["From Orléans"])
    with pytest.raises(orthoduck.InputError, match="should have 15 bases"):
        read(tmp_path, record.replace(b"14 BP.", b"15 BP."))
    for content in mutants(record, 200):
        with contextlib.suppress(orthoduck.InputError):
            assert read(tmp_path, content).names


RUNS = st.tuples(
    st.sampled_from(["ACGT", "acgt", "N", "n", "T", "NnRyx-Uu"]), st.integers(0, 90), st.integers(0, 99)
)


@given(runs=st.lists(RUNS, max_size=12), width=st.integers(1, 80), block=st.integers(1, 400))
def test_eight_letters_at_a_time_are_packed_like_one_at_a_time(runs, width, block):
    letters = "A" + "".join(random_dna(length, seed, alphabet) for alphabet, length, seed in runs)
    lines = [letters[at : at + width] for at in range(0, len(letters), width)]
    content = "\n".join([">one", *lines, ">two", *lines]).encode()
    blocks = [content[at : at + block] for at in range(0, len(content), block)]
    genome = fasta.parse_fasta(blocks, "", Selection(), lambda memory: None)
    assert as_letters(genome) == expected({"one": letters, "two": letters})


@pytest.mark.parametrize("run", [b"ACGTTGCA", b"acgttgca", b"NNNNNNNN"])
def test_no_other_byte_passes_for_a_letter_of_a_run(run):
    for byte in set(range(256)) - set(b" \t\n\r\f\v\x1a"):
        letters = 10 * b"A" + 2 * run + run[: byte % 8] + bytes([byte]) + 2 * run
        try:
            genome = fasta.parse_fasta([b">one\nA" + letters], "", Selection(), lambda memory: None)
        except orthoduck.InputError:
            assert not bytes([byte]).isalpha()
        else:
            assert re.fullmatch(rb"[A-Za-z*.?-]+", letters)
            assert as_letters(genome) == expected({"one": "A" + letters.decode()})
