import random

import pytest

import orthoduck
from tests.core.twin import classified_matches
from tests.evaluation.overlaps.twin import STRONGEST_FIRST, overlap_classes
from tests.helpers import (
    MATCH_COLUMNS,
    assert_one_error,
    compare,
    invoke,
    mutate,
    random_dna,
    reverse_complement,
)


def _tangled_pair(seed):
    """Short contigs that share repeats, a palindrome, tandem copies and gaps."""
    generator = random.Random(seed)
    half = random_dna(4, seed + 100)
    words = [half + reverse_complement(half), "ACACACACAC", "N", random_dna(9, seed + 200)]
    ancestor = "".join(generator.choice(words) + random_dna(22, seed * 50 + piece) for piece in range(12))
    one, two = (mutate(ancestor.replace("N", "A"), 0.05, seed * 2 + genome) for genome in (1, 2))
    return (
        {"a": one[:200] + "N" + one[200:], "b": one[40:70], "c": words[0]},
        {"a": two[:90], "b": reverse_complement(two[80:]), "c": two[150:175]},
    )


def _listed(frame):
    rows = frame[[*MATCH_COLUMNS, "overlap"]].itertuples(index=False, name=None)
    return sorted((row[:-1], row[-1]) for row in rows)


def _counted(frame):
    return {row.overlap: (row.matches, row.bases) for row in frame.itertuples() if row.matches}


def _totals(classes, ems):
    groups = {name: [nem for nem in classes if classes[nem] == name] for name in STRONGEST_FIRST}
    groups |= {"any": [nem for nem in classes if classes[nem] != "none"], "embedded": ems}
    return {name: (len(group), sum(match[4] for match in group)) for name, group in groups.items() if group}


@pytest.mark.parametrize(("seed", "strands"), [(0, "both"), (1, "both"), (2, "both"), (3, "forward")])
def test_classes_are_those_found_by_looking_at_every_pair(tmp_path, seed, strands):
    genomes = _tangled_pair(seed)
    nems, ems = classified_matches(*genomes, 6, strands)
    pair = compare(tmp_path, *genomes, min_length=6, strands=strands, keep="all")
    for others in ([], ems):
        expected = overlap_classes(nems, others)
        assert len(set(expected.values())) >= 3
        assert _listed(pair.overlaps(ems=bool(others), each=True)) == sorted(expected.items())
        assert _counted(pair.overlaps(ems=bool(others))) == _totals(expected, others)


@pytest.mark.parametrize("keep", ["nem", "non-nested"])
def test_overlaps_among_nems_need_no_ems(tmp_path, keep):
    genomes = _tangled_pair(4)
    nems, _ = classified_matches(*genomes, 6)
    pair = compare(tmp_path, *genomes, min_length=6, keep=keep)
    assert _counted(pair.overlaps()) == _totals(overlap_classes(nems), [])
    with pytest.raises(orthoduck.OrthoduckError, match="--keep all"):
        pair.overlaps(ems=True)


def test_a_palindrome_overlaps_its_own_other_reading(tmp_path):
    pair = compare(tmp_path, "CAACGTTC", "AAACGTTA", min_length=6)
    assert _counted(pair.overlaps()) == {"full": (2, 12), "any": (2, 12)}


def test_billions_of_nems_are_counted_without_being_listed(tmp_path):
    word, copies = random_dna(25), 50_000
    pair = compare(tmp_path, f"A{word}AN" * copies, f"C{word}CN" * copies, keep="all")
    for ems in (False, True):
        assert _counted(pair.overlaps(ems=ems))["full"] == (copies**2, 25 * copies**2)
    with pytest.raises(orthoduck.OrthoduckError, match="2,500,000,000 nems"):
        orthoduck.open(pair.path, memory="2GB").overlaps(each=True)


def test_without_matches_there_are_no_shares(tmp_path):
    table = compare(tmp_path, "A" * 30, "C" * 30, keep="all").overlaps(ems=True)
    assert table["matches"].tolist() == [0] * 6
    assert table["share"].isna().all()


def test_the_command_gives_the_estimate(tmp_path):
    single, double = random_dna(120, 1), random_dna(40, 2)
    pair = compare(tmp_path, f"{single}N{double}", f"{single}N{double}N{double}")
    result = invoke("overlaps", pair.path)
    assert result.stdout.splitlines()[-1] == "nem\tany\t2\t80\t0.4"
    assert "under 40.00%" in result.stderr
    assert_one_error(invoke("overlaps", pair.path, "--ems"), "--keep all")
