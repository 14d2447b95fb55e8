"""Random pairs of genomes, built from shared parts so that every kind of repeat turns up."""

import random

from tests.helpers import mutate, random_dna, reverse_complement


def related_pair(seed, scale):
    """Each part is up to `scale` letters long."""
    generator = random.Random(seed)
    alphabet = generator.choice(["ACGT", "ACGT", "AT", "AAAC"])

    def dna(longest):
        return random_dna(generator.randint(1, longest), generator.random(), alphabet)

    shared = [dna(scale) for _ in range(3)]
    units = ["A", "AT", dna(4), dna(max(1, scale // 4))]
    units.append(units[3] * 2 + mutate(units[3], 0.1, seed))  # a repeat of higher order

    def part():
        word, unit = generator.choice(shared), generator.choice(units)
        cut = generator.randint(0, len(word) // 2)
        choices = [word, word, word[cut:], word[: len(word) - cut], mutate(word, 0.02, generator.random())]
        choices += [
            word[:cut] + reverse_complement(word[:cut]),
            word.lower(),
            dna(3),
            "N" * generator.randint(1, 3),
        ]
        choices += [(unit * scale)[generator.randint(0, 3) : generator.randint(0, scale)]] * 3
        chosen = generator.choice(choices)
        return reverse_complement(chosen) if generator.random() < 0.3 else chosen

    def genome():
        records = range(generator.randint(1, 3))
        sequences = {f"s{n}": "".join(part() for _ in range(generator.randint(0, 6))) for n in records}
        return sequences | {"last": part() + generator.choice("ACGTR")}

    first = genome()
    return first, first if generator.random() < 0.1 else genome()


def pair_with_a_repeat_family(seed, copies):
    """Two close genomes that inherited the copies of one repeat, on both strands, and lost a few of them."""
    generator = random.Random(seed)
    repeat, age = random_dna(generator.randint(30, 260), seed), generator.choice([0.003, 0.02, 0.1])
    reversed_share, divergence = generator.choice([0, 0.1, 0.5]), generator.choice([0, 0.005, 0.03])
    gaps = generator.choice([[""], ["", "", "", "", "N"]])

    def copy():
        letters = mutate(repeat, age, generator.random()) + random_dna(5, generator.random())
        return reverse_complement(letters) if generator.random() < reversed_share else letters

    inherited = [copy() for _ in range(copies)]

    def genome():
        kept = [letters + generator.choice(gaps) for letters in inherited if generator.random() < 0.9]
        return {"chr": mutate("".join(kept) + "ACGT", divergence, generator.random())}

    return genome(), genome()
