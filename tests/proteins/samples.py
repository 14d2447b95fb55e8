"""Random proteins and their relatives."""

from orthoduck.alignment.blosum import AMINO_ACIDS


def random_protein(chance, length):
    return "".join(chance.choices(AMINO_ACIDS, k=length))


def relative(chance, protein, rate, indels=0.0):
    letters = []
    for letter in protein:
        size = chance.choices([1, 0, 4], [1, indels, indels])[0]
        letters += [
            chance.choice(AMINO_ACIDS) if size > 1 or chance.random() < rate else letter for _ in range(size)
        ]
    return "".join(letters) or "M"
