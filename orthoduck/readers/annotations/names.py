"""Match an annotation's sequence names with a genome's, where two habits spell them differently."""

import re
from collections.abc import Callable, Collection, Iterable

_UCSC_SCAFFOLD = re.compile(r"chr[^_]+_([A-Za-z]+\d+)v(\d+)(?:_random)?")
_CHROMOSOME = re.compile(r"^(?:chromosome|chr)[_-]?(?=.)")
_VERSIONED = re.compile(r"([A-Za-z][A-Za-z_]*\d{5,})\.\d+")


def renamings(annotated: Collection[str], genome: Collection[str]) -> dict[str, str]:
    """The genome's name for each annotated name that it lacks, if each is the other's only candidate."""
    found: dict[str, str] = {}
    if all(name in genome for name in annotated):
        return found
    for spelling in (_plain, _unversioned):
        ours, theirs = _by_spelling(annotated, spelling), _by_spelling(genome, spelling)
        for key, (name, *rivals) in ours.items():
            candidates = theirs.get(key, [])
            if rivals or len(candidates) != 1 or name in genome or candidates[0] in annotated:
                continue
            if spelling is _plain or key in (name, candidates[0]):  # two versions are two sequences
                found.setdefault(name, candidates[0])
    return found


def _by_spelling(names: Iterable[str], spelling: Callable[[str], str]) -> dict[str, list[str]]:
    groups: dict[str, list[str]] = {}
    for name in names:
        groups.setdefault(spelling(name), []).append(name)
    return groups


def _plain(name: str) -> str:
    if scaffold := _UCSC_SCAFFOLD.fullmatch(name):
        name = f"{scaffold[1]}.{scaffold[2]}"
    name = _CHROMOSOME.sub("", name.lower())
    if name.isdecimal():
        return name.lstrip("0")
    return "mt" if name in ("m", "mito") else name


def _unversioned(name: str) -> str:
    match = _VERSIONED.fullmatch(name)
    return match[1] if match else name
