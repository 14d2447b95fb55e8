"""The names of the files in the output folder, and the writing of all but the database and the report."""

import logging
from pathlib import Path

from orthoduck.database.steps import Database
from orthoduck.exports.groups import orthoxml, tables, trees
from orthoduck.exports.groups.genes import GeneList
from orthoduck.exports.groups.single_copy import write_single_copy

_TABLES = {
    "orthogroups.tsv": tables.write_orthogroups,
    "orthogroups.GeneCount.tsv": tables.write_gene_counts,
    "orthogroups_UnassignedGenes.tsv": tables.write_unassigned,
    "groups.tsv": tables.write_lineal_groups,
}
_NESTED_XML, _FLAT_XML = "orthogroups.orthoxml", "groups.orthoxml"
REPORT, SPECIES_TREE, GENE_TREES = "report.html", "species_tree.nwk", "gene_trees.tsv"
FILES = (*_TABLES, _NESTED_XML, _FLAT_XML, REPORT, SPECIES_TREE, GENE_TREES)
FASTA_FOLDER, HIERARCHY_FOLDER = "single_copy", "hierarchical_groups"


def write_folder(database: Database, folder: Path, with_fasta: bool) -> None:
    folder.mkdir()
    genes = GeneList(database)
    for name, write in _TABLES.items():
        write(genes, folder / name)
    tables.write_hierarchical_groups(database, genes, folder / HIERARCHY_FOLDER)
    trees.write_species_tree(database, folder / SPECIES_TREE)
    trees.write_gene_trees(database, genes, folder / GENE_TREES)
    orthoxml.write_nested_orthogroups(database, genes, folder / _NESTED_XML)
    orthoxml.write_flat_lineal_groups(genes, folder / _FLAT_XML)
    if not (folder / _NESTED_XML).exists():
        logging.getLogger("orthoduck").warning("No gene has an ortholog, so no OrthoXML was written.")
    if with_fasta:
        write_single_copy(database, folder / FASTA_FOLDER)
