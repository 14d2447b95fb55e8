"""Find each feature's parents: by id, or else by name, or else by position."""

from collections.abc import Sequence
from functools import cached_property

from orthoduck.errors import InputError
from orthoduck.readers.annotations.features import (
    CDS,
    CONTAINER,
    EXON,
    GENE,
    OTHER,
    RECODED,
    STOP,
    TRANSCRIPT,
    Feature,
    biotype_of,
)
from orthoduck.readers.annotations.holders import Holders, Index, Key, likeliest
from orthoduck.runtime.limits import MAX_NESTING, MAX_PARENTS

_NAME_KEYS = ("transcript_id", "geneID", "gene_id", "locus_tag", "Name", "gene")


class Family:
    """Genes, the transcripts below them or without any, and the pieces of each."""

    def __init__(self, features: list[Feature], path: str, exons_imply_genes: bool) -> None:
        self._path = path
        self.genes = [feature for feature in features if feature.role == GENE]
        self.transcripts = [feature for feature in features if feature.role == TRANSCRIPT]
        self.pieces: dict[Feature, list[Feature]] = {}
        self._genes, self._others = Index(), Index()
        self._implied: dict[tuple[Key, int | None], Feature] = {}
        for feature in features:
            if feature.role == GENE:
                self._genes.add((feature.sequence, feature.id, None), feature)
            elif feature.id and feature.role <= OTHER:
                self._others.add((feature.sequence, feature.id, feature.gene_id), feature)
        for feature in features:
            if feature.role < RECODED and feature.parents and not feature.above:
                feature.above = self._parents(feature)
        for feature in features:
            if feature.role == CDS or (exons_imply_genes and feature.role > STOP):
                self._attach(feature, may_imply=True)
        for feature in features:
            if feature.role == STOP or (feature.role >= EXON and not exons_imply_genes):
                self._attach(feature, may_imply=False)
        self.transcripts += [owner for owner in self.pieces if owner.role == OTHER or owner.is_implied]
        self._adopt_orphans()

    def genes_of(self, feature: Feature) -> Sequence[Feature]:
        """The topmost genes above a feature, or itself: old Ensembl files type some transcripts as genes."""
        above = feature.above
        if len(above) == 1 and above[0].role == GENE and not above[0].above:
            return above
        genes: list[Feature] = []
        level = [feature]
        for _ in range(MAX_NESTING):
            genes = [row for row in level if row.role == GENE] or genes
            if not (level := list(dict.fromkeys(parent for row in level for parent in row.above))):
                return genes
        problem = f"its parents run in a circle, or over {MAX_NESTING} deep. Correct their Parent attributes."
        raise InputError(self._path, problem, feature.line)

    def _parents(self, child: Feature) -> list[Feature]:
        if len(child.parents) > MAX_PARENTS:
            raise InputError(
                self._path, f"this row has over {MAX_PARENTS:,} parents. Correct it.", child.line
            )
        found, sequence, others = [], child.sequence, self._others
        for name in child.parents:
            if child.gene_id:
                parent = others.find((sequence, name, child.gene_id), child)
                parent = parent or others.find((sequence, name, None), child)
            elif child.role >= CDS:
                parent = others.find(key := (sequence, name, None), child) or self._genes.find(key, child)
            else:
                parent = self._genes.find(key := (sequence, name, None), child) or others.find(key, child)
            if parent and parent.role == CONTAINER:
                child.parents = [other for other in child.parents if other != name]
            elif parent and parent not in found:
                found.append(parent)
        return found

    def _attach(self, piece: Feature, may_imply: bool) -> None:
        owners = piece.above or self._parents(piece)
        if not owners and not piece.gene_id and (named := self._by_name(piece, _NAME_KEYS, TRANSCRIPT)):
            owners = [named]
        for owner in owners or self._implied_by(piece, may_imply):
            self.pieces.setdefault(owner, []).append(piece)

    def _implied_by(self, piece: Feature, may_imply: bool) -> list[Feature]:
        own_name = None if piece.gene_id else piece.id or piece.first_of(*_NAME_KEYS[:5]) or piece.place
        strand = None if piece.is_trans_spliced else piece.strand
        owners = []
        names: Sequence[str | None] = piece.parents
        for name in names or [own_name]:
            key = (piece.sequence, name, piece.gene_id), strand
            if may_imply and (key not in self._implied or piece.is_ordered):
                self._implied[key] = piece.implied_transcript(name)
            if owner := self._implied.get(key):
                owner.cover(piece)
                owners.append(owner)
        return owners

    @cached_property
    def _names(self) -> dict[int, Index]:
        indexes = {GENE: Index(), TRANSCRIPT: Index()}
        for feature in (*self.genes, *self.transcripts):
            for name in {feature.id, *map(feature.fields.get, _NAME_KEYS)} - {None, ""}:
                if not feature.is_implied and feature.role in indexes:
                    indexes[feature.role].add((feature.sequence, name, None), feature)
        return indexes

    def _by_name(self, child: Feature, keys: Sequence[str], role: int) -> Feature | None:
        for name in (*child.parents, *map(child.fields.get, keys)):
            found = self._names[role].find((child.sequence, name, None), child) if name else None
            if found and found.holds(child) and (role == GENE or _may_code(found)):
                return found
        return None

    def _adopt_orphans(self) -> None:
        orphans = []
        for child in self.transcripts:
            if not child.above:
                name = child.gene_id or child.first_of("geneID", "gene_id") or self._gene_of_pieces(child)
                gene = self._genes.find((child.sequence, name, None), child) if name else None
                if gene and child.is_ordered and not (gene.start < child.end and child.start < gene.end):
                    gene = None  # a flat file's symbol, which a gene elsewhere has too
                if gene := gene or (None if child.gene_id else self._by_name(child, _NAME_KEYS, GENE)):
                    child.above = [gene]
                else:
                    orphans.append(child)
        if orphans:
            self._adopt_by_position(orphans)

    def _adopt_by_position(self, orphans: list[Feature]) -> None:
        """A feature that has children of its own adopts none: what it holds is a gene nested in it."""
        cds = {owner for owner, pieces in self.pieces.items() if any(row.role == CDS for row in pieces)}
        taken = cds | {parent for child in self.transcripts for parent in child.above}
        genes = Holders(gene for gene in self.genes if gene not in taken)
        transcripts = Holders(
            row for row in self.transcripts if not row.is_implied and row not in cds and _may_code(row)
        )
        merged = set()
        for child in orphans:
            if child.is_implied and (holder := _holder(transcripts, child, child in cds)):
                for piece in self.pieces[child]:
                    piece.id = piece.id or child.id
                self.pieces.setdefault(holder, []).extend(self.pieces.pop(child))
                merged.add(child)
            elif holder := _holder(genes, child, child in cds):
                child.above = [holder]
            else:
                child.gene_id = child.gene_id or self._gene_of_pieces(child)
        self.transcripts = [row for row in self.transcripts if row not in merged]

    def _gene_of_pieces(self, transcript: Feature) -> str | None:
        """AUGUSTUS and TSEBRA give a transcript's row only its own id."""
        return next((piece.gene_id for piece in self.pieces.get(transcript, ())), None)


def _may_code(feature: Feature) -> bool:
    return biotype_of(feature) in (None, "protein_coding")


def _holder(holders: Holders, child: Feature, is_coding: bool) -> Feature | None:
    def suits(row: Feature) -> bool:
        tags = {row.fields.get("locus_tag"), child.fields.get("locus_tag")} - {None}
        # BRAKER may put file_1_ before the id in the rows of pieces alone.
        if len(tags) > 1 or (
            row.gene_id and child.gene_id and not f"_{child.gene_id}".endswith(f"_{row.gene_id}")
        ):
            return False
        if is_coding or _may_code(child):
            return _may_code(row)
        return 2 * (child.end - child.start) > row.end - row.start  # not a small RNA in an intron

    return likeliest(filter(suits, holders.holding(child)), child)
