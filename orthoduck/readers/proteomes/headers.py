"""What the header of a protein says: its other ids, its gene, and the gene's name."""

import re
from typing import NamedTuple

from orthoduck.readers.proteomes.protein_file import Protein

_PROTEIN_FIELDS = ("protein_id", "transcript", "ID", "pacid", "OriID")
_GENE_FIELDS = ("locus_tag", "GeneID", "gene", "OriGeneID", "locus", "parent")
_KEYS = "|".join((*_PROTEIN_FIELDS, *_GENE_FIELDS, "GN", "OX"))
# Only Ensembl and NCBI use a colon, and a description may have one after any word.
_FIELD = re.compile(rf"(?<![^\s\[;|,=])((?:{_KEYS})(?==)|gene_symbol|gene|transcript|GeneID)[:=]([^\s\];,]+)")
_PRODUCT = re.compile(r"\| gene_product=(.*?)(?: \||$)|\[protein=(.*?)\](?: \[|$)")  # VEuPathDB; NCBI
_UNIPROT = re.compile(r"(?:sp|tr)\|([A-Z0-9]{6,10})(?:-\d+)?\|")
_UNIPROT_ISOFORM = re.compile(r"Isoform of ([A-Z0-9]{6,10}),")
_GENCODE_GENE = re.compile(r"(?:^(?=.*\|)|\|)(ENS[A-Z]*G\d{11}[^|]*)")
_ENSEMBL_PLACE = re.compile(r"pep\S* \w+:[^:\s]+:([^:\s]+):\d+:\d+:")
_PLACE = re.compile(r".+:\d+[:-]\d+:[+-]")  # BGI's files give one as the locus
_ISOFORM_LABEL = re.compile(r",? isoform (\S+)")
# Endings that only ever number the isoforms of a gene. A plain .1 or -A may tell genes apart.
_ISOFORM_ENDING = re.compile(
    r"""(?x)(?:
    \.t\d+ | -mRNA-\d+                                  # AUGUSTUS and BRAKER; MAKER
    | (?<=\d) (?: -T\d+ | -[RP][A-Z]{1,2} | _[TP]\d{2,3} )  # funannotate; MAKER and FlyBase; maize
    | (?: -t\d+_\d+ | -[RP][A-Z] | -T\d* | \.\d+ | :mRNA ) -p\d+ | -t\d+_\d+  # VEuPathDB
    | \.\d+\.p                                          # Phytozome
    )$"""
)
_PLANT_LOCUS = re.compile(r"(.*(?:\d|^AT[CM])[Gg]\d{5,}(?:\.\d+)?)\.\d+")  # tomato's has a version
_AS_TRANSCRIPT = (
    (re.compile(r"(?:[.-]p\d*|[.:-](?:pep|protein|Protein|cds))$"), ""),
    (re.compile(r"-P([A-Z]{1,2})$"), r"-R\1"),
    (re.compile(r"_P(\d+)$"), r"_T\1"),
)


class Header(NamedTuple):
    ids: tuple[str, ...]  # of the protein and its transcript, the surest first
    gene_ids: tuple[str, ...] = ()  # the first is shared by all the gene's isoforms
    symbol: str | None = None
    description: str | None = None
    sequence: str = ""
    # Proteins of one family may be isoforms, unless two of them have the same label.
    family: str | None = None
    label: str | None = None
    states_gene: bool = False  # in a field, and not by a guess from the name


def read_header(protein: Protein) -> Header:
    name, text, _ = protein
    if not text and name.isalnum():
        return Header((name,))
    fields = dict(reversed(_FIELD.findall(text.partition(" description:")[0])))
    ids = [name, *(fields[key] for key in _PROTEIN_FIELDS if key in fields)]
    if "|" in name:
        parts = [part for part in name.split("|") if part and not (part.isalpha() and len(part) <= 3)]
        ids += sorted(parts, key=str.isdecimal)  # a number may be a length, a taxon or another kind of id
    ids += [pattern.sub(ending, name) for pattern, ending in _AS_TRANSCRIPT]
    # In NCBI's brackets the gene is a symbol, which the copies of a transposase share.
    symbol = fields.pop("gene", None) if "[gene=" in text else fields.get("gene_symbol") or fields.get("GN")
    gene_ids = [fields[key] for key in _GENE_FIELDS if key in fields and not _PLACE.fullmatch(fields[key])]
    if text.startswith("evm.TU."):  # EVidenceModeler
        gene_ids.append(text.split()[0])
    states_gene = bool(gene_ids)
    family = label = None
    if accession := _UNIPROT.match(name):
        gene_ids.append((_UNIPROT_ISOFORM.match(text) or accession)[1])
        family = symbol and f"{fields.get('OX')} {symbol}"
        label = "reviewed" if name.startswith("sp") else None
    elif gene := _GENCODE_GENE.search(name) or _PLANT_LOCUS.fullmatch(name):
        gene_ids.append(gene[1])
    elif (ending := _ISOFORM_ENDING.search(name)) and ending.start():
        gene_ids.append(name[: ending.start()])
    elif "~~" in (word := text.partition(" ")[0]):  # TransDecoder, whose gene may hold unrelated frames
        family = word.partition("~~")[0]
    elif not gene_ids and (isoform := _ISOFORM_LABEL.search(text)):
        family, label = text[: isoform.start()], isoform[1]
    place = _ENSEMBL_PLACE.match(text)
    description = text.partition(" description:")[2] if place else text.partition(" OS=")[0]
    if product := _PRODUCT.search(text):
        description = product[1] or product[2]
    sequence = place[1] if place else ""
    return Header(
        tuple(dict.fromkeys(ids)),
        tuple(gene_ids),
        symbol,
        description or None,
        sequence,
        family,
        label,
        states_gene,
    )
