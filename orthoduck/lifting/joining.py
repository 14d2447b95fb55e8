"""Make whole transcripts of what a gene's units hold, and whole genes of those across an origin."""

from collections.abc import Sequence
from typing import TypeVar

from orthoduck.readers.annotations.records import Exon, Gene, Part, Transcript

Piece = TypeVar("Piece", Exon, Part)


def join_pieces(pieces: list[Transcript | None]) -> Transcript | None:
    """One transcript from what each unit holds of it, with its phases and its extent worked out anew."""
    if not (found := [piece for piece in pieces if piece]):
        return None
    whole = found[0]
    for piece in found[1:]:
        whole.exons = [*whole.exons, *piece.exons]
        for coding in piece.codings:
            if same := [own for own in whole.codings if own.label == coding.label]:
                same[0].parts += coding.parts
            else:
                whole.codings.append(coding)
    for coding in whole.codings:
        coding.start_at(max(coding.parts[0].phase, 0))
    parts = [part for coding in whole.codings for part in coding.parts]
    if spans := [exon[1:3] for exon in whole.exons] + [part[1:3] for part in parts]:
        whole.start, whole.end = min(start for start, _ in spans), max(end for _, end in spans)
    return whole


def bring_within(gene: Gene, length: int) -> None:
    """A gene across an origin starts on its sequence, and ends beyond it, in one piece."""
    if shift := gene.start % length - gene.start:
        gene.start, gene.end = gene.start + shift, gene.end + shift
        for own in gene.transcripts:
            own.start, own.end = own.start + shift, own.end + shift
            own.exons = [exon._replace(start=exon.start + shift, end=exon.end + shift) for exon in own.exons]
            for coding in own.codings:
                coding.parts = [
                    part._replace(start=part.start + shift, end=part.end + shift) for part in coding.parts
                ]
                coding.transl_except = tuple(
                    codon._replace(start=codon.start + shift, end=codon.end + shift)
                    for codon in coding.transl_except
                )
    for own in gene.transcripts if gene.end > length else ():
        own.exons = _uncut(own.exons, length)
        for coding in own.codings:
            coding.parts = _uncut(coding.parts, length)


def _uncut(pieces: Sequence[Piece], origin: int) -> list[Piece]:
    whole: list[Piece] = []
    for piece in pieces:
        if whole and origin == min(whole[-1].end, piece.end) == max(whole[-1].start, piece.start):
            whole[-1] = whole[-1]._replace(
                start=min(whole[-1].start, piece.start), end=max(whole[-1].end, piece.end)
            )
        else:
            whole.append(piece)
    return whole
