"""Find the genes of an annotation that the header of a protein names."""

import re
from collections.abc import Iterable, Sequence
from functools import cached_property
from urllib.parse import unquote

from orthoduck.parameters.reading import LOCI
from orthoduck.readers.annotations.records import Gene
from orthoduck.readers.proteomes.headers import Header
from orthoduck.readers.references.gene_ids import without_prefix

_VERSION = re.compile(r"\.\d+$")
# Elsewhere Zr.1 and Zr.2 are two genes, so only an accession may have one version here and another there.
_ACCESSION = re.compile(r"(ENS[A-Z]*\d{11}|[A-Z]{2}_\d{6,}|[A-Z]{3}\d{5}(?:\d\d)?)\.\d+")
_RELEASE = re.compile(r"(?:\.[A-Z]\w*\.a\d+)?\.(?:v\d+(?:\.\d+)?|TAIR10|Araport11\.\d+)$")  # of Phytozome
_SUBMITTER = re.compile(r"^gnl\|[^|]+\|")  # in files made for GenBank
Index = dict[str, list[int]]


class Loci:
    """Genes go by their numbers in the annotation. A protein has several where identical copies share it."""

    def __init__(self, genes: Sequence[Gene]) -> None:
        self._genes = genes
        self._by_id = _index((gene.gene_id, number) for number, gene in enumerate(genes))

    def find(self, header: Header, residues: int) -> list[int]:
        """If the header's ids lead to different genes, the protein's length decides."""
        if header.locus and (found := self._by_locus.get(header.locus)):
            return found
        found = self._by_surest_id(header)
        if found and len(header.ids) > 1 and not self._encodes(found, residues):
            others = (self._exact.get(identifier, []) for identifier in header.ids)
            return next((other for other in others if self._encodes(other, residues)), found)
        return found

    def _encodes(self, numbers: list[int], residues: int) -> bool:
        return any(has_cds_of(self._genes[number], residues) for number in numbers)

    def _by_surest_id(self, header: Header) -> list[int]:
        if found := self._by_id.get(header.ids[0]):
            return found
        found = self._first_known(header.ids)
        if len(found) == 1:
            return found
        own = self._first_known(header.gene_ids)
        if not found:
            return own
        own = own or self._named(header.gene_ids)  # the header may tell which of the identical copies it is
        return own if len(own) == 1 and own[0] in found else found

    def find_by_name(self, header: Header) -> list[int]:
        return self._named((*header.gene_ids, *header.ids, header.symbol))

    def _first_known(self, ids: Sequence[str]) -> list[int]:
        for look_up in (self._exact.get, self._spelled_otherwise):
            for identifier in ids:
                if found := look_up(identifier):
                    return found
        return []

    def _named(self, names: Iterable[str | None]) -> list[int]:
        for name in names:
            if name and len(named := self._by_name.get(name, [])) == 1:
                return named
        return []

    def _spelled_otherwise(self, identifier: str) -> list[int] | None:
        if "%" in identifier and (found := self._exact.get(unquote(identifier))):
            return found  # a FASTA name can hold no space, so it may be escaped as in GFF3
        plain = without_prefix(identifier)
        accession = _ACCESSION.fullmatch(plain)
        return (
            self._plain.get(plain)
            or self._plain.get(_VERSION.sub("", plain))
            or self._unversioned.get(accession[1] if accession else plain)
        )

    @cached_property
    def _by_locus(self) -> dict[tuple[str, int, int], list[int]]:
        return {(gene.sequence, gene.start, gene.end): [number] for number, gene in enumerate(self._genes)}

    @cached_property
    def _exact(self) -> Index:
        aliases = ((alias, number) for number, gene in enumerate(self._genes) for alias in gene.aliases)
        return _index(aliases) | self._by_id

    @cached_property
    def _plain(self) -> Index:
        return _index(
            (_RELEASE.sub("", without_prefix(_SUBMITTER.sub("", identifier))), number)
            for identifier, numbers in self._exact.items()
            for number in numbers
        )

    @cached_property
    def _unversioned(self) -> Index:
        """Empty for an id whose versions lie in different genes."""
        index: Index = {}
        for identifier, numbers in self._plain.items():
            stem = _VERSION.sub("", identifier)
            if stem != identifier and index.setdefault(stem, numbers) != numbers:
                index[stem] = []
        return index

    @cached_property
    def _by_name(self) -> Index:
        names = (
            (name, number) for number, gene in enumerate(self._genes) for name in (gene.name, *gene.synonyms)
        )
        # A BED file has one column for both, so its ids may be symbols.
        return self._by_id | _index((name, number) for name, number in names if name)


def has_cds_of(gene: Gene, residues: int) -> bool:
    return any(abs(cds.length // 3 - residues) <= LOCI.length_slack for cds in gene.cdss)


def could_encode(gene: Gene, residues: int) -> bool:
    """A gene without a CDS may be mostly introns, so it sets only an upper limit."""
    codons = [cds.length // 3 for cds in gene.cdss]
    fewest = min(codons, default=0)
    most = max(codons) if codons else sum(end - start for _, start, end in gene.spans) // 3
    ratio, slack = LOCI.max_length_ratio, LOCI.length_slack
    return fewest / ratio - slack <= residues <= most * ratio + slack


def _index(pairs: Iterable[tuple[str, int]]) -> Index:
    index: Index = {}
    for identifier, number in pairs:
        if identifier in index:
            index[identifier].append(number)
        else:
            index[identifier] = [number]
    index |= {name: list(dict.fromkeys(own)) for name, own in index.items() if len(own) > 1}
    return index
