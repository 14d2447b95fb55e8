"""Patches, alternative haplotypes and LRGs: second copies of stretches of a reference genome."""

import logging
import re
import shlex
from collections.abc import Iterable, Mapping
from fnmatch import fnmatchcase

from orthoduck.readers.annotations.records import counted, examples

_NAME = re.compile(
    r"""(?x)
    LRG_\d+ | .+_PATCH(_\d+)?                                    # Ensembl
    | (CHR_)? (HSCHR | (\w+_)?MMCHR | ALT_CTG) (?!UN|.*(RANDOM|UNLOCALIZED)) \w+
    | chr\w+_(alt|fix) | chr(4|6|17)_[a-z0-9]{3,4}_hap\d         # UCSC
    """
)
_DESCRIPTION = re.compile(r"^dna\S* .* (HAP|PATCH_FIX|PATCH_NOVEL)$|alternate locus group|patch of type")
_BAND = re.compile(r"(\d+|X|Y)[pq]\d")
_FAMILIES = ("CHR_*", "*_PATCH*", "HSCHR*", "*MMCHR*", "ALT_CTG*", "LRG_*", "*_alt", "*_fix", "*_hap?")


def patch_like(name: str, description: str = "") -> bool:
    return bool(_NAME.fullmatch(name) or _DESCRIPTION.search(description))


def is_refseq_patch(name: str, source: Mapping[str, str]) -> bool:
    """By the row that opens a sequence in RefSeq's GFF3: a scaffold, yet in a chromosome's band."""
    is_scaffold = name.startswith(("NT_", "NW_")) and source.get("genome") == "genomic"
    return is_scaffold and bool(_BAND.match(source.get("map", "")))


def warn_of_patches(names: Iterable[str], descriptions: Iterable[str], genome: int) -> None:
    patches: list[str] = []
    others: list[str] = []
    for name, description in zip(names, descriptions, strict=True):
        (patches if patch_like(name, description) else others).append(name)
    if patches and others:
        patterns = _covering_patterns(patches, others)
        options = " ".join(f"--exclude{genome} {shlex.quote(pattern)}" for pattern in patterns)
        logging.getLogger("orthoduck").warning(
            f"Genome {genome} holds {counted(len(patches), 'patch, haplotype or LRG sequence')} "
            f"({examples(patches)}). They repeat parts of the chromosomes, so matches there are no longer "
            f"unique. Use the primary assembly, or leave them out with: {options}"
        )


def _covering_patterns(patches: list[str], others: list[str]) -> list[str]:
    """Shell-style patterns that match every patch and no other sequence."""
    patterns = []
    for family in _FAMILIES:
        rest = [name for name in patches if not fnmatchcase(name, family)]
        if len(rest) < len(patches) and not any(fnmatchcase(name, family) for name in others):
            patterns.append(family)
            patches = rest
    # What is left goes by accession: take the shortest prefix of each that no other sequence has.
    taken = {name[:size] for name in others for size in range(len(name) + 1)}
    for name in patches:
        prefixes = (name[:size] for size in range(1, len(name)))
        prefix = next((prefix for prefix in prefixes if prefix not in taken), None)
        patterns.append(name if prefix is None or re.search(r"[*?\[]", prefix) else f"{prefix}*")
    return list(dict.fromkeys(patterns))
