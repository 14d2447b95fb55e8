from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

import orthoduck
from orthoduck.database.files import writing
from orthoduck.evaluation.references.concordance import list_discrepancies, measure
from orthoduck.evaluation.references.storing import store_reference
from orthoduck.readers.references.detect import Reference
from orthoduck.readers.references.pairs import Pair
from tests.evaluation.references.samples import (
    CHIMP,
    HUMAN,
    MIN_LENGTH,
    fill_genes,
    make_database,
    spaced,
    write_table,
)
from tests.helpers import fewer_examples

TYPES = ("one-to-one", "one-to-many", "many-to-many")
CHARACTERISED = {
    (None, None): False,
    ("NA", None): False,
    ("thrA", None): True,
    (None, "kinase"): True,
    ("yaaX", "Uncharacterized protein"): False,
}


def genes_of(prefix):
    """Ids may recur, and the first is always annotated."""
    gene = st.tuples(
        st.integers(0, 5), st.integers(0, 12), st.integers(1, 6), st.sampled_from(list(CHARACTERISED))
    )
    return st.lists(gene, min_size=5, max_size=5).map(
        lambda genes: [
            (f"{prefix}{number if rank else 0}", 10 * start, 10 * (start + length), *label)
            for rank, (number, start, length, label) in enumerate(genes)
        ]
    )


def slow_kind(pair, calls, listed, hits, genes):
    copies = [[gene for gene in genes[side] if gene[0] == pair[side]] for side in (0, 1)]
    if pair not in calls:
        return (
            "missed_unannotated"
            if not all(copies)
            else "missed_with_match"
            if pair in hits
            else "missed_no_match"
        )
    if pair in listed:
        return "found"
    rivals = [(side, other[side]) for other in listed for side in (0, 1) if other[1 - side] == pair[1 - side]]
    for side, rival in rivals:
        for own in copies[side]:
            bases = set(range(*own[1:3]))
            if any(len(bases & set(range(*g[1:3]))) >= MIN_LENGTH for g in genes[side] if g[0] == rival):
                return "contradicting_overlap"
    if rivals:
        return "contradicting"
    known = all(any(CHARACTERISED[gene[3:]] for gene in side) for side in copies)
    return "novel_characterised" if known else "novel_uncharacterised"


def slow_type(pair, listed):
    return TYPES[sum(sum(other[side] == pair[side] for other in listed) > 1 for side in (0, 1))]


@pytest.fixture(scope="module")
def database(tmp_path_factory):
    path = make_database(
        tmp_path_factory.mktemp("twin") / "pair.duckdb", spaced(HUMAN), spaced(CHIMP), {}
    ).path
    with writing(path) as opened:
        yield opened


@fewer_examples(2)
@given(
    genes=st.tuples(genes_of("a"), genes_of("b")),
    scores=st.dictionaries(st.tuples(st.integers(0, 4), st.integers(0, 4)), st.integers(20, 22), max_size=10),
    numbers=st.sets(st.tuples(st.integers(0, 5), st.integers(0, 5)), max_size=4),
)
def test_kinds_and_counts_follow_their_definitions(database, genes, scores, numbers):
    listed = {(f"a{one}", f"b{two}") for one, two in numbers | {(0, 0)}}
    fill_genes(database.connection, *genes, scores)
    store_reference(database, "truth", Reference(["truth"], ["list"], [Pair(*pair) for pair in listed]))
    calls = set(database.connection.execute("SELECT gene1, gene2 FROM rbh").fetchall())
    hits = {(genes[0][one][0], genes[1][two][0]) for one, two in scores}
    kinds = {pair: slow_kind(pair, calls, listed, hits, genes) for pair in calls | listed}

    rows = list_discrepancies(database, None, "rbh")
    assert sorted(zip(rows.gene1, rows.gene2, rows.kind, strict=True)) == sorted(
        (*pair, kind) for pair, kind in kinds.items() if kind != "found"
    )
    table = measure(database, None, "rbh").set_index(["measure", "type"])
    for kind in TYPES:
        typed = {pair for pair in listed if slow_type(pair, listed) == kind}
        assert table.loc["selectivity", kind].tolist()[:2] == [len(typed & calls), len(calls)]
        assert table.loc["sensitivity", kind].tolist()[:2] == [len(typed & calls), len(typed)]
    count = Counter(kind.split("_")[0] for kind in kinds.values())
    for name in ("found", "missed", "novel", "contradicting"):
        assert table.pairs[name, "any"] == count[name]
    assert table.pairs["errors", "any"] == count["missed"] + count["contradicting"]


@pytest.fixture
def pair(tmp_path):
    return make_database(
        tmp_path / "pair.duckdb", spaced(HUMAN), spaced(CHIMP), {(0, 0): 50, (1, 1): 40, (2, 2): 30}
    )


def write_pairs(path, *numbers):
    return write_table(path, [(HUMAN[one], CHIMP[two]) for one, two in numbers])


def test_a_discrepancy_shows_the_other_side_s_partners(pair, tmp_path):
    pair.add_reference(write_pairs(tmp_path / "truth.tsv", (0, 0), (1, 5), (1, 6), (2, 2)))
    rows = pair.discrepancies(method="rbh")[["kind", "gene2", "instead2"]].to_numpy().tolist()
    assert rows == [
        ["contradicting", CHIMP[1], f"{CHIMP[5]}, {CHIMP[6]}"],
        ["missed_no_match", CHIMP[5], CHIMP[1]],
        ["missed_no_match", CHIMP[6], CHIMP[1]],
    ]


@pytest.mark.parametrize(("shared", "kind"), [(MIN_LENGTH, "contradicting_overlap"), (4, "contradicting")])
def test_an_overlap_explains_a_call_if_it_can_hold_a_match(tmp_path, shared, kind):
    genes = [(HUMAN[0], 0, 100, None, None), (HUMAN[1], 100 - shared, 300, None, None)]
    pair = make_database(tmp_path / "pair.duckdb", genes, spaced(CHIMP), {(0, 0): 20, (1, 0): 20})
    pair.add_reference(write_pairs(tmp_path / "truth.tsv", (0, 0)))
    assert pair.discrepancies(method="rbh")[["kind", "gene1", "instead1"]].to_numpy().tolist() == [
        [kind, HUMAN[1], HUMAN[0]]
    ]


def test_references_go_by_name_and_a_namesake_is_replaced(pair, tmp_path):
    with pytest.raises(orthoduck.InputError, match="add-reference"):
        pair.concordance()
    pair.add_reference(write_pairs(tmp_path / "old.tsv.gz", (0, 0), (1, 1)))
    pair.add_reference(write_pairs(tmp_path / "x.tsv", (0, 0)), name="it's new")
    with pytest.raises(orthoduck.InputError, match="--reference one of: it's new, old"):
        pair.concordance()
    census = pair.add_reference(write_pairs(tmp_path / "y.tsv", (2, 2)), name="old")
    assert census.to_numpy().tolist() == [["old", "one-to-one", 1, 1]]
    assert pair.discrepancies("old", method="rbh").gene1.tolist() == HUMAN[:2]


def test_a_failed_import_leaves_the_database_as_it_was(pair, tmp_path):
    pair.add_reference(write_pairs(tmp_path / "truth.tsv", (0, 0)))
    before = pair.path.read_bytes()
    with pytest.raises(orthoduck.InputError, match="shares no gene id"):
        pair.add_reference(write_table(tmp_path / "truth.tsv", [("x1", "y1")]))
    assert pair.path.read_bytes() == before


def test_a_reference_outlives_an_annotation_only_while_it_fits(pair, tmp_path):
    pair.add_reference(write_pairs(tmp_path / "truth.tsv", (0, 0)))
    with writing(pair.path) as database:
        fill_genes(database.connection, spaced(f"{gene}.7" for gene in HUMAN), spaced(CHIMP), {(0, 0): 50})
    assert pair.discrepancies(method="rbh").empty
    with writing(pair.path) as database:
        fill_genes(database.connection, spaced(["other"]), spaced(CHIMP), {(0, 0): 50})
    with pytest.raises(orthoduck.InputError, match="shares no gene id"):
        pair.concordance()


def fates(changes):
    return {row.gene2: (row.call, row.reference) for row in changes.fillna("").itertuples()}


def test_calls_are_followed_between_two_references(pair, tmp_path):
    pair.add_reference(write_pairs(tmp_path / "76", (0, 0), (1, 1)))
    pair.add_reference(write_pairs(tmp_path / "81", (0, 0), (2, 2), (3, 3)))
    assert fates(pair.changes(old_reference="76", new_reference="81", method="rbh")) == {
        CHIMP[0]: ("surviving", "listed"),
        CHIMP[1]: ("surviving", "retracted"),
        CHIMP[2]: ("surviving", "confirmed"),
    }
    with pytest.raises(orthoduck.OrthoduckError, match="nothing to compare"):
        pair.changes(old_reference="76")


def test_calls_are_followed_between_databases_across_versions_and_order(pair, tmp_path):
    versioned = spaced(f"{gene}.2" for gene in HUMAN)
    new = make_database(tmp_path / "new.duckdb", spaced(CHIMP), versioned, {(0, 0): 9, (1, 1): 9, (3, 3): 9})
    assert pair.changes(new, summary=True, method="rbh").pairs.tolist() == [1, 1, 2]
    pair.add_reference(write_pairs(tmp_path / "76", (0, 0), (2, 2)))
    new.add_reference(write_pairs(tmp_path / "81", (0, 0), (1, 1)))
    assert fates(pair.changes(new.path, method="rbh")) == {
        f"{HUMAN[0]}.2": ("surviving", "listed"),
        f"{HUMAN[1]}.2": ("surviving", "confirmed"),
        f"{HUMAN[2]}.2": ("lost", "retracted"),
        f"{HUMAN[3]}.2": ("gained", "unlisted"),
    }


def test_databases_of_other_species_are_not_compared(pair, tmp_path):
    other = make_database(tmp_path / "other.duckdb", spaced(HUMAN), spaced(["m1"]), {(0, 0): 9})
    with pytest.raises(orthoduck.OrthoduckError, match="share no gene id for genome 2"):
        pair.changes(other)
