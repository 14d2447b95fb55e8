"""Warn of genomes that would distort the groups: one with few genes, or one that is there twice."""

import logging
import re
import zlib
from collections import defaultdict
from collections.abc import Iterator, Mapping
from statistics import median

import numpy as np

from orthoduck.jobs.groups.genes import Genes
from orthoduck.readers.annotations.records import examples
from orthoduck.readers.folders.names import extends

# These only decide on warnings, and change no result.
_FEW_GENES = 0.5  # of the median genome's
_SHARED_BY_COPIES = 0.8  # of the smaller one's genes; annotations differ in some start codons
_UNSHIFTED = 0.99  # of the shared proteins
_SKETCH_SIZE = 8  # copies share one of their lowest hashes, all but surely
_ASSEMBLY = re.compile(r"GC[AF]_(\d{9})")
_MOST_NAMED = 8
_logger = logging.getLogger("orthoduck")


def check_genomes(genomes: Mapping[str, Genes]) -> None:
    _warn_of_few_genes({name: len(genes.gene_set.letters) for name, genes in genomes.items()})
    identical, alike = [], []
    for one, two in find_copies(genomes):
        if genomes[one].digest() == genomes[two].digest():
            identical.append(f"{one} and {two}")
        else:
            alike.append(f"{one} and {two}")
    if identical:
        _logger.warning(f"{examples(identical, _MOST_NAMED)} have the very same genes. Both are kept.")
    if alike:
        _logger.warning(
            f"{examples(alike, _MOST_NAMED)} look like two copies of one assembly, as its GenBank (GCA) and "
            "RefSeq (GCF) files are. Both are kept. Move one away, unless they are two isolates."
        )


def _warn_of_few_genes(counts: Mapping[str, int]) -> None:
    usual = median(counts.values())
    if small := [f"{name} ({count:,})" for name, count in counts.items() if count < _FEW_GENES * usual]:
        _logger.warning(
            f"There are far fewer genes in {examples(small, _MOST_NAMED)} than in the median genome "
            f"({usual:,.0f}). A core group needs a gene in every genome, so move away any file that is only "
            "a plasmid, an organelle or a part of a genome."
        )


def find_copies(genomes: Mapping[str, Genes]) -> Iterator[tuple[str, str]]:
    """Each genome that repeats an earlier one, after that one.

    Close strains have mostly the same proteins too, but indels shift their positions. So copies must have the
    same proteins at the same positions. Where those are lacking, the names must suggest one assembly.
    """
    loci: dict[str, np.ndarray] = {}  # of the genomes that repeat none
    holders: dict[int, list[str]] = defaultdict(list)
    by_name_key: dict[tuple[str, str], list[str]] = defaultdict(list)
    for name, genes in genomes.items():
        own = _gene_hashes(genes, with_positions=True)
        sketch = own[:_SKETCH_SIZE].tolist()
        candidates = dict.fromkeys(other for key in sketch for other in holders[key])
        if _is_placed(genes):
            copied = [
                other for other in candidates if _have_same_positions(genomes[other], genes, loci[other], own)
            ]
        else:
            copied = [other for other in candidates if np.array_equal(loci[other], own)]
        own_keys, sought_keys = _name_keys(name)
        namesakes = dict.fromkeys(other for key in sought_keys for other in by_name_key.get(key, ()))
        copied += [other for other in namesakes if _are_namesakes(other, name, genomes)]
        if copied:
            yield copied[0], name
        else:
            loci[name] = own
            for key in sketch:
                holders[key].append(name)
            for name_key in own_keys:
                by_name_key[name_key].append(name)


def _name_keys(name: str) -> tuple[list[tuple[str, str]], list[tuple[str, str]]]:
    """The keys to file a name under, and those under which its possible namesakes are filed."""
    whole = name.casefold()
    starts = [whole[:end] for end in range(len(whole) + 1) if extends(whole, whole[:end])]
    accession = [("accession", found[1])] if (found := _ASSEMBLY.search(name)) else []
    own = [*accession, ("is", whole), *(("extends", start) for start in starts)]
    return own, [*accession, ("extends", whole), *(("is", start) for start in starts)]


def _have_same_positions(one: Genes, two: Genes, loci1: np.ndarray, loci2: np.ndarray) -> bool:
    if not _are_mostly_shared(loci1, loci2):
        return False
    proteins = np.intersect1d(
        _gene_hashes(one, with_positions=False), _gene_hashes(two, with_positions=False)
    )
    return len(np.intersect1d(loci1, loci2)) >= _UNSHIFTED * len(proteins)


def _are_namesakes(one: str, two: str, genomes: Mapping[str, Genes]) -> bool:
    """Whether the names propose one assembly, and the proteins confirm it."""
    accessions = [found and found[1] for found in map(_ASSEMBLY.search, (one, two))]
    if not (accessions[0] and accessions[0] == accessions[1]):
        is_extension = extends(one, two) or extends(two, one)
        if not is_extension or (_is_placed(genomes[one]) and _is_placed(genomes[two])):
            return False
    return _are_mostly_shared(*(_gene_hashes(genomes[name], with_positions=False) for name in (one, two)))


def _is_placed(genes: Genes) -> bool:
    return any(genes.labels.chrom)


def _gene_hashes(genes: Genes, with_positions: bool) -> np.ndarray:
    """Distinct and in order, so the first are a MinHash sketch."""
    gene_set = genes.gene_set
    starts = gene_set.start.tolist() if with_positions else [0] * len(gene_set.letters)
    texts = (f"{protein} {start}" for protein, start in zip(gene_set.letters, starts, strict=True))
    return np.unique(np.array([zlib.crc32(text.encode()) for text in texts], np.uint32))


def _are_mostly_shared(one: np.ndarray, two: np.ndarray) -> bool:
    shared = len(np.intersect1d(one, two, assume_unique=True))
    return shared >= _SHARED_BY_COPIES * min(len(one), len(two))
