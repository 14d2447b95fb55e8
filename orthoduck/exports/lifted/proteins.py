"""Write the proteins of the lifted genes as FASTA."""

from collections.abc import Sequence
from typing import TextIO

from orthoduck.exports.lifted.escaping import escape_name
from orthoduck.exports.lifted.naming import NamedGene, unused_id
from orthoduck.lifting.bases import GenomeBases
from orthoduck.lifting.verdicts.fates import LiftedGene
from orthoduck.lifting.verdicts.status import INTACT, status_of
from orthoduck.proteins.codons import translate
from orthoduck.readers.annotations.records import Cds

_RESIDUES_PER_LINE = 60


def write_proteins(file: TextIO, genes: Sequence[NamedGene], target: GenomeBases) -> None:
    """One for each CDS, named as in the GFF3, with its gene in the header."""
    listed = [(gene, name, cds) for gene in genes for name, cds in gene.proteins()]
    used: set[str] = set()
    proteins = translate([cds for *_, cds in listed], target.gather).letters()
    for (gene, name, cds), residues in zip(listed, proteins, strict=True):
        protein_id, gene_field = escape_name(unused_id(name, used)), escape_name(f"gene={gene.id}")
        file.write(f">{protein_id} {gene_field} {_verdict(gene.finished.lifted, cds)}\n")
        for start in range(0, len(residues), _RESIDUES_PER_LINE):
            file.write(f"{residues[start : start + _RESIDUES_PER_LINE]}\n")


def _verdict(lifted: LiftedGene, cds: Cds) -> str:
    """An intact gene may have an isoform that is not."""
    status = lifted.fate.status
    causes = lifted.cds_causes.get(cds.label)
    if not causes:
        return f"status={status}"
    if status == INTACT:
        status = status_of(causes)
    return f"status={status} cause={','.join(causes)}"
