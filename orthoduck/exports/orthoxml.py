"""Groups of orthologous genes as OrthoXML 0.3, for any number of species."""

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import groupby
from typing import NamedTuple, TextIO
from xml.sax.saxutils import quoteattr

from orthoduck.errors import OrthoduckError
from orthoduck.version import __version__

OPENING = (
    '<?xml version="1.0" encoding="UTF-8"?>\n<orthoXML xmlns="http://orthoXML.org/2011/" version="0.3" '
    f'origin="orthoduck" originVersion="{__version__}">\n'
)
_UNKNOWN_TAXON = 0  # the schema demands a number, and a FASTA file names none
_PLAIN = re.compile(r"[\w.:|-]*", re.ASCII)
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class Group(NamedTuple):
    genes: Sequence[tuple[int, str]]  # the place of its species in the list, from 0, and its id
    score: float | None = None
    properties: Mapping[str, object] | None = None  # one whose value is None is left out
    has_in_paralogs: bool = False  # the genes of a species follow one another, and parted after the species


def write_orthoxml(
    file: TextIO,
    species: Sequence[str],
    groups: Iterable[Group],
    all_genes: Iterable[tuple[int, str, str | None]] = (),
) -> None:
    """Write the groups, numbered from 1. The schema has no room for a species without a gene.

    `all_genes` gives the species, id and protein's id of genes that are listed even if they are in no group.
    """
    groups = list(groups)
    if not groups:
        raise OrthoduckError("There are no orthologs to write, and OrthoXML cannot be empty. Try TSV.")
    protein_of: dict[tuple[int, str], str | None] = {gene: None for group in groups for gene in group.genes}
    for place, gene_id, protein_id in all_genes:
        protein_of[place, gene_id] = protein_of.get((place, gene_id)) or protein_id
    numbers = {
        gene: number for number, gene in enumerate(sorted(protein_of, key=lambda gene: gene[0]), start=1)
    }
    file.write(OPENING)
    for place, own in groupby(numbers, key=lambda gene: gene[0]):
        name = species[place]
        label = name if species.count(name) == 1 else f"{name} ({place + 1})"
        write_species(file, label, [(numbers[gene], gene[1], protein_of[gene]) for gene in own])
    if any(group.score is not None for group in groups):
        definition = '<scoreDef id="score" desc="Strength of the evidence; higher is stronger"/>'
        file.write(f"  <scores>\n    {definition}\n  </scores>\n")
    file.write("  <groups>\n")
    for number, group in enumerate(groups, start=1):
        file.write(f'    <orthologGroup id="{number}">\n')
        if group.score is not None:
            file.write(f'      <score id="score" value="{_decimal(group.score)}"/>\n')
        for name, value in (group.properties or {}).items():
            if value is not None:
                file.write(f"      <property name={quoted(name)} value={quoted(value)}/>\n")
        for _, genes_of_species in groupby(group.genes, key=lambda gene: gene[0]):
            _write_members(file, [numbers[gene] for gene in genes_of_species], group.has_in_paralogs)
        file.write("    </orthologGroup>\n")
    file.write("  </groups>\n</orthoXML>\n")


def _write_members(file: TextIO, numbers: list[int], are_paralogs: bool) -> None:
    lines = [f'<geneRef id="{number}"/>' for number in numbers]
    if are_paralogs and len(lines) > 1:
        lines = ["<paralogGroup>", *(f"  {line}" for line in lines), "</paralogGroup>"]
    file.writelines(f"      {line}\n" for line in lines)


def write_species(file: TextIO, name: str, genes: list[tuple[int, str, str | None]]) -> None:
    file.write(f'  <species name={quoted(name)} NCBITaxId="{_UNKNOWN_TAXON}">\n')
    file.write(f'    <database name={quoted(name)} version="unknown">\n      <genes>\n')
    are_plain = _PLAIN.fullmatch(
        "".join([f"{gene_id}{protein_id or ''}" for _, gene_id, protein_id in genes])
    )
    quote = '"{}"'.format if are_plain else quoted  # one look at all the ids spares a look at each
    lines = []
    for number, gene_id, protein_id in genes:
        protein = f" protId={quote(protein_id)}" if protein_id else ""
        lines.append(f'        <gene id="{number}" geneId={quote(gene_id)}{protein}/>\n')
    file.write("".join(lines))
    file.write("      </genes>\n    </database>\n  </species>\n")


def _decimal(number: float) -> str:
    """XML's decimals have no exponent."""
    return f"{number:.6f}".rstrip("0").rstrip(".")


def quoted(value: object) -> str:
    text = str(value).lower() if isinstance(value, bool) else str(value)
    if _PLAIN.fullmatch(text):
        return f'"{text}"'
    return quoteattr(_NOT_IN_XML.sub(lambda found: found[0].encode("unicode_escape").decode(), text))
