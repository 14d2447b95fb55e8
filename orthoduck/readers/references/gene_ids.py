"""Find the gene of an annotation that an id from elsewhere stands for."""

import re
from collections import Counter
from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

EXACT = "exactly"
BARE = "apart from a prefix or a version suffix"
TRANSCRIPT = "as transcripts or proteins"
ALTERED = "with _ for each colon, comma and bracket, as OrthoFinder writes them"

# What is left must be more than a number, or a column of scores would fit gene_1, gene_2 and so on.
_PREFIX = re.compile(r"(?:gene|transcript|rna|cds|protein)[:_-](?=\d*\D)", re.IGNORECASE)
# Only an accession has a version: in Sbay_1.13 or F52C9.1, the last number tells genes apart.
_VERSION = re.compile(r"(?<=\d{5})\.\d+$")
_ALTERED_BY_ORTHOFINDER = re.compile(r"[:,()]")
_DIGITS = re.compile(r"\d+")


class Match(NamedTuple):
    gene_id: str
    how: str


def without_prefix(identifier: str) -> str:
    prefix = _PREFIX.match(identifier)
    return identifier[prefix.end() :] if prefix else identifier


def bare(identifier: str) -> str:
    return _VERSION.sub("", without_prefix(identifier))


def shape(identifier: str) -> str:
    """What the ids of one source have in common, and a heading has not."""
    return _DIGITS.sub("0", bare(identifier))


class GeneIds:
    """The ids of one genome's genes, and (transcript, gene) pairs. An alias of two genes finds neither."""

    def __init__(self, genes: Iterable[str], transcripts: Iterable[tuple[str, str]] = ()) -> None:
        self._genes = dict.fromkeys(genes)
        self._transcripts = list(transcripts)

    def find(self, identifier: str) -> Match | None:
        if identifier in self._genes:
            return Match(identifier, EXACT)
        for alias in (identifier, bare(identifier)):
            if alias in self._aliases:
                return self._aliases[alias]
        if "|" in identifier:  # a FASTA header, such as gi|290752267|emb|CBH40238.1|
            genes = {match.gene_id for part in identifier.split("|") if (match := self.find(part))}
            if len(genes) == 1:
                return Match(genes.pop(), BARE)
        return None

    def __contains__(self, identifier: str) -> bool:
        return self.find(identifier) is not None

    def spelling(self, identifier: str) -> str:
        """The annotation's id for this gene; the id as it is if the annotation lacks it."""
        match = self.find(identifier)
        return match.gene_id if match else identifier

    def resembles(self, identifier: str) -> bool:
        return identifier in self or shape(identifier) in self._shapes

    def shared_with(self, other: "GeneIds") -> int:
        return sum(gene in other for gene in self._genes)

    def examples(self) -> str:
        return listed(self._genes)

    @cached_property
    def _shapes(self) -> set[str]:
        return {shape(gene) for gene in self._genes} | {shape(name) for name, _ in self._transcripts}

    @cached_property
    def _aliases(self) -> dict[str, Match | None]:
        of_genes = _unambiguous({(bare(gene), gene) for gene in self._genes}, BARE)
        spellings = {(alias, gene) for name, gene in self._transcripts for alias in (name, bare(name))}
        names = [*((gene, gene) for gene in self._genes), *self._transcripts]
        altered = {
            (spelling, gene)
            for name, gene in names
            if _ALTERED_BY_ORTHOFINDER.search(name)
            for spelling in (_ALTERED_BY_ORTHOFINDER.sub("_", own) for own in (name, bare(name)))
        }
        return _unambiguous(altered, ALTERED) | _unambiguous(spellings, TRANSCRIPT) | of_genes


Annotations = tuple[GeneIds, GeneIds]


def _unambiguous(aliases: set[tuple[str, str]], how: str) -> dict[str, Match | None]:
    owners = Counter(alias for alias, _ in aliases)
    return {alias: Match(gene, how) if owners[alias] == 1 else None for alias, gene in aliases}


def listed(texts: Iterable[str], limit: int = 3) -> str:
    """The first few distinct texts, for a message."""
    shown: dict[str, None] = {}
    for text in texts:
        if text:
            shown[text if text.isprintable() and len(text) <= 60 else repr(text[:60])] = None
        if len(shown) > limit:
            return ", ".join([*list(shown)[:limit], "..."])
    return ", ".join(shown) or "nothing"
