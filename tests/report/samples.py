from urllib.parse import quote

from hypothesis import strategies as st

from tests.helpers import mutate, random_dna, reverse_complement
from tests.orthology.proteomes import compare, drifted, random_genes

HOSTILE = {
    "gene": "<script>",
    "description": "</script><img src=x onerror=alert(1)> {{ 7 * 7 }} &amp; é",
    "sequence": "</script><img/src=x/onerror=alert(2)>'\"",
    "genome": "<img src=x onerror=alert(3)>'",
    "reference": "<img src=x onerror=alert(4)>",
}


def write_genes(path, sequence, prefix):
    """Twenty genes in the first 10,000 bases. The eighth has markup for a name and a description."""
    lines = ["##gff-version 3"]
    for index in range(20):
        name, description = (HOSTILE["gene"], HOSTILE["description"]) if index == 7 else (f"ABC{index}", "")
        attributes = f"ID={prefix}{index};Name={quote(name)};description={quote(description)}"
        start = 500 * index + 1
        lines.append(f"{sequence}\t.\tgene\t{start}\t{start + 200 + 10 * index}\t.\t+\t.\t{attributes}")
    path.write_text("\n".join(lines) + "\n")
    return path


def related_proteomes(folder):
    """Sixty genes, on chromosomes that the files list out of order. In genome b:

    g20 to g39 are inverted, g10 is lost, g50 has moved, g5 has a young copy, and pair0 has a close rival.
    Only genome a has "x,=1+1", and an old paralog of g45.
    """
    genes = random_genes(60, seed=1)
    other = drifted(genes, 0.15, seed=2)
    own = [("x,=1+1", random_genes(1, seed=3)[0][1]), *drifted(genes[45:46], 0.35, seed=4, suffix="old")]
    one = {"chrIX": genes[40:], "chrI": genes[:20], "chrV": genes[20:40], "chrII": own}
    two = {
        "ChrI": [*other[:10], *other[11:20], *other[39:19:-1]],
        "ChrB": [*other[40:50], *other[51:]],
        "ChrC": [other[50], *drifted(other[5:6], 0.05, seed=5, suffix="young")],
    }
    one["chrIII"] = random_genes(1, seed=8, prefix="pair")
    two["ChrD"] = drifted(one["chrIII"], 0.1, seed=9)
    two["ChrE"] = drifted(two["ChrD"], 0.01, seed=10, suffix="rival")
    return compare(folder, one, two)


def tangled_genomes(seed):
    """With gaps, an inversion, a palindrome, a repeat of 6 by 5 copies, and a sequence of N alone."""
    shared, repeat, half = random_dna(900, seed), random_dna(30, seed + 1), random_dna(12, seed + 2)
    palindrome, changed = half + reverse_complement(half), mutate(shared, 0.03, seed)
    one = {
        "p": shared[:400] + "NNNN" + shared[400:],
        "q": "N".join([repeat] * 6 + [palindrome, mutate(shared[:200], 0.04, seed + 3)]),
        "unknown": "N" * 50,
    }
    two = {
        "r": changed[:300] + palindrome,
        "s": reverse_complement(changed[300:]),
        "t": "N".join([repeat] * 3 + [reverse_complement(repeat)] * 2),
    }
    return one, two


SEEDS = st.integers(0, 10**6)
