"""A protein is an array of sites. Each keeps its rate, and any intron, through substitutions and indels."""

import numpy as np

from orthoduck.alignment.blosum import AMINO_ACIDS, BLOSUM62

NO_INTRON = -1
SITE = np.dtype(
    [
        ("residue", np.int8),  # its index in AMINO_ACIDS
        ("rate", float),  # relative to the protein's mean
        ("synonym", float),  # from 0 to 1: chooses among the residue's codons
        ("intron_phase", np.int8),  # the bases of the codon that precede its intron, or NO_INTRON
    ]
)

# Percentages of each amino acid, about those of natural proteins.
_PERCENT = [
    7.8,
    5.1,
    4.5,
    5.4,
    1.9,
    4.3,
    6.3,
    7.4,
    2.2,
    5.1,
    9.0,
    5.7,
    2.2,
    3.9,
    5.2,
    7.1,
    5.8,
    1.3,
    3.2,
    6.4,
]
FREQUENCIES = np.array(_PERCENT) / sum(_PERCENT)
MIN_LENGTH = 40
SYNONYMOUS_RATE = 5  # relative to the mean rate of amino acid substitutions
INTRONS_PER_SITE = 1 / 120


def _substitution_model():
    """A reversible model whose exchangeabilities are BLOSUM62's odds, by uniformisation.

    Returns the cumulative chances of one jump, which may lead back to the same residue,
    and the number of jumps that make one substitution.
    """
    rates = 2 ** (BLOSUM62[1:, 1:] / 2) * FREQUENCIES
    np.fill_diagonal(rates, 0)
    leaving = rates.sum(axis=1)
    jump = rates / leaving.max() + np.diag(1 - leaving / leaving.max())
    return jump.cumsum(axis=1)[:, :-1], leaving.max() / (FREQUENCIES @ leaving)


_CUMULATIVE_JUMP, _JUMPS_PER_SUBSTITUTION = _substitution_model()


def random_sites(rng, length):
    sites = np.zeros(length, SITE)
    sites["residue"] = rng.choice(len(AMINO_ACIDS), length, p=FREQUENCIES)
    sites["rate"] = rng.gamma(shape=1.5, scale=1 / 1.5, size=length)
    sites["synonym"] = rng.random_sample(length)
    has_intron = rng.random_sample(length) < INTRONS_PER_SITE
    sites["intron_phase"] = np.where(has_intron, rng.randint(3, size=length), NO_INTRON)
    return sites


def random_protein(rng, median_length):
    """One protein in ten has a low-complexity region, which makes unrelated proteins look alike."""
    sites = random_sites(rng, max(MIN_LENGTH, round(rng.lognormal(np.log(median_length), 0.5))))
    if rng.random_sample() < 0.1:
        start = rng.randint(len(sites))
        region = sites["residue"][start : start + rng.randint(15, 50)]
        region[:] = rng.choice([AMINO_ACIDS.index(residue) for residue in "QQQNNS"], len(region))
    return sites


def diverged(rng, sites, distance, indel_rate, intron_turnover):
    """A descendant after `distance` substitutions a site. The two other rates are for each substitution."""
    sites = sites.copy()
    _substitute(rng, sites, distance)
    _turn_over_introns(rng, sites, distance * intron_turnover)
    for _ in range(rng.poisson(distance * indel_rate * len(sites))):
        sites = _with_indel(rng, sites)
    return sites


def _substitute(rng, sites, distance):
    residues = sites["residue"]
    jumps = rng.poisson(distance * _JUMPS_PER_SUBSTITUTION * sites["rate"])
    for done in range(jumps.max()):
        jumping = np.flatnonzero(jumps > done)
        draws = rng.random_sample((len(jumping), 1))
        residues[jumping] = (draws > _CUMULATIVE_JUMP[residues[jumping]]).sum(axis=1)
    silent = rng.poisson(distance * SYNONYMOUS_RATE, len(sites)) > 0
    sites["synonym"][silent] = rng.random_sample(silent.sum())


def _turn_over_introns(rng, sites, expected_changes):
    """Drawing a site's intron anew loses old introns and gains as many elsewhere."""
    redrawn = rng.poisson(expected_changes, len(sites)) > 0
    sites["intron_phase"][redrawn] = random_sites(rng, redrawn.sum())["intron_phase"]


def _with_indel(rng, sites):
    """Indels are mostly short, and fall where substitutions do."""
    length = min(rng.zipf(1.8), 30)
    position = rng.choice(len(sites), p=sites["rate"] / sites["rate"].sum())
    if rng.random_sample() < 0.5 and len(sites) - length >= MIN_LENGTH:
        return np.concatenate([sites[:position], sites[position + length :]])
    return np.concatenate([sites[:position], random_sites(rng, length), sites[position:]])


def residues_of(sites):
    return "M" + "".join(AMINO_ACIDS[residue] for residue in sites["residue"])
