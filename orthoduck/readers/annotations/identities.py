"""Which attributes give a row's id, its parents and its gene, in each dialect of GFF."""

from urllib.parse import unquote

from orthoduck.errors import InputError
from orthoduck.readers.annotations.attributes import (
    BARE,
    ColumnAttributes,
    gff3_fields,
    gtf_fields,
    is_gtf_column,
)
from orthoduck.readers.annotations.features import CDS, EXON, GENE, OTHER, TRANSCRIPT, UTR, Feature


class Identifier:
    def __init__(self, path: str, is_gtf: bool, whole: bool) -> None:
        self._path, self._is_gtf, self._whole = path, is_gtf, whole
        self._unnamed = ""  # the place that stands for the latest transcript without a name

    def identify(self, feature: Feature, column: str) -> bool:
        """Fill in a feature from its last column, and say whether a gene may need it."""
        is_gtf = is_gtf_column(column, self._is_gtf)
        if self._whole:
            feature.attributes = ColumnAttributes(column, is_gtf)
        if is_gtf:
            feature.fields = gtf_fields(column)
            return self._identify_gtf(feature)
        fields = feature.fields = gff3_fields(column)
        name = feature.id = fields.get("ID") or fields.get("TCS_ID") or fields.get(BARE) or None
        if parents := fields.get("Parent"):
            feature.parents = parents.split(",")
            if "%" in parents or " " in parents:
                feature.parents = [unquote(parent.strip()) for parent in feature.parents]
        if name and feature.role < CDS and name.startswith(("gene:", "transcript:")):  # surer than the type
            feature.role = GENE if name[0] == "g" else TRANSCRIPT
        elif not name and feature.role <= TRANSCRIPT:
            own_key = "gene_id" if feature.role == GENE else "transcript_id"
            feature.id = feature.first_of(own_key, "locus_tag", "Name")
        return bool(name) or feature.role != OTHER

    def _identify_gtf(self, feature: Feature) -> bool:
        gene_id, transcript_id = feature.first_of("gene_id", "name"), feature.fields.get("transcript_id")
        if (
            not gene_id
            and "gene_id" in feature.fields
            and (transcript_id or "unknown_").startswith("unknown_")
        ):
            # RefSeq gives one id to all that has no gene. Only the exons' numbers tell them apart.
            is_first = feature.fields.get("exon_number", "1") == "1" and feature.role in (GENE, EXON, CDS)
            if feature.role == TRANSCRIPT:
                return False
            if is_first or not self._unnamed:
                self._unnamed = feature.first_of("locus_tag", "protein_id") or feature.place
            gene_id, transcript_id = self._unnamed, None
        if not gene_id and not transcript_id:
            if feature.role in (GENE, CDS, EXON):
                problem = 'this line names no gene. Add gene_id "..." to its last column.'
                raise InputError(self._path, problem, feature.line)
            return False
        feature.gene_id = gene_id
        if feature.role == GENE:
            feature.id = gene_id or transcript_id
        elif feature.role == TRANSCRIPT:
            feature.id = transcript_id
        else:
            feature.parents = [transcript_id] if transcript_id else ()
            feature.role = UTR if feature.role == OTHER else feature.role  # it shows the gene's reach
        return True
