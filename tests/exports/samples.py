"""Genomes to export from, and ways to hand the exports to other programs."""

import contextlib
import io
from functools import cache

from tests.core.twin import classified_matches
from tests.helpers import mutate, random_dna, reverse_complement

_TWICE, _IN_BOTH, _HALF = random_dna(40, 11), random_dna(200, 12), random_dna(15, 13)
_PALINDROME = _HALF + reverse_complement(_HALF)
_TRUNK = random_dna(3000, 14)
_FAMILY = [mutate(random_dna(120, 15), 0.03, copy) for copy in range(7)]
REPEATS1 = {
    "chrA": _TRUNK[:1500] + _FAMILY[0] + _TRUNK[1500:],
    "unmatched": random_dna(50, 16),
    "HLA:01-9": "N".join([*_FAMILY[1:4], _TWICE, _IN_BOTH, reverse_complement(_IN_BOTH), _PALINDROME]),
}
REPEATS2 = {
    "first": random_dna(50, 17),
    "a": mutate(_TRUNK[:1200] + reverse_complement(_TRUNK[1200:]), 0.02, 18).lower(),
    "b": "NN".join([_PALINDROME, reverse_complement(_FAMILY[4]), *_FAMILY[5:], *[_TWICE, _IN_BOTH] * 2]),
    "last": random_dna(50, 19),
}


@cache
def true_matches():
    """The nems and ems of the repeats by their definition, in the order of MATCH_COLUMNS."""
    return classified_matches(REPEATS1, REPEATS2, 20)


def exported(pair, format, **options):
    with contextlib.redirect_stdout(io.StringIO()) as text:
        pair.export(format, **options)
    return text.getvalue()


def fields(text):
    return [line.split("\t") for line in text.splitlines()]


def read_fasta(text):
    records = (record.partition("\n") for record in text.split(">")[1:])
    return [(header, letters.replace("\n", "").upper()) for header, _, letters in records]


def genomes_of(pair):
    return [dict(read_fasta((pair.path.parent / name).read_text())) for name in ("one.fa", "two.fa")]
