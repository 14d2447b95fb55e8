"""Match an annotation's sequence names with a genome's, where two habits spell them differently."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable

_UCSC_SCAFFOLD = re.compile(r"chr[^_]+_([A-Za-z]+\d+)v(\d+)(?:_random)?")
_CHROMOSOME = re.compile(r"^(?:chromosome|chr)[_-]?(?=.)")
_VERSIONED = re.compile(r"([A-Za-z][A-Za-z_]*\d{5,})\.\d+")
_DATABASES = ("gi", "gnl", "lcl", "ref", "gb", "emb", "dbj", "tpg", "tpe", "tpd", "ENA")
_LONGEST_NAME = 200


def renamings(annotated: Collection[str], genome: Collection[str]) -> dict[str, str]:
    """The genome's name for each annotated name that it lacks, if each is the other's only candidate."""
    found: dict[str, str] = {}
    if all(name in genome for name in annotated):
        return found
    for spelling in (_plain, _identifier, _unversioned):
        ours, theirs = _by_spelling(annotated, spelling), _by_spelling(genome, spelling)
        for key, (name, *rivals) in ours.items():
            candidates = theirs.get(key, [])
            if rivals or len(candidates) != 1 or name in genome or candidates[0] in annotated:
                continue
            is_versionless = key in (_identifier(name), _identifier(candidates[0]))
            if spelling is not _unversioned or is_versionless:  # two versions are two sequences
                found.setdefault(name, candidates[0])
    if not found and not any(name in genome for name in annotated):
        found = _joined_headers(annotated, genome)
    owners = Counter(found.values())
    return {name: theirs for name, theirs in found.items() if owners[theirs] == 1}


def _joined_headers(annotated: Collection[str], genome: Collection[str]) -> dict[str, str]:
    """BRAKER joins the words of a FASTA header with underscores. One more word may be part of a name."""
    found = {}
    for name in annotated:
        cuts = [at for at, letter in enumerate(name[:_LONGEST_NAME]) if letter == "_" and name[:at] in genome]
        if len(cuts) == 1 and re.search("[_=]", name[cuts[0] + 1 :]) and not _UCSC_SCAFFOLD.match(name):
            found[name] = name[: cuts[0]]
    return found


def _identifier(name: str) -> str:
    """The first word, as GeneMark keeps whole headers; and of gi|1|ref|NC_1.1| or gnl|X|c1, one field."""
    word = name.partition(" ")[0]
    if "|" not in word or not (fields := [field for field in word.split("|") if field]):
        return word
    if len(fields) > 1 and fields[0] in _DATABASES:
        return next((field for field in fields if _VERSIONED.fullmatch(field)), fields[-1])
    return word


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
    match = _VERSIONED.fullmatch(name := _identifier(name))
    return match[1] if match else name
