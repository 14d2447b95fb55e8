"""Small databases of groups for the tests of the folder's page and figures."""

import duckdb

from benchmarks.groups_page import Case, make_database
from tests.jobs.groups.histories import store, written

MARKUP = "<img src=x onerror=alert(1)>&amp;\"'"
SVG = "{http://www.w3.org/2000/svg}"

# By orthogroup and genome, what the DNA is said to show. All other cells are present or absent.
_SOUGHT = [
    ("a2", "c", "unannotated", None, "chr", 1200, 1800),
    ("a2", "d", "broken", "frameshift", "chr", 1300, 1900),
    ("c3", "a", "partial", "gap", "chr", 4100, 4500),
    ("c3", MARKUP, "unknown", "too diverged", None, None, None),
]


def four_genomes(folder):
    """((a, b), (c, d)), where b is called MARKUP. Each genome has its genes in the order of their numbers.

    Gene 1 was duplicated in the ancestor of a and b. Only those have 2, only c and d have 3, and b lost 4.
    """
    everywhere = [((f"a{n}", f"b{n}"), (f"c{n}", f"d{n}")) for n in range(10, 18)]
    history = written(
        (("a", "b"), ("c", "d")),
        ([("a1", "b1"), ("a9", "b9")], ("c1", "d1")),
        ("a2", "b2"),
        ("c3", "d3"),
        ("a4", ("c4", "d4")),
        *everywhere,
        unassigned="a5 d6",
        nearest={"a5": "c4"},
    )
    path = store(history, folder)
    with duckdb.connect(path) as connection:
        connection.execute("UPDATE gene SET chrom = 'chr', start = 1000 * gene_id[2:]::INT, strand = '+'")
        connection.execute('UPDATE gene SET "end" = start + 900')
        connection.execute(
            "UPDATE gene SET name = '</script>', description = $1 WHERE gene_id = 'b1'", [MARKUP]
        )
        connection.execute("UPDATE gene SET name = 'twin' WHERE gene_id IN ('a2', 'c3')")
        connection.execute("UPDATE orthogroup SET description = $1, name = 'abc' WHERE genes = 6", [MARKUP])
        for table, columns in {
            "genome": ["genome"],
            "gene": ["genome"],
            "genome_content": ["genome"],
            "species_node": ["node", "genome"],
            "gene_tree_node": ["species_node"],
        }.items():
            for column in columns:
                connection.execute(f"UPDATE {table} SET {column} = $1 WHERE {column} = 'b'", [MARKUP])
        connection.execute(
            "UPDATE orthogroup SET name = 'twin' FROM gene "
            "WHERE gene.orthogroup = orthogroup.orthogroup AND gene.name = 'twin'"
        )
        connection.execute("DELETE FROM sought_group")
        connection.executemany(
            'INSERT INTO sought_group (orthogroup, genome, status, cause, chrom, start, "end") '
            "SELECT orthogroup, $2, $3, $4, $5, $6, $7 FROM gene WHERE gene_id = $1",
            _SOUGHT,
        )
        connection.execute(
            "INSERT INTO sought_group BY NAME SELECT orthogroup, genome, 'absent' AS status "
            "FROM presence WHERE cause = 'no DNA to search'"
        )
    return path


def evolved(folder, genomes, families, is_animal=False, chromosomes=3):
    """With duplications, losses, inversions, and the labels of real annotations."""
    case = Case(genomes, families, families // 2, 2, 0.6 / genomes, 0.4 / genomes, chromosomes, 1)
    make_database(folder / "groups.duckdb", case, is_animal)
    return folder / "groups.duckdb"


def changed(path, copy, *statements):
    copy.write_bytes(path.read_bytes())
    with duckdb.connect(copy) as connection:
        for statement in statements:
            connection.execute(statement)
    return copy
