"""Write the GFF3 of the lifted genes."""

import hashlib
from collections.abc import Iterator, Sequence
from typing import TextIO

from orthoduck.exports.lifted.escaping import escape_name
from orthoduck.exports.lifted.naming import NamedGene
from orthoduck.exports.lifted.rows import GeneRows
from orthoduck.lifting.bases import GenomeBases


def write_gff3(file: TextIO, genes: Sequence[NamedGene], target: GenomeBases, prefix: str | None) -> str:
    """Returns the SHA-256 of the text."""
    digest = hashlib.sha256()
    for text in _texts(genes, target, prefix):
        file.write(text)
        digest.update(text.encode())
    return digest.hexdigest()


def _texts(genes: Sequence[NamedGene], target: GenomeBases, prefix: str | None) -> Iterator[str]:
    number_of = {name: number for number, name in enumerate(target.names)}
    numbers = list(dict.fromkeys(number_of[named.finished.gene.sequence] for named in genes))
    yield "##gff-version 3\n"
    for number in numbers:
        yield f"##sequence-region {escape_name(target.names[number])} 1 {target.lengths[number]}\n"
    for number in numbers:
        if target.sequences.is_circular[number]:
            name = escape_name(target.names[number])
            yield f"{name}\torthoduck\tregion\t1\t{target.lengths[number]}\t.\t+\t.\tIs_circular=true\n"
    for named in genes:
        yield "".join(GeneRows(named, prefix))
