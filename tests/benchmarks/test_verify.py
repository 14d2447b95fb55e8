"""The independent check accepts true nems and rejects everything else."""

import random

import duckdb
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import orthoduck
from benchmarks import verify
from benchmarks.checking.definition import Match
from benchmarks.checking.search import Occurrences, find_occurrences, reverse_complement
from benchmarks.mammal import write_pair
from benchmarks.synthetic.evolution import DISTANCES
from benchmarks.synthetic.landmarks import PLANTED_HEADER

UNIQUE, INVERTED, REPEATED = ("".join(random.Random(seed).choices("ACGT", k=30)) for seed in range(3))
GENOME1 = f"A{UNIQUE}ANA{INVERTED}ANA{REPEATED}ANC{REPEATED}C"
GENOME2 = f"C{UNIQUE.lower()}CNC{reverse_complement(INVERTED.encode()).decode()}CNA{REPEATED}G"
NEMS = [
    Match("x", 1, 31, "y", 1, 31, "+", 30, 1),
    Match("x", 34, 64, "y", 34, 64, "-", 30, 1),
    Match("x", 66, 97, "y", 66, 97, "+", 31, 1),
]
EMBEDDED = Match("x", 100, 130, "y", 67, 97, "+", 30, 4)


def run_verify(folder, nems, planted=()):
    (folder / "1.fa").write_text(f">x\n{GENOME1}\n")
    (folder / "2.fa").write_text(f">y\n{GENOME2}\n")
    lines = ("\t".join(map(str, match[:-1])) + "\n" for match in planted)
    (folder / "planted.tsv").write_text(PLANTED_HEADER + "".join(lines))
    tables = {
        "nem": pd.DataFrame(nems),
        "comparison": pd.DataFrame({"min_length": [20], "strands": ["both"]}),
        "sequence": pd.DataFrame({"sequence_id": [0, 1], "genome": [1, 2], "name": ["x", "y"]}),
        "segment": pd.DataFrame({"sequence_id": [1, 1], "start": [0, 33], "text_start": [2**32 - 32, 2**32]}),
    }
    with duckdb.connect(folder / "pair.duckdb") as connection:
        for name, frame in tables.items():
            connection.from_df(frame).create(name)
    files = [str(folder / name) for name in ("pair.duckdb", "1.fa", "2.fa", "planted.tsv")]
    return verify.main([*files[:3], "--planted", files[3]])


def test_true_nems_pass_and_far_ones_are_counted(tmp_path, capsys):
    assert run_verify(tmp_path, NEMS, planted=NEMS) == 0
    output = capsys.readouterr().out
    assert "3 checked, 0 wrong" in output
    assert "joined text: 2 of 2 found" in output


@pytest.mark.parametrize(
    ("row", "fault"),
    [
        (NEMS[0]._replace(start2=2, end2=32), "do not match"),
        (NEMS[1]._replace(strand="+"), "do not match"),
        (NEMS[0]._replace(end1=30, end2=30, length=29), "not maximal"),
        (NEMS[1]._replace(end1=63, start2=35, length=29), "not maximal"),
        (NEMS[0]._replace(length=31), "length is wrong"),
        (NEMS[0]._replace(category=2), "category does not fit"),
        (NEMS[0]._replace(chrom2="z"), "outside the genome"),
        (EMBEDDED, "embedded in genome 2"),
        (EMBEDDED._replace(category=1), "does not fit 2 and 1"),
    ],
)
def test_a_wrong_row_fails(tmp_path, capsys, row, fault):
    assert run_verify(tmp_path, [*NEMS, row]) == 1
    output = capsys.readouterr().out
    assert "4 checked, 1 wrong" in output and fault in output


def test_a_missing_planted_match_fails(tmp_path, capsys):
    assert run_verify(tmp_path, NEMS[1:], planted=NEMS) == 1
    assert "Planted matches: 2 of 3 found" in capsys.readouterr().out


def slow_occurrences(string, records, both_strands):
    found = Occurrences()
    for record in records:
        forward = b"N" + record.upper() + b"N"
        for text in (forward, reverse_complement(forward)) if both_strands else (forward,):
            for start in range(len(text)):
                if text.startswith(string, start):
                    found.count += 1
                    found.left |= {chr(text[start - 1])} - {"N"}
                    found.right |= {chr(text[start + len(string)])} - {"N"}
    return found


PIECES = st.sampled_from([b"A", b"c", b"G", b"T", b"N", b"AT" * 20, b"A" * 35, UNIQUE.encode()])


@settings(deadline=None, derandomize=True)
@given(st.lists(st.lists(PIECES).map(b"".join), max_size=3), st.integers(1, 40), st.booleans())
def test_the_seeded_search_equals_a_search_at_every_site(records, shortest, both_strands):
    joined = b"".join(records).upper().replace(b"N", b"A")
    strings = {joined[start : start + shortest + start % 7] for start in range(0, len(joined) - shortest, 11)}
    expected = {string: slow_occurrences(string, records, both_strands) for string in strings}
    assert find_occurrences(strings, records, both_strands) == expected


def test_the_nems_of_a_synthetic_pair_pass(tmp_path, capsys):
    write_pair(tmp_path, 500_000, DISTANCES["chimp"], seed=1)
    database, *genomes = (str(tmp_path / name) for name in ("pair.duckdb", "genome1.fa", "genome2.fa"))
    orthoduck.compare(*genomes, database)
    assert verify.main([database, *genomes, "--planted", str(tmp_path / "planted.tsv")]) == 0
    assert "Planted matches: 96 of 96 found" in capsys.readouterr().out
