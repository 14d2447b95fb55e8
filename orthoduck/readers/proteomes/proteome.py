"""Make genes of proteins: each has its longest isoform, and its place if an annotation gives one."""

import logging
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from orthoduck.errors import InputError
from orthoduck.readers.annotations.patches import patch_like
from orthoduck.readers.annotations.records import Annotation, Gene, counted, examples
from orthoduck.readers.genomes.selection import Selection
from orthoduck.readers.proteomes.headers import Header, read_header
from orthoduck.readers.proteomes.isoforms import genes_by_header
from orthoduck.readers.proteomes.placing import lies_on_transcripts, place_proteins
from orthoduck.readers.proteomes.protein_file import Protein, ProteinFile
from orthoduck.runtime.collector import collector_paused

_logger = logging.getLogger("orthoduck")


@dataclass
class Proteome:
    """`letters` and `protein_ids` run beside `genes`. The first `placed` genes have a position; each other
    one lies on a sequence of its own, so that it has no neighbours."""

    path: str
    file_sha256: str | None
    genes: list[Gene]
    letters: list[str]
    protein_ids: list[str]
    placed: int


@collector_paused()
def make_proteome(file: ProteinFile, annotation: Annotation | None, selection: Selection) -> Proteome:
    """The annotation's genes are taken over, and lose their transcripts: there are no bases to translate."""
    headers = list(map(read_header, file.proteins))
    header_genes = genes_by_header(file.proteins, headers)
    if annotation and lies_on_transcripts(annotation, headers):
        _logger.warning(f"{annotation.path}: it lies on transcripts, so it gives no positions in a genome.")
        annotation = None
    loci = place_proteins(file, headers, header_genes, annotation) if annotation else [[] for _ in headers]
    known = annotation.genes if annotation else []
    isoforms_at: dict[int, list[int]] = defaultdict(list)
    isoforms_of: dict[str, list[int]] = defaultdict(list)
    for number, own_loci in enumerate(loci):
        for locus in own_loci:
            isoforms_at[locus].append(number)
        if not own_loci and not (annotation and annotation.biotypes):
            isoforms_of[header_genes[number]].append(number)

    # Each gene as its record, its isoforms, and the sequence that it is said to lie on.
    found = [(known[at], isoforms_at[at], known[at].sequence) for at in sorted(isoforms_at)]
    taken = {gene.sequence for gene, _, _ in found}
    for gene_id, own in isoforms_of.items():
        sequence = f"{gene_id} (unplaced)" if gene_id in taken else gene_id
        found.append((Gene(gene_id, sequence, 0, 0, None), own, headers[own[0]].sequence))
    patches = _patches([sequence for _, _, sequence in found], annotation, file.path)
    chosen = [(gene, own) for gene, own, on in found if on not in patches and selection.wants(gene.sequence)]
    selection.check(file.path)
    if not chosen:
        raise InputError(file.path, "every protein was left out. Exclude fewer.")
    longest = [_complete(gene, own, file, headers) for gene, own in chosen]
    placed = sum(gene.sequence in taken for gene, _ in chosen)
    if len(found) < len(headers) and not (annotation and annotation.biotypes):
        _logger.info(
            f"{file.path}: {len(headers):,} proteins are the isoforms of {counted(len(found), 'gene')}. "
            "The longest stands for each."
        )
    return Proteome(
        file.path,
        file.file_sha256,
        genes=[gene for gene, _ in chosen],
        letters=[protein.letters for protein in longest],
        protein_ids=[protein.name for protein in longest],
        placed=placed,
    )


def _complete(gene: Gene, isoforms: list[int], file: ProteinFile, headers: Sequence[Header]) -> Protein:
    """Fill in what the headers add to a gene, and give its protein."""
    proteins, longest = file.proteins, isoforms[0]
    if len(isoforms) > 1:
        longest = min(isoforms, key=lambda number: (-len(proteins[number].letters), proteins[number].name))
    for number in isoforms:
        if proteins[number].name != gene.gene_id and proteins[number].name not in gene.aliases:
            gene.aliases += (proteins[number].name,)
    gene.transcripts, gene.parts = [], ()
    gene.name = gene.name or headers[longest].symbol
    gene.description = gene.description or headers[longest].description
    gene.biotype = gene.biotype or "protein_coding"
    gene.end = gene.end or 3 * len(proteins[longest].letters)
    return proteins[longest]


def _patches(sequences: list[str], annotation: Annotation | None, path: str) -> set[str]:
    """Those of the genes' sequences that repeat a part of the others."""
    distinct = set(sequences)
    patches = {name for name in distinct if patch_like(name) or (annotation and name in annotation.patches)}
    if not patches or patches == distinct:
        return set()
    copies = [name for name in sequences if name in patches]
    _logger.warning(
        f"{path}: left out {counted(len(copies), 'gene')} on patches, alternative haplotypes or LRGs "
        f"({examples(copies)}), lest a copy take a gene's ortholog."
    )
    return patches
