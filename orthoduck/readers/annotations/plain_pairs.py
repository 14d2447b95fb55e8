"""The usual gene of a bacterium's flat file: a `gene` and then its `CDS`, with one location and locus tag.

Such a pair leaves `gene_building` nothing to decide, so its gene is made at once.
"""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from orthoduck.readers.annotations.feature_tables import PHASE_OF_CODON_START, Entry, simple_location
from orthoduck.readers.annotations.records import INTERVAL, Cds, Gene, PackedParts, Transcript, genetic_code
from orthoduck.readers.annotations.transcripts import gene_description

ENSEMBL_ID = re.compile(r"ENS[A-Z]*G\d{11}")
_GENE_KEYS = {"locus_tag", "old_locus_tag", "gene", "note"}
_CDS_KEYS = _GENE_KEYS | {"product", "protein_id", "codon_start", "transl_table"}


def take_plain_pairs(sequence: str, entries: Sequence[Entry]) -> tuple[dict[int, Gene], list[Entry]]:
    """Their genes by line, and the other entries. These must be all that the sequence has."""
    fields = [dict(entry.qualifiers) for entry in entries]
    # Whatever may name the gene of an entry.
    names = Counter([own.get(key) for own in fields for key in ("locus_tag", "gene", "protein_id")])
    genes, is_taken = {}, [False] * len(entries)
    for number, (gene, cds) in enumerate(pairwise(entries)):
        if gene.kind != "gene" or cds.kind != "CDS" or gene.location != cds.location:
            continue
        of_gene, of_cds = fields[number], fields[number + 1]
        tag, place = of_gene.get("locus_tag"), simple_location(gene.location)
        if not (tag and place and of_cds.get("locus_tag") == tag and names[tag] == 2 and ":" not in tag):
            continue
        is_of_ensembl = ENSEMBL_ID.match(of_gene.get("gene", "")) or ENSEMBL_ID.match(of_cds.get("gene", ""))
        if of_gene.keys() <= _GENE_KEYS and of_cds.keys() <= _CDS_KEYS and not is_of_ensembl:
            genes[gene.line] = _gene(tag, sequence, *place, of_gene, of_cds)
            is_taken[number] = is_taken[number + 1] = True
    return genes, [entry for entry, taken in zip(entries, is_taken, strict=True) if not taken]


def _gene(
    tag: str,
    sequence: str,
    start: int,
    end: int,
    strand: int,
    of_gene: dict[str, str],
    of_cds: dict[str, str],
) -> Gene:
    phase, protein_id = (
        PHASE_OF_CODON_START.get(of_cds.get("codon_start", "1"), 0),
        of_cds.get("protein_id") or None,
    )
    parts = PackedParts(sequence, INTERVAL.pack(start, end, strand, phase), end - start)
    cds = Cds(
        protein_id or tag, parts, None, protein_id, genetic_code(of_cds.get("transl_table")), is_ordered=True
    )
    return Gene(
        tag,
        sequence,
        start,
        end,
        strand,
        name=of_gene.get("gene") or of_cds.get("gene") or None,
        biotype="protein_coding",
        description=of_cds.get("product") or gene_description(of_gene.get("note")) or None,
        transcripts=[Transcript(None, "mRNA", start, end, [cds])],
        aliases=(cds.label,),
        synonyms=(tag, of_gene.get("old_locus_tag"), protein_id),
    )
