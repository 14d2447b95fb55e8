"""Small genomes with alignments between them, and those alignments written in each format."""

import itertools
import random
from dataclasses import dataclass, replace

import orthoduck

MIN_LENGTH = 8
_COMPLEMENT = str.maketrans("ACGTacgt", "TGCAtgca")


def reverse_complement(text):
    return text.translate(_COMPLEMENT)[::-1]


@dataclass(frozen=True)
class Aligned:
    """Genome 1 forward against genome 2 on `strand`. A column is two forward positions, None for a gap."""

    chrom1: str
    chrom2: str
    strand: str
    columns: tuple

    def swapped(self):
        columns = tuple((two, one) for one, two in self.columns)
        return Aligned(self.chrom2, self.chrom1, self.strand, columns[:: 1 if self.strand == "+" else -1])


@dataclass(frozen=True)
class Case:
    genome1: dict
    genome2: dict
    alignments: list

    def swapped(self):
        return Case(self.genome2, self.genome1, [aligned.swapped() for aligned in self.alignments])

    def upper(self, genomes=(1, 2)):
        fields = [f"genome{genome}" for genome in genomes]
        return replace(self, **{f: {name: s.upper() for name, s in getattr(self, f).items()} for f in fields})

    def compare(self, folder, **options):
        for name, genome in (("one.fa", self.genome1), ("two.fa", self.genome2)):
            (folder / name).write_text("".join(f">{chrom}\n{text}\n" for chrom, text in genome.items()))
        options = {"min_length": MIN_LENGTH, "threads": 1} | options
        return orthoduck.compare(folder / "one.fa", folder / "two.fa", folder / "pair.duckdb", **options)

    def rows(self, aligned):
        """Each side as (name, start along its strand, size, strand, sequence length, text)."""
        sides = ((self.genome1, aligned.chrom1, "+"), (self.genome2, aligned.chrom2, aligned.strand))
        for side, (genome, chrom, strand) in enumerate(sides):
            sequence = genome[chrom]
            places = [column[side] for column in aligned.columns]
            held = [place for place in places if place is not None]
            text = "".join("-" if place is None else sequence[place] for place in places)
            if strand == "+":
                yield chrom, held[0], len(held), strand, len(sequence), text
            else:
                yield (
                    chrom,
                    len(sequence) - 1 - held[0],
                    len(held),
                    strand,
                    len(sequence),
                    text.translate(_COMPLEMENT),
                )


def random_case(seed):
    """Genome 2 is made of mutated copies of parts of genome 1, on either strand; most copies are aligned."""
    rng = random.Random(seed)
    repeat = _dna(rng, 30)
    genome1 = {name: _dna(rng, 120) + repeat + _dna(rng, 60) + "NN" + _dna(rng, 50) for name in ("1", "X")}
    genome2, alignments = {}, []
    for chrom2 in ("2a", "KB7.1"):
        sequence = _dna(rng, rng.randrange(5))
        for strand in rng.sample("++--", 4):
            chrom1 = rng.choice(list(genome1))
            copy, columns = _mutated_copy(rng, genome1[chrom1])
            place = range(len(sequence), len(sequence) + len(copy))[:: 1 if strand == "+" else -1]
            columns = [(one, None if two is None else place[two]) for one, two in columns]
            sequence += (copy if strand == "+" else reverse_complement(copy)) + _dna(rng, rng.randrange(5))
            for _ in range(rng.choice([0, 1, 1, 2, 3]) if alignments else 1):
                alignments.append(Aligned(chrom1, chrom2, strand, _some_stretch(rng, columns)))
        genome2[chrom2] = sequence
    masked = ({name: _soft_masked(rng, text) for name, text in each.items()} for each in (genome1, genome2))
    return Case(*masked, alignments)


def _dna(rng, length):
    return "".join(rng.choices("ACGT", k=length))


def _mutated_copy(rng, sequence):
    start = rng.choice([0, rng.randrange(150)])
    copy, columns = "", []
    for position in range(start, min(len(sequence), start + rng.randrange(80, 200))):
        event = rng.choices(["keep", "change", "delete", "insert", "pad"], [90, 3, 1, 1, 2])[0]
        if event == "pad":
            columns.append((None, None))
        if event == "insert":
            columns.append((None, len(copy)))
            copy += _dna(rng, 1)
        if event == "delete":
            columns.append((position, None))
        else:
            columns.append((position, len(copy)))
            copy += _dna(rng, 1) if event == "change" else sequence[position]
    return copy, columns


def _some_stretch(rng, columns):
    paired = [index for index, column in enumerate(columns) if None not in column]
    first, last = rng.choice([0, rng.randrange(30)]), rng.choice([0, rng.randrange(30)])
    return tuple(columns[paired[first] : paired[-1 - last] + 1])


def _soft_masked(rng, text):
    cuts = [0, *sorted(rng.sample(range(1, len(text)), len(text) // 12)), len(text)]
    parts = (text[start:end] for start, end in itertools.pairwise(cuts))
    return "".join(part.lower() if rng.random() < 0.4 else part for part in parts)


def maf_line(row, prefix=""):
    return f"s {prefix}" + " ".join(map(str, row)) + "\n"


def turned(row):
    """The same row of a MAF block, read from the other strand."""
    name, start, size, strand, length, text = row
    return name, length - start - size, size, "-" if strand == "+" else "+", length, reverse_complement(text)


def as_maf(case, prefixes=("", "")):
    blocks = []
    for number, aligned in enumerate(case.alignments):
        rows = [turned(row) if number % 3 == 2 else row for row in case.rows(aligned)]
        blocks.append("a score=1\n" + "".join(map(maf_line, rows, prefixes)) + "\n")
    return "##maf version=1\n" + "".join(blocks)


def as_axt(case):
    blocks = []
    for number, aligned in enumerate(case.alignments):
        one, two = case.rows(aligned)
        spans = " ".join(f"{name} {start + 1} {start + size}" for name, start, size, *_ in (one, two))
        blocks.append(f"{number} {spans} {aligned.strand} 100\n{one[5]}\n{two[5]}\n\n")
    return "".join(blocks)


def _operations(aligned):
    letters = (
        "I" if one is None else "D" if two is None else "M"
        for one, two in aligned.columns
        if (one, two) != (None, None)
    )
    return [(len(list(same)), letter) for letter, same in itertools.groupby(letters)]


def as_chain(case):
    chains = []
    for number, aligned in enumerate(case.alignments):
        sides = (
            f"{name} {length} {strand} {start} {start + size}"
            for name, start, size, strand, length, _ in case.rows(aligned)
        )
        steps = []
        for count, letter in _operations(aligned):
            if letter == "M":
                steps.append([count, 0, 0])
            else:
                steps[-1]["MDI".index(letter)] += count
        lines = ["\t".join(map(str, step)) for step in (*steps[:-1], steps[-1][:1])]
        chains.append(f"chain 100 {' '.join(sides)} {number}\n" + "\n".join(lines) + "\n\n")
    return "".join(chains)


def as_paf(case):
    lines = []
    for aligned in case.alignments:
        target, query = ((row if row[3] == "+" else turned(row)) for row in case.rows(aligned))
        spans = [(name, length, start, start + size) for name, start, size, _, length, _ in (query, target)]
        # Splitting a match, as = and X do, must not split its run.
        cigar = "".join(
            f"1={n - 1}M" if op == "M" and n > 1 else f"{n}{op}" for n, op in _operations(aligned)
        )
        fields = (
            *spans[0],
            aligned.strand,
            *spans[1],
            1,
            len(aligned.columns),
            60,
            "tp:A:P",
            f"cg:Z:{cigar}",
        )
        lines.append("\t".join(map(str, fields)) + "\n")
    return "".join(lines)


WRITERS = {"maf": as_maf, "axt": as_axt, "chain": as_chain, "paf": as_paf}
