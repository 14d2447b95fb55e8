"""Write the genomes of a history as a user would have them."""

import itertools

import numpy as np

from tests.evolved.proteins import NO_INTRON, residues_of
from tests.helpers import fasta_text, reverse_complement

_STANDARD_CODE = "KNKNTTTTRSRSIIMIQHQHPPPPRRRRLLLLEDEDAAAAGGGGVVVV*Y*YSSSS*CWCLFLF"
_MEANINGS = dict(zip(map("".join, itertools.product("ACGT", repeat=3)), _STANDARD_CODE, strict=True))
_CODONS = {
    residue: [codon for codon in _MEANINGS if _MEANINGS[codon] == residue] for residue in _STANDARD_CODE
}


def write_proteomes(history, folder, positions=True):
    """NAME.faa for each genome, and with `positions` NAME.bed. Returns the folder."""
    folder.mkdir(parents=True, exist_ok=True)
    for name, chromosomes in history.genomes.items():
        genes = sorted(history.genes(name), key=lambda gene: gene.id)
        (folder / f"{name}.faa").write_text(fasta_text({gene.id: residues_of(gene.sites) for gene in genes}))
        if positions:
            (folder / f"{name}.bed").write_text("".join(_bed_lines(chromosomes)))
    return folder


def _bed_lines(chromosomes):
    for number, genes in enumerate(chromosomes, 1):
        end = 0
        for gene in genes:
            start = end + 500
            end = start + 3 * (len(gene.sites) + 2)
            yield f"chr{number}\t{start}\t{end}\t{gene.id}\t0\t{gene.strand}\n"


def write_genomes(history, folder, seed=0):
    """NAME.fa and NAME.gff3 for each genome. Returns the folder.

    Introns keep their positions in the protein, but their bases and those between genes are drawn anew
    for each genome, as between species whose neutral DNA no longer aligns.
    """
    folder.mkdir(parents=True, exist_ok=True)
    rng = np.random.RandomState(seed)
    for name, chromosomes in history.genomes.items():
        sequences, lines = {}, ["##gff-version 3\n"]
        for number, genes in enumerate(chromosomes, 1):
            chrom, bases = f"chr{number}", _neutral_dna(rng, 300)
            for gene in genes:
                gene_bases, exons = _gene_dna(rng, gene)
                lines += _gff_lines(chrom, len(bases), len(gene_bases), gene, exons)
                bases += gene_bases if gene.strand == "+" else reverse_complement(gene_bases)
                bases += _neutral_dna(rng, rng.randint(100, 800))
            sequences[chrom] = bases
        (folder / f"{name}.fa").write_text(fasta_text(sequences))
        (folder / f"{name}.gff3").write_text("".join(lines))
    return folder


def _neutral_dna(rng, length):
    return "".join(rng.choice(list("ACGT"), length, p=[0.3, 0.2, 0.2, 0.3]))


def _intron(rng):
    """From 40 bases to a few thousand. One in fifty starts with GC."""
    donor = "GCAAGT" if rng.random_sample() < 0.02 else "GTAAGT"
    return donor + _neutral_dna(rng, 24 + int(rng.lognormal(np.log(60), 1.2))) + "TTTCTTTCAG"


def _gene_dna(rng, gene):
    """The gene's bases on its own strand, and its exons as (start, end, phase)."""
    cds = "ATG"
    splice_sites = []
    for residue, site in zip(residues_of(gene.sites)[1:], gene.sites, strict=True):
        if site["intron_phase"] != NO_INTRON:
            splice_sites.append(len(cds) + int(site["intron_phase"]))
        codons = _CODONS[residue]
        cds += codons[int(site["synonym"] * len(codons))]
    cds += "TAA"

    bases, exons = "", []
    for start, end in itertools.pairwise([0, *splice_sites, len(cds)]):
        if start > 0:
            bases += _intron(rng)
        exons.append((len(bases), len(bases) + end - start, -start % 3))
        bases += cds[start:end]
    return bases, exons


def _gff_lines(chrom, offset, length, gene, exons):
    def line(kind, start, end, phase, attributes):
        if gene.strand == "-":
            start, end = length - end, length - start
        fields = [chrom, ".", kind, offset + start + 1, offset + end, ".", gene.strand, phase, attributes]
        return "\t".join(map(str, fields)) + "\n"

    yield line("gene", 0, length, ".", f"ID={gene.id}")
    yield line("mRNA", 0, length, ".", f"ID={gene.id}.t1;Parent={gene.id}")
    for start, end, phase in exons:
        yield line("CDS", start, end, phase, f"Parent={gene.id}.t1")
