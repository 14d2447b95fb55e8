"""Trees from distances and from markers, beside slow and obvious ways to make them."""

import itertools
import math
import random
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from orthoduck.parameters.phylogeny import SPECIES_TREE
from orthoduck.phylogeny import given_tree, unrooted
from orthoduck.phylogeny.joining import neighbour_joining, relaxed_linkage
from orthoduck.phylogeny.markers import Markers
from orthoduck.phylogeny.results import NONE, SpeciesTree

seeds = st.integers(0, 10**6)


def random_clades(count, chance):
    """Those of a random rooted tree, with its leaves and without its root. Children come before parents."""
    clades = [frozenset([leaf]) for leaf in range(count)]
    tops = list(clades)
    while len(tops) > 2:
        chance.shuffle(tops)
        tops.append(tops.pop() | tops.pop())
        clades.append(tops[-1])
    return clades


def clock_lengths(clades, count):
    """A node is as high as it has leaves."""
    return {
        clade: min((len(other) for other in clades if clade < other), default=count) - len(clade)
        for clade in clades
    }


def path_distances(lengths, count):
    return np.array(
        [
            [sum(own for clade, own in lengths.items() if (a in clade) != (b in clade)) for b in range(count)]
            for a in range(count)
        ],
        float,
    )


def as_splits(branches, count):
    """The length of each split, known by its side without leaf 0."""
    splits = {}
    for clade, length in branches:
        side = frozenset(range(count)) - clade if 0 in clade else clade
        splits[side] = splits.get(side, 0) + length
    return splits


def branches_of(joins):
    clades = [frozenset([leaf]) for leaf in range(len(joins.left) + 1)]
    for left, right, left_length, right_length in zip(*joins, strict=True):
        yield from ((clades[left], left_length), (clades[right], right_length))
        clades.append(clades[left] | clades[right])


def markers_of(changes, count):
    """Each of 40 markers has so many sites changed on the branch to each clade, and many constant."""
    columns = [
        [1 + (own in clade) for own in range(count)] for clade in changes for _ in range(changes[clade])
    ]
    rows = np.vstack([np.reshape(columns, (-1, count)), np.ones((20 * len(columns) + 10, count))]).T
    starts = np.repeat(np.arange(count)[:, None] * rows.shape[1], 40, axis=1)
    return Markers(rows.astype(np.uint8).ravel(), starts, np.full(40, rows.shape[1]))


def limit_of(genomes):
    return SPECIES_TREE._replace(max_joined_genomes=genomes, bootstrap_replicates=3)


def unrooted_splits(markers, limit):
    """The branch of each split. The tree must be binary, and have each genome as a leaf."""
    count = len(markers.starts)
    with patch.object(unrooted, "SPECIES_TREE", limit_of(limit)):
        tree = unrooted.build_unrooted(markers)
    assert [len(tree[node]) for node in sorted(tree)] == [1] * count + [3] * (count - 2)
    splits = {}

    def visit(node, parent):
        below = [visit(child, node) for child in tree[node] if child != parent]
        side = frozenset().union(*below) or frozenset([node])
        assert tree[node][parent] is tree[parent][node]
        splits[side] = tree[node][parent]
        return side

    assert visit(*tree[0], 0) == set(range(1, count))
    return splits


@given(st.integers(2, 14), seeds)
def test_neighbour_joining_recovers_an_additive_tree_with_its_lengths(count, seed):
    chance = random.Random(seed)
    lengths = {clade: chance.uniform(0.01, 1) for clade in random_clades(count, chance)}
    joins = neighbour_joining(path_distances(lengths, count))
    assert as_splits(branches_of(joins), count) == pytest.approx(as_splits(lengths.items(), count))


@given(st.integers(2, 12), seeds, st.sampled_from([0.0, 0.5]))
def test_the_linkage_joins_what_the_means_over_all_leaves_choose(count, seed, rate_weight):
    distances = np.triu(np.random.RandomState(seed).uniform(0.1, 1, (count, count)), 1)
    distances += distances.T
    tops, expected = [frozenset([leaf]) for leaf in range(count)], set()

    def between(one, other):
        return np.mean([distances[a, b] for a in one for b in other])

    def criterion(pair):
        divergence = sum(between(own, other) for own in pair for other in tops if other != own)
        return between(*pair) - rate_weight * divergence / max(len(tops) - 2, 1)

    while len(tops) > 1:
        one, other = min(itertools.combinations(tops, 2), key=criterion)
        expected |= {one, other}
        tops = [own for own in tops if own not in (one, other)] + [one | other]
    assert {clade for clade, _ in branches_of(relaxed_linkage(distances, rate_weight))} == expected


@given(st.integers(2, 14), seeds)
def test_average_linkage_recovers_a_clock_like_tree_with_its_root(count, seed):
    clades = random_clades(count, random.Random(seed))
    joins = relaxed_linkage(path_distances(clock_lengths(clades, count), count), 0.0)
    assert {clade for clade, _ in branches_of(joins)} == set(clades)


@given(st.integers(1, 5), st.integers(1, 50), seeds)
def test_sites_are_counted_as_column_by_column(count, marker_count, seed):
    chance = np.random.RandomState(seed)
    lengths = chance.randint(0, 70, marker_count)
    residues = chance.randint(0, 4, 200).astype(np.uint8)
    starts = chance.choice([NONE, 0, 0, 7, 64, 130], (count, marker_count))
    genomes, others = chance.randint(count, size=(2, 6))
    expected = np.zeros((2, 6, min(marker_count, SPECIES_TREE.bootstrap_blocks)), int)
    for pair, marker in itertools.product(range(6), range(marker_count)):
        one, other = starts[genomes[pair], marker], starts[others[pair], marker]
        if NONE not in (one, other):
            columns = zip(residues[one:][: lengths[marker]], residues[other:], strict=False)
            shared = [a != b for a, b in columns if a and b]
            expected[:, pair, marker % expected.shape[2]] += sum(shared), len(shared)
    assert Markers(residues, starts, lengths).count_sites(genomes, others).tolist() == expected.tolist()


@given(st.integers(5, 24), st.integers(3, 8), st.booleans(), seeds)
def test_many_genomes_get_the_tree_of_plain_neighbour_joining_clock_or_no_clock(
    count, limit, has_clock, seed
):
    chance = random.Random(seed)
    clades = random_clades(count, chance)
    changes = clock_lengths(clades, count) if has_clock else {clade: chance.randint(1, 9) for clade in clades}
    markers = markers_of(changes, count)
    plain, divided = unrooted_splits(markers, count), unrooted_splits(markers, limit)
    assert divided.keys() == plain.keys() == as_splits(changes.items(), count).keys()
    one_change = 1 / markers.lengths[0]
    for side, branch in divided.items():
        assert branch.length == pytest.approx(plain[side].length, abs=one_change)
        assert math.isnan(branch.support) if len(side) in (1, count - 1) else branch.support == 1


@pytest.mark.parametrize("shape", ["clones", "three kinds of clones", "star"])
def test_ties_cost_no_square_and_get_no_support(shape):
    def pairs_counted(count):
        kinds = {frozenset(range(kind, count, 3)): 2 for kind in range(3)}
        rays = {frozenset([genome]): 1 for genome in range(1, count)}
        changes = {"clones": {}, "three kinds of clones": kinds, "star": rays}[shape]
        with patch.object(Markers, "count_sites", autospec=True, side_effect=Markers.count_sites) as counter:
            splits = unrooted_splits(markers_of(changes, count), limit=8)
        if shape != "star":  # there the correction for multiple hits bends the distances
            supported = {side for side, branch in splits.items() if branch.support > 0}
            assert supported == as_splits(changes.items(), count).keys()
        return sum(len(call.args[1]) for call in counter.call_args_list)

    assert pairs_counted(240) < 8 * pairs_counted(60)


def test_genomes_without_any_marker_still_make_a_tree():
    markers = Markers(np.empty(0, np.uint8), np.empty((20, 0), np.int64), np.empty(0, np.int64))
    assert all(branch.length >= 0 for branch in unrooted_splits(markers, limit=4).values())


@given(st.integers(3, 16), st.sampled_from([3, 128]), seeds)
def test_the_polytomies_of_a_given_tree_are_resolved_into_the_true_clades(count, limit, seed):
    chance = random.Random(seed)
    clades = random_clades(count, chance)
    changes = clock_lengths(clades, count)

    def largest_within(clade, among):
        within = [own for own in among if own < clade]
        return [own for own in within if not any(own < other for other in within)]

    everyone = frozenset(range(count))
    tops = largest_within(everyone, clades)
    kept = [clade for clade in clades if len(clade) == 1 or clade in tops or chance.random() < 0.3]
    rows, waiting = [], [(everyone, NONE)]
    while waiting:
        clade, parent = waiting.pop()
        rows.append((parent, min(clade) if len(clade) == 1 else NONE, math.nan, 0.5))
        waiting += [(child, len(rows) - 1) for child in largest_within(clade, kept)]

    markers = markers_of(changes, count)
    with (
        patch.object(given_tree, "SPECIES_TREE", limit_of(limit)),
        patch.object(unrooted, "SPECIES_TREE", limit_of(limit)),
    ):
        fitted = given_tree.fit_given_tree(SpeciesTree(*map(np.array, zip(*rows, strict=True))), markers)
    below = [frozenset([genome]) - {NONE} for genome in fitted.genome.tolist()]
    for node in reversed(range(1, len(below))):
        assert fitted.parent[node] < node
        below[fitted.parent[node]] |= below[node]
    lengths = dict(zip(below[1:], fitted.length[1:] * markers.lengths[0], strict=True))
    assert as_splits(lengths.items(), count) == pytest.approx(as_splits(changes.items(), count), abs=1)
    assert lengths.keys() == set(clades)
    assert {below[node] for node in np.flatnonzero(fitted.support == 0.5)} == {everyone, *kept}
