"""Tell from their headers which proteins are isoforms of one gene."""

from collections import defaultdict
from collections.abc import Sequence

from orthoduck.readers.proteomes.headers import Header
from orthoduck.readers.proteomes.protein_file import Protein

_STRETCH = 30  # amino acids; half of such stretches are identical only above 97% identity


def genes_by_header(proteins: Sequence[Protein], headers: Sequence[Header]) -> list[str]:
    """The id of each protein's gene, which is its own if the header tells of none."""
    genes = [(header.gene_ids or header.ids)[0] for header in headers]
    families: dict[str, list[int]] = defaultdict(list)
    for number, header in enumerate(headers):
        if header.family:
            families[header.family].append(number)
    joined: dict[str, str] = {}
    for members in families.values():
        # UniProt's variants of one accession count as one.
        members.sort(key=lambda number: (-len(proteins[number].letters), proteins[number].name))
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
    return [joined.get(gene, gene) for gene in genes]


def _is_spliced_from(letters: str, longest: str) -> bool:
    """Isoforms differ by whole exons, and paralogs by scattered letters."""
    if len(letters) == len(longest) or len(letters) < _STRETCH:
        return letters in longest
    stretches = [
        letters[start : start + _STRETCH] for start in range(0, len(letters) - _STRETCH + 1, _STRETCH)
    ]
    return 2 * sum(stretch in longest for stretch in stretches) >= len(stretches)
