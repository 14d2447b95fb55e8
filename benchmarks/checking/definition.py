"""The definition of a nem, applied to the text of two FASTA files.

A match is embedded exactly when one of its intervals, extended by one letter, occurs in the other genome.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from benchmarks.checking.search import Occurrences, find_occurrences, reverse_complement
from benchmarks.fasta import read_records

MUM = 1


class Match(NamedTuple):
    chrom1: str
    start1: int
    end1: int
    chrom2: str
    start2: int
    end2: int
    strand: str
    length: int
    category: int


class Site(NamedTuple):
    """An interval's letters and their neighbours, as the match reads. Beyond a record lies N."""

    left: str
    string: bytes
    right: str


@dataclass(frozen=True)
class Genome:
    path: Path
    names: frozenset[str]  # the records that were compared

    def sites(self, places: list[tuple[str, int, int, str]]) -> list[Site]:
        """The site at each (chrom, start, end, strand); an empty one for a place outside the genome."""
        by_name = defaultdict(list)
        for index, (chrom, start, end, strand) in enumerate(places):
            by_name[chrom].append((index, start, end, strand))
        sites = [Site("N", b"", "N")] * len(places)
        for name, letters in read_records(self.path):
            for index, start, end, strand in by_name[name]:
                if 0 <= start < end <= len(letters):
                    sites[index] = _site(letters, start, end, strand)
        return sites

    def occurrences(self, strings: set[bytes], both_strands: bool) -> dict[bytes, Occurrences]:
        records = (letters for name, letters in read_records(self.path) if name in self.names)
        return find_occurrences(strings, records, both_strands)


def _site(letters: bytearray, start: int, end: int, strand: str) -> Site:
    before, after = letters[start - 1 : start] if start else b"N", letters[end : end + 1] or b"N"
    flanked = b"".join([before, letters[start:end], after]).upper()
    if strand == "-":
        flanked = reverse_complement(flanked)
    return Site(chr(flanked[0]), flanked[1:-1], chr(flanked[-1]))


def find_faults(
    matches: list[Match], one: Genome, two: Genome, min_length: int, both_strands: bool
) -> Iterator[tuple[Match, str]]:
    """Each way in which one of the matches is not the nem that it claims to be."""
    sites1 = one.sites([(match.chrom1, match.start1, match.end1, "+") for match in matches])
    sites2 = two.sites([(match.chrom2, match.start2, match.end2, match.strand) for match in matches])
    maximal = []
    for match, site1, site2 in zip(matches, sites1, sites2, strict=True):
        if fault := _local_fault(match, site1, site2, min_length):
            yield match, fault
        else:
            maximal.append((match, site1, site2))
    strings = {site.string for _, site, _ in maximal}
    found1, found2 = one.occurrences(strings, both_strands), two.occurrences(strings, both_strands)
    for match, site1, site2 in maximal:
        in1, in2 = found1[site1.string], found2[site1.string]
        for genome, site, other in ((1, site1, in2), (2, site2, in1)):
            if site.left in other.left or site.right in other.right:
                yield match, f"it is embedded in genome {genome}"
        if (match.category == MUM) != (in1.count == in2.count == 1):
            yield match, f"its category does not fit {in1.count} and {in2.count} occurrences"


def _local_fault(match: Match, site1: Site, site2: Site, min_length: int) -> str | None:
    if not site1.string or not site2.string:
        return "it lies outside the genome"
    if site1.string != site2.string or site1.string.translate(None, b"ACGT"):
        return "the two substrings do not match"
    if match.length != len(site1.string) or match.length < min_length:
        return "its length is wrong"
    if any(a == b and a in "ACGT" for a, b in ((site1.left, site2.left), (site1.right, site2.right))):
        return "it is not maximal"
    return None
