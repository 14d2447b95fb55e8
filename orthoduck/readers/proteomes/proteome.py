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
from orthoduck.readers.proteomes.loci import Loci
from orthoduck.readers.proteomes.protein_file import ProteinFile
from orthoduck.runtime.collector import collector_paused

_logger = logging.getLogger("orthoduck")


@dataclass
class Proteome:
    """`letters` runs beside `genes`. The first `placed` genes have a place; each other one lies on a sequence
    of its own, so that it has no neighbours."""

    path: str
    file_sha256: str | None
    genes: list[Gene]
    letters: list[str]
    placed: int


@collector_paused()
def make_proteome(file: ProteinFile, annotation: Annotation | None, selection: Selection) -> Proteome:
    """The annotation's genes are taken over, and lose their transcripts: there are no bases to translate."""
    headers = list(map(read_header, file.proteins))
    header_genes = genes_by_header(file.proteins, headers)
    loci = _find_loci(file, headers, header_genes, annotation) if annotation else [[] for _ in headers]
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
    letters = [_complete(gene, own, file, headers) for gene, own in chosen]
    placed = sum(gene.sequence in taken for gene, _ in chosen)
    if len(found) < len(headers) and not (annotation and annotation.biotypes):
        _logger.info(
            f"{file.path}: {len(headers):,} proteins are the isoforms of {counted(len(found), 'gene')}. "
            "The longest stands for each."
        )
    return Proteome(file.path, file.file_sha256, [gene for gene, _ in chosen], letters, placed)


def _complete(gene: Gene, isoforms: list[int], file: ProteinFile, headers: Sequence[Header]) -> str:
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
    return proteins[longest].letters


def _find_loci(
    file: ProteinFile, headers: Sequence[Header], header_genes: Sequence[str], annotation: Annotation
) -> list[list[int]]:
    index = Loci(annotation.genes)
    loci = list(map(index.find, headers))
    # A gene that the annotation lacks, as on a patch, must not take the place of its namesake.
    taken = {at for own, header in zip(loci, headers, strict=True) if header.states_gene for at in own}
    named = {number: index.find_by_name(header) for number, header in enumerate(headers) if not loci[number]}
    # Nor may several genes of one symbol pass for the isoforms of one.
    claims: dict[int, set[str]] = defaultdict(set)
    for number, own in named.items():
        if own and headers[number].states_gene and not patch_like(headers[number].sequence):
            claims[own[0]].add(header_genes[number])
    for number, own in named.items():
        is_contested = own and (own[0] in taken or not claims[own[0]] <= {header_genes[number]})
        loci[number] = [] if headers[number].states_gene and is_contested else own
    loci_of: dict[str, list[int]] = {}
    for number, gene_id in enumerate(header_genes):
        if loci[number]:
            first = loci_of.setdefault(gene_id, loci[number])
            if (
                first is not loci[number]
                and annotation.format == "BED"
                and _overlap(*(annotation.genes[at[0]] for at in (first, loci[number])))
            ):
                loci[number] = first  # the file has a line for each transcript
    loci = [own or loci_of.get(gene_id, []) for own, gene_id in zip(loci, header_genes, strict=True)]
    lost = [protein.name for protein, own in zip(file.proteins, loci, strict=True) if not own]
    if len(lost) == len(loci):
        raise InputError(
            annotation.path,
            f"it names no protein of {file.path}. The proteins are {examples(lost)}; the genes are "
            f"{examples(gene.gene_id for gene in annotation.genes)}. Give their own annotation, "
            "check that the files are not swapped, or leave it out.",
        )
    share = f"{len(loci) - len(lost):,} of {counted(len(loci), 'protein')}"
    told = f"{file.path}: {share} found a place in {annotation.path}."
    if lost:
        fate = "were left out, having no chosen biotype" if annotation.biotypes else "go by sequence alone"
        _logger.warning(f"{told} The others ({examples(lost)}) {fate}.")
    else:
        _logger.info(told)
    return loci


def _overlap(one: Gene, two: Gene) -> bool:
    return one.sequence == two.sequence and one.start < two.end and two.start < one.end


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
