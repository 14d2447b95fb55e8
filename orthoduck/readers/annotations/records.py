"""The one model of a gene, which every annotation is read into. Coordinates are 0-based and half-open.

The parts of a CDS and the exons of a transcript are sequences that nobody changes in place. Those of a usual
gene are *packed*: rows of numbers, which become objects only when they are looked at one by one. The module
`packed` gives them as columns.
"""

import struct
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar

from orthoduck.readers.annotations.attributes import ColumnAttributes

FORWARD, REVERSE = 1, -1
UNKNOWN_PHASE = -1
UNREADABLE_CODE = 0
STRANDS = {"+": FORWARD, "-": REVERSE, ".": None, "?": None, "": None}
_GENE_BYTES, _CDS_BYTES, _PART_BYTES = 600, 500, 150
INTERVAL = struct.Struct("4q")  # a packed row: start, end, strand, and a part's phase or an exon's number

Span = tuple[int, int]
# The source's attributes in their order, decoded. They are kept only where an annotation is read whole.
Attributes = Mapping[str, Sequence[str]]
NO_ATTRIBUTES: Attributes = {}  # shared, and never changed


class Part(NamedTuple):
    """A stretch of a coding sequence or of a gene. The phase is the bases before its first whole codon."""

    sequence: str
    start: int
    end: int
    strand: int
    phase: int = UNKNOWN_PHASE


class Exon(NamedTuple):
    sequence: str
    start: int
    end: int
    strand: int
    exon_id: str | None = None
    attributes: Attributes = NO_ATTRIBUTES


_Located = TypeVar("_Located", Part, Exon)


class _Packed(Sequence[_Located]):
    """They lie on one strand within their gene, in the order of transcription, and do not overlap."""

    __slots__ = ("rows", "sequence")
    rows: bytes
    sequence: str

    def __len__(self) -> int:
        return len(self.rows) // INTERVAL.size

    @property
    def strand(self) -> int:
        return INTERVAL.unpack_from(self.rows)[2]

    def __getitem__(self, index: Any) -> Any:
        return list(self)[index]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and list(self) == list(other)

    def __repr__(self) -> str:
        return repr(list(self))


class PackedParts(_Packed[Part]):
    __slots__ = ("length",)

    def __init__(self, sequence: str, rows: bytes, length: int) -> None:
        self.sequence, self.rows, self.length = sequence, rows, length

    def __iter__(self) -> Iterator[Part]:
        return iter([Part(self.sequence, *row) for row in INTERVAL.iter_unpack(self.rows)])

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return list(self)[index]
        return Part(self.sequence, *INTERVAL.unpack_from(self.rows, INTERVAL.size * range(len(self))[index]))


class ExonLabels(NamedTuple):
    """What GFF3's last column says of the exons of one transcript. Tabs part the exons in each text."""

    ids: str
    columns: str  # without an opening ID; empty where an exon repeats that of the one before
    open_with_id: bool

    def all_columns(self) -> list[str]:
        columns = self.columns.split("\t")
        for number, column in enumerate(columns):
            columns[number] = column or columns[number - 1]
        return columns


class PackedExons(_Packed[Exon]):
    __slots__ = ("labels",)

    def __init__(self, sequence: str, rows: bytes, labels: ExonLabels) -> None:
        self.sequence, self.rows, self.labels = sequence, rows, labels

    def of_each(self, labels: list[str]) -> list[str]:
        """A lifted transcript may lack some of the exons that are labelled, or have one twice."""
        return [labels[number] for number in memoryview(self.rows).cast("q")[3::4]]

    def __iter__(self) -> Iterator[Exon]:
        ids, columns = self.labels.ids.split("\t"), self.labels.all_columns()
        for start, end, strand, number in INTERVAL.iter_unpack(self.rows):
            opening = f"ID={ids[number]};" if self.labels.open_with_id else ""
            attributes = ColumnAttributes(opening + columns[number], is_gtf=False)
            yield Exon(self.sequence, start, end, strand, ids[number] or None, attributes)


class Recoding(NamedTuple):
    """A codon that the genetic code does not explain. The amino acid is INSDC's: Sec, Trp, TERM, OTHER."""

    sequence: str
    start: int
    end: int
    strand: int
    amino_acid: str


@dataclass(slots=True)
class Cds:
    """One coding sequence. Its parts are in the order of translation, and include the stop codon.

    Once fitted, every part has a phase, and a part across the origin of a circle is cut in two.
    """

    label: str  # unique in its gene
    parts: Sequence[Part] = field(default_factory=list)
    cds_id: str | None = None
    protein_id: str | None = None
    genetic_code: int | None = None
    transl_except: tuple[Recoding, ...] = ()
    is_phased: bool = True  # if not, the phases assume a whole first codon until `translate` settles them
    is_ordered: bool = False  # whether the source gives the order of the parts; if not, their places do
    attributes: Attributes = field(default_factory=lambda: NO_ATTRIBUTES)

    @property
    def length(self) -> int:
        if isinstance(self.parts, PackedParts):
            return self.parts.length
        return sum(part[2] - part[1] for part in self.parts)

    def with_parts(self, parts: Sequence[Part], transl_except: Iterable[Recoding] = ()) -> "Cds":
        """The same CDS somewhere else."""
        return Cds(
            self.label,
            parts,
            self.cds_id,
            self.protein_id,
            self.genetic_code,
            tuple(transl_except),
            self.is_phased,
            self.is_ordered,
            self.attributes,
        )

    def start_at(self, phase: int) -> None:
        """Give the first part this phase, and the others those that follow from it."""
        parts = []
        for sequence, start, end, strand, _ in self.parts:
            parts.append(Part(sequence, start, end, strand, phase))
            phase = (phase - (end - start)) % 3
        self.parts = parts

    def recoded(self) -> list[tuple[int, str]]:
        """Each codon of `transl_except` that it reads: the bases before it, and its amino acid."""
        found, before = {}, 0
        for part in self.parts if self.transl_except else ():
            for codon in self.transl_except:
                first = codon.end - 1 if part.strand == REVERSE else codon.start
                if codon.sequence == part.sequence and part.start <= first < part.end:
                    inside = part.end - 1 - first if part.strand == REVERSE else first - part.start
                    if (before + inside - self.parts[0].phase) % 3 == 0 or not self.is_phased:
                        found[codon] = before + inside, codon.amino_acid
            before += part.end - part.start
        return list(found.values())


@dataclass(slots=True)
class Transcript:
    transcript_id: str | None  # None where a CDS hangs directly on its gene
    type: str
    start: int
    end: int
    cdss: list[Cds] = field(default_factory=list)
    exons: Sequence[Exon] = ()  # in the order of transcription; kept only where an annotation is read whole
    attributes: Attributes = field(default_factory=lambda: NO_ATTRIBUTES)


@dataclass(slots=True)
class Gene:
    """Across the origin of a circle, its end lies beyond the sequence's length."""

    gene_id: str
    sequence: str
    start: int
    end: int
    strand: int | None
    name: str | None = None
    biotype: str | None = None
    description: str | None = None
    transcripts: list[Transcript] = field(default_factory=list)
    parts: tuple[Part, ...] = ()  # of a gene given in several, such as a trans-spliced one
    aliases: tuple[str, ...] = ()  # the ids of its transcripts, coding sequences and proteins
    synonyms: tuple[str | None, ...] = field(default=(), repr=False, compare=False)  # less sure; not stored
    type: str = "gene"
    source: str = "."
    attributes: Attributes = field(default_factory=lambda: NO_ATTRIBUTES)
    stated_flaw: str | None = None  # "pseudogene", "partial", or the cause by which `lift` found it broken

    @property
    def cdss(self) -> list[Cds]:
        """Not to be changed."""
        if len(self.transcripts) == 1:
            return self.transcripts[0].cdss
        cdss: list[Cds] = []
        for transcript in self.transcripts:
            cdss += transcript.cdss
        return cdss

    @property
    def longest_cds(self) -> Cds | None:
        """The one that stands for the gene as its protein."""
        cdss = self.cdss
        if len(cdss) < 2:
            return cdss[0] if cdss else None
        return min(cdss, key=lambda cds: (-cds.length, cds.label))

    @property
    def spans(self) -> list[tuple[str, int, int]]:
        """What it really covers: not the DNA between the parts of a trans-spliced gene."""
        return [part[:3] for part in self.parts] or [(self.sequence, self.start, self.end)]

    def cover(self, start: int, end: int) -> None:
        self.start, self.end = min(self.start, start), max(self.end, end)

    def absorb(self, other: "Gene") -> None:
        if self.stated_flaw != other.stated_flaw and other.cdss and not (self.cdss and other.stated_flaw):
            self.stated_flaw = other.stated_flaw  # one sound CDS makes a sound gene
        self.cover(other.start, other.end)
        self.transcripts += other.transcripts
        self.aliases += other.aliases
        self.synonyms += other.synonyms
        self.name = self.name or other.name
        self.biotype = self.biotype or other.biotype
        self.description = self.description or other.description


@dataclass
class Annotation:
    path: str
    format: str = ""
    sha256: str = ""
    biotypes: tuple[str, ...] = ()
    genes: list[Gene] = field(default_factory=list)
    left_out: Counter[tuple[str, str]] = field(default_factory=Counter)  # by what, and why
    other_types: Counter[str] = field(
        default_factory=Counter
    )  # of the features of no gene model, if read whole
    # What the file itself says of its sequences.
    lengths: dict[str, int] = field(default_factory=dict)
    least_lengths: dict[str, int] = field(default_factory=dict)
    circular: set[str] = field(default_factory=set)
    patches: set[str] = field(default_factory=set)

    def memory(self) -> int:
        """Roughly the bytes that it holds."""
        sizes = (len(cds.parts) for gene in self.genes for cds in gene.cdss)
        return _GENE_BYTES * len(self.genes) + sum(_CDS_BYTES + _PART_BYTES * size for size in sizes)


def genetic_code(text: str | None) -> int | None:
    if text is None:
        return None
    return int(text) if text.isdecimal() and len(text) < 4 else UNREADABLE_CODE


def examples(names: Iterable[str], most: int = 3) -> str:
    distinct = list(dict.fromkeys(names))
    return ", ".join(distinct[:most]) + (", ..." if len(distinct) > most else "")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
