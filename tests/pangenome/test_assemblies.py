"""The indexed copy of an assembly gives back its bases, and damage to it is noticed."""

from contextlib import closing

import numpy as np
import pytest

from orthoduck.lifting.bases import encode
from orthoduck.pangenome import assemblies
from orthoduck.pangenome.assemblies import Assembly, Fetcher, is_whole_copy, write_copy
from tests.helpers import random_dna

SEQUENCES = {"a|1": random_dna(250, 1), "empty": "", "gapped": "ACNNNGT", "z": random_dna(100, 2)}


def gather(names, starts, ends):
    bases = "".join(SEQUENCES[name][start:end] for name, start, end in zip(names, starts, ends, strict=True))
    return np.frombuffer(bases.encode(), np.uint8)


@pytest.fixture
def copy(tmp_path, monkeypatch):
    monkeypatch.setattr(assemblies, "_BLOCK", 100)
    assembly = Assembly(list(SEQUENCES), list(map(len, SEQUENCES.values())), [], [])
    return tmp_path / "copy.fa", write_copy(tmp_path / "copy.fa", assembly, gather)


def test_any_region_can_be_fetched(copy):
    path, assembly = copy
    with closing(Fetcher()) as fetcher:
        assert fetcher.fetch_whole(str(path), assembly).tobytes() == encode("".join(SEQUENCES.values()))
        assert fetcher.fetch(str(path), 0, 90, 210) == encode(SEQUENCES["a|1"][90:210])
        assert fetcher.fetch(str(path), 2, 1, 6) == encode("CNNNG")


@pytest.mark.parametrize("name", ["copy.fa", "copy.fa.fai"])
def test_a_changed_or_missing_file_is_noticed(copy, name):
    path, assembly = copy
    assert is_whole_copy(path, assembly)
    damaged = path.with_name(name)
    damaged.write_bytes(damaged.read_bytes().replace(b"2", b"7"))
    assert not is_whole_copy(path, assembly)
    damaged.unlink()
    assert not is_whole_copy(path, assembly)
