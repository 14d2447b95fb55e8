"""What every annotation reader gives. Coordinates are 0-based and half-open."""

from array import array
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

FORWARD, REVERSE = 1, -1
UNKNOWN_PHASE = -1
UNREADABLE_CODE = 0
STRANDS = {"+": FORWARD, "-": REVERSE, ".": None, "?": None, "": None}
_GENE_BYTES, _CODING_BYTES = 600, 300

Span = tuple[int, int]
Piece = tuple[int, int, int, int]  # start, end, strand, phase


@dataclass(slots=True)
class Coding:
    """One coding sequence. Its pieces lie flat in one array, since a mammal has a million of them."""

    transcript: str
    genetic_code: int | None = None
    is_ordered: bool = False  # whether the pieces are known to be in the order of translation
    numbers: "array[int]" = field(default_factory=lambda: array("q"))

    def add(self, start: int, end: int, strand: int | None, phase: int = UNKNOWN_PHASE) -> None:
        self.numbers.extend((start, end, strand or FORWARD, phase))

    def pieces(self) -> Iterator[Piece]:
        numbers = iter(self.numbers)
        return zip(numbers, numbers, numbers, numbers, strict=True)


@dataclass(slots=True)
class Gene:
    gene_id: str
    sequence: str
    start: int
    end: int
    strand: int | None
    name: str | None = None
    biotype: str | None = None
    description: str | None = None
    codings: list[Coding] = field(default_factory=list)
    parts: tuple[Span, ...] = ()  # of a gene given in several, which may lie either side of an origin

    def cover(self, start: int, end: int) -> None:
        self.start, self.end = min(self.start, start), max(self.end, end)

    def add_part(self, start: int, end: int) -> None:
        self.parts = (*(self.parts or [(self.start, self.end)]), (start, end))
        self.cover(start, end)

    def absorb(self, other: "Gene") -> None:
        self.cover(other.start, other.end)
        self.codings += other.codings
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
    # What the file itself says of its sequences.
    lengths: dict[str, int] = field(default_factory=dict)
    circular: set[str] = field(default_factory=set)
    patches: set[str] = field(default_factory=set)

    def memory(self) -> int:
        """Roughly the bytes that it holds."""
        codings = (coding for gene in self.genes for coding in gene.codings)
        return _GENE_BYTES * len(self.genes) + sum(_CODING_BYTES + 8 * len(c.numbers) for c in codings)


def genetic_code(text: str | None) -> int | None:
    if text is None:
        return None
    return int(text) if text.isdecimal() and len(text) < 4 else UNREADABLE_CODE


def examples(names: Iterable[str], most: int = 3) -> str:
    distinct = list(dict.fromkeys(names))
    return ", ".join(distinct[:most]) + (", ..." if len(distinct) > most else "")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
