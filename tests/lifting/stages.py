"""The inputs of each stage, made in memory, so that a stage can be tested without a comparison."""

import re

import numpy as np

from orthoduck.alignment.gene_chaining import GeneAnchors, GeneChains
from orthoduck.lifting.bases import CodedSequences, GenomeBases, encode
from orthoduck.lifting.inputs import LiftInputs
from orthoduck.lifting.placing.loci import BY_PROTEINS, align_loci
from orthoduck.lifting.source import prepare_source
from orthoduck.lifting.training import learn_signals
from orthoduck.readers.annotations.records import STRANDS, Cds, Exon, Gene, Part, Transcript
from tests.lifting.genomes import laid_out


def genome_bases(*sequences, names=None):
    lengths = np.array([len(bases) for bases in sequences])
    codes = np.frombuffer(encode("".join(sequences)), np.uint8).copy()
    coded = CodedSequences(codes, np.cumsum([0, *lengths]), np.zeros(len(sequences), bool))
    gaps = [[found.span() for found in re.finditer("N+", bases)] for bases in sequences]
    return GenomeBases(names or ["chr"], np.arange(len(sequences)), lengths, coded, gaps)


def record(name, chrom, strand, cds_rows, exon_rows):
    """From what `laid_out` gives."""
    strand = STRANDS[strand]
    exons = [Exon(chrom, start - 1, end, strand) for start, end in exon_rows[::strand]]
    cdss = []
    if cds_rows:
        cdss.append(Cds(name, [Part(chrom, start - 1, end, strand) for start, end in cds_rows[::strand]]))
        cdss[0].start_at(0)
    start, end = exon_rows[0][0] - 1, exon_rows[-1][1]
    return Gene(
        name, chrom, start, end, strand, transcripts=[Transcript(name, "mRNA", start, end, cdss, exons)]
    )


def source_of(genome):
    sequences, genes = laid_out(genome)
    records = [record(name, *rows) for name, rows in genes.items()]
    return prepare_source(records, genome_bases(*sequences.values(), names=list(sequences)))


def inputs_of(one, two):
    source, (sequences, _) = source_of(one), laid_out(two)
    target = genome_bases(*sequences.values(), names=list(sequences))
    return LiftInputs(source, target, learn_signals(source), threads=1)


def one_chain(*anchors, gene=0, strand_id=0, is_nem=0):
    """Each anchor is its start in the gene, its start in the target and its length."""
    rows = [(gene, strand_id, *anchor, 2 * anchor[2], is_nem) for anchor in anchors]
    return GeneChains(GeneAnchors.of_rows(rows), np.array([0, len(rows)]))


def locus_of(inputs, *anchors, **options):
    (locus,) = align_loci(inputs, one_chain(*anchors, **options), BY_PROTEINS)
    return locus
