"""Annotated genomes made of parts, so that tests can mutate, move and copy genes."""

import itertools
import random
from typing import NamedTuple

import orthoduck
from tests.helpers import fasta_text, mutate, random_dna, reverse_complement

# The standard code, in the textbook order of the bases.
AMINO_ACID = dict(
    zip(
        map("".join, itertools.product("TCAG", repeat=3)),
        "FFLLSSSSYY**CC*WLLLLPPPPHHQQRRRRIIIMTTTTNNKKSSRRVVVVAAAADDEEGGGG",
        strict=True,
    )
)
SENSE = [codon for codon, letter in AMINO_ACID.items() if letter != "*"]
SYNONYMS = {codon: [other for other in SENSE if AMINO_ACID[other] == AMINO_ACID[codon]] for codon in SENSE}


class Part(NamedTuple):
    letters: str
    name: str | None = None  # genes have one
    strand: str = "+"


def codons(letters):
    return [letters[start : start + 3] for start in range(0, len(letters) - 2, 3)]


def random_chromosome(genes, seed, prefix="g", spacer=400):
    chance, parts = random.Random(seed), []
    for number in range(genes):
        parts.append(Part(random_dna(spacer, chance.random())))
        coding = "ATG" + "".join(chance.choices(SENSE, k=chance.randint(150, 300))) + "TAA"
        parts.append(Part(coding, f"{prefix}{number}", chance.choice("+-")))
    return [*parts, Part(random_dna(spacer, chance.random()))]


def evolved(parts, rate, seed, silent=0.0):
    """`rate` of the spacers' bases and of the codons change; `silent` of the codons are respelled."""
    chance = random.Random(seed)

    def evolve(part):
        if not part.name:
            return part._replace(letters=mutate(part.letters, rate, chance.random()))
        inner = [chance.choice(SENSE) if chance.random() < rate else c for c in codons(part.letters)[:-1]]
        respelled = [chance.choice(SYNONYMS[c]) if chance.random() < silent else c for c in inner]
        return part._replace(letters="".join(respelled) + "TAA")

    return list(map(evolve, parts))


def inverted(parts):
    return [
        part._replace(strand="+-"[part.strand == "+"])
        if part.name
        else Part(reverse_complement(part.letters))
        for part in reversed(parts)
    ]


def place(parts, name):
    return [part.name for part in parts].index(name)


def write(folder, name, genome, coding=True):
    """A genome is a list of parts, or a dict of them. A gene's id joins the genome's name to its own."""
    sequences, lines = {}, []
    for chrom, parts in ({"chr": genome} if isinstance(genome, list) else genome).items():
        letters = ""
        for part in parts:
            where = f"{len(letters) + 1}\t{len(letters) + len(part.letters)}\t.\t{part.strand}"
            if part.name:
                lines.append(f"{chrom}\t.\tgene\t{where}\t.\tID={name}_{part.name};Name={part.name}\n")
                lines += [f"{chrom}\t.\tCDS\t{where}\t0\tParent={name}_{part.name}\n"] * coding
            letters += part.letters if part.strand == "+" else reverse_complement(part.letters)
        sequences[chrom] = letters
    (folder / f"{name}.fa").write_text(fasta_text(sequences))
    (folder / f"{name}.gff3").write_text("##gff-version 3\n" + "".join(lines))
    return folder / f"{name}.fa", folder / f"{name}.gff3"


def compare(folder, one, two, coding=True, **options):
    (genome1, genes1), (genome2, genes2) = write(folder, "a", one, coding), write(folder, "b", two, coding)
    return orthoduck.compare(
        genome1, genome2, folder / "pair.duckdb", genes1=genes1, genes2=genes2, force=True, **options
    )


def called_names(pair, method="best"):
    calls = pair.orthologs(method)
    return set(zip(calls["name1"], calls["name2"], strict=True))
