"""Genomes of spliced genes, which tests can evolve and break, knowing where every exon ends up."""

import random
from typing import NamedTuple

import orthoduck
from tests.helpers import fasta_text, mutate, random_dna, reverse_complement
from tests.orthology.genomes import SENSE, SYNONYMS, codons


class Gene(NamedTuple):
    name: str
    pieces: list  # of kind and bases; the kinds are CDS, UTR and intron
    strand: str = "+"

    def changed(self, index, bases):
        pieces = list(self.pieces)
        pieces[index] = pieces[index][0], bases
        return self._replace(pieces=pieces)


def intron(chance, length=None):
    return "GTAAGT" + random_dna((length or chance.randint(70, 300)) - 20, chance.random()) + "TTTCTTTTTTGCAG"


def make_gene(name, seed, sizes=None, utr=0, strand=None):
    chance = random.Random(seed)
    sizes = sizes or [chance.randint(90, 240) for _ in range(chance.randint(1, 4))]
    sizes = [*sizes[:-1], sizes[-1] - sum(sizes) % 3]
    coding, pieces = "ATG" + "".join(chance.choices(SENSE, k=sum(sizes) // 3 - 2)) + "TAA", []
    for size in sizes:
        pieces += [("CDS", coding[:size]), ("intron", intron(chance))]
        coding = coding[size:]
    sides = [[("UTR", random_dna(utr, chance.random()))] * bool(utr) for _ in "53"]
    return Gene(name, sides[0] + pieces[:-1] + sides[1], strand or chance.choice("+-"))


def make_genome(count, seed, **options):
    chance = random.Random(seed)
    parts = [
        part
        for n in range(count)
        for part in (random_dna(400, chance.random()), make_gene(f"g{n}", chance.random(), **options))
    ]
    return [*parts, random_dna(400, chance.random())]


def evolved(parts, rate, seed, silent=0.0):
    """Splice sites, starts and stops stay. `rate` of the other bases and of the codons change."""
    chance = random.Random(seed)

    def evolve(part):
        if isinstance(part, str):
            return mutate(part, rate, chance.random())
        old = codons("".join(bases for kind, bases in part.pieces if kind == "CDS"))
        new = [
            chance.choice(
                SENSE if chance.random() < rate else SYNONYMS[c] if chance.random() < silent else [c]
            )
            for c in old[1:-1]
        ]
        coding, pieces = "".join([*old[:1], *new, *old[-1:]]), []
        for kind, bases in part.pieces:
            if kind == "CDS":
                bases, coding = coding[: len(bases)], coding[len(bases) :]
            elif kind == "UTR":
                bases = mutate(bases, rate / 2, chance.random())
            else:
                bases = bases[:6] + mutate(bases[6:-14], rate, chance.random()) + bases[-14:]
            pieces.append((kind, bases))
        return part._replace(pieces=pieces)

    return list(map(evolve, parts))


def laid_out(genome):
    """The sequences, and for each gene its sequence, its strand, and its CDS and exon rows (from 1)."""
    sequences, genes = {}, {}
    for chrom, parts in ({"chr": genome} if isinstance(genome, list) else genome).items():
        bases = ""
        for part in parts:
            if isinstance(part, str):
                bases += part
                continue
            rows = {"CDS": [], "exon": []}
            for kind, own in part.pieces if part.strand == "+" else part.pieces[::-1]:
                start, bases = (
                    len(bases) + 1,
                    bases + (own if part.strand == "+" else reverse_complement(own)),
                )
                rows["CDS"] += [(start, len(bases))] * (kind == "CDS")
                if kind != "intron":
                    is_joined = rows["exon"] and rows["exon"][-1][1] == start - 1
                    rows["exon"].append((rows["exon"].pop()[0] if is_joined else start, len(bases)))
            genes[part.name] = chrom, part.strand, rows["CDS"], rows["exon"]
        sequences[chrom] = bases
    return sequences, genes


def gff_text(genes):
    lines = ["##gff-version 3"]
    for name, (chrom, strand, coding, exons) in genes.items():
        whole = exons[0][0], exons[-1][1]
        rows = [
            ("gene", whole, f"ID={name}"),
            ("mRNA" if coding else "ncRNA", whole, f"ID={name}.t;Parent={name}"),
        ]
        rows += [
            (kind, span, f"Parent={name}.t")
            for kind, spans in (("exon", exons), ("CDS", coding))
            for span in spans
        ]
        lines += [
            f"{chrom}\t.\t{kind}\t{start}\t{end}\t.\t{strand}\t.\t{text}" for kind, (start, end), text in rows
        ]
    return "\n".join(lines) + "\n"


def write(folder, one, two, annotation=None):
    sequences, genes = laid_out(one)
    (folder / "a.fa").write_text(fasta_text(sequences))
    (folder / "a.gff3").write_text(annotation or gff_text(genes))
    (folder / "b.fa").write_text(fasta_text(laid_out(two)[0]))
    return folder / "a.fa", folder / "b.fa", folder / "b.gff3"


def lift(folder, one, two, annotation=None, **options):
    """The fates by lifted id, or else by gene; and the genes written, like those of `laid_out`."""
    fates = orthoduck.lift(
        *write(folder, one, two, annotation), genes=folder / "a.gff3", force=True, **options
    )
    return fates.set_index(fates["lifted_id"].fillna(fates["gene"])), read_genes(folder / "b.gff3")


def read_genes(path):
    """By transcript, without the `.t` of its id."""
    genes = {}
    for chrom, _, kind, start, end, _, strand, _, text in (
        line.split("\t") for line in path.read_text().splitlines() if line[0] != "#"
    ):
        if kind in ("CDS", "exon"):
            name = dict(field.split("=") for field in text.split(";"))["Parent"].replace(".t", "")
            genes.setdefault(name, (chrom, strand, [], []))[2 + (kind == "exon")].append(
                (int(start), int(end))
            )
    return {
        name: (chrom, strand, sorted(coding), sorted(exons))
        for name, (chrom, strand, coding, exons) in genes.items()
    }
