"""Two descendants of one seeded genome, with what each gene of the first should be called in the second.

It is meant to be hard: many genes lie near a threshold of the lift, so that its errors move with any of them.
"""

import random

from tests.helpers import mutate, random_dna
from tests.lifting.genomes import Gene, evolved, make_gene
from tests.orthology.genomes import SENSE

# What happens to a gene in the second genome, and how often.
EVENTS = {
    "nothing": 40,
    "tandem copy": 6,
    "dispersed copy": 6,
    "move": 8,
    "loss": 10,
    "new ends": 8,
    "intron gain": 4,
    "intron loss": 3,
    "frameshift": 5,
    "premature stop": 5,
    "exon loss": 5,
    "gap": 3,
}
RIGHT_STATUSES = {
    "loss": {"lost"},
    "frameshift": {"changed"},
    "premature stop": {"changed"},
    "exon loss": {"changed"},
    "gap": {"partial", "not found"},
}


class Evolution:
    def __init__(self, genes, seed):
        self.chance = random.Random(seed)
        self.one, self.two = [], {"chr": [], "other": []}
        self.right_statuses = {}
        ancestors = []
        for number in range(genes):
            ancestors.append(self._ancestor(f"g{number}", ancestors))
            self._descend(ancestors[-1])
        moved = self.two["other"]
        self.chance.shuffle(moved)
        self.two["other"] = [part for gene in moved for part in (self._dna(500), gene)]

    def _dna(self, length):
        return random_dna(length, self.chance.random())

    def _codons(self, count):
        return "".join(self.chance.choices(SENSE, k=count))

    def _intron(self):
        """Of a log-normal length, with splice sites that are good, poor, or now and then GC-AG."""
        length = min(int(self.chance.lognormvariate(4.6, 0.9)), 2000)
        donor = self.chance.choices(["GT", "GC"], [20, 1])[0] + mutate("AAGT", 0.3, self.chance.random())
        return donor + self._dna(30 + length) + mutate("TTTCTTTTTTGC", 0.3, self.chance.random()) + "AG"

    def _ancestor(self, name, earlier):
        """A fifth of the genes are paralogs, half of them in tandem. A few do not code."""
        chance = self.chance
        if earlier and chance.random() < 0.2:
            parent = chance.choice([earlier[-1], chance.choice(earlier)])
            return self._diverged(parent, chance.uniform(0.02, 0.4))._replace(name=name)
        if chance.random() < 0.06:
            return Gene(name, [("UTR", self._dna(chance.randint(70, 300)))], chance.choice("+-"))
        sizes = [9 + int(chance.lognormvariate(4.5, 0.8)) for _ in range(chance.randint(1, 5))]
        gene = make_gene(name, chance.random(), sizes, utr=chance.choice([0, 60]))
        pieces = [(kind, self._intron() if kind == "intron" else bases) for kind, bases in gene.pieces]
        return gene._replace(pieces=pieces)

    def _diverged(self, gene, rate):
        """By substitutions, indels of whole codons, and indels and transposons in the introns."""
        chance = self.chance
        (gene,) = evolved([gene], rate, chance.random(), silent=min(1, 3 * rate))
        for index, (kind, bases) in enumerate(gene.pieces):
            if kind == "intron" and chance.random() < 2 * rate:
                inserted = self._dna(int(chance.lognormvariate(4, 1.5)) % 6000)
                kept = chance.randint(20, len(bases) - 20)
                gene = gene.changed(index, bases[:20] + inserted + bases[-kept:])
            elif kind == "CDS" and len(bases) > 60 and chance.random() < rate:
                at, codons = self._codon_start(gene, index), chance.randint(1, 4)
                indels = [
                    bases[:at] + self._codons(3 * codons) + bases[at:],
                    bases[:at] + bases[at + 3 * codons :],
                ]
                gene = gene.changed(index, chance.choice(indels))
        return gene

    def _codon_start(self, gene, index):
        """Of a codon in the middle of an exon."""
        before = sum(len(bases) for kind, bases in gene.pieces[:index] if kind == "CDS")
        length = len(gene.pieces[index][1])
        at = self.chance.randint(length // 3, 2 * length // 3)
        return at - (before + at) % 3

    def _descend(self, ancestor):
        chance = self.chance
        spacer = self._dna(chance.randint(150, 600))
        self.one += [ancestor, spacer]
        is_coding = any(kind == "CDS" for kind, _ in ancestor.pieces)
        rate = chance.choice([chance.uniform(0.01, 0.25)] * 2 + [chance.uniform(0.25, 0.8)])
        gene = self._diverged(ancestor, rate)
        event = chance.choices(list(EVENTS), EVENTS.values())[0] if is_coding else "nothing"
        here = []
        if event == "move":
            self.two["other"].append(gene)
        elif event == "dispersed copy":  # it may have diverged less than the gene that stayed
            here = [gene]
            self.two["other"].append(
                self._diverged(ancestor, chance.uniform(0.6, 1.2) * rate)._replace(name="copy")
            )
        elif event == "tandem copy":
            here = [
                gene,
                self._dna(300),
                self._diverged(gene, chance.uniform(0.05, 0.2))._replace(name="copy"),
            ]
        elif event != "loss":
            event, gene = self._mutated(gene, event)
            here = [gene]
        self.two["chr"] += [*here, mutate(spacer, 0.25, chance.random())]
        self.right_statuses[ancestor.name] = RIGHT_STATUSES.get(event, {"intact"})

    def _mutated(self, gene, event):
        """With the event that took place: nothing, if the gene lacks the exons for it."""
        exons = [index for index, (kind, _) in enumerate(gene.pieces) if kind == "CDS"]
        if event == "nothing" or len(exons) < {"intron loss": 2, "exon loss": 3}.get(event, 1):
            return "nothing", gene
        pieces, first, last = gene.pieces, exons[0], exons[-1]
        longest = max(exons, key=lambda index: len(pieces[index][1]))
        bases, at = pieces[longest][1], self._codon_start(gene, longest)
        match event:
            case "new ends":
                gene = gene.changed(
                    first, "ATG" + self._codons(self.chance.randint(0, 12)) + "GCC" + pieces[first][1][3:]
                )
                return event, gene.changed(last, gene.pieces[last][1][:-3] + self._codons(10) + "TGA")
            case "intron gain":
                split = [("CDS", bases[:at]), ("intron", self._intron()), ("CDS", bases[at:])]
                return event, gene._replace(pieces=[*pieces[:longest], *split, *pieces[longest + 1 :]])
            case "intron loss":
                joined = "CDS", pieces[first][1] + pieces[first + 2][1]
                return event, gene._replace(pieces=[*pieces[:first], joined, *pieces[first + 3 :]])
            case "exon loss":
                return event, gene._replace(pieces=[*pieces[: first + 2], *pieces[first + 4 :]])
        damage = {"frameshift": "GC", "premature stop": "TAA", "gap": "N" * 30}[event]
        return event, gene.changed(longest, bases[:at] + damage + bases[at + 3 :])
