"""What an annotation itself says is wrong with a gene."""

from collections.abc import Mapping, Sequence

from orthoduck.readers.annotations.features import CDS, GENE, Feature

PSEUDOGENE, PARTIAL = "pseudogene", "partial"
PART_NOT_FOUND = "a part was not found"  # by a lift, though no gap or sequence end hides it
# A gene has no flaw unless a row of it has one of these, or the type or biotype of a pseudogene.
FLAW_KEYS = ("status", "pseudo", "pseudogene", "partial", "start_range", "end_range")
_LIFT = "orthoduck"  # in the second column; other tools mean other things by `status`
# An empty value is a flag. Prodigal writes a digit for each end, 1 if it is open.
_PARTIAL_VALUES = ("true", "", "1", "10", "01", "11")
_DENIALS = ("false", "no", "0")


def stated_flaw(owners: Sequence[Feature], pieces: Mapping[Feature, list[Feature]]) -> str | None:
    """`owners` are a gene's own rows and those of its transcripts. One sound CDS makes a sound gene."""
    first = owners[0]
    status = first.fields.get("status") if first.source == _LIFT else None
    if status == "partial":
        return PART_NOT_FOUND if first.fields.get("cause") == PART_NOT_FOUND else PARTIAL
    if status == "changed":
        return first.fields.get("cause", PSEUDOGENE).replace(",", ", ")
    if first.role == GENE and _is_pseudo(first):
        return PSEUDOGENE

    flaws: dict[object, str | None] = {}  # of each CDS, which may take several rows
    for owner in owners:
        for row in pieces.get(owner, ()):
            if row.role != CDS:
                continue
            cds = row if row.is_ordered else (owner, row.fields.get("protein_id"))
            if _is_pseudo(row) or (owner.role != GENE and _is_pseudo(owner)):
                flaws[cds] = PSEUDOGENE
            else:
                flaws[cds] = flaws.get(cds) or (PARTIAL if _is_partial(row) else None)
    if not flaws:
        return PSEUDOGENE if _is_pseudo(first) else None
    if None in flaws.values():
        return None
    return PARTIAL if PARTIAL in flaws.values() else PSEUDOGENE


def _is_pseudo(row: Feature) -> bool:
    """Ensembl's polymorphic pseudogene is a gene that only some individuals have lost."""
    fields = row.fields
    if biotype := fields.get("gene_biotype") or fields.get("gene_type") or fields.get("biotype"):
        if biotype == "polymorphic_pseudogene":
            return False
        if biotype.endswith("pseudogene"):
            return True
    mark = fields.get("pseudogene", fields.get("pseudo"))
    return row.type.startswith("pseudogen") or (mark is not None and mark.lower() not in _DENIALS)


def _is_partial(row: Feature) -> bool:
    """Only a CDS's own marks count: NCBI calls a gene partial if just its UTRs are unknown."""
    fields = row.fields
    mark = fields.get("partial")
    return (
        "start_range" in fields
        or "end_range" in fields
        or (mark is not None and mark.lower() in _PARTIAL_VALUES)
    )
