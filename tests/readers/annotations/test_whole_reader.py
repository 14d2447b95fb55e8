"""One gene set through every dialect, the kernel beside plain Python, and damaged files."""

import random

import numpy as np
import pytest

from orthoduck import InputError
from orthoduck.proteins.codons import translate
from orthoduck.readers.annotations import gff as gff_reader
from tests.readers.annotations.dialects import DIALECTS, make_genome

TRIALS = 30
CODONS = [a + b + c for a in "TCAG" for b in "TCAG" for c in "TCAG"]
MEANING = dict(zip(CODONS, "FFLLSSSSYY**CC*WLLLLPPPPHHQQRRRRIIIMTTTTNNKKSSRRVVVVAAAADDEEGGGG", strict=True))


def gatherer(letters):
    def gather(sequences, starts, ends):
        return np.array(bytearray("".join(letters[a:b] for a, b in zip(starts, ends, strict=True)), "ascii"))

    return gather


@pytest.mark.parametrize("whole", [False, True])
@pytest.mark.parametrize("dialect", DIALECTS)
def test_every_dialect_gives_the_same_genes_and_proteins(read, dialect, whole):
    for seed in range(5):
        letters, made = make_genome(seed)
        genes = read(DIALECTS[dialect](letters, made), {"c": len(letters)}, whole=whole).genes
        genes.sort(key=lambda gene: gene.start)
        assert [(g.start, g.end, "+-"[g.strand < 0]) for g in genes] == [(*m.span, m.strand) for m in made]
        for gene, truth in zip(genes, made, strict=True):
            found = sorted(sorted(part[1:3] for part in cds.parts) for cds in gene.cdss)
            one_isoform = dialect in ("cds only", "metaeuk", "one id for all", "jgi")
            assert found == sorted(truth.isoforms[: 1 if one_isoform else None])
        proteins = translate([gene.longest_cds for gene in genes], gatherer(letters))
        codons = [[m.bases[at : at + 3] for at in range(0, len(m.bases) - 3, 3)] for m in made]
        assert proteins.letters() == ["".join(map(MEANING.get, each)) for each in codons]


def mutated(content, rng):
    content = bytearray(content)
    for _ in range(rng.randint(1, 4)):
        at, other = rng.randrange(len(content) + 1), rng.randrange(len(content) + 1)
        content[at : at + rng.choice([0, 1, 1, 3, 40])] = rng.choice(
            [
                b"",
                rng.randbytes(1),
                bytes([rng.choice(b'\t\n ;,="%#>().-+0129')]),
                content[other : other + rng.choice([5, 60, 200])],
                b"9" * rng.choice([3, 14, 5000]),
            ]
        )
    return bytes(content[: rng.randrange(len(content) + 1)] if rng.random() < 0.1 else content)


def outcome(read, content, letters, whole):
    try:
        genes = read(content, {"c": len(letters)}, whole=whole).genes
    except InputError as error:
        return str(error)
    cdss = [cds for gene in genes for cds in gene.cdss]
    assert all(0 <= p.start < p.end <= len(letters) and 0 <= p.phase < 3 for c in cdss for p in c.parts)
    return genes, translate(cdss, gatherer(letters)).letters()


@pytest.mark.parametrize("dialect", DIALECTS)
def test_a_damaged_file_gives_genes_or_a_message_and_the_kernel_agrees(read, monkeypatch, dialect):
    rng = random.Random(dialect)
    letters, made = make_genome(1, count=4)
    clean = DIALECTS[dialect](letters, made).encode()
    for trial in range(TRIALS):
        content, whole = mutated(clean, rng) if trial > 1 else clean, trial % 2 == 1
        outcomes = []
        for smallest in (len(content) + 2, 0):
            monkeypatch.setattr(gff_reader, "SMALLEST_SCANNED_BLOCK", smallest)
            outcomes.append(outcome(read, content, letters, whole))
        assert outcomes[0] == outcomes[1], content
