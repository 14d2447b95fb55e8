"""Co-orthologs of every kind, and the gene models that only look like them."""

import itertools
import random

import duckdb
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from orthoduck.alignment.dna import kmers
from orthoduck.database.files import reading
from orthoduck.database.steps import Database
from orthoduck.orthology import steps
from tests.helpers import mutate, random_dna, reverse_complement
from tests.orthology.proteomes import compare, drifted, pairs, random_genes

GENES = random_genes(40, seed=1)
OTHER = drifted(GENES, 0.2, seed=2)


def not_single(pair):
    rows = pairs(pair, "all").items()
    known = {genes: None if str(row.is_lineal) == "<NA>" else row.is_lineal for genes, row in rows}
    return {genes: (row.relation, known[genes]) for genes, row in rows if row.relation != "one-to-one"}


def test_a_dispersed_copy_is_a_co_ortholog_and_an_older_paralog_is_none(tmp_path):
    two = {"chr": OTHER, "x": drifted(OTHER[7:8], 0.05, 3, "young"), "y": drifted(GENES[9:10], 0.4, 4, "old")}
    pair = compare(tmp_path, GENES, two)
    assert not_single(pair) == {
        ("g7", "g7"): ("one-to-many", True),
        ("g7", "g7young"): ("one-to-many", False),
    }
    assert len(pairs(pair)) == 40
    assert pair.why().set_index("gene")["reason"].to_dict() == {
        "b_g7young": "co-ortholog",
        "b_g9old": "partner prefers another",
    }
    assert pair.why(method="all")["gene"].tolist() == ["b_g9old"]
    assert not_single(compare(tmp_path, two, GENES))["g7young", "g7"] == ("many-to-one", False)


def test_why_knows_a_co_ortholog_that_was_never_a_candidate(tmp_path):
    pair = compare(tmp_path, GENES, {"chr": OTHER, "x": drifted(OTHER[7:8], 0.05, 3, "young")})
    with duckdb.connect(str(pair.path)) as connection:
        connection.execute("DELETE FROM candidate WHERE NOT is_called")
    assert pair.why()[["gene", "reason", "partner"]].values.tolist() == [["b_g7young", "co-ortholog", "a_g7"]]


@pytest.mark.parametrize("placed", [True, False])
def test_arrays_that_grew_on_both_sides_are_many_to_many(tmp_path, placed):
    one, two = (
        [
            *genes[:12],
            *(drifted(genes[12:13], 0.04, seed + n, "abcd"[n])[0] for n in range(count)),
            *genes[13:],
        ]
        for genes, count, seed in ((GENES, 3, 10), (OTHER, 4, 20))
    )
    found = not_single(compare(tmp_path, one, two, placed))
    assert set(found) == {(f"g12{own}", f"g12{other}") for own, other in itertools.product("abc", "abcd")}
    assert {relation for relation, _ in found.values()} == {"many-to-many"}


def test_after_a_whole_genome_duplication_both_regions_count_however_far_a_copy_has_drifted(tmp_path):
    first = [gene for at, gene in enumerate(OTHER) if at % 2 == 0]
    second = [
        gene if at != 20 else drifted([GENES[at]], 0.55, 5, "fast")[0]
        for at, gene in enumerate(OTHER)
        if at % 2 or at == 20
    ]
    two = {"first": first, "second": second}
    assert not_single(compare(tmp_path, GENES, two)) == dict.fromkeys(
        [("g20", "g20"), ("g20", "g20fast")], ("one-to-many", None)
    )
    assert not_single(compare(tmp_path, GENES, two, placed=False)) == {}


@pytest.mark.parametrize("placed", [True, False])
def test_the_pieces_of_a_split_gene_are_marked_and_are_no_copies(tmp_path, placed):
    letters = OTHER[15][1]
    pair = compare(
        tmp_path, GENES, [*OTHER[:15], ("head", letters[:55]), ("tail", letters[60:]), *OTHER[16:]], placed
    )
    assert not_single(pair) == {}
    row = pairs(pair, "all")["g15", "tail"]
    assert (row.model1, row.model2) == ("fused", "split")
    assert pair.why(["b_head", "a_g15"])[["reason", "model", "model_partner"]].values.tolist() == [
        ["has ortholog", "fused", "b_tail"],
        ["piece of a split gene", "split", "a_g15"],
    ]


def test_thousands_of_identical_genes_are_one_family_in_few_rows(tmp_path):
    copies = [(f"copy{number}", GENES[0][1]) for number in range(2000)]
    pair = compare(tmp_path, {"chr": GENES[1:], "array": copies}, {"chr": OTHER[1:], "array": copies})
    counts = """SELECT (SELECT count(*) FROM candidate), count(*), count_if(relation = 'many-to-many')
                FROM ortholog_pair"""
    _, (candidates, listed, many) = pair.rows(counts)
    assert (listed, many) == (2000 * 2000 + 39, 2000 * 2000)
    assert candidates < 10 * 2000
    assert len(pair.copies()) == 4000


def test_copies_that_are_all_equally_alike_merge_in_few_rounds(tmp_path, monkeypatch):
    applied, apply, letters = [], Database.apply, GENES[0][1]
    monkeypatch.setitem(steps._BINDINGS, "exact_linkage_rounds", 2)
    monkeypatch.setattr(
        Database, "apply", lambda own, step, **k: applied.append(step) or apply(own, step, **k)
    )
    copies = [(f"copy{at}", f"{letters[:at]}X{letters[at + 1 :]}") for at in range(10, 110)]
    pair = compare(tmp_path, {"chr": GENES, "array": copies}, OTHER)
    assert {one for one, two in pairs(pair, "all") if two == "g0"} == {"g0", *dict(copies)}
    assert 0 < applied.count(steps.MERGE_CLADES.name) < 15


def test_identical_genes_are_told_apart_by_their_neighbours(tmp_path):
    many = random_genes(120, seed=7)
    one, two = (
        [(name, GENES[0][1]) if at % 10 == 5 else (name, own) for at, (name, own) in enumerate(genes)]
        for genes in (many, drifted(many, 0.1, 8))
    )
    assert set(pairs(compare(tmp_path, one, two))) == {(name, name) for name, _ in many}


def test_the_calls_of_an_older_file_get_their_co_orthologs_when_asked(tmp_path):
    pair = compare(tmp_path, GENES, {"chr": OTHER, "x": drifted(OTHER[7:8], 0.05, 3, "young")})
    expected = not_single(pair)
    with duckdb.connect(pair.path) as connection:
        connection.execute(
            "DELETE FROM co_ortholog WHERE NOT is_called; UPDATE co_ortholog SET evidence = 'not sought'"
        )
    before = pair.path.read_bytes()
    assert not_single(pair) == expected != {}
    assert len(pair.copies()) == 2
    assert pair.path.read_bytes() == before


def average_linkage(similarity):
    """Merge the most alike two clades, or close them if they are of two genomes or one is closed."""
    clades, closed = {frozenset([gene]) for pair in similarity for gene in pair}, set()
    while True:
        links = {}
        for one, two in itertools.combinations(clades, 2):
            known = [similarity[a, b] for a in one for b in two if (a, b) in similarity]
            if known and not {one, two} <= closed:
                links[one, two] = sum(known) / len(known)
        if not links:
            return {clade for clade in clades if len(clade) > 1}
        one, two = max(links, key=links.get)
        if (min(one) + min(two)) % 2 or {one, two} & closed:
            closed |= {one, two}
        else:
            clades = clades - {one, two} | {one | two}


@pytest.fixture(scope="module")
def any_pair(tmp_path_factory):
    return compare(tmp_path_factory.mktemp("any"), GENES[:2], OTHER[:2])


@pytest.mark.parametrize("seed", range(8))
def test_clades_equal_those_of_plain_average_linkage(any_pair, seed):
    chance = random.Random(seed)
    similarity = {
        pair: chance.randrange(10**6) * (2 - sum(pair) % 2) for pair in itertools.combinations(range(12), 2)
    }
    similarity |= {pair[::-1]: value for pair, value in similarity.items()}
    with reading(any_pair.path) as database:
        database.connection.execute(
            "CREATE TEMP TABLE clade_link AS "
            "SELECT unnest(?) clade, unnest(?) other, unnest(?)::BIGINT summed_score, 1 gene_pairs",
            [*map(list, zip(*similarity, strict=True)), list(similarity.values())],
        )
        database.connection.execute(
            "CREATE TEMP TABLE clade AS SELECT range gene_key, range clade, 0 nearest FROM range(12)"
        )
        steps.DEFINE_MACROS.run(database)
        while steps.MERGE_CLADES.run(database, round=1):
            pass
        found = database.connection.execute(
            "SELECT list(gene_key) FROM clade GROUP BY clade HAVING count(*) > 1"
        ).fetchall()
    assert {frozenset(genes) for (genes,) in found} == average_linkage(similarity) != set()


@given(st.integers(0, 10**6))
def test_shared_kmers_are_counted_once_on_either_strand(seed):
    one = random_dna(200, seed) * 2
    two = reverse_complement(mutate(one, 0.03, seed))[:150] + "N" + one[:40]
    sets = [
        {
            min(word, reverse_complement(word))
            for at in range(len(own) - 15)
            if "N" not in (word := own[at : at + 16])
        }
        for own in (one, two)
    ]
    arrays = (np.frombuffer(bytearray(own, "ascii"), np.uint8) for own in (one, two))
    assert kmers.count_shared(*arrays) == len(sets[0] & sets[1])
