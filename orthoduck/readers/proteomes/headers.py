"""What the header of a protein says: its other ids, its gene, and the gene's name."""

import re
from typing import NamedTuple

from orthoduck.readers.proteomes.protein_file import Protein

_PROTEIN_FIELDS = ("protein_id", "transcript", "transcript_id", "ID", "pacid", "OriID", "mRNA")
_GENE_FIELDS = (
    *("locus_tag", "GeneID", "gene_id", "geneID", "geneId", "geneid", "Gene_ID", "gene_ID", "gene"),
    *("OriGeneID", "Gene", "locus", "parent", "Parent"),
)
_NO_VALUE = ("na", "n/a", "nan", "none", "null", "unknown", "-", ".")
_KEYS = "|".join((*_PROTEIN_FIELDS, *_GENE_FIELDS, "GN", "OX"))
# Only Ensembl and NCBI use a colon, and a description may have one after any word.
_COLON_KEYS = "gene_symbol|gene_id|gene|transcript_id|transcript|GeneID|locus_tag"
_FIELD = re.compile(
    rf"""(?x) (?<![^\s\[;|,=])
    ( (?:{_KEYS})(?==) | (?:{_COLON_KEYS})(?=[:=]) | (?:gene|transcript)_id(?=\ ") )  # the last as in GTF
    [:=\ ] "? ( (?:(?!\|\w+=)[^\s\];,"])+ )"""
)
_PRODUCT = re.compile(r"\| gene_product=(.*?)(?: \||$)|\[protein=(.*?)\](?: \[|$)")  # VEuPathDB; NCBI
_UNIPROT = re.compile(r"(?:sp|tr)\|([A-Z0-9]{6,10})(?:-\d+)?\|")
_UNIPROT_ISOFORM = re.compile(r"Isoform of ([A-Z0-9]{6,10}),")
_GENCODE_GENE = re.compile(r"(?:^(?=.*\|)|\|)(ENS[A-Z]*G\d{11}[^|]*)")
_ENSEMBL_PLACE = re.compile(r"pep\S* \w+:[^:\s]+:([^:\s]+):\d+:\d+:")
_PLACE = re.compile(r".+:\d+[:-]\d+:[+-]")  # BGI's files give one as the locus
_ISOFORM_LABEL = re.compile(r",? isoform (\S+)")
_PRODIGAL = re.compile(r"# (\d{1,15}) # (\d{1,15}) # -?1 #")
_TRINITY_GENE = re.compile(r"(?:^|::)([^:]*c\d+_g\d+(?=_i\d)|[^:]*comp\d+_c\d+(?=_seq\d))")
_TRANSDECODER_GENE = re.compile(r"(\S+?)~~")
# TransDecoder's names for a reading frame of a transcript, from the newest to the oldest.
_READING_FRAME = re.compile(r"(.+)\.p\d+|.+?::(.+)::g\.\d+::m\.\d+|(.+)\|m\.\d+")
# Endings that as a rule number the isoforms of a gene. A plain .1 or -A as often tells genes apart.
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
    name: str
    ids: tuple[str, ...]  # of the protein and its transcript, the surest first
    gene_ids: tuple[str, ...] = ()  # the first is shared by all the gene's isoforms
    symbol: str | None = None
    description: str | None = None
    sequence: str = ""
    locus: tuple[str, int, int] | None = None  # Prodigal's sequence, start and end
    states_gene: bool = False  # in a field, and not by a guess from the name
    # The rest only proposes isoforms.
    stem: str | None = None  # the name without an ending that numbers isoforms
    assembled_gene: str | None = None  # of a transcript assembler; it may hold unrelated reading frames
    transcript: str | None = None  # of which the protein is one reading frame
    family: str | None = None  # a title or symbol, which paralogs may have too
    label: str | None = None  # two proteins of a family with the same label are two genes


def read_header(protein: Protein) -> Header:
    name, text, _ = protein
    if not text and name.isalnum():
        return Header(name, (name,))
    fields = _fields(name, text)
    # In NCBI's brackets the gene is a symbol, which the copies of a transposase share.
    symbol = fields.pop("gene", None) if "[gene=" in text else fields.get("gene_symbol") or fields.get("GN")
    gene_ids = [fields[key] for key in _GENE_FIELDS if key in fields and not _PLACE.fullmatch(fields[key])]
    if text.startswith("evm.TU."):  # EVidenceModeler
        gene_ids.append(text.split()[0])
    place = _ENSEMBL_PLACE.match(text)
    description = text.partition(" description:")[2] if place else text.partition(" OS=")[0]
    if product := _PRODUCT.search(text):
        description = product[1] or product[2]
    frame = _READING_FRAME.fullmatch(name)
    header = Header(
        name,
        _ids(name, text, fields),
        tuple(gene_ids),
        symbol,
        description or None,
        sequence=place[1] if place else "",
        states_gene=bool(gene_ids),
        transcript=frame[frame.lastindex or 0] if frame else None,
    )
    if span := _PRODIGAL.match(text):
        return header._replace(locus=(name.rpartition("_")[0], int(span[1]) - 1, int(span[2])))
    return _with_proposed_gene(header, text, fields.get("OX"))


def _fields(name: str, text: str) -> dict[str, str]:
    """The first value of each key."""
    searched = text.partition(" description:")[0]
    if "=" in name:
        searched = f"{name} {searched}"
    pairs = reversed(_FIELD.findall(searched))
    return {key: value for key, value in pairs if value.lower() not in _NO_VALUE}


def _ids(name: str, text: str, fields: dict[str, str]) -> tuple[str, ...]:
    stated = [fields[key] for key in _PROTEIN_FIELDS if key in fields]
    # Prodigal's name has the contig's name and its ID the contig's rank, so one may be another gene's ID.
    ids = [*stated, name] if _PRODIGAL.match(text) else [name, *stated]
    if "|" in name:
        parts = [part for part in name.split("|") if part and not (part.isalpha() and len(part) <= 3)]
        ids += sorted(parts, key=str.isdecimal)  # a number may be a length, a taxon or another kind of id
    ids += [pattern.sub(ending, name) for pattern, ending in _AS_TRANSCRIPT]
    return tuple(dict.fromkeys(ids))


def _with_proposed_gene(header: Header, text: str, taxon: str | None) -> Header:
    """Add what the name and the title suggest of the gene."""
    name = header.name
    if accession := _UNIPROT.match(name):
        entry = (_UNIPROT_ISOFORM.match(text) or accession)[1]
        return header._replace(
            gene_ids=(*header.gene_ids, entry),
            family=header.symbol and f"{taxon} {header.symbol}",
            label="reviewed" if name.startswith("sp") else None,
        )
    if gene := _GENCODE_GENE.search(name):
        return header._replace(gene_ids=(*header.gene_ids, gene[1]))
    if stem := _stem(name):
        return header._replace(gene_ids=(*header.gene_ids, stem), stem=None if header.states_gene else stem)
    if header.states_gene:
        return header
    if assembled := _TRINITY_GENE.search(name) or _TRANSDECODER_GENE.match(text):
        return header._replace(assembled_gene=assembled[1])
    if isoform := _ISOFORM_LABEL.search(text):
        return header._replace(family=text[: isoform.start()], label=isoform[1])
    return header


def _stem(name: str) -> str | None:
    if locus := _PLANT_LOCUS.fullmatch(name):
        return locus[1]
    ending = _ISOFORM_ENDING.search(name)
    return name[: ending.start()] if ending else None
