"""Give each protein its loci in an annotation: ids propose them, and its length must fit."""

import logging
from collections import defaultdict
from collections.abc import Sequence
from statistics import median

from orthoduck.errors import InputError
from orthoduck.parameters.reading import LOCI
from orthoduck.readers.annotations.patches import patch_like
from orthoduck.readers.annotations.records import Annotation, Gene, counted, examples
from orthoduck.readers.proteomes.headers import Header
from orthoduck.readers.proteomes.loci import Loci, could_encode, has_cds_of
from orthoduck.readers.proteomes.protein_file import ProteinFile

LociOfProteins = list[list[int]]  # for each protein, the numbers of its genes in the annotation
_REMEDY = "Give their own annotation, check that the files are not swapped, or leave it out."
_logger = logging.getLogger("orthoduck")


def lies_on_transcripts(annotation: Annotation, headers: Sequence[Header]) -> bool:
    """TransDecoder's does, and has a gene for each reading frame of each isoform."""
    transcripts = {header.transcript for header in headers}
    return 2 * sum(gene.sequence in transcripts for gene in annotation.genes) > len(annotation.genes)


def place_proteins(
    file: ProteinFile, headers: Sequence[Header], header_genes: Sequence[str], annotation: Annotation
) -> LociOfProteins:
    lengths = [len(protein.letters) for protein in file.proteins]
    index = Loci(annotation.genes)
    loci = list(map(index.find, headers, lengths))
    _add_by_name(loci, index, headers, header_genes)
    loci = _shared_among_isoforms(loci, header_genes, annotation)
    if not any(loci):
        raise InputError(
            annotation.path,
            f"it names no protein of {file.path}. The proteins are "
            f"{examples(protein.name for protein in file.proteins)}; the genes are "
            f"{examples(gene.gene_id for gene in annotation.genes)}. {_REMEDY}",
        )
    if median([gene.end - gene.start for gene in annotation.genes]) >= LOCI.min_gene_span:
        pairs = ((locus, length) for own, length in zip(loci, lengths, strict=True) for locus in own)
        if not all(has_cds_of(annotation.genes[locus], length) for locus, length in pairs):
            fitting = _fitting(loci, lengths, header_genes, annotation.genes)
            _report_misfits(loci, fitting, file, annotation)
            loci = fitting
            _report_other_release(loci, lengths, file, annotation)
    _report_unplaced(loci, file, annotation)
    return loci


def _add_by_name(
    loci: LociOfProteins, index: Loci, headers: Sequence[Header], header_genes: Sequence[str]
) -> None:
    # A gene that the annotation lacks, as on a patch, must not take the locus of its namesake.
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


def _shared_among_isoforms(
    loci: LociOfProteins, header_genes: Sequence[str], annotation: Annotation
) -> LociOfProteins:
    """An isoform without a locus takes that of another. So does one with a line of its own in a BED file."""
    loci_of_gene: dict[str, list[int]] = {}
    for own, gene_id in zip(loci, header_genes, strict=True):
        if own:
            loci_of_gene.setdefault(gene_id, own)
    genes, is_bed = annotation.genes, annotation.format == "BED"
    shared = []
    for own, gene_id in zip(loci, header_genes, strict=True):
        first = loci_of_gene.get(gene_id, [])
        takes_first = not own or (is_bed and _overlap(genes[first[0]], genes[own[0]]) and len(own) == 1)
        shared.append(first if takes_first else own)
    return shared


def _overlap(one: Gene, two: Gene) -> bool:
    return one.sequence == two.sequence and one.start < two.end and two.start < one.end


def _fitting(
    loci: LociOfProteins, lengths: list[int], header_genes: Sequence[str], genes: Sequence[Gene]
) -> LociOfProteins:
    """The annotation may lack an isoform, so one that fits keeps the others of its gene there."""
    fits = {
        (gene_id, locus)
        for own, length, gene_id in zip(loci, lengths, header_genes, strict=True)
        for locus in own
        if could_encode(genes[locus], length)
    }
    return [
        [locus for locus in own if (gene_id, locus) in fits]
        for own, gene_id in zip(loci, header_genes, strict=True)
    ]


def _report_misfits(
    named: LociOfProteins, fitting: LociOfProteins, file: ProteinFile, annotation: Annotation
) -> None:
    misfits = [protein.name for at, protein in enumerate(file.proteins) if named[at] and not fitting[at]]
    if not misfits:
        return
    total = sum(map(bool, named))
    problem = (
        f"the length of {len(misfits):,} of {counted(total, 'protein')} of {file.path} does not fit the "
        f"gene of that name ({examples(misfits)})."
    )
    if len(misfits) > LOCI.max_misfits * total:
        raise InputError(annotation.path, f"{problem} The names agree only by chance. {_REMEDY}")
    _logger.warning(f"{annotation.path}: {problem} Those were not placed.")


def _report_other_release(
    loci: LociOfProteins, lengths: list[int], file: ProteinFile, annotation: Annotation
) -> None:
    """Within one release, a protein is exactly as long as a CDS of its gene."""
    genes = annotation.genes
    coding = {locus for own in loci for locus in own if genes[locus].cdss}
    exact = {
        locus
        for own, length in zip(loci, lengths, strict=True)
        for locus in own
        if has_cds_of(genes[locus], length)
    }
    if 2 * len(exact) < len(coding):
        _logger.warning(
            f"{annotation.path}: only {len(exact):,} of {counted(len(coding), 'gene')} have a CDS of the "
            f"length of their protein in {file.path}. Check that both files are of one release."
        )


def _report_unplaced(loci: LociOfProteins, file: ProteinFile, annotation: Annotation) -> None:
    lost = [protein.name for protein, own in zip(file.proteins, loci, strict=True) if not own]
    share = f"{len(loci) - len(lost):,} of {counted(len(loci), 'protein')}"
    told = f"{file.path}: {share} found a place in {annotation.path}."
    if lost:
        fate = "were left out, having no chosen biotype" if annotation.biotypes else "go by sequence alone"
        _logger.warning(f"{told} The others ({examples(lost)}) {fate}.")
    else:
        _logger.info(told)
