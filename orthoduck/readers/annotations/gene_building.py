"""The rules that decide what a gene is, for every format."""

import logging
from bisect import bisect_left
from collections import ChainMap
from operator import itemgetter

from orthoduck.readers.annotations import isoforms
from orthoduck.readers.annotations.features import (
    CDS,
    EXON,
    GENE,
    OTHER,
    RECODED,
    TRANSCRIPT,
    Feature,
    FileContent,
    role_of,
)
from orthoduck.readers.annotations.flaws import stated_flaw
from orthoduck.readers.annotations.holders import Holders
from orthoduck.readers.annotations.linking import Family
from orthoduck.readers.annotations.namesakes import same_genes, split_implied
from orthoduck.readers.annotations.placing import round_the_origin
from orthoduck.readers.annotations.records import (
    Annotation,
    Gene,
    Recoding,
    counted,
    examples,
)
from orthoduck.readers.annotations.transcripts import (
    add_transcripts,
    gene_named_by,
    is_colinear,
    merged_parts,
    new_gene,
    settle_labels,
    shares_of,
)


def build_genes(content: FileContent, annotation: Annotation, whole: bool) -> list[Gene]:
    features = content.features
    if annotation.format == "BED" and all(feature.role == TRANSCRIPT for feature in features):
        return isoforms.genes_of_spans(features, annotation.path, whole)
    return _GeneBuilder(content, annotation, whole).genes()


def _precursor(row: Feature) -> Feature | None:
    """The topmost transcript above one without a gene, as a hairpin is above its mature miRNA."""
    found = None
    while row.above and row.above[0].role == TRANSCRIPT:
        found = row = row.above[0]
    return found


def _namesakes(rows: list[Feature]) -> list[list[Feature]]:
    """The rows of each id. Only those of a trans-spliced gene in GFF may lie on several sequences."""
    by_id: dict[object, list[Feature]] = {}
    for row in rows:
        key = (
            (None if row.is_trans_spliced and not row.is_ordered else row.sequence, row.id) if row.id else row
        )
        by_id.setdefault(row if row.is_ordered and not row.is_trans_spliced else key, []).append(row)
    return list(by_id.values())


class _GeneBuilder:
    def __init__(self, content: FileContent, annotation: Annotation, whole: bool) -> None:
        self._content, self._annotation, self._whole = content, annotation, whole
        self._features = features = content.features
        self._is_gff3 = annotation.format == "GFF3"
        self._is_flat_file = annotation.format in ("GenBank", "EMBL")
        self._family = Family(features, annotation.path, exons_imply_genes=not self._is_gff3)
        self._pieces = self._family.pieces
        self._children: dict[Feature, list[Feature]] = {}
        self._shares: dict[Feature, dict[Feature, list[Feature]]] = {}  # of polycistronic transcripts
        self._recoded = Holders(feature for feature in features if feature.role == RECODED)
        self._trans_spliced = {
            row for row in features if ("exception" in row.fields or row.is_ordered) and row.is_trans_spliced
        }
        self._reused: list[Feature] = []
        self._nameless: list[str] = []

    def genes(self) -> list[Gene]:
        family = self._family
        tops, orphans = [], []
        for row in (*family.genes, *family.transcripts):
            above = family.genes_of(row)
            if not above and (precursor := _precursor(row)):
                self._add_child(row, [precursor])
            elif not above:
                orphans.append(row)
            elif above[0] is row:
                tops.append(row)
            else:
                self._add_child(row, list(above))
        by_line = [
            (same[0].line, self._gene(rows[0].id, rows))
            for same in _namesakes(tops)
            for rows in self._split(same)
        ]
        stated = [gene for _, gene in by_line]
        others = self._genes_of_orphans(orphans, stated)
        for gene in (*stated, *others):
            settle_labels(gene)
            if len(gene.parts) == 1:
                gene.parts = ()
        if self._whole:
            self._count_other_types()
        self._warn()
        by_line += zip(self._content.gene_lines, self._content.genes, strict=True)
        return [gene for _, gene in sorted(by_line, key=itemgetter(0))] + others

    def _count_other_types(self) -> None:
        for row in self._features:
            if role_of(row.type) == OTHER and row.role not in (GENE, TRANSCRIPT) and row not in self._pieces:
                self._annotation.other_types[row.type] += 1

    def _add_child(self, row: Feature, genes: list[Feature]) -> None:
        for gene in genes:
            self._children.setdefault(gene, []).append(row)
        if len(genes) > 1:
            for gene, share in shares_of(genes, self._pieces.get(row, [])).items():
                self._shares.setdefault(gene, {})[row] = share

    def _split(self, same: list[Feature]) -> list[list[Feature]]:
        """The rows of each gene, among those of one id."""
        if len(same) == 1:
            return [same]
        groups = same_genes(same, self._children, self._pieces, self._annotation)
        self._reused += [group[0] for group in groups[1:]]
        return groups

    def _gene(self, gene_id: str | None, rows: list[Feature]) -> Gene:
        first = rows[0]
        if not gene_id or (":" in gene_id and self._is_gff3 and gene_id == first.place):
            self._nameless.append(gene_id := first.place)
        gene = new_gene(gene_id.removeprefix("gene:"), first)
        owners: list[Feature] = []
        for row in rows:
            owners += row, *self._children.get(row, ())
        if self._is_flat_file:  # a product says more than a gene's note
            products = (row.fields.get("product") for o in owners for row in (o, *self._pieces.get(o, ())))
            gene.description = next(filter(None, products), gene.description)
            gene.name = gene.name or next(filter(None, (owner.fields.get("gene") for owner in owners)), None)
        shares = [self._shares[row] for row in rows if row in self._shares] if self._shares else ()
        pieces = ChainMap(*shares, self._pieces) if shares else self._pieces
        add_transcripts(gene, owners, pieces, self._whole, self._is_flat_file)
        gene.stated_flaw = stated_flaw(owners, pieces)
        if len(rows) > 1 or len(first.parts) > 1:
            gene.parts = merged_parts([part for row in rows for part in row.pieces()])
            for part in gene.parts:
                if part.sequence == gene.sequence:
                    gene.cover(part.start, part.end)
        elif self._trans_spliced and not self._trans_spliced.isdisjoint(
            row for owner in owners for row in (owner, *pieces.get(owner, ()))
        ):
            scattered = [cds.parts for cds in gene.cdss if not is_colinear(cds.parts)]
            gene.parts = merged_parts([part for parts in scattered for part in parts])
        if marks := self._recoded.overlapping(first):
            codons = tuple(Recoding(*mark.pieces()[0][:4], "Sec") for mark in marks)
            for cds in gene.cdss:
                cds.transl_except += codons
        return gene

    def _genes_of_orphans(self, orphans: list[Feature], stated: list[Gene]) -> list[Gene]:
        """Transcripts and coding sequences without a gene row stand for their genes."""
        if not orphans:
            return []
        ranks = {
            row: rank + bisect_left(self._content.cds_lines, row.line)
            for rank, row in enumerate(row for row in self._features if row.role == CDS)
        }
        with_rows = _namesakes([row for row in orphans if not row.is_implied])
        groups = [rows for same in with_rows for rows in self._split(same)]
        stated_count = len(stated) + len(self._content.genes)
        copied = {(row.sequence, gene_named_by(row)) for row in self._reused}
        apart = []
        for row in orphans:
            if row.is_implied and len(copies := split_implied(row, self._pieces, ranks)) > 1:
                apart += [self._gene(gene_named_by(copy) or copy.id, [copy]) for copy in copies]
                self._reused += [self._pieces[copy][0] for copy in copies[1:]]
            elif row.is_implied:
                groups.append([row])
        named: list[Gene] = []
        unnamed = []
        # UCSC's tables give each transcript's id as its gene's.
        is_ucsc = not (stated_count or self._is_flat_file) and all(
            (row.id or "").partition("_dup")[0] == row.gene_id for row in orphans
        )
        for rows in groups:
            name = gene_named_by(rows[0])
            gene = self._gene(name or rows[0].id, rows)
            self._reach(gene, rows)
            if name and not is_ucsc:
                (apart if (gene.sequence, name) in copied else named).append(gene)
            else:
                unnamed.append((gene, self._edges(gene, rows[0])))
        joined = isoforms.join_by_edges(unnamed, self._annotation.path, stated)
        if self._annotation.format == "BED":
            joined = isoforms.join_bed_lines(joined, self._annotation.path)
        if self._is_gff3 and stated_count > sum(bool(gene.cdss) for gene in joined) + len(named):
            # Where genes have rows as a rule, an RNA without one was not meant as a gene.
            self._annotation.left_out["RNA", "without a gene"] += sum(not gene.cdss for gene in joined)
            joined = [gene for gene in joined if gene.cdss]
        gap = -1 if self._is_flat_file else isoforms.LOCUS_GAP  # there a symbol may stand for an id
        return [*isoforms.join_by_id(apart, -1), *isoforms.join_by_id(named, gap), *joined]

    def _reach(self, gene: Gene, rows: list[Feature]) -> None:
        """Without a row, a gene reaches as far as its pieces; on a circle, by the shorter way round."""
        pieces = [piece for row in rows for piece in self._pieces.get(row, ())]
        parts = [part for piece in pieces if piece.role != EXON or not self._is_gff3 for part in piece.parts]
        parts = [part for part in parts if part.sequence == gene.sequence]
        if parts:
            gene.cover(min(parts).start, max(part.end for part in parts))
        length = self._annotation.lengths.get(gene.sequence)
        if length and gene.sequence in self._annotation.circular and len(parts) > 1 and not gene.parts:
            gene.start, gene.end = round_the_origin(parts, gene.start, gene.end, length)

    def _edges(self, gene: Gene, row: Feature) -> list[int]:
        """The edges that show a transcript to be an isoform of another."""
        pieces = self._pieces.get(row, [])
        if row.is_implied and not pieces[0].parents:
            return []  # a CDS that stands alone, as in bacteria
        exons = (
            [] if self._is_gff3 else [part for piece in pieces if piece.role == EXON for part in piece.parts]
        )
        edges = isoforms.edges(exons or [part for cds in gene.cdss for part in cds.parts])
        return edges[1:-1] if self._annotation.format == "BED" else edges

    def _warn(self) -> None:
        path, log = self._annotation.path, logging.getLogger("orthoduck")
        if self._nameless:
            log.warning(
                f"{path}: named {counted(len(self._nameless), 'gene')} by position "
                f"({examples(self._nameless)}), for want of an ID. Check the last column."
            )
        if self._reused:
            first = min(self._reused, key=lambda row: row.line)
            log.warning(
                f"{path}, line {first.line}: this gene has the id of another on its sequence "
                f"({counted(len(self._reused), 'such gene')}). They were kept apart, "
                "but tables will show one id for both."
            )
