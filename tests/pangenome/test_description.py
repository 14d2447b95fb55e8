"""The counts, frequency classes and labels of groups."""

from collections import Counter

import pytest

from orthoduck.database.files import reading_any
from tests.jobs.groups.histories import History, Node, store

GENOMES = 20
# The cells of a group that are not `present`, and then its is_core and its class.
CLASSES = [
    ({}, True, "core"),
    ({"unannotated": 3}, True, "core"),
    ({"broken": 1}, False, "soft core"),
    ({"absent": 1}, False, "soft core"),
    ({"partial/gap": 2}, False, "core"),
    ({"unknown/a gap lies in its place": 2, "unknown/a sequence ends in its place": 1}, False, "core"),
    ({"unknown/no DNA to search": 2}, False, "shell"),
    ({"unknown/a gap lies in its place": 18}, False, "cloud"),
    ({"absent": 17}, False, "shell"),
    ({"absent": 18}, False, "cloud"),
]
# The labels of a group's genes, and the one that it gets.
DESCRIPTIONS = [
    (
        {"hypothetical protein": 12, "porin": 4, "Major outer membrane protein": 3},
        "Major outer membrane protein",
    ),
    ({"Uncharacterized protein CT_006": 8, "membrane protein": 8, "enolase": 1}, "enolase"),
    ({"hypothetical protein [Ulmus glabra]": 9, "DUF720 family protein": 1}, "DUF720 family protein"),
    ({"DNA ligase": 9, "a very long and rather doubtful guess": 2}, "DNA ligase"),
    ({"hypothetical protein": 2}, "hypothetical protein"),
]
NAMES = [
    ({"tufA_1": 2, "tufA_2": 2, "tuf": 3}, "tufA"),
    ({"CT_681": 5, "LOC101927": 5, "ompA": 1}, "ompA"),
    ({"GatC": 1, "gatC": 2, "other": 2}, "gatC"),
    ({"ABCDEF_00012": 1}, None),
    ({"IS3_12": 1}, "IS3"),
]


def ladder(leaves, species=None):
    """Each leaf joins the clade of all before it."""
    clades = leaves[:1]
    for place, leaf in enumerate(leaves[1:], 1):
        clades.append(Node("", [clades[-1], leaf], species and species[place]))
    return clades


@pytest.fixture(scope="module")
def described(tmp_path_factory):
    genomes = [Node(f"s{number:02}") for number in range(GENOMES)]
    species, trees, amendments = ladder(genomes), [], []
    for group, (cells, _, _) in enumerate(CLASSES):
        others = list(Counter(cells).elements())
        holders = genomes[: GENOMES - len(others)]
        trees.append(
            ladder([Node(f"{group}.{n}", species=own) for n, own in enumerate(holders)], species)[-1]
        )
        for genome, cell in zip(genomes[len(holders) :], others, strict=True):
            status, _, cause = cell.partition("/")
            amendments.append(
                "INSERT INTO sought_group (orthogroup, genome, status, cause) "
                f"SELECT orthogroup, '{genome.name}', '{status}', '{cause}' "
                f"FROM gene WHERE gene_id = '{group}.0'"
            )
    for column, cases in (("description", DESCRIPTIONS), ("name", NAMES)):
        for group, (labels, _) in enumerate(cases):
            first = 0
            for label, count in labels.items():
                ids = [f"{group}.{number}" for number in range(first, first + count)]
                amendments.append(f"UPDATE gene SET {column} = '{label}' WHERE gene_id IN {ids}")
                first += count
    path = store(History(species[-1], trees), tmp_path_factory.mktemp("described"), ";".join(amendments))
    with reading_any(path) as database:
        return database.connection.execute(
            "SELECT is_core, frequency_class, orthogroup.description, orthogroup.name "
            "FROM orthogroup JOIN gene USING (orthogroup) WHERE gene_id LIKE '%.0' ORDER BY gene_id"
        ).fetchall()


def test_a_poor_assembly_changes_no_class_and_a_pseudogene_makes_no_core(described):
    assert [row[:2] for row in described] == [case[1:] for case in CLASSES]


def test_the_description_is_the_most_informative(described):
    assert [row[2] for row in described] == [best for _, best in DESCRIPTIONS] + [None] * 5


def test_the_name_is_a_symbol_without_its_suffix(described):
    assert [row[3] for row in described] == [best for _, best in NAMES] + [None] * 5
