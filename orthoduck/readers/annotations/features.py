"""Flat features: all that a reader makes of its format. `gene_building` makes genes of them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from orthoduck.readers.annotations.records import FORWARD, NO_ATTRIBUTES, Attributes, Gene, Part

# The roles that a feature can play. Those from CDS on are the pieces of a transcript.
GENE, TRANSCRIPT, CONTAINER, OTHER, RECODED, CDS, STOP, EXON, UTR = range(9)
UTR_TYPES = ("UTR", "five_prime_UTR", "three_prime_UTR", "five_prime_utr", "three_prime_utr", "5UTR", "3UTR")
STATED_BIOTYPE_KEYS = ("gene_biotype", "gene_type", "biotype")
BIOTYPE_KEYS = (*STATED_BIOTYPE_KEYS, "pseudo", "pseudogene", "ncRNA_class", "gbkey")
_ROLES = {
    **dict.fromkeys(("gene", "pseudogene"), GENE),
    **dict.fromkeys(("region", "source", "chromosome", "contig", "scaffold", "supercontig"), CONTAINER),
    "operon": CONTAINER,
    **dict.fromkeys(("selenocysteine", "stop_codon_redefined_as_selenocysteine"), RECODED),
    # AUGUSTUS and other gene finders name a coding exon by its place in the gene.
    **dict.fromkeys(("cds", "initial", "first", "internal", "terminal", "single"), CDS),
    "stop_codon": STOP,
    **dict.fromkeys(("exon", "pseudogenic_exon", "noncoding_exon"), EXON),
    **dict.fromkeys(map(str.lower, UTR_TYPES), UTR),
}
TYPE_OF_ACCESSION = {
    f"SO:{number:07}": kind
    for number, kind in {
        1: "region",
        104: "polypeptide",
        111: "transposable_element_gene",
        147: "exon",
        148: "supercontig",
        149: "contig",
        178: "operon",
        185: "primary_transcript",
        234: "mRNA",
        252: "rRNA",
        253: "tRNA",
        274: "snRNA",
        275: "snoRNA",
        276: "miRNA",
        316: "CDS",
        319: "stop_codon",
        336: "pseudogene",
        340: "chromosome",
        507: "pseudogenic_exon",
        516: "pseudogenic_transcript",
        584: "tmRNA",
        655: "ncRNA",
        673: "transcript",
        704: "gene",
        885: "stop_codon_redefined_as_selenocysteine",
        1217: "protein_coding_gene",
        1263: "ncRNA_gene",
        1877: "lnc_RNA",
    }.items()
}


@dataclass(slots=True, eq=False)
class Feature:
    """A row of an annotation, or several rows that differ only in their places."""

    line: int
    sequence: str
    source: str
    type: str
    role: int
    start: int
    end: int
    strand: int | None
    parts: list[Part]  # may be empty if there is just one
    fields: dict[str, str]  # the attributes that tell what it is, under GFF3's names
    attributes: Attributes  # all of them, if the annotation is read whole
    id: str | None = None
    parents: Sequence[str] = ()
    gene_id: str | None = None  # in formats where every row names its gene
    above: Sequence["Feature"] = ()  # its parents, once they are found; a reader may know them already
    is_ordered: bool = False  # its parts are all of it, in the order of transcription
    is_implied: bool = False  # a transcript that only the rows of its pieces show

    def pieces(self) -> list[Part]:
        return self.parts or [Part(self.sequence, self.start, self.end, self.strand or FORWARD)]

    def implied_transcript(self, name: str | None) -> "Feature":
        """That of a piece which has none."""
        place = self.start, self.end, self.strand
        transcript = Feature(
            self.line,
            self.sequence,
            self.source,
            self.type,
            TRANSCRIPT,
            *place,
            [],
            self.fields,
            NO_ATTRIBUTES,
        )
        transcript.id, transcript.gene_id, transcript.above = name, self.gene_id, self.above
        transcript.is_ordered, transcript.is_implied = self.is_ordered, True
        return transcript

    def first_of(self, *keys: str) -> str | None:
        for key in keys:
            if value := self.fields.get(key):
                return value
        return None

    def holds(self, other: "Feature") -> bool:
        is_opposite = self.strand and other.strand and self.strand != other.strand
        return self.start <= other.start and other.end <= self.end and not is_opposite

    def cover(self, other: "Feature") -> None:
        self.start, self.end = min(self.start, other.start), max(self.end, other.end)

    @property
    def place(self) -> str:
        return f"{self.sequence}:{self.start + 1}-{self.end}"

    @property
    def is_trans_spliced(self) -> bool:
        return "trans-splicing" in self.fields.get("exception", "") or "trans_splicing" in self.fields


class FileContent(NamedTuple):
    """What a reader gives: features, and the genes that it could make without them, in the file's order."""

    features: list[Feature]
    genes: Sequence[Gene] = ()
    gene_lines: Sequence[int] = ()
    cds_lines: Sequence[int] = ()  # where the CDSs of those genes are listed


@lru_cache(maxsize=1024)
def role_of(kind: str) -> int:
    if kind.lower() in _ROLES:
        return _ROLES[kind.lower()]
    if kind.endswith("_gene"):
        return GENE
    return TRANSCRIPT if kind.lower().endswith(("rna", "transcript", "_gene_segment")) else OTHER


@lru_cache(maxsize=1024)
def biotype_of_type(kind: str) -> str | None:
    """The biotype that a feature's type implies, for files that state none."""
    if kind.startswith("pseudogen"):
        return "pseudogene"
    kind = kind.removesuffix("_gene")
    if kind == "protein_coding" or (kind.endswith("RNA") and kind != "mRNA"):
        return kind.replace("lnc_RNA", "lncRNA")
    return None


def biotype_of(feature: Feature) -> str | None:
    return biotype_by(feature.type, feature.fields)


def biotype_by(kind: str, fields: Mapping[str, str]) -> str | None:
    """It reads only the BIOTYPE_KEYS."""
    if stated := fields.get("gene_biotype") or fields.get("gene_type") or fields.get("biotype"):
        return stated
    if "pseudo" in fields or "pseudogene" in fields:
        return "pseudogene"
    if fields.get("ncRNA_class", "other") != "other":
        return fields["ncRNA_class"]
    return biotype_of_type(kind) or biotype_of_type(fields.get("gbkey", ""))
