"""Random annotated genomes, with nested, overlapping and identical genes."""

import random
from typing import NamedTuple

from tests.core.genomes import related_pair
from tests.core.twin import classified_matches
from tests.helpers import compare
from tests.orthology.hit_twin import Gene
from tests.readers.annotations.writing import gff


class Case(NamedTuple):
    genomes: tuple
    genes: tuple
    min_length: int
    matches: list


def case_of(genomes, genes, min_length):
    nems, ems = classified_matches(*genomes, min_length)
    return Case(genomes, genes, min_length, nems + ems)


def random_case(seed):
    generator = random.Random(seed)
    genomes = related_pair(seed, 50)
    genes = tuple(
        _random_genes(genome, prefix, generator) for genome, prefix in zip(genomes, "ab", strict=True)
    )
    return case_of(genomes, genes, generator.randint(6, 12))


def _random_genes(genome, prefix, generator):
    places = []
    for chrom, letters in genome.items():
        for _ in range(generator.randint(1, 4) if letters else 0):
            start = generator.randrange(len(letters))
            crosses_origin = generator.random() < 0.15
            end = generator.randint(start + 1, len(letters) + start * crosses_origin)
            places += [(chrom, start, end)] * generator.choice([1, 1, 1, 2])
    return [Gene(f"{prefix}{number}", *place) for number, place in enumerate(places)]


def compared(folder, case, **options):
    paths = {"genes1": folder / "one.gff3", "genes2": folder / "two.gff3"}
    for path, genome, genes in zip(paths.values(), case.genomes, case.genes, strict=True):
        circles = [
            f"{chrom} region 1 {len(letters)} + . ID={chrom};Is_circular=true"
            for chrom, letters in genome.items()
            if letters
        ]
        rows = [f"{g.chrom} gene {g.start + 1} {g.end} {'+-'[g.start % 2]} . ID={g.gene_id}" for g in genes]
        path.write_text(gff("##gff-version 3", *circles, *rows))
    return compare(folder, *case.genomes, min_length=case.min_length, **paths, **options)


def by_pair(frame, *columns):
    rows = {
        (row.gene1, row.gene2): tuple(getattr(row, name) for name in columns) for row in frame.itertuples()
    }
    assert len(rows) == len(frame)
    return rows
