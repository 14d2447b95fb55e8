"""GFF3: features that point to their parents, in any order."""

import logging
from urllib.parse import unquote

from orthoduck.readers.annotations import isoforms
from orthoduck.readers.annotations.features import (
    Feature,
    FeatureTable,
    biotype_of_kind,
    first_of,
    is_gene_kind,
    new_gene,
)
from orthoduck.readers.annotations.records import Coding, Gene, counted, examples, genetic_code

SKIPPED = frozenset(
    {"exon", "intron", "five_prime_UTR", "three_prime_UTR", "UTR", "start_codon", "stop_codon"}
    | {"biological_region", "match", "match_part", "cDNA_match", "protein_match", "repeat_region"}
)
_DEEPEST = 10  # ends a walk round features that are each other's parents
Key = tuple[str, str]  # a sequence and an id, since an id may recur on X and Y


def read_genes(table: FeatureTable) -> list[Gene]:
    tree = _Tree(table)
    for feature in table.features(SKIPPED):
        if feature.kind == "CDS":
            tree.add_cds(feature)
        else:
            tree.add(feature)
    genes = tree.finish()
    if nameless := [gene.gene_id for gene in genes if gene.gene_id == _place_as_id(gene)]:
        logging.getLogger("orthoduck").warning(
            f"{table.annotation.path}: named {counted(len(nameless), 'gene')} by position "
            f"({examples(nameless)}), for want of an ID. Check the last column."
        )
    return genes


def _attributes(text: str) -> tuple[dict[str, str], list[str]]:
    """All attributes, decoded, and the parents, which must be told apart before decoding."""
    attributes = {}
    for item in text.split(";"):
        key, _, value = item.partition("=")
        attributes[key.strip()] = value.strip(' "')
    parents = attributes["Parent"].split(",") if attributes.get("Parent") else []
    if "%" in text:
        attributes |= {key: unquote(value) for key, value in attributes.items() if "%" in value}
        parents = [unquote(parent) for parent in parents]
    return attributes, parents


def _place_as_id(place: Feature | Gene) -> str:
    return f"{place.sequence}:{place.start + 1}-{place.end}"


def _own_id(feature: Feature, attributes: dict[str, str]) -> str:
    if given := first_of(attributes, "ID", "gene_id", "locus_tag", "Name"):
        return given
    if "=" not in feature.attributes and (bare := feature.attributes.strip(" ;.")):  # AUGUSTUS
        return bare
    return _place_as_id(feature)


class _Tree:
    def __init__(self, table: FeatureTable) -> None:
        self._table = table
        self._genes: dict[Key, Gene] = {}
        self._parents: dict[Key, str] = {}
        self._codings: dict[tuple[str, str, str | None], Coding] = {}  # by sequence, parent and protein
        self._details: dict[Key, tuple[str | None, str | None]] = {}  # a child's biotype and product
        # Transcripts and coding sequences, which stand in for genes while no gene line has come.
        self._stand_ins: dict[Key, Gene] = {}
        self._unattached: set[Key] = set()  # transcripts that name no gene
        self._latest_gene = ""
        self._latest_cds: tuple[tuple[str, str], list[Coding]] = (("", ""), [])

    def add(self, feature: Feature) -> None:
        attributes, parents = _attributes(feature.attributes)
        own_id = _own_id(feature, attributes)
        key = feature.sequence, own_id
        if attributes.get("Is_circular", "").lower() == "true":
            self._table.annotation.circular.add(feature.sequence)
        if feature.kind == "region" and feature.start == 0 and attributes.get("gbkey") == "Src":
            self._table.annotation.lengths.setdefault(feature.sequence, feature.end)
        if parents:
            self._parents[key] = parents[0]
        if own_id.startswith("gene:") or is_gene_kind(feature.kind):
            self._add_gene(key, feature, attributes)
        elif feature.kind.endswith(("RNA", "transcript")):
            self._add_transcript(key, feature, attributes)

    def _add_gene(self, key: Key, feature: Feature, attributes: dict[str, str]) -> None:
        self._latest_gene = key[1]
        if key in self._genes:
            self._genes[key].add_part(feature.start, feature.end)
        else:
            self._genes[key] = new_gene(key[1].removeprefix("gene:"), feature, attributes)
        if (tag := attributes.get("locus_tag", key[1])) != key[1]:  # children may name only the tag
            self._parents.setdefault((feature.sequence, tag), key[1])

    def _add_transcript(self, key: Key, feature: Feature, attributes: dict[str, str]) -> None:
        if key not in self._parents:
            gene_id = first_of(attributes, "geneID", "gene_id", "locus_tag")
            if "=" not in feature.attributes:
                gene_id = self._latest_gene
            if gene_id and gene_id != key[1] and (self._genes or gene_id != attributes.get("locus_tag")):
                self._parents[key] = gene_id
            elif feature.kind in ("mRNA", "transcript"):
                self._unattached.add(key)
        self._add_detail(key, biotype_of_kind(feature.kind), attributes.get("product"))
        self._add_stand_in(key, feature, attributes)

    def _add_detail(self, key: Key, biotype: str | None, product: str | None) -> None:
        if biotype or product:
            self._details.setdefault(key, (biotype, product))

    def _add_stand_in(self, key: Key, feature: Feature, attributes: dict[str, str]) -> None:
        if self._genes:
            return
        known = self._stand_ins.get(key)
        if known is None or feature.kind != "CDS":
            self._stand_ins[key] = new_gene(key[1], feature, attributes)
        if known and "Parent" in attributes:
            self._stand_ins[key].cover(min(known.start, feature.start), max(known.end, feature.end))
        elif known and feature.kind == "CDS":
            known.add_part(feature.start, feature.end)
        elif known:
            self._stand_ins[key].cover(known.start, known.end)

    def add_cds(self, feature: Feature) -> None:
        text = feature.sequence, feature.attributes
        if text != self._latest_cds[0] or not self._genes:  # the pieces of a protein mostly repeat the text
            self._latest_cds = text, self._codings_of(feature)
        for coding in self._latest_cds[1]:
            coding.add(feature.start, feature.end, feature.strand, feature.phase)

    def _codings_of(self, feature: Feature) -> list[Coding]:
        attributes, parents = _attributes(feature.attributes)
        tag = attributes.get("locus_tag") if self._genes else None
        codings = []
        for parent in parents or [tag or _own_id(feature, attributes)]:
            key = feature.sequence, parent, attributes.get("protein_id")
            if key not in self._codings:
                code = genetic_code(attributes.get("transl_table"))
                self._codings[key] = Coding(
                    parent.removeprefix("transcript:"),
                    genetic_code=self._table.genetic_code if code is None else code,
                    is_ordered="trans-splicing" in attributes.get("exception", ""),
                )
                self._add_detail(key[:2], None, attributes.get("product"))
            self._add_stand_in(key[:2], feature, attributes)
            codings.append(self._codings[key])
        return codings

    def _lineage(self, key: Key) -> list[Key]:
        """A feature and its ancestors, the highest first."""
        lineage = [key]
        while key in self._parents and len(lineage) < _DEEPEST:
            key = key[0], self._parents[key]
            lineage.append(key)
        return lineage[::-1]

    def _gene_of(self, key: Key) -> Gene | None:
        for ancestor in self._lineage(key):
            if ancestor in self._genes:
                return self._genes[ancestor]
        return None

    def finish(self) -> list[Gene]:
        has_gene_lines = bool(self._genes)
        if not has_gene_lines:
            self._promote_stand_ins()
        self._attach_codings()
        for key, (biotype, product) in self._details.items():
            if gene := self._gene_of(key):
                gene.biotype = gene.biotype or (None if gene.codings else biotype)
                gene.description = gene.description or product
        # Old Ensembl files type some transcripts as genes, below their true gene.
        genes = {key: gene for key, gene in self._genes.items() if self._gene_of(key) is gene}
        if has_gene_lines:
            return list(genes.values())
        transcripts = [
            (gene, _coding_edges(gene) if key in self._unattached else []) for key, gene in genes.items()
        ]
        return isoforms.join_by_edges(transcripts, self._table.annotation.path)

    def _promote_stand_ins(self) -> None:
        for key, stand_in in self._stand_ins.items():
            root = self._lineage(key)[0]
            if root in self._genes:
                self._genes[root].absorb(stand_in)
            else:
                stand_in.gene_id = root[1].removeprefix("gene:")
                self._genes[root] = stand_in

    def _attach_codings(self) -> None:
        orphans = []
        for (sequence, parent, protein), coding in self._codings.items():
            if gene := self._gene_of((sequence, parent)):
                if protein and (sequence, parent) in self._genes:
                    coding.label = protein
                gene.add_coding(coding)
            else:
                orphans.append(parent)
        if orphans:
            logging.getLogger("orthoduck").warning(
                f"{self._table.annotation.path}: left out {counted(len(orphans), 'coding sequence')} "
                f"without a gene ({examples(orphans)}). Add the missing lines to use them."
            )


def _coding_edges(gene: Gene) -> list[int]:
    return isoforms.edges(piece[:2] for coding in gene.codings for piece in coding.pieces())
