"""The names of the files in the output folder, and the writing of all but the database and the report."""

import logging
from collections.abc import Callable
from pathlib import Path

from orthoduck.database.steps import Database
from orthoduck.exports.groups import orthoxml, tables, trees
from orthoduck.exports.groups.forest import read_forests
from orthoduck.exports.groups.genes import GeneList
from orthoduck.exports.groups.matrix import read_matrix_notes, write_matrices
from orthoduck.exports.groups.single_copy import write_single_copy

_TABLES = {
    "orthogroups.tsv": tables.write_orthogroups,
    "orthogroups.GeneCount.tsv": tables.write_gene_counts,
    "orthogroups_UnassignedGenes.tsv": tables.write_unassigned,
    "groups.tsv": tables.write_lineal_groups,
}
_NESTED_XML, _FLAT_XML = "orthogroups.orthoxml", "groups.orthoxml"
REPORT, SPECIES_TREE, GENE_TREES = "report.html", "species_tree.nwk", "gene_trees.tsv"
MATRICES = ("gene_presence_absence.csv", "gene_presence_absence.Rtab")
FILES = (*_TABLES, *MATRICES, _NESTED_XML, _FLAT_XML, REPORT, SPECIES_TREE, GENE_TREES)
FASTA_FOLDER, HIERARCHY_FOLDER = "single_copy", "hierarchical_groups"


def prepare_folder(database: Database, folder: Path, with_fasta: bool) -> Callable[[], None]:
    """Do all that needs the database. Gives the rest of the work, which another thread may do."""
    folder.mkdir()
    genes, forests = GeneList(database), list(read_forests(database))
    hierarchy, notes = tables.read_hierarchy(database), read_matrix_notes(database)
    species = [name for name, _, _ in database.rows("exports/groups/species_nodes")]
    trees.write_species_tree(database, folder / SPECIES_TREE)
    if with_fasta:
        write_single_copy(database, genes.genomes, folder / FASTA_FOLDER)

    def write_the_rest() -> None:
        for name, write in _TABLES.items():
            write(genes, folder / name)
        tables.write_hierarchical_groups(hierarchy, genes, folder / HIERARCHY_FOLDER)
        write_matrices(notes, genes, *(folder / name for name in MATRICES))
        trees.write_gene_trees(forests, species, genes, folder / GENE_TREES)
        nested = (orthoxml.nested_orthogroups(forest, species, genes) for forest in forests)
        flat = orthoxml.flat_lineal_groups(genes)
        orthoxml.write_orthoxml_files(genes, {folder / _NESTED_XML: nested, folder / _FLAT_XML: flat})
        if not (folder / _NESTED_XML).exists():
            logging.getLogger("orthoduck").warning("No gene has an ortholog, so no OrthoXML was written.")

    return write_the_rest
