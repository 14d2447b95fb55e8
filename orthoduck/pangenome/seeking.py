"""Seek relatives' genes in one genome. Those that lie within one exact match need no alignment."""

from typing import NamedTuple

import numpy as np

from orthoduck.alignment.gene_chaining import GeneAnchors
from orthoduck.lifting.inputs import LiftInputs
from orthoduck.lifting.training import learn_signals
from orthoduck.lifting.verdicts.status import INTACT
from orthoduck.pangenome.aligning import align_queries
from orthoduck.pangenome.assemblies import Assembly
from orthoduck.pangenome.coding_loci import CodingLoci
from orthoduck.pangenome.exact_matches import find_exact_matches
from orthoduck.pangenome.findings import Finding, FoundLocus
from orthoduck.pangenome.queries import Query, as_bases, as_source
from orthoduck.pangenome.target import Target
from orthoduck.parameters.lifting import LIFT_CHAINING
from orthoduck.parameters.pangenome import GENE_SEEKING
from orthoduck.runtime.collector import collector_paused
from orthoduck.runtime.resources import MB

KERNELS = ["pangenome.exact_matches", "lifting", "alignment.gene_chaining", "alignment.dna"]
_LEAST_QUERY_BASES, _GENOME_BASES_PER_QUERY_BASE = 6_000_000, 16
_BYTES_PER_QUERY_BASE = 8  # its region is held three times, and each coding base is indexed
_WORKING_MEMORY = 30 * MB  # the matrix of the spliced aligner, and the seeds of the six frames


class GenomeTask(NamedTuple):
    """All that the search of one genome needs, so that it can run on another machine."""

    codes: np.ndarray
    assembly: Assembly
    loci: CodingLoci
    queries: list[Query]


def most_query_bases(genome_bases: int) -> int:
    """In one task. Each task scans the whole genome, so a large one takes more at a time."""
    return max(_LEAST_QUERY_BASES, genome_bases // _GENOME_BASES_PER_QUERY_BASE)


def memory_of_search(genome_bases: int) -> int:
    return genome_bases + _BYTES_PER_QUERY_BASE * most_query_bases(genome_bases) + _WORKING_MEMORY


@collector_paused()
def seek_genes(task: GenomeTask) -> list[Finding]:
    """One for each query. None depends on which other queries there are."""
    queries, target = task.queries, Target(as_bases(task.codes, task.assembly), task.loci)
    anchors = find_exact_matches([query.region for query in queries], target.bases)
    findings = [Finding(loci, None) for loci in _exact_loci(queries, anchors, target)]

    has_anchors = np.bincount(anchors.gene, minlength=len(queries)) > 0
    rest = [
        at for at, query in enumerate(queries) if _needs_alignment(query, findings[at].loci, has_anchors[at])
    ]
    if rest:
        source = as_source([queries[at].region for at in rest])
        signals = learn_signals(source, target.training)
        anchors = anchors.take(np.isin(anchors.gene, rest))
        anchors = anchors._replace(gene=np.searchsorted(rest, anchors.gene))
        aligned = align_queries(
            LiftInputs(source, target.bases, signals, threads=1),
            [queries[at] for at in rest],
            anchors,
            target,
        )
        for at, finding in zip(rest, aligned, strict=True):
            findings[at] = finding._replace(loci=findings[at].loci + finding.loci)
    return findings


def _exact_loci(queries: list[Query], anchors: GeneAnchors, target: Target) -> list[list[FoundLocus]]:
    """For each query: where all its bases stand unchanged. Of many such copies, the first few."""
    lengths = np.array([query.region.length for query in queries])[anchors.gene]
    whole = anchors.take((anchors.gene_start <= 0) & (anchors.gene_start + anchors.length >= lengths))
    starts = (whole.target_start - whole.gene_start).tolist()
    loci: list[list[FoundLocus]] = [[] for _ in queries]
    for gene, strand_id, start in zip(whole.gene.tolist(), whole.strand_id.tolist(), starts, strict=True):
        region = queries[gene].region
        end, shift = start + region.length, start - region.start
        is_in_place = target.is_in_place(queries[gene].places, strand_id, start, end)
        if is_in_place or len(loci[gene]) < LIFT_CHAINING.max_chains:
            exons = [(shift + exon_start, shift + exon_end) for exon_start, exon_end in region.exons]
            locus = FoundLocus(
                *target.forward(strand_id, start, end),
                status=INTACT,
                cause=None,
                identity=1.0,
                coverage=1.0,
                is_exact=True,
                is_in_place=is_in_place,
                overlaps=target.overlaps(strand_id, exons, are_codons=len(exons) == 1 and not region.phase),
            )
            loci[gene].append(locus)
    return loci


def _needs_alignment(query: Query, exact: list[FoundLocus], has_anchors: bool) -> bool:
    """Annotated genes that are in doubt need a verdict of their own, whatever copies there are."""
    if query.is_exact_only or any(locus.is_in_place or not query.is_annotated for locus in exact):
        return False
    return bool(has_anchors or query.places) or query.identity < GENE_SEEKING.close_identity
