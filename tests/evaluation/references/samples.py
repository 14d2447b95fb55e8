"""Small references, and databases whose genes and hits are given outright."""

import gzip
from pathlib import Path

import orthoduck
from orthoduck.database.files import creating
from orthoduck.database.schema import PAIR
from orthoduck.readers.references.detect import read_reference
from orthoduck.readers.references.gene_ids import GeneIds
from orthoduck.readers.references.pairs import Request
from orthoduck.runtime.resources import Resources

MIN_LENGTH = 20
HUMAN = [f"ENSG{number:011}" for number in range(10)]
CHIMP = [f"ENSPTRG{number:011}" for number in range(10)]
MOUSE = [f"ENSMUSG{number:011}" for number in range(10)]


def read(*paths, genes1=HUMAN, genes2=CHIMP, transcripts1=(), **choices):
    request = Request((GeneIds(genes1, transcripts1), GeneIds(genes2)), **choices)
    return set(read_reference(paths, request).pairs)


def write_table(path: Path, rows, delimiter="\t") -> Path:
    text = "".join(delimiter.join(map(str, row)) + "\n" for row in rows).encode()
    path.write_bytes(gzip.compress(text) if path.suffix == ".gz" else text)
    return path


def spaced(ids):
    """Genes as (id, start, end, name, description), none overlapping."""
    return [(gene, 1000 * rank, 1000 * rank + 500, None, None) for rank, gene in enumerate(ids)]


def fill_genes(connection, genes1, genes2, scores):
    """Replace the genes and hits. `scores` is keyed by the places of two genes in their lists."""
    for table in ("gene", "class_hit", "class_coverage"):
        connection.execute(f"DELETE FROM {table}")
    genes = [
        (2 * rank + side, side + 1, side, *gene)
        for side, genes in enumerate((genes1, genes2))
        for rank, gene in enumerate(genes)
    ]
    _insert(
        connection, 'gene (gene_key, genome, sequence_id, gene_id, start, "end", name, description)', genes
    )
    hits = []
    for (one, two), score in scores.items():
        rival1 = max((s for (a, b), s in scores.items() if a == one and b != two), default=0)
        rival2 = max((s for (a, b), s in scores.items() if a != one and b == two), default=0)
        hits.append((2 * one, 2 * two + 1, score, rival1, rival2))
    _insert(connection, "class_hit", hits)
    _insert(connection, "class_coverage", [(key1, key2, 1, 1, False) for key1, key2, *_ in hits])


def _insert(connection, table, rows):
    """In one statement, since `executemany` runs one for each row."""
    if rows:
        slots = ", ".join(f"({', '.join('?' * len(row))})" for row in rows)
        connection.execute(f"INSERT INTO {table} VALUES {slots}", [value for row in rows for value in row])


def make_database(path: Path, genes1, genes2, scores) -> orthoduck.Comparison:
    with creating(path, Resources.choose(1)) as database:
        run = database.connection.execute
        run(
            "INSERT INTO comparison VALUES (?, '0', now(), ?, 'nem', 'both', 'test')",
            [PAIR.version, MIN_LENGTH],
        )
        for genome in (1, 2):
            run("INSERT INTO sequence VALUES (?, ?, 'chr', '', 1000000)", [genome - 1, genome])
            run("INSERT INTO annotation VALUES (?, 'genes.bed', 'BED', '', [])", [genome])
        fill_genes(database.connection, genes1, genes2, scores)
    return orthoduck.open(path, threads=1)
