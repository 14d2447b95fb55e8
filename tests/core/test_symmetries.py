import pytest

from tests.core.genomes import related_pair
from tests.helpers import (
    compare,
    kept_open,
    match_rows,
    mutate,
    random_dna,
    reverse_complement,
    table_contents,
)


def all_matches(folder, genome1, genome2):
    pair = compare(folder, genome1, genome2, keep="all", min_length=14)
    with kept_open(pair):
        return sorted(match_rows(pair.nems()) + match_rows(pair.ems()))


@pytest.mark.parametrize("seed", range(4))
def test_swapping_or_reversing_a_genome_changes_no_match(tmp_path, seed):
    one, two = related_pair(seed, 300)
    matches = all_matches(tmp_path, one, two)
    assert matches
    assert all_matches(tmp_path, two, one) == sorted((*m[2:4], *m[:2], *m[4:]) for m in matches)
    reversed_two = {name: reverse_complement(letters) for name, letters in two.items()}
    assert all_matches(tmp_path, one, reversed_two) == sorted(
        (chrom1, start1, chrom2, len(two[chrom2]) - start2 - length, length, "+-"[strand == "+"], category)
        for chrom1, start1, chrom2, start2, length, strand, category in matches
    )


def test_threads_and_memory_change_no_table(tmp_path):
    genome = random_dna(400_000) + random_dna(300) * 30
    tables = [
        table_contents(compare(tmp_path, genome, mutate(genome, 0.03), threads=threads, memory=memory))
        for threads, memory in [(1, "4GB"), (3, "4GB"), (2, "450MB")]
    ]
    assert len(tables[0]["maxmer"]) > 5000
    assert tables[0] == tables[1] == tables[2]
