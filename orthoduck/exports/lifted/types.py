"""The types of column 3: terms of the Sequence Ontology that allow the children which we give them."""

from orthoduck.lifting.finishing.genes import FinishedGene
from orthoduck.readers.annotations.records import Transcript

_GENE_TYPES = {
    "gene", "protein_coding_gene", "transposable_element_gene", "ncRNA_gene", "lncRNA_gene", "lincRNA_gene",
    "miRNA_gene", "piRNA_gene", "rRNA_gene", "scRNA_gene", "snRNA_gene", "snoRNA_gene", "tRNA_gene",
    "tmRNA_gene", "SRP_RNA_gene", "RNase_P_RNA_gene", "RNase_MRP_RNA_gene", "telomerase_RNA_gene",
}  # fmt: skip
_TRANSCRIPT_TYPES = {
    "transcript", "mRNA", "primary_transcript", "processed_transcript", "unconfirmed_transcript",
    "nc_primary_transcript", "miRNA_primary_transcript", "ncRNA", "lnc_RNA", "lincRNA", "antisense_RNA",
    "antisense_lncRNA", "tRNA", "tmRNA", "rRNA", "miRNA", "piRNA", "siRNA", "rasiRNA", "snRNA", "snoRNA",
    "scRNA", "scaRNA", "guide_RNA", "SRP_RNA", "RNase_P_RNA", "RNase_MRP_RNA", "telomerase_RNA", "vault_RNA",
    "Y_RNA", "ribozyme",
}  # fmt: skip
_SYNONYMS = {
    "misc_RNA": "transcript",
    "precursor_RNA": "primary_transcript",
    "prim_transcript": "primary_transcript",
    "lncRNA": "lnc_RNA",
    "pre_miRNA": "miRNA_primary_transcript",
    "pseudogenic_tRNA": "tRNA",
    "pseudogenic_rRNA": "rRNA",
}
_TERM_OF_NAME = {term.lower(): term for term in _TRANSCRIPT_TYPES} | {
    name.lower(): term for name, term in _SYNONYMS.items()
}


def gene_type(finished: FinishedGene) -> str:
    """The ontology allows a `pseudogene` no exon and no CDS, so one with any is a `gene` with `pseudo`."""
    gene = finished.gene
    if "pseudogene" in gene.type and not gene.transcripts:
        return "pseudogene"
    return gene.type if gene.type in _GENE_TYPES else "gene"


def transcript_type(transcript: Transcript) -> str:
    name = transcript.type.lower()
    if name in _TERM_OF_NAME:
        return _TERM_OF_NAME[name]
    if transcript.cdss:
        return "mRNA"
    return "ncRNA" if name.endswith("rna") else "transcript"
