"""Pack millions of genes and their trees into a few bytes each. assets/groups/data.js unpacks them.

A column compresses well where each value follows from the one before. So positions and ids are stored along
the genomes, and what relatives share, such as a description, is stored along the leaves of the gene trees.
"""

import base64
import gzip
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from orthoduck.database.steps import Database
from orthoduck.report.templates import pack

Packed = dict[str, str]
_DUPLICATION = 2  # of the events in tree_nodes.sql


class PackedGenes(NamedTuple):
    """The page can do without any part but the first."""

    genes: Packed
    branch_lengths: Packed
    descriptions: Packed
    protein_ids: Packed


def pack_genes(database: Database, genomes: Sequence[str]) -> PackedGenes:
    genes = database.execute("report/groups/genes", genomes=genomes).fetchnumpy()
    by_key = np.argsort(genes["gene_key"], kind="stable")
    genes = {name: column[by_key] for name, column in genes.items()}
    stems, stem = _coded_texts(database, "id_stem", genes["gene_key"])
    chroms, chrom = _coded_texts(database, "chrom", genes["gene_key"])
    # A gene's row on the page is its place along the genomes.
    along_genomes = np.lexsort((genes["id_number"], stem, genes["start"], chrom, genes["genome"]))
    row = np.argsort(along_genomes)
    group, leaf = genes["orthogroup"], genes["leaf"]
    by_group = np.lexsort((row, group, group < 0))
    along_trees = np.lexsort((row, leaf, leaf < 0, group, group < 0))
    start, end = genes["start"][along_genomes], genes["end"][along_genomes]
    unassigned = along_genomes[group[along_genomes] < 0]
    pieces = along_genomes[genes["piece_of"][along_genomes] >= 0]

    def rows_of(keys: np.ndarray) -> np.ndarray:
        return np.where(keys < 0, -1, row[np.searchsorted(genes["gene_key"], keys)])

    packed = {"id_stem-texts": stems, "chrom-texts": chroms}
    coded = {**genes, "id_stem": stem, "chrom": chrom}
    for name in ("genome", "orthogroup", "id_stem", "id_digits", "id_number", "chrom"):
        packed[name] = pack_steps(coded[name][along_genomes])
    packed["gap"] = pack_numbers(start - np.concatenate([[0], end[:-1]]))
    packed["strand"] = pack_numbers(genes["strand"][along_genomes])
    packed["nearest"] = pack_numbers(rows_of(genes["nearest_key"][unassigned]))
    packed["pieces"], packed["wholes"] = (
        pack_steps(row[pieces]),
        pack_steps(rows_of(genes["piece_of"][pieces])),
    )
    packed["fused"] = pack_steps(np.flatnonzero(genes["is_fused"][along_genomes]))
    # The leaves of a tree mostly follow the order of the genomes, and so that of their group's rows.
    packed["leaf_order"] = pack_steps(np.argsort(by_group)[along_trees])
    packed["span"] = pack_steps((genes["end"] - genes["start"])[along_trees])
    packed["lineal_group"] = pack_steps(genes["lineal_group"][along_trees])

    def texts(column: str) -> Packed:
        distinct, codes = _coded_texts(database, column, genes["gene_key"])
        return {f"{column}-texts": distinct, column: pack_steps(codes[along_trees])}

    nodes = database.execute("report/groups/tree_nodes").fetchnumpy()
    packed["node_kind"] = pack_numbers(nodes["kind"])
    packed["duplicated_on"] = pack_numbers(nodes["species_node"][nodes["kind"] // 4 == _DUPLICATION])
    lengths = {"node_length": pack_numbers(_upper_halves(nodes["length"]))}
    return PackedGenes(
        packed | texts("name") | texts("flaw"), lengths, texts("description"), texts("protein_id")
    )


def pack_numbers(numbers: np.ndarray) -> str:
    """A byte that tells their width, then the lowest byte of each, then the next, and so on.

    0, -1, 1, -2, 2 become 0, 1, 2, 3, 4, so that small numbers of either sign have no high bytes.
    """
    signed = numbers.astype(np.int64)
    folded = ((signed << 1) ^ (signed >> 63)).astype("<u8")
    width = max(1, -(-int(folded.max(initial=0)).bit_length() // 8))
    planes = folded.view(np.uint8).reshape(-1, 8)[:, :width].T
    return pack_bytes(bytes([width]) + planes.tobytes())


def pack_steps(numbers: np.ndarray) -> str:
    """Each number as its difference from the one before."""
    return pack_numbers(np.diff(numbers.astype(np.int64), prepend=0))


def pack_bytes(content: bytes) -> str:
    return base64.b64encode(gzip.compress(content, compresslevel=5, mtime=0)).decode()


def _coded_texts(database: Database, column: str, keys: np.ndarray) -> tuple[str, np.ndarray]:
    """The distinct texts, sorted and packed; and for each of the rising `keys` its text's place, or -1."""
    found = database.execute("report/groups/texts", column=column).fetchnumpy()
    carriers = np.flatnonzero(~np.ma.getmaskarray(found["text"]))
    texts = found["text"][carriers[np.argsort(found["code"][carriers])]]
    codes = np.full(len(keys), -1, np.int32)
    codes[np.searchsorted(keys, found["gene_key"])] = found["code"]
    return pack(texts.tolist()), codes


def _upper_halves(lengths: np.ndarray) -> np.ndarray:
    """The upper 16 bits of a 32-bit float, rounded, give it to within 0.4%."""
    return (np.abs(lengths).astype(np.float32).view(np.uint32) + 0x8000) >> 16
