"""Merge the GFF3s of several lifts to one assembly, and give the genes the ids of its own."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple

from orthoduck.exports.lifted.escaping import escape_value
from orthoduck.parameters.pangenome import BARE_ASSEMBLIES

PLACEHOLDER = "ORTHODUCKBARE"  # the prefix of every lift, so that its result holds for a genome of any name
_BIN = 1 << 13  # bases
_MIN_DIGITS = 5
_NUMBER = re.compile(r"(\d+)")


class _Span(NamedTuple):
    sequence: str
    start: int
    end: int


@dataclass(eq=False)
class LiftedGene:
    """The rows of one gene, as `lift` wrote them."""

    donor: str
    gene_id: str
    extent: _Span
    rows: list[str]
    spans: list[_Span]  # the coding bases of all its isoforms; for want of any, its exons
    is_coding: bool
    is_rna: bool
    is_sound: bool

    @property
    def length(self) -> int:
        return sum(span.end - span.start for span in self.spans)

    def overlap(self, other: "LiftedGene") -> int:
        return sum(
            max(0, min(one.end, two.end) - max(one.start, two.start))
            for one in self.spans
            for two in other.spans
            if one.sequence == two.sequence
        )


class MergedGenes:
    def __init__(self) -> None:
        self._lengths: dict[str, int] = {}  # the sequences go by their names as GFF3 writes them
        self._circles: dict[str, str] = {}  # the row of each
        self._genes: dict[LiftedGene, None] = {}
        self._in_bin: dict[tuple[str, int], list[LiftedGene]] = defaultdict(list)

    def add(self, donor: str, gff3: str) -> None:
        """A gene is added where none lies. A sound one may replace faulty ones, or one that is shorter.

        The genes of one donor do not compete, since its annotation may have them overlap.
        """
        added, replaced = [], []
        for gene in self._read(donor, gff3):
            rivals = self._rivals(gene)
            if not rivals or _replaces(gene, rivals):
                added.append(gene)
                replaced += rivals
        for gene in replaced:
            self._genes.pop(gene, None)
        for gene in added:
            self._genes[gene] = None
            for place in _bins(gene):
                self._in_bin[place].append(gene)

    @property
    def donors(self) -> tuple[str, ...]:
        """Those of which a gene was kept, in the order in which they were added."""
        return tuple(dict.fromkeys(gene.donor for gene in self._genes))

    @property
    def coding_genes(self) -> int:
        return sum(gene.is_coding for gene in self._genes)

    def gff3(self, prefix: str) -> str:
        """All after the line of the version. The order of the assembly's records changes no id."""
        rank = dict(zip(sorted(self._lengths, key=_natural_order), count()))
        genes = sorted(self._genes, key=lambda gene: (rank[gene.extent.sequence], *gene.extent[1:]))
        lines = [f"##sequence-region {name} 1 {self._lengths[name]}" for name in rank]
        lines += [self._circles[name] for name in rank if name in self._circles]
        digits = max(_MIN_DIGITS, len(str(len(genes))))
        for number, gene in enumerate(genes, start=1):
            origin = f";lifted_from_genome={escape_value(gene.donor)}"
            for row in gene.rows:
                renamed = row.replace(gene.gene_id, f"{prefix}_{number:0{digits}}").replace(
                    PLACEHOLDER, prefix
                )
                lines.append(renamed + origin if _is_gene_row(row) else renamed)
        return "\n".join(lines) + "\n"

    def _read(self, donor: str, gff3: str) -> Iterator[LiftedGene]:
        rows_by_gene: dict[str, list[str]] = {}
        rows: list[str] = []
        for line in gff3.split("\n"):
            if line.startswith("##sequence-region"):
                _, name, _, length = line.split(" ")
                self._lengths[name] = int(length)
            elif line.endswith("\tIs_circular=true"):
                self._circles[line.partition("\t")[0]] = line
            elif line and not line.startswith("#"):
                if _is_gene_row(line):  # a trans-spliced gene has several
                    rows = rows_by_gene.setdefault(_attributes(line)["ID"], [])
                rows.append(line)
        for gene_id, rows in rows_by_gene.items():
            yield _gene_of_rows(donor, gene_id, rows, self._lengths)

    def _rivals(self, gene: LiftedGene) -> list[LiftedGene]:
        """On either strand, since a gene finder's false ORFs mostly lie opposite real genes."""
        near = dict.fromkeys(other for place in _bins(gene) for other in self._in_bin.get(place, ()))
        return [
            other
            for other in near
            if other in self._genes
            and not (other.is_rna and gene.is_coding)
            and gene.overlap(other) > BARE_ASSEMBLIES.max_overlap * min(gene.length, other.length)
        ]


def locus_tag_prefix(genome: str) -> str:
    """Letters and digits, a letter first."""
    prefix = re.sub(r"[^A-Za-z0-9]", "", genome)
    return prefix if prefix[:1].isalpha() else f"G{prefix}"


def _replaces(gene: LiftedGene, rivals: list[LiftedGene]) -> bool:
    if not gene.is_sound or (not gene.is_coding and any(rival.is_coding for rival in rivals)):
        return False
    about_as_long = BARE_ASSEMBLIES.min_replacing_length
    if not any(rival.is_sound for rival in rivals):
        # A donor's gene that is itself a fragment may be intact, and must not hide a pseudogene.
        return all(gene.length >= about_as_long * rival.length for rival in rivals)
    # The earlier model may lack an exon or start late. Over two genes, this one may be a false fusion.
    return gene.is_coding and len(rivals) == 1 and rivals[0].length < about_as_long * gene.length


def _gene_of_rows(donor: str, gene_id: str, rows: list[str], lengths: Mapping[str, int]) -> LiftedGene:
    of_type: dict[str, list[_Span]] = defaultdict(list)
    for row in rows:
        sequence, _, kind, start, end, _ = row.split("\t", 5)
        of_type[kind].append(_Span(sequence, int(start) - 1, int(end)))
    own_spans = next(iter(of_type.values()))
    verdict = _attributes(rows[0])
    is_coding, is_pseudo = "CDS" in of_type, "pseudo" in verdict or "pseudogene" in of_type
    has_whole_cds = any("\tCDS\t" in row and _is_whole_cds(_attributes(row)) for row in rows)
    return LiftedGene(
        donor,
        gene_id,
        own_spans[0],
        rows,
        _union(of_type.get("CDS") or of_type.get("exon") or own_spans, lengths),
        is_coding,
        is_rna=not is_coding and not is_pseudo,
        is_sound=verdict["status"] == "intact" and not is_pseudo and (has_whole_cds or not is_coding),
    )


def _is_gene_row(row: str) -> bool:
    """No value holds a semicolon or a tab."""
    return ";Parent=" not in row and "\tParent=" not in row


def _is_whole_cds(attributes: Mapping[str, str]) -> bool:
    return "pseudo" not in attributes and "partial" not in attributes


def _attributes(row: str) -> dict[str, str]:
    return dict(pair.split("=", 1) for pair in row.rpartition("\t")[2].split(";"))


def _union(spans: list[_Span], lengths: Mapping[str, int]) -> list[_Span]:
    """Disjoint, and cut at the origin of a circle."""
    pieces = []
    for sequence, start, end in spans:
        length = lengths[sequence]
        if start < length:
            pieces.append(_Span(sequence, start, min(end, length)))
        if end > length:
            pieces.append(_Span(sequence, max(start - length, 0), end - length))
    union: list[_Span] = []
    for piece in sorted(pieces):
        if union and union[-1].sequence == piece.sequence and piece.start <= union[-1].end:
            union[-1] = union[-1]._replace(end=max(union[-1].end, piece.end))
        else:
            union.append(piece)
    return union


def _bins(gene: LiftedGene) -> list[tuple[str, int]]:
    bins = (
        (span.sequence, number)
        for span in gene.spans
        for number in range(span.start // _BIN, span.end // _BIN + 1)
    )
    return list(dict.fromkeys(bins))


def _natural_order(name: str) -> tuple[list[str | int], str]:
    """contig2 comes before contig10."""
    return [int(part) if index % 2 else part for index, part in enumerate(_NUMBER.split(name))], name
