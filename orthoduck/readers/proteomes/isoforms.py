"""Tell which proteins are isoforms of one gene: headers propose it, and sequences confirm it."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations

from orthoduck.parameters.reading import ISOFORMS
from orthoduck.readers.proteomes.headers import Header
from orthoduck.readers.proteomes.protein_file import Protein

# An ending that numbers isoforms in some files, and genes in others.
_NUMBERED = re.compile(r"(.+?)(?:[._-][A-Za-z]{0,7}\.?\d{1,3}|(?<=\d)[a-z])(?:\.p\d+)?")


def genes_by_header(proteins: Sequence[Protein], headers: Sequence[Header]) -> list[str]:
    """The id of each protein's gene, which is its own name if it has no isoforms and no gene is named."""
    genes = [header.gene_ids[0] if header.gene_ids else header.name for header in headers]

    def name_after_longest(isoforms: list[int]) -> None:
        longest = _longest_first(isoforms, proteins)[0]
        for number in isoforms:
            genes[number] = proteins[longest].name

    for members in _sharing(header.stem for header in headers):
        found = _joined_by_exons(members, proteins, headers)
        if len(found) == 1:
            continue
        alone = sum(len(isoforms) == 1 for isoforms in found)
        if len(members) >= ISOFORMS.min_locus_tags and 2 * alone > len(members):
            found = [[number] for number in members]  # the stem is the prefix of locus tags
        for isoforms in found:
            name_after_longest(isoforms)
    for members in _sharing(header.assembled_gene for header in headers):
        for isoforms in _joined_by_exons(members, proteins, headers):
            name_after_longest(isoforms)
    for isoforms in _numbered_isoforms(proteins, headers):
        name_after_longest(isoforms)
    joined = _joined_by_title(proteins, headers, genes)
    return [joined.get(gene, gene) for gene in genes]


def _sharing(keys: Iterable[str | None]) -> list[list[int]]:
    """The proteins of each key that several have."""
    members: dict[str, list[int]] = defaultdict(list)
    for number, key in enumerate(keys):
        if key:
            members[key].append(number)
    return [numbers for numbers in members.values() if len(numbers) > 1]


def _longest_first(numbers: Iterable[int], proteins: Sequence[Protein]) -> list[int]:
    return sorted(numbers, key=lambda number: (-len(proteins[number].letters), proteins[number].name))


def _joined_by_exons(
    members: list[int], proteins: Sequence[Protein], headers: Sequence[Header]
) -> list[list[int]]:
    """Split proteins into genes. Two reading frames of one transcript are no isoforms of each other."""
    gene_of = {number: [number] for number in members}

    def join(one: int, two: int) -> None:
        is_one_transcript = headers[one].transcript and headers[one].transcript == headers[two].transcript
        if gene_of[one] is not gene_of[two] and not is_one_transcript:
            gene_of[one] += gene_of[two]
            for number in gene_of[two]:
                gene_of[number] = gene_of[one]

    # As a rule all share an exon with the longest, which is quick to see.
    longest, *others = _longest_first(members, proteins)
    whole = proteins[longest].letters
    for number in others:
        residues = proteins[number].letters
        if residues in whole or any(window in whole for window in _windows(residues)):
            join(longest, number)
    if len(gene_of[longest]) < len(members) and len(members) > 2:
        holders: dict[str, list[int]] = defaultdict(list)
        for number in others:
            for window in _windows(proteins[number].letters):
                holders[window].append(number)
        for sharing in set(map(tuple, holders.values())):
            for one, two in combinations(dict.fromkeys(sharing), 2):
                join(one, two)
    return [isoforms for number, isoforms in gene_of.items() if isoforms[0] == number]


def _windows(residues: str) -> Iterator[str]:
    """Each run of residues as long as a shared exon, except in simple repeats."""
    for start in range(len(residues) - ISOFORMS.shared_exon + 1):
        window = residues[start : start + ISOFORMS.shared_exon]
        if len(set(window)) >= ISOFORMS.min_distinct_residues:
            yield window


def _numbered_isoforms(proteins: Sequence[Protein], headers: Sequence[Header]) -> list[list[int]]:
    """The isoforms among names like A.1 and A.2, if the file as a whole shows that they are named so."""
    stems = []
    for header in headers:
        is_open = not (header.gene_ids or header.family or header.assembled_gene)
        numbered = _NUMBERED.fullmatch(header.name) if is_open else None
        stems.append(numbered[1] if numbered else None)
    proposed = _sharing(stems)
    genes, confirmed = [], 0
    for members in proposed:
        if len(members) <= ISOFORMS.max_isoforms:
            found = _joined_by_exons(members, proteins, headers)
            genes += found
            confirmed += 2 * max(map(len, found)) > len(members)
    if confirmed < max(ISOFORMS.min_confirmed_names, ISOFORMS.min_confirmed_share * len(proposed)):
        return []
    return genes


def _joined_by_title(
    proteins: Sequence[Protein], headers: Sequence[Header], genes: list[str]
) -> dict[str, str]:
    """The gene that each gene joins, among those of one title or symbol."""
    joined: dict[str, str] = {}
    for family in _sharing(header.family for header in headers):
        members = _longest_first(family, proteins)
        # UniProt's variants of one accession count as one.
        longest = {genes[number]: number for number in reversed(members)}
        labelled = {(headers[n].label, proteins[n].letters) for n in longest.values() if headers[n].label}
        if len({label for label, _ in labelled}) < len(labelled):
            continue  # several genes have this name
        whole = proteins[members[0]].letters
        alike = [
            n for n in members if longest[genes[n]] == n and _is_spliced_from(proteins[n].letters, whole)
        ]
        leader = next((n for n in alike if headers[n].label == "reviewed"), members[0])
        joined |= {genes[number]: genes[leader] for number in alike}
    return joined


def _is_spliced_from(residues: str, longest: str) -> bool:
    """Isoforms differ by whole exons, and paralogs by scattered residues."""
    size = ISOFORMS.window
    if len(residues) == len(longest) or len(residues) < size:
        return residues in longest
    windows = [residues[start : start + size] for start in range(0, len(residues) - size + 1, size)]
    return sum(window in longest for window in windows) >= ISOFORMS.min_identical_windows * len(windows)
