"""Isoforms that differ in the source may be one in the target, as when an alternative exon is missing."""

from orthoduck.readers.annotations.packed import spans_of
from orthoduck.readers.annotations.records import Gene, Transcript


def merge_isoforms(source: Gene, gene: Gene, keeps_duplicates: bool) -> dict[str, list[str]]:
    """Leave the first of equal transcripts in `gene`. Returns, by its id, the ids of those that it replaces.

    With `keeps_duplicates`, transcripts that were equal in the source all stay.
    """
    if len(gene.transcripts) < 2 or len(set(map(_outline, gene.transcripts))) == len(gene.transcripts):
        return {}
    in_source = {transcript.transcript_id: transcript for transcript in source.transcripts}
    first_ids: dict[object, str] = {}
    kept: list[Transcript] = []
    merged: dict[str, list[str]] = {}
    for transcript in gene.transcripts:
        if (own_id := transcript.transcript_id) is None:
            kept.append(transcript)
            continue
        first_id = first_ids.setdefault(_structure(transcript), own_id)
        was_duplicate = _structure(in_source[own_id]) == _structure(in_source[first_id])
        if first_id == own_id or (keeps_duplicates and was_duplicate):
            kept.append(transcript)
        else:
            merged.setdefault(first_id, []).append(own_id)
    gene.transcripts = kept
    return merged


def _outline(transcript: Transcript) -> object:
    """Equal transcripts have equal ones. It is quick to make, and tells most isoforms apart."""
    lengths = (cds.length for cds in transcript.cdss)
    exonic_bases = sum([end - start for start, end in spans_of(transcript.exons)])
    return transcript.start, transcript.end, exonic_bases, *lengths


def _structure(transcript: Transcript) -> object:
    exons = tuple(exon[:4] for exon in transcript.exons)
    cdss = tuple(tuple(cds.parts) for cds in transcript.cdss)
    return transcript.type, transcript.start, transcript.end, exons, cdss
