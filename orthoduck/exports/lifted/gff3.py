"""Write the GFF3 of the lifted genes."""

import hashlib
from collections.abc import Generator, Iterator, Sequence
from contextlib import closing
from typing import TextIO

from orthoduck.exports.lifted.escaping import escape_name
from orthoduck.exports.lifted.naming import NamedGene
from orthoduck.exports.lifted.rows import GeneRows
from orthoduck.lifting.bases import GenomeBases
from orthoduck.runtime.threads import one_ahead

_GENES_PER_WRITE = 100


def write_gff3(
    file: TextIO, genes: Sequence[NamedGene], target: GenomeBases, prefix: str | None, threads: int = 1
) -> str:
    """Returns the SHA-256 of the text."""

    def texts() -> Generator[str, None, None]:
        yield "".join(_header(genes, target))
        for first in range(0, len(genes), _GENES_PER_WRITE):
            batch = genes[first : first + _GENES_PER_WRITE]
            yield "".join([row for named in batch for row in GeneRows(named, prefix)])

    digest = hashlib.sha256()
    with closing(one_ahead(texts()) if threads > 1 else texts()) as made:  # hashing and writing free the GIL
        for text in made:
            file.write(text)
            digest.update(text.encode())
    return digest.hexdigest()


def _header(genes: Sequence[NamedGene], target: GenomeBases) -> Iterator[str]:
    number_of = {name: number for number, name in enumerate(target.names)}
    numbers = list(dict.fromkeys(number_of[named.finished.gene.sequence] for named in genes))
    yield "##gff-version 3\n"
    for number in numbers:
        yield f"##sequence-region {escape_name(target.names[number])} 1 {target.lengths[number]}\n"
    for number in numbers:
        if target.sequences.is_circular[number]:
            name = escape_name(target.names[number])
            yield f"{name}\torthoduck\tregion\t1\t{target.lengths[number]}\t.\t+\t.\tIs_circular=true\n"
