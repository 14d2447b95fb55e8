"""A folder of small proteomes whose orthogroups are known, and ways to look at its output."""

from orthoduck.jobs.groups.cache import NAME
from tests.orthology.proteomes import drifted, random_genes, write

ANCESTOR = random_genes(12, seed=1)


def write_genomes(folder, names="abc", prefix=None):
    """Gene 3 is lost from c, b has gene 5 twice, and a has a gene of its own."""
    folder.mkdir(exist_ok=True)
    for name in names:
        genes = drifted(ANCESTOR, 0.05, name)
        if name == "a":
            genes += random_genes(1, seed=2, prefix="own")
        if name == "b":
            genes[6:6] = drifted(genes[5:6], 0.01, 3, "copy")
        write(folder, name, [gene for gene in genes if (name, gene[0]) != ("c", "g3")], prefix)
    return folder


def tables(output):
    return {path.name: path.read_bytes() for path in output.iterdir() if path.suffix in (".tsv", ".orthoxml")}


def cached(output, kind=""):
    return {path.name: path.stat().st_mtime_ns for path in (output / NAME).glob(f"{kind}*.zst")}
