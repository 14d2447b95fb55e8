"""Carry the source's attributes: under GFF3's tags, and without those that tell of the source's sequence."""

import re
from collections.abc import Iterable

from orthoduck.exports.lifted.escaping import escape_value
from orthoduck.readers.annotations.attributes import ColumnAttributes
from orthoduck.readers.annotations.records import Attributes

Fields = dict[str, str]  # by tag, the values as they are written: escaped, and joined by commas

_RESERVED = {"Name", "Alias", "Note", "Dbxref", "Ontology_term"}
_TAG_OF_QUALIFIER = {"db_xref": "Dbxref", "note": "Note", "EC_number": "ec_number", "eC_number": "ec_number"}
_WRITTEN_ANEW = {
    "ID", "Parent", "part", "partial", "start_range", "end_range", "pseudo", "pseudogene", "exception",
    "trans_splicing", "ribosomal_slippage", "transl_except", "transl_table", "anticodon", "copy", "copy_type",
    "status", "cause", "identity", "coverage", "mutations", "merged_isoforms", "original_type", "lifted_from",
}  # fmt: skip
_OF_THE_SOURCE = {
    "Target", "Gap", "Derives_from", "Is_circular", "translation", "codon_start", "artificial_location",
    "ensembl_phase", "ensembl_end_phase",
    # The evidence for its models
    "inference", "experiment", "evidence", "model_evidence", "transcript_support_level",
    "_AED", "_eAED", "_QI",
}  # fmt: skip
_NOT_CARRIED = _WRITTEN_ANEW | _OF_THE_SOURCE
# The clauses by which NCBI's pipelines note the evidence for a model, or its flaws.
_EVIDENCE_NOTE = re.compile(
    r"Derived by automated computational|Supporting evidence includes|The (sequence of the model )?RefSeq "
    r"|(inserted|deleted|substituted|added) \d+ base|Protein sequence is in conflict"
    r"|(frameshifted|internal stop|incomplete|partial (in the middle of a contig|on complete genome)"
    r"|missing ([NC]-terminus|start|stop)( and [\w-]+)?|too short partial abutting assembly gap)$"
)
_FLAWED_PRODUCT = "LOW QUALITY PROTEIN: "

_IDENTIFIERS = (
    "locus_tag", "old_locus_tag", "gene_id", "geneID", "transcript_id", "protein_id", "orig_transcript_id",
    "orig_protein_id", "transcriptId", "proteinId", "protein_source_id", "Alias", "ccdsid", "ccds_id",
    "havana_gene", "havana_transcript", "hgnc_id", "pacid",
)  # fmt: skip
_VERSIONS = ("version", "gene_version", "transcript_version", "protein_version")
# A cross-reference to these names a family or a function. Any other names a record of the source.
_FAMILY_DATABASES = {
    "cdd", "cog", "ec", "go", "hamap", "interpro", "kegg", "ncbifam", "panther", "pfam", "rfam", "so",
    "tigrfam",
}  # fmt: skip

# Most columns need no change: NCBI's escapes are ours, and no value is empty or padded.
_VALUE = r'(?![ ])(?:[^\x00-\x1f\x7f%;=&,"]++|%2C|%3B)++(?<![ ])'
_PAIR = rf"(?:[a-z]\w*+|ID|Parent|{'|'.join(_RESERVED)})={_VALUE}(?:,{_VALUE})*+"
_PLAIN_COLUMN = re.compile(rf"{_PAIR}(?:;{_PAIR})*+", re.ASCII)


def carried_fields(attributes: Attributes) -> Fields:
    fields = _plain_fields(attributes)
    if fields is None:
        fields = {}
        for tag, values in _pairs(attributes):
            if tag not in _NOT_CARRIED:
                tag = _TAG_OF_QUALIFIER.get(tag, tag)
                fields[tag] = f"{fields[tag]},{values}" if tag in fields else values
    if "product" in fields:
        fields["product"] = fields["product"].removeprefix(_FLAWED_PRODUCT)
    if "Note" in fields:
        clauses = fields["Note"].split("%3B")
        fields["Note"] = "%3B".join([own for own in clauses if not _EVIDENCE_NOTE.match(own.strip())]).strip()
    return fields


def _plain_fields(attributes: Attributes) -> Fields | None:
    """Of a column whose values need no change, and whose tags neither recur nor have another name here."""
    if not (isinstance(attributes, ColumnAttributes) and _PLAIN_COLUMN.fullmatch(attributes.text)):
        return None
    items = attributes.text.replace(";", "=").split("=")
    fields = dict(zip(items[::2], items[1::2], strict=True))
    if 2 * len(fields) < len(items) or not fields.keys().isdisjoint(_TAG_OF_QUALIFIER):
        return None
    for tag in _NOT_CARRIED.intersection(fields):
        del fields[tag]
    return fields


def move_identifiers(fields: Fields, source_id: str | None) -> None:
    """Gather what names the source's feature, its id first, in `lifted_from`."""
    moved = [escape_value(source_id)] if source_id else []
    for tag in _IDENTIFIERS:
        moved += _values(fields.pop(tag, ""))
    for tag in _VERSIONS:
        fields.pop(tag, None)
    for tag in ("Name", "gene"):
        if fields.get(tag) in moved:
            del fields[tag]
    references = _values(fields.get("Dbxref", ""))
    of_families = [own for own in references if own.partition(":")[0].lower() in _FAMILY_DATABASES]
    moved += [own for own in references if own not in of_families]
    fields["Dbxref"] = ",".join(of_families)
    fields["lifted_from"] = ",".join(dict.fromkeys(moved))


def column_of(fields: Fields) -> str:
    """GFF3 allows no empty value."""
    return ";".join([f"{tag}={values}" for tag, values in fields.items() if values])


def _values(joined: str) -> list[str]:
    return joined.split(",") if joined else []


def _pairs(attributes: Attributes) -> Iterable[list[str]]:
    if isinstance(attributes, ColumnAttributes) and _PLAIN_COLUMN.fullmatch(attributes.text):
        return [pair.split("=") for pair in attributes.text.split(";")]
    pairs = []
    for key, values in attributes.items():
        if joined := ",".join(escape_value(value) for value in values if value.strip()):
            pairs.append([_tag(key), joined])
    return pairs


def _tag(key: str) -> str:
    """GFF3 reserves attribute names that start with a capital, so `Foo=1` is written as `foo=1`."""
    if key in _RESERVED or key in _NOT_CARRIED or key in _TAG_OF_QUALIFIER:
        return key
    return escape_value(key.lower() if key[:2].isupper() else key[:1].lower() + key[1:])
