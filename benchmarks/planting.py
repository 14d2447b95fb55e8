"""Plant one known mutation in each of many genes of a real genome, and say which verdicts are right."""

import random
from collections import Counter, defaultdict
from itertools import pairwise
from typing import NamedTuple

from orthoduck.readers.annotations.records import REVERSE, Gene, Span

# The statuses that are right for each kind. None: any, if the gene is not intact or a mutation is listed.
RIGHT_STATUSES: dict[str, set[str] | None] = {
    "frameshift": {"changed"},
    "premature stop": {"changed"},
    "exon deleted out of frame": {"changed"},
    "later exons deleted": {"changed"},
    "exon deleted in frame": None,
    "exon inverted": None,
    "splice site destroyed": None,
    "exon hidden": {"partial"},
    "gene deleted": {"lost"},
    "gene hidden": {"partial", "not found"},
    "codon deleted": {"intact"},
}
_COMPLEMENT = bytes.maketrans(b"ACGT", b"TGCA")
_MIN_EXON = 60  # bases
_MARGIN = 25  # bases of intron that go with an exon
_MIDDLE = 0.25, 0.65  # the part of the CDS in which the exon lies
_UNTOUCHED_BETWEEN = 2  # genes, so that each mutated one keeps its neighbours


class Edit(NamedTuple):
    start: int
    end: int
    bases: bytes


class _Site(NamedTuple):
    """An inner exon of a gene, with the start of a codon in its middle."""

    start: int
    end: int
    codon: int


def is_right(kind: str, status: str, mutations: str) -> bool:
    wanted = RIGHT_STATUSES[kind]
    return status in wanted if wanted else status != "intact" or bool(mutations)


def plant(
    genome: dict[str, bytes], genes: list[Gene], allowed: set[str], seed: int
) -> tuple[dict[str, bytes], dict[str, str]]:
    """The mutated genome, and the kind of mutation by gene. The kinds are about equally frequent."""
    chance = random.Random(seed)
    edits: dict[str, list[Edit]] = defaultdict(list)
    planted: dict[str, str] = {}
    counts: Counter[str] = Counter()
    waiting = chance.randint(0, _UNTOUCHED_BETWEEN)
    for gene in lone_genes(genes):
        bases = genome[gene.sequence]
        waiting -= 1
        if waiting >= 0 or gene.gene_id not in allowed or b"N" in bases[gene.start : gene.end]:
            continue
        if sites := _sites(gene):
            site = chance.choice(sites)
            unfit = "exon deleted in frame" if (site.end - site.start) % 3 else "exon deleted out of frame"
            kinds = [kind for kind in RIGHT_STATUSES if kind != unfit]
            kind = min(kinds, key=lambda own: (counts[own], chance.random()))
            edits[gene.sequence].append(_edit(kind, gene, site, bases, chance))
            planted[gene.gene_id] = kind
            counts[kind] += 1
            waiting = _UNTOUCHED_BETWEEN
    return {name: edited(bases, edits[name]) for name, bases in genome.items()}, planted


def lone_genes(genes: list[Gene]) -> list[Gene]:
    """The coding genes that overlap no other, in the genome's order."""
    coding = sorted((gene for gene in genes if gene.cdss), key=lambda gene: (gene.sequence, gene.start))
    reached: dict[str, int] = {}
    apart = []
    for gene, following in pairwise([*coding, None]):
        assert gene
        is_clear_after = not following or following.sequence != gene.sequence or following.start > gene.end
        if is_clear_after and gene.start > reached.get(gene.sequence, -1):
            apart.append(gene)
        reached[gene.sequence] = max(reached.get(gene.sequence, -1), gene.end)
    return apart


def _sites(gene: Gene) -> list[_Site]:
    """In the exons that all its isoforms share."""
    longest = gene.longest_cds
    assert longest
    spans: list[Span] = [(part.start, part.end) for part in longest.parts]
    if any(start - end < 2 * _MARGIN for (_, end), (start, _) in pairwise(sorted(spans))):
        return []
    sites, before = [], 0
    for part in longest.parts:
        length = part.end - part.start
        is_shared = all(any(own[:3] == part[:3] for own in cds.parts[1:-1]) for cds in gene.cdss)
        is_in_middle = _MIDDLE[0] * longest.length <= before <= _MIDDLE[1] * longest.length - length
        if length >= _MIN_EXON and is_shared and is_in_middle:
            inside = part.phase + length // 6 * 3
            codon = part.end - inside - 3 if part.strand == REVERSE else part.start + inside
            sites.append(_Site(part.start, part.end, codon))
        before += length
    return sites


def _edit(kind: str, gene: Gene, site: _Site, bases: bytes, chance: random.Random) -> Edit:
    start, end, codon = site.start - _MARGIN, site.end + _MARGIN, site.codon
    is_reverse = gene.strand == REVERSE
    exon_deleted = Edit(start, end, b"")
    return {
        "frameshift": chance.choice([Edit(codon, codon + 1, b""), Edit(codon, codon, b"C")]),
        "premature stop": Edit(codon, codon + 3, b"CTA" if is_reverse else b"TAG"),
        "exon deleted out of frame": exon_deleted,
        "later exons deleted": Edit(gene.start, start, b"") if is_reverse else Edit(end, gene.end, b""),
        "exon deleted in frame": exon_deleted,
        "exon inverted": Edit(start, end, bases[start:end].translate(_COMPLEMENT)[::-1]),
        "splice site destroyed": chance.choice(
            [Edit(site.start - 2, site.start, b"TA"), Edit(site.end, site.end + 2, b"TA")]
        ),
        "exon hidden": Edit(start, end, b"N" * 100),
        "gene deleted": Edit(gene.start, gene.end, b""),
        "gene hidden": Edit(gene.start, gene.end, b"N" * 100),
        "codon deleted": Edit(codon, codon + 3, b""),
    }[kind]


def edited(bases: bytes, edits: list[Edit]) -> bytes:
    pieces, done = [], 0
    for edit in sorted(edits):
        pieces += [bases[done : edit.start], edit.bases]
        done = edit.end
    return b"".join([*pieces, bases[done:]])
